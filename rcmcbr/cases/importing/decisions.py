"""Policies and intervals, from a worksheet's words to the case base's."""

import re
from collections.abc import Sequence

from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.cases.intervals import Interval, known_unit, parse_interval
from rcmcbr.cases.policies import POLICIES, known_policy
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import could_be_thousands, format_number, parse_number


def read_interval(text: str) -> Interval | None:
    try:
        return parse_interval(text)
    except RcmcbrError:
        return None


def unit_in(header: str) -> str:
    """The unit that a header names, as in "Interval (days)"."""
    words = re.findall(r"[^\W\d_]+", fold(header))
    phrases = [*(" ".join(words[at : at + 2]) for at in range(len(words) - 1)), *words[::-1]]
    # In "durée d'arrêt" and "fecha y hora" a lone letter is a word and not a unit.
    units = (known_unit(text) for text in phrases if len(text) > 1 or text == words[-1])
    return next((unit for unit in units if unit), "")


def decide(drafts: Sequence[Draft], words: Vocabulary, remarks: Remarks) -> None:
    """Rewrite the drafts' policy and interval cells. What cannot be read is kept beside them."""
    names = {name: code for code in POLICIES for name in words.phrases("policies", code)}
    header_unit = unit_in(remarks.headers.get("interval", ""))
    policies: dict[str, str] = {}
    intervals: dict[tuple[str, str], dict[str, str]] = {}
    for draft in drafts:
        cells = draft.cells
        if text := cells.get("policy"):
            if text not in policies:
                policies[text] = _policy(text, names)
            cells["policy"] = policies[text]
            if not policies[text]:
                cells["policy_text"] = text
                fault = f"is not one of {', '.join(POLICIES)}, and is kept in policy_text"
                remarks.cell(draft.row, "policy", text, fault)
        if text := cells.get("interval"):
            written = (text, cells.get("interval_unit", ""))
            if written not in intervals:
                intervals[written] = _interval(*written, header_unit)
            cells.update(intervals[written])
            if not cells["interval"]:
                fault = 'is not an interval such as "6 months", and is kept in interval_text'
                remarks.cell(draft.row, "interval", text, fault)
            elif not cells["interval_unit"]:
                remarks.cell(draft.row, "interval", text, "has no unit. Add one to the case")


def _policy(text: str, names: dict[str, str]) -> str:
    """From "TBM", "Time-based", or both as in "Time-based (TBM)"."""
    parts = [text, *re.split(r"[():]| [-–] ", text)]
    codes = {policy.code for part in parts if (policy := known_policy(part))}
    codes |= {code for name, code in names.items() if name in fold(text)}
    return codes.pop() if len(codes) == 1 else ""


def _interval(text: str, unit: str, header_unit: str) -> dict[str, str]:
    number = parse_number(text)
    if number is not None and not could_be_thousands(text):
        if number > 0 and not (unit or header_unit):
            return {"interval": format_number(number), "interval_unit": ""}
        # The extra zeros keep an exact 1.125 from being doubted as a thousand.
        interval = read_interval(f"{number:.6f} {unit or header_unit}")
    else:
        interval = read_interval(f"{text} {unit}".strip()) or read_interval(text)
    unread = {"interval": "", "interval_unit": "", "interval_text": f"{text} {unit}".strip()}
    return interval.cells() if interval else unread
