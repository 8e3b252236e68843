"""How a match is shown: its lines in the list, and why it was found."""

import re

from textual.content import Content

from rcmcbr.cases.case import FAILURE_TEXTS, Case
from rcmcbr.cycle.drafts import Draft
from rcmcbr.reports.document import Block, Document, Facts, Paragraph
from rcmcbr.reports.views.case import case_document
from rcmcbr.retrieval.query import Match
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal, one_line

_INDENT = " " * 5


def match_lines(match: Match) -> Content:
    case = match.case
    failure = one_line(" — ".join(filter(None, (case[column] for column in FAILURE_TEXTS))))
    if match.words:
        words = "|".join(map(re.escape, match.words))
        for found in re.finditer(rf"(?<!\w)(?:{words})(?!\w)", failure.plain, re.IGNORECASE):
            failure = failure.stylize("underline $text-accent", *found.span())
    about = " · ".join(filter(None, (f"case {case.id}", case.location, case["policy"])))
    return lines(
        Content.assemble((f"{match.similarity:4.0%} ", "bold"), failure),
        Content.assemble(
            ("poor ", WARNING) if match.poor else _INDENT,
            (f"×{match.count:,} identical · ", "bold") if match.identical else "",
            one_line(about, f"not bold {MUTED}"),
        ),
    )


def match_document(match: Match) -> Document:
    parts = " + ".join(
        f"{name} {100 * part:.0f} ({match.fields[name]:.0%} alike)"
        for name, part in match.parts.items()
    )
    why = [
        ("Score", f"{match.similarity:.0%} = {parts}"),
        ("Matched", ", ".join(match.words)),
        ("Read as", ", ".join(f"{typed} → {read}" for typed, read in match.expansions.items())),
    ]
    if match.identical:
        why.append(("Group", f"{match.count:,} identical cases. Ctrl+O lists them."))
    whole = case_document(match.case)
    return Document(whole.title, [Facts([pair for pair in why if pair[1]]), *whole.blocks])


def draft_line(draft: Draft) -> Content:
    failure = Case(0, draft.revision.cells).failure or "(no failure yet)"
    when = literal(f"{draft.saved:%d %b %H:%M}  ", MUTED)
    return Content.assemble(("   ↺ Resume the draft ", "bold"), when, one_line(failure))


def draft_document(draft: Draft) -> Document:
    advice = Paragraph("Enter goes on where you left off. Ctrl+R discards it.", "note")
    return Document("Draft", [advice, *case_document(Case(0, draft.revision.cells)).blocks])


def welcome_document(case_count: int | None, warnings: tuple[str, ...]) -> Document:
    if case_count == 0:
        lead = "This case base is empty. Enter starts its first case; F7 imports a worksheet."
    else:
        lead = "Type what went wrong, in your own words. Shorthand and typos are fine."
    steps = (
        ("1 Find", "Pick the nearest past case, or a blank one"),
        ("2 Revise", "Rate the risk, and answer yes or no to reach a policy"),
        ("3 Retain", "Keep the task, for the plan and the next search"),
    )
    blocks: list[Block] = [Paragraph(text, "warning") for text in warnings[:5]]
    return Document("Start here", [*blocks, Paragraph(lead), Facts(steps)])
