"""The help screen."""

from pathlib import Path

from rcmcbr.cases.policies import POLICIES
from rcmcbr.reports.document import Document, Facts, Paragraph
from rcmcbr.version import __version__

_CYCLE = (
    ("1 Find", "Type what went wrong. Enter reuses the marked case; Ctrl+N starts a blank one."),
    ("2 Revise", "Describe it, rate the risk, answer yes or no, and set the task."),
    ("3 Retain", "Check the review and press Enter. The next search finds the new case."),
)
_KEYS = {
    "Anywhere": (
        ("F2 to F6", "The tabs, or the steps of a revision. A click does the same"),
        ("Tab", "The next box; Shift+Tab, the one before"),
        ("F7", "Import a worksheet or work orders"),
        ("F9", "Light or dark"),
        ("Ctrl+Q", "Quit. An unfinished revision is kept as a draft"),
    ),
    "In a text box": (
        ("→", "Take the completion shown in grey"),
        ("Ctrl+J", "A line break"),
        ("Ctrl+U", "Clear the line; Ctrl+Z undoes"),
    ),
    "Find": (
        ("↑ ↓", "Choose a match or a draft"),
        ("Ctrl+O", "Open a group of identical cases"),
        ("Ctrl+R", "Discard the marked draft"),
        ("Esc", "Clear the search"),
        ("Filter", "Conditions such as policy=TBM, rpn>=100 or task~grease"),
    ),
    "Revise": (
        ("Enter", "On to the next box or step"),
        ("PgDn, PgUp", "The next step, or the one before. Nothing is lost"),
        ("1 to 10", "Rate by number"),
        ("Y, N", "Answer the question; ↑ goes back one, and D changes the diagram"),
        ("R", "At the review: replace the case that this one repeats"),
        ("Esc", "Leave, and keep a draft"),
    ),
    "Evidence, while revising": (
        ("Ctrl+T", "Take the marked suggestion. Nothing is applied until you do"),
        ("Ctrl+N", "Mark the next suggestion"),
        ("Ctrl+S", "This cause was checked and is sound: reorder the rest. Again undoes it"),
        ("Ctrl+O", "More: the suggestion in full, with its plot"),
        ("Ctrl+L", "See or change the match: which history and study it comes from"),
        ("R", "At a rating: combine several people's ratings"),
        ("E", "At the occurrence: estimate it from causes and opinions, as a fault tree"),
    ),
    "Cases": (
        ("/", "Filter by words, or by conditions as in Find"),
        ("Enter", "Revise the case again. The new form replaces it in the plan"),
        ("U, E, R", "Reuse it for a new case; edit it in place; retire or restore it"),
        ("S, A", "Sort (or click a heading); show all, retired cases too"),
    ),
    "Risk": (
        ("← →", "The ranking, matrix, Pareto chart, cases to review, unrated cases"),
        ("Enter", "Revise the case again"),
        ("M, W", "The method; the weights, to try or to save"),
        ("S", "How sure is the order? Try other weights and methods"),
        ("O, X", "The overview, with any warnings; save a report"),
    ),
    "Studies": (
        ("Enter, O", "Open the study; open another file. Esc goes back, or stops slow work"),
        ("← →", "The tree, what to check next, the opinions, and the plots"),
        ("Enter, A, /", "In the tree: fold a branch; fold or open all; find a line"),
        ("F, W, C", "You found it failed, or working (again takes that back); clear all"),
        ("H, T", "The hours; the reliability that the schedule is to hold"),
        ("O, X", "Its source and any warnings; save the view as a report"),
    ),
    "Plan": (
        ("← →", "The tasks, or a list apart: redesigns, run to failure, no decision"),
        ("Enter, E", "Revise the case again; edit it in place"),
        ("S, /, O", "Sort; filter; the overview, with each crew's year and any warnings"),
        ("X", "Export what passes the filter, as a workbook, a page or CSV"),
    ),
    "Import": (
        ("Enter", "Open the file; in the preview, correct what a column becomes"),
        ("S, D, R, E", "Choose the sheet, the date order, the rating scale, the encoding"),
        ("K, I", "List the skipped rows; import"),
        ("F8", "Undo the last import, from the list of files"),
    ),
}
_WORDS = (
    ("Classic RPN", "Risk priority number: occurrence × severity × detection, 1 to 1,000."),
    ("Fuzzy RPN", "The same three in words, each weighted. Never compare it with the classic."),
    ("RIM", "Reference ideal method: the ranking's score. 1 is harmless; the lowest is worst."),
    ("Shape", "Of a Weibull fit. Above 1, failures come faster with age, so the part wears out."),
    ("†", "In the plan: model-written, or resting on simulated data. Check it before use."),
    ("Round", "Tasks that one crew does together, at one interval."),
)


def help_document(casebase: Path) -> Document:
    policies = [(policy.code, f"{policy.name}. {policy.meaning}") for policy in POLICIES.values()]
    return Document(
        f"Help · rcmcbr {__version__}",
        [
            Facts(_CYCLE, "From a failure to a task"),
            *(Facts(keys, title) for title, keys in _KEYS.items()),
            Facts((*_WORDS, *policies), "Words"),
            Paragraph(f"The case base is {casebase}"),
        ],
    )
