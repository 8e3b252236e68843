"""The nearest cases, laid out."""

from collections.abc import Iterator

from rcmcbr.cases.case import FAILURE_TEXTS
from rcmcbr.cases.intervals import Interval
from rcmcbr.reports.document import Block, Cell, Document, Facts, Grid, Paragraph
from rcmcbr.retrieval.query import Match, Matches
from rcmcbr.retrieval.retrieve import Retrieval
from rcmcbr.wording import shortened, some

_LONGEST_ECHO = 100
_IDS_SHOWN = 12


def retrieval_document(retrieval: Retrieval) -> Document:
    if retrieval.is_batch:
        return _batch(retrieval)
    matches = retrieval.answers[0].matches
    blocks = [_verdict(matches), *(Facts(list(_facts(m)), _heading(m)) for m in matches)]
    return Document(f"Nearest cases to {_asked(matches)}", blocks)


def _asked(matches: Matches) -> str:
    return " / ".join(
        f'"{shortened(text, _LONGEST_ECHO)}"' for text in matches.query.filled.values()
    )


def _verdict(matches: Matches) -> Block:
    if not matches.searched:
        text = "There is no case to search: the case base is empty, or the filters leave none."
    elif not matches:
        text = "No case reaches the minimum similarity."
    elif all(match.poor for match in matches):
        text = "Only poor matches: no case reads much like this. Try other words, or add a case."
    else:
        text = f"The best match of {matches.searched:,} is case {matches[0].case.id}."
    return Paragraph(text, "verdict")


def _heading(match: Match) -> str:
    marks = ["poor match"] * match.poor + [match.case["status"]] * (not match.case.in_force)
    return ", ".join([f"Case {match.case.id}: similarity {match.similarity:.2f}", *marks])


def _facts(match: Match) -> Iterator[tuple[str, Cell]]:
    case = match.case
    amount, unit = case.number("interval"), case["interval_unit"]
    interval = str(Interval(amount, unit)).strip() if amount else case["interval"]
    decision = (case["policy"], case["task"], interval and f"every {interval}")
    labels = ("Failure", "Mode", "Cause", "Effect")
    facts = {
        "Location": case.location,
        **{label: case[column] for label, column in zip(labels, FAILURE_TEXTS, strict=True)},
        "Decision": " | ".join(filter(None, decision)),
        "Same as": some(match.identical, _IDS_SHOWN),
        "Scores": ", ".join(f"{name} {score:.2f}" for name, score in match.fields.items()),
        "Matched": ", ".join(dict.fromkeys(word.lower() for word in match.words)),
        "Read as": ", ".join(f"{typed} = {read}" for typed, read in match.expansions.items()),
    }
    return ((label, text) for label, text in facts.items() if text)


def _batch(retrieval: Retrieval) -> Document:
    blocks: list[Block] = []
    for answer in retrieval.answers:
        title = f"Query {answer.id}: {_asked(answer.matches)}"
        if answer.error or not answer.matches:
            blocks.append(Paragraph(f"{title}\n{answer.error or 'No match.'}"))
            continue
        rows = [
            (
                match.case.id,
                f"{match.similarity:.2f}" + " poor" * match.poor,
                match.case.location,
                match.case.failure + f" (x{match.count})" * (match.count > 1),
            )
            for match in answer.matches
        ]
        blocks.append(Grid(("Case", "Similarity", "Location", "Failure"), rows, title))
    return Document("Nearest cases", blocks or [Paragraph("The batch has no queries.")])
