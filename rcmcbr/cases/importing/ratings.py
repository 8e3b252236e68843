"""Severity, occurrence and detection, from numbers, words or letters, on one stated scale."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from rcmcbr.cases.case import RATINGS
from rcmcbr.cases.importing.drafts import Draft, Remarks
from rcmcbr.cases.importing.vocabulary import Vocabulary
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import could_be_thousands, format_number, parse_number
from rcmcbr.tables.values import readings as number_readings

USUAL_SCALES = (4, 5, 10)
_STEPS = 5
_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_NUMBER_FIRST = re.compile(
    rf"\(?{_NUMBER}(?: ?/ ?(?:4|5|10)|\)|(?: ?[-–—:=.)] ?| )\(?([^\W\d].*?)\)?| ?\((.*)\))"
)
_NUMBER_LAST = re.compile(rf"(\D+?) ?(?:[-–—:=] ?{_NUMBER}|[(\[]{_NUMBER}[)\]])")
_INITIALS = {"severity": "sgb", "occurrence": "opfl", "detection": "d"}
_GRADE = re.compile(
    r"(?:(?:cat|category|class|level)\.? )?(iv|i{1,3}|[a-e])(?: ?[-–—:=.)(] ?(.+?)\)?)?"
)
# As in MIL-STD-1629A, category I and level A are the worst.
_GRADES = {"i": 5, "ii": 4, "iii": 3, "iv": 2, "a": 5, "b": 4, "c": 3, "d": 2, "e": 1}
_RANGE = r"(?<![\d.,/-])1 ?(?:-|–|to|a|bis|\.\.) ?(3|4|5|6|10)(?![\d/-]|[.,]\d)"
_SCALE_WORD = r"scale|rated|ratings?|escala|echelle|skala"
_SPAN_OF_TIME = re.compile(r"(?:x|times?|per|in|h|hrs?|hours?|days?|weeks?|months?|years?)\b")


@dataclass(frozen=True)
class Reading:
    """A cell's number, and the step from 1 to 5 of its word or letter. It may have both."""

    number: float | None = None
    step: int | None = None


@dataclass(frozen=True)
class Scale:
    """`origin` is "given", "stated" in the file, or "inferred" from the ratings."""

    top: int
    origin: str


class RatingWords:
    def __init__(self, words: Vocabulary) -> None:
        amounts = words.ladder("amount")
        chances = {word: _STEPS + 1 - step for word, step in amounts.items()}
        self._steps = {
            factor: (chances if factor == "detection" else amounts) | words.ladder(factor)
            for factor in RATINGS
        }

    def read(self, factor: str, text: str) -> Reading:
        if (number := parse_number(text)) is not None:
            return Reading() if "%" in text else Reading(number)
        typed, steps = fold(text[:200]), self._steps[factor]
        if step := steps.get(typed.replace("-", " ").rstrip(".")):
            return Reading(step=step)
        if typed[1:2].isdigit() and typed[0] in _INITIALS[factor]:  # "S3"
            typed = typed[1:]
            if typed.isdecimal():
                return Reading(parse_number(typed))
        if found := _NUMBER_FIRST.fullmatch(typed):
            label = found[2] or found[3] or ""
            # "3 or 4" and "2 per year" start with a number but are no rating.
            if not _SPAN_OF_TIME.match(label) and not re.match(r"(?:or|to|ou|o|a|bis) \d", label):
                return Reading(parse_number(found[1]), steps.get(label))
        elif found := _NUMBER_LAST.fullmatch(typed):
            return Reading(parse_number(found[2] or found[3]), steps.get(found[1]))
        elif found := _GRADE.fullmatch(typed):
            return Reading(step=steps.get(found[2] or "") or _GRADES[found[1]])
        return Reading()

    def is_rating(self, factor: str, text: str) -> bool:
        reading = self.read(factor, text)
        return bool(reading.step) or (reading.number is not None and 1 <= reading.number <= 10)


def stated_scale(headers: Iterable[str], legends: Iterable[str]) -> int | None:
    """The scale that the rating headers name, or else the text around the table."""
    tops = {top for header in headers for top in re.findall(_RANGE, fold(header))}
    if not tops:
        texts = (fold(text[:400]) for text in legends)
        tops = {
            t for text in texts if re.search(_SCALE_WORD, text) for t in re.findall(_RANGE, text)
        }
    return int(tops.pop()) if len(tops) == 1 else None


def rate(
    drafts: Sequence[Draft], words: RatingWords, scale: Scale | None, remarks: Remarks
) -> Scale | None:
    """Turn the drafts' rating cells into numbers, and return the scale that they are on."""
    readings = {
        factor: {
            text: words.read(factor, text)
            for text in {draft.cells.get(factor, "") for draft in drafts} - {""}
        }
        for factor in RATINGS
    }
    scale = _settle_scale(drafts, readings, scale, remarks)
    values = {factor: _values(factor, readings[factor], scale, remarks) for factor in RATINGS}
    for draft in drafts:
        cells, numbers = draft.cells, []
        for factor in RATINGS:
            if text := cells.get(factor):
                number, cell = values[factor][text]
                cells[factor] = cell
                if number is None:
                    fault = f"is not a rating from 1 to {scale.top}" if scale else "is not a rating"
                    remarks.cell(draft.row, factor, text, f"{fault}, and is kept in {factor}_text")
                else:
                    numbers.append(number)
                if cell != text and (number is None or parse_number(text) != number):
                    cells[f"{factor}_text"] = text
        if numbers and scale:
            cells["rating_scale"] = str(scale.top)
        _check_rpn(draft, math.prod(numbers) if len(numbers) == len(RATINGS) else None, remarks)
    return scale


def _settle_scale(
    drafts: Sequence[Draft],
    readings: Mapping[str, Mapping[str, Reading]],
    scale: Scale | None,
    remarks: Remarks,
) -> Scale | None:
    found = [reading for column in readings.values() for reading in column.values()]
    later = {draft.cells.get(f"{factor}_after", "") for draft in drafts for factor in RATINGS}
    numbers = [*(reading.number for reading in found), *map(parse_number, later)]
    highest = max((number for number in numbers if number and 1 <= number <= 10), default=0)
    in_words = any(reading.step and reading.number is None for reading in found)
    if scale and (scale.origin == "given" or highest <= scale.top):
        return scale
    if not highest and not in_words:
        return None
    top = next(top for top in USUAL_SCALES if top >= max(highest, _STEPS if in_words else 0))
    basis = f"the highest rating is {highest:g}" if highest else "they are words or letters"
    remarks.say(
        f"The rating scale was inferred to be 1 to {top}, as {basis}. "
        "If it is another, give --rating-scale."
    )
    return Scale(top, "inferred")


def _values(
    factor: str, readings: Mapping[str, Reading], scale: Scale | None, remarks: Remarks
) -> dict[str, tuple[float | None, str]]:
    """Each text's rating and its cell; None and a blank if it has none."""
    top = scale.top if scale else 0
    # Words for detection run both ways in practice, so there the file's numbers stand.
    is_reversed = factor != "detection" and _runs_backwards(readings.values())
    values: dict[str, tuple[float | None, str]] = {}
    translated = []
    for text, reading in readings.items():
        number = reading.number
        if number is not None and not 1 <= number <= top:
            number = None
        elif number is not None and is_reversed:
            number = top + 1 - number
        elif number is None and reading.step:
            number = math.floor(1.5 + (reading.step - 1) * (top - 1) / (_STEPS - 1))
        if number is not None and number != reading.number:
            translated.append((number, text))
        values[text] = (number, "" if number is None else format_number(number))
    if translated:
        pairs = ", ".join(f"{text[:30]} = {number:g}" for number, text in sorted(translated)[:12])
        sense = "hardest to detect" if factor == "detection" else "worst"
        remarks.say(
            f"The {factor} ratings were read as {pairs}, where {top} is the {sense}. "
            f"Check this; the file's text is kept in {factor}_text."
        )
    return values


def _runs_backwards(readings: Iterable[Reading]) -> bool:
    """Whether the numbers fall as the words get worse, as in "1 - Catastrophic, 4 - Minor"."""
    pairs = {(r.number, r.step) for r in readings if r.number is not None and r.step}
    slopes = [(a[0] - b[0]) * (a[1] - b[1]) for a, b in combinations(sorted(pairs)[:50], 2)]
    return any(slope < 0 for slope in slopes) and not any(slope > 0 for slope in slopes)


def _check_rpn(draft: Draft, product: float | None, remarks: Remarks) -> None:
    cells = draft.cells
    text = cells.get("rpn", "")
    stated = parse_number(text) if text else None
    if stated is not None and could_be_thousands(text):
        values = number_readings(text).values()
        fitting = (value for value in values if product and math.isclose(value, product))
        if (stated := next(fitting, None)) is None:
            cells["rpn_text"] = text
            remarks.cell(draft.row, "rpn", text, "can be read in two ways, and is kept in rpn_text")
    elif text and stated is None:
        cells["rpn_text"] = text
        remarks.cell(draft.row, "rpn", text, "is not a number, and is kept in rpn_text")
    elif stated is not None and product and not math.isclose(stated, product):
        outcome = "It is kept as written" if stated else "The product is used"
        fault = "is an RPN that is not S x O x D"
        remarks.cell(draft.row, "rpn", text, fault, f" = {product:g}. {outcome}")
    # A formula that was never calculated, or whose ratings are blank, gives zero: that is no RPN.
    rpn = stated or product
    if rpn or text:
        cells["rpn"] = format_number(rpn) if rpn else ""
