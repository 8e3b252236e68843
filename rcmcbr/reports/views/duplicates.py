"""Groups of near-duplicate cases, laid out."""

from rcmcbr.reports.document import Block, Cell, Document, Grid, Paragraph
from rcmcbr.retrieval.duplicates import DuplicateGroup, Duplicates

_GROUPS_SHOWN, _CASES_SHOWN = 50, 6


def duplicates_document(duplicates: Duplicates) -> Document:
    groups, title = duplicates.groups, "Near-duplicate cases"
    if not groups:
        text = f"No near-duplicates. Cases compared: {duplicates.searched:,}."
        return Document(title, [Paragraph(text, "verdict")])
    repeats = sum(len(group.others) for group in groups)
    verdict = f"Cases that repeat an earlier one: {repeats:,} of {duplicates.searched:,}."
    blocks: list[Block] = [Paragraph(verdict, "verdict"), *map(_grid, groups[:_GROUPS_SHOWN])]
    if len(groups) > _GROUPS_SHOWN:
        more = f"The largest {_GROUPS_SHOWN} of {len(groups):,} groups. --format csv lists all."
        blocks.append(Paragraph(more, "note"))
    advice = "Nothing was changed. To take a case out of use: rcmcbr cases retire ID"
    return Document(title, [*blocks, Paragraph(advice, "note")])


def _grid(group: DuplicateGroup) -> Grid:
    members = group.members
    rows: list[tuple[Cell, ...]] = [
        (case.id, f"{similarity:.2f}", case.failure, case["policy"])
        for case, similarity in members[:_CASES_SHOWN]
    ]
    if len(members) > _CASES_SHOWN:
        rows.append((None, "", f"and {len(members) - _CASES_SHOWN:,} more", ""))
    place = f" at {group.first.location}" if group.first.location else ""
    return Grid(("Case", "Similarity", "Failure", "Policy"), rows, f"{len(members):,} cases{place}")
