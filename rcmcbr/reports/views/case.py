"""Cases, one in full or many in a list."""

from collections import Counter
from collections.abc import Sequence

from rcmcbr.cases.case import COLUMNS, RATINGS, Case
from rcmcbr.cases.policies import known_policy
from rcmcbr.cycle.checking import WRONG, Finding
from rcmcbr.cycle.revision import stored_evidence
from rcmcbr.reports.document import Block, Document, Facts, Grid, Paragraph
from rcmcbr.risk.rpn import Risk
from rcmcbr.risk.terms import FACTORS

_FINDINGS_SHOWN = 100


def case_document(case: Case) -> Document:
    sections = {
        "": [
            ("Location", case.location),
            ("Function", case["function"]),
            ("Failure", case["functional_failure"]),
            ("Mode", case["failure_mode"]),
            ("Cause", case["failure_cause"]),
            ("Effect", case["failure_effect"]),
            ("Controls", case["controls"]),
        ],
        "Risk": [
            *((name.capitalize(), _rating(case, name)) for name in RATINGS),
            ("Fuzzy RPN", case["fuzzy_rpn"]),
            ("RPN", case["rpn"]),
        ],
        "Decision": [
            ("Policy", policy_text(case)),
            ("Task", case["task"]),
            ("Interval", case.interval_text),
            ("Responsible", case["responsible"]),
            ("Answers", case["questions"].replace(" | ", "\n") or case["answers"]),
        ],
        "Evidence": evidence_lines(case),
        "Other columns": [
            (name, text)
            for name, text in case.cells.items()
            if name not in (*COLUMNS, "import_key")
        ],
        "Origin": _origin(case),
    }
    filled = {title: [pair for pair in pairs if pair[1]] for title, pairs in sections.items()}
    status = "" if case.in_force else f" ({case['status']})"
    blocks = [Facts(pairs, title) for title, pairs in filled.items() if pairs]
    return Document(f"Case {case.id}{status}", blocks)


def policy_text(case: Case) -> str:
    policy = known_policy(case["policy"])
    return f"{policy.name} ({policy.code})" if policy else case["policy"]


def evidence_lines(case: Case) -> list[tuple[str, str]]:
    """For each suggestion that was shown: whether it was followed, and what it said."""
    verdicts = {"True": "Followed", "False": "Not followed"}
    return [
        (
            verdicts.get(repr(record.get("followed")), "Seen"),
            f"{record.get('text', '')} ({record.get('source', '')})",
        )
        for record in stored_evidence(case)
    ]


def _rating(case: Case, name: str) -> str:
    if not case[name]:
        return ""
    text = f"{case[name]} of {case['rating_scale']}" if case["rating_scale"] else case[name]
    if case[f"{name}_term"]:
        text = f"{case[f'{name}_term']}, {text}"
    return f"{text}; weight {case[f'weight_{name}']}" if case[f"weight_{name}"] else text


def _origin(case: Case) -> list[tuple[str, str]]:
    row = f"row {case['source_row']}" if case["source_row"] else ""
    return [
        ("Revises" if case["revises"] else "Reused", _case(case["revises"] or case["from_case"])),
        ("Retained", _joined(case["retained_by"], case["retained_at"])),
        ("Edited", _joined(case["edited_by"], case["edited_at"])),
        ("Imported", _joined(case["source_file"], case["source_sheet"], row)),
        ("Source", case["source"]),
    ]


def _case(case_id: str) -> str:
    return f"case {case_id}" if case_id else ""


def _joined(*parts: str) -> str:
    return ", ".join(filter(None, parts))


def cases_document(cases: Sequence[Case], total: int) -> Document:
    """`total` counts the cases chosen, of which `cases` may be only the first."""
    rows = [
        (
            case.id,
            case["equipment"] or case.location,
            case.failure_and_mode,
            case["policy"] if case.in_force else case["status"],
            case.interval_text,
        )
        for case in cases
    ]
    blocks: list[Block] = [Grid(("Id", "Equipment", "Failure", "Policy", "Interval"), rows)]
    if not total:
        blocks = [Paragraph("No cases. Add some with rcmcbr import or rcmcbr retain.")]
    elif total > len(cases):
        text = f"The first {len(cases):,} of {total:,}. For more, give --limit or --format csv."
        blocks.append(Paragraph(text, "note"))
    return Document("", blocks)


def risk_document(risk: Risk) -> Document:
    rows = [
        (factor.capitalize(), rating.term.name, rating.number, weight.name, rating.term.meaning)
        for factor, rating, weight in zip(FACTORS, risk.ratings, risk.weights, strict=True)
    ]
    return Document(
        "",
        [
            Paragraph(f"Fuzzy RPN {risk.fuzzy_rpn:.2f}    Classic RPN {risk.rpn}", "verdict"),
            Grid(("Factor", "Term", "Rating", "Weight", "Meaning"), rows),
            Paragraph("The two are on different scales: compare each only with its kind.", "note"),
        ],
    )


def findings_document(findings: Sequence[Finding]) -> Document:
    if not findings:
        return Document("", [Paragraph("Nothing is wrong or incomplete.", "verdict")])
    levels = Counter(finding.level == WRONG for finding in findings)
    rows = [(f.row, f.id, f.level, f.column, f.message) for f in findings[:_FINDINGS_SHOWN]]
    blocks: list[Block] = [
        Paragraph(f"{levels[True]:,} wrong, {levels[False]:,} incomplete.", "verdict"),
        Grid(("Row", "Id", "Level", "Column", "Finding"), rows),
    ]
    if len(findings) > len(rows):
        blocks.append(Paragraph(f"The first {len(rows)}. For all, give --format csv.", "note"))
    return Document("", blocks)
