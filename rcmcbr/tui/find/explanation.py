"""How a match is shown: its lines in the list, and why it was found."""

import re
from collections.abc import Sequence

from textual.content import Content

from rcmcbr.cases.case import FAILURE_TEXTS, Case
from rcmcbr.cycle.drafts import Draft
from rcmcbr.reports.document import Block, Document, Facts, Paragraph
from rcmcbr.reports.views.case import case_document
from rcmcbr.retrieval.query import Match
from rcmcbr.tui.widgets.text import MUTED, WARNING, lines, literal, one_line

_INDENT = " " * 5


def match_lines(match: Match, *, roomy: bool) -> Content:
    """Two lines; with room, more for the mode, whatever else matched, and the task."""
    case = match.case
    texts = [_marked(case[column], match.words) for column in FAILURE_TEXTS if case[column]]
    telling = texts[:2] + [text for text in texts[2:] if text.spans]
    first, *others = (telling if roomy else [Content(" — ").join(texts)]) or [Content()]
    if roomy and case["task"]:
        others.append(one_line(f"Task: {case['task']}", MUTED))
    about = " · ".join(filter(None, (f"case {case.id}", case.location, case["policy"])))
    return lines(
        Content.assemble((f"{match.similarity:4.0%} ", "bold"), first),
        Content.assemble(
            ("poor ", WARNING) if match.poor else _INDENT,
            (f"×{match.count:,} identical · ", "bold") if match.identical else "",
            one_line(about, f"not bold {MUTED}"),
        ),
        *((Content(_INDENT) + text).stylize("not bold") for text in others),
    )


def _marked(text: str, words: Sequence[str]) -> Content:
    line = one_line(text)
    if words:
        pattern = rf"(?<!\w)(?:{'|'.join(map(re.escape, words))})(?!\w)"
        for found in re.finditer(pattern, line.plain, re.IGNORECASE):
            line = line.stylize("underline $text-accent", *found.span())
    return line


def match_document(match: Match) -> Document:
    parts = " + ".join(f"{100 * part:.0f} {name}" for name, part in match.parts.items())
    alike = ", ".join(f"{name} {score:.0%}" for name, score in match.fields.items())
    words = ", ".join(dict.fromkeys(word.lower() for word in match.words))
    readings = (f"{typed} → {read}".lower() for typed, read in match.expansions.items())
    several = len(match.parts) > 1
    why = [
        ("Score", f"{match.similarity:.0%} = {parts}" if several else ""),
        ("Alike", f"{alike}{f'; matched {words}' if words else ''}"),
        ("Read as", ", ".join(dict.fromkeys(readings))),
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
