"""Which column becomes which field, by its header, its contents and the user's word."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rcmcbr.cases.case import COLUMNS, CORE, FAILURE_TEXTS, LOCATION, RATINGS
from rcmcbr.cases.importing.contents import Contents, column_contents
from rcmcbr.cases.importing.decisions import unit_in
from rcmcbr.cases.importing.layout import FAILURE_FIELDS, Column
from rcmcbr.cases.importing.picking import DOUBTFUL, RATED, Picker, pick_orders, pick_worksheet
from rcmcbr.cases.importing.places import Place, asset_column, order_places, worksheet_places
from rcmcbr.cases.importing.ratings import RatingWords, stated_scale
from rcmcbr.cases.importing.vocabulary import PLACES, Meaning, Vocabulary
from rcmcbr.cases.sheet import ORIGINAL_ID, PAPER_CODES
from rcmcbr.errors import RcmcbrError, unknown_choice
from rcmcbr.tables.reader import distinct_names
from rcmcbr.tables.sheet import column_letters
from rcmcbr.tables.table import header_key
from rcmcbr.tables.text import name_key

KEEP, IGNORE = "keep", "ignore"
IMPORT_KEY = "import_key"
_CASE_FIELDS = tuple(name for name in CORE if name not in ("id", "rating_scale", "fuzzy_rpn"))
_ORDER_FIELDS = ("asset", "date", "cost", "downtime_hours", "order_type", "order_number")
_AFTER_FIELDS = tuple(f"{name}_after" for name in RATED)
FIELDS = (*_CASE_FIELDS, *_AFTER_FIELDS, *_ORDER_FIELDS, ORIGINAL_ID, KEEP, IGNORE)
_TEXT_FIELDS = ("function", *FAILURE_TEXTS, "controls", "task")
_UNREAD = tuple(f"{name}_text" for name in (*RATED, "policy", "interval"))
_RATING_OF = {"failure_effect": "severity", "failure_cause": "occurrence", "controls": "detection"}
_PRODUCT = re.compile(r"\w{3}[ _]?(?:[ _]x[ _]|[×*])[ _]?[^\W\d]{3}")
_PLACE_OF_CODE = {"section": "area", "installation": "system", "equipment": "machine"}


@dataclass(frozen=True)
class Assignment:
    """`field` is one of FIELDS, and `name` is the case base's column for it."""

    column: Column
    field: str
    name: str
    is_place: bool = False
    example: str = ""


@dataclass(frozen=True)
class ColumnMap:
    """The numbers index the assignments. `dates` are in order of preference.

    `cost_parts` add up to the cost. `cause_places` hold the part or work element behind each cause.
    """

    assignments: Sequence[Assignment]
    is_orders: bool = False
    asset: int | None = None
    dates: Sequence[int] = ()
    cost_parts: Sequence[int] = ()
    cause_places: Sequence[int] = ()

    def indexes(self, *fields: str) -> list[int]:
        return [index for index, found in enumerate(self.assignments) if found.field in fields]

    @property
    def headers(self) -> dict[str, str]:
        """The file's header for each of the case base's columns."""
        return {found.name: found.column.header for found in reversed(self.assignments)}


def map_columns(
    columns: Sequence[Column],
    sample: Sequence[Sequence[str]],
    words: Vocabulary,
    overrides: Mapping[str, str],
) -> ColumnMap:
    contents = column_contents(sample, len(columns), words)
    fields = given_fields(columns, overrides)
    meanings = _suited_meanings(columns, contents, words)
    meanings = {index: meaning for index, meaning in meanings.items() if index not in fields}
    is_orders = _is_orders(meanings, fields, contents)
    meanings |= _names_of_places(meanings, contents)
    places = [
        Place(index, columns[index].label, meaning.field, meaning.score, contents[index])
        for index, meaning in meanings.items()
        if meaning.field in PLACES
    ]
    picker = Picker(columns, meanings, contents, words, fields)
    asset = None
    dates: list[int] = []
    cost_parts: list[int] = []
    if is_orders:
        asset = next((i for i, field in fields.items() if field == "asset"), asset_column(places))
        dates, cost_parts = pick_orders(picker)
    else:
        pick_worksheet(picker)
    free = [name for name in LOCATION if name not in fields.values()]
    fields |= (order_places if is_orders else worksheet_places)(places, free)
    if asset is not None:
        fields.setdefault(asset, "asset")
    for index, column in enumerate(columns):
        if header_key(column.label) in ("id", "idp") and ORIGINAL_ID not in fields.values():
            fields.setdefault(index, ORIGINAL_ID)
    chosen = [fields.get(index, KEEP) for index in range(len(columns))]
    levels = {place.index for place in places if not place.contents.is_numeric}
    assignments = [
        Assignment(
            column, field, name, index in levels or field in LOCATION, _example(contents[index])
        )
        for index, (column, field, name) in enumerate(
            zip(columns, chosen, _names(columns, chosen), strict=True)
        )
    ]
    lower = [p.index for p in places if p.level == "lower_level" and chosen[p.index] == KEEP]
    return ColumnMap(assignments, is_orders, asset, dates, cost_parts, lower)


def given_fields(columns: Sequence[Column], overrides: Mapping[str, str]) -> dict[int, str]:
    """The user's choices by column. A column is named by its header, or else by its letter."""
    fields: dict[int, str] = {}
    for header, wanted in overrides.items():
        field = {"id": ORIGINAL_ID, "": KEEP}.get(name_key(wanted), name_key(wanted))
        if field not in FIELDS:
            raise unknown_choice("field", wanted, FIELDS, "--map")
        index = _find_column(columns, header)
        if field in fields.values() and field not in (*_TEXT_FIELDS, KEEP, IGNORE):
            raise RcmcbrError(f"--map: two columns are given as {field}. Keep one.")
        fields[index] = field
    return fields


def _find_column(columns: Sequence[Column], header: str) -> int:
    for spellings, wanted in (
        ([column.header for column in columns], header),
        ([header_key(column.header) for column in columns], header_key(header)),
        ([header_key(column.label) for column in columns], header_key(header)),
        ([column_letters(column.position) for column in columns], header.upper()),
    ):
        if wanted in spellings:
            return spellings.index(wanted)
    raise unknown_choice("header", header, (column.header for column in columns), "--map")


def _suited_meanings(
    columns: Sequence[Column], contents: Sequence[Contents], words: Vocabulary
) -> dict[int, Meaning]:
    """For each column, the first meaning of its header that its contents bear out."""
    ratings = RatingWords(words)
    keys = [header_key(column.label) for column in columns]
    in_codes = "idp" in keys or {"ff", "fm"} <= set(keys)
    meanings: dict[int, Meaning] = {}
    for index, (column, held) in enumerate(zip(columns, contents, strict=True)):
        options = list(column.meanings)
        if in_codes and (field := PAPER_CODES.get(keys[index], "id")) != "id":
            # S is a severity only if it holds numbers; else it is the paper's section.
            code = Meaning(_PLACE_OF_CODE.get(field, field), 1)
            is_answers = held.share(lambda value: value.upper() in ("Y", "N")) > 0.5
            options = [] if is_answers else [*options, code] if held.is_numeric else [code]
        elif not column.label and index and not contents[index - 1].is_wordy:
            # RCM II forms put the header over an item's number, and its text in the next column.
            options = [m for m in columns[index - 1].meanings if m.field in _TEXT_FIELDS]
        elif keys[index] == "a" and "w" in keys and "b" not in keys:
            # Beside W for Wahrscheinlichkeit, A is the Auswirkung and not the Auftreten.
            options = [Meaning("severity", 1)]
        if held.is_numeric and words.has_word(column.label, "rating"):
            rated = [Meaning(_RATING_OF[m.field], 0.8) for m in options if m.field in _RATING_OF]
            options = [*(m for m in options if m.field in RATINGS), *rated, *options]
        if held.is_numeric and stated_scale([column.label], ()):
            options.sort(key=lambda meaning: meaning.field == KEEP)  # "Failure rate (1-10)"
        elif held.is_numeric and _is_measure(column.label, words):
            options = [meaning for meaning in options if meaning.field not in RATINGS]
        suited = [meaning for meaning in options if held.suits(meaning.field, ratings)]
        # Ratings in words that we cannot read are still ratings, and deserve their warning.
        if not suited and len(column.label) > 2 and held.length < 25 and not held.is_numeric:
            suited = [
                Meaning(m.field, DOUBTFUL) for m in options if m.field in RATINGS and m.score == 1
            ]
        taken = {meaning.field for meaning in meanings.values()}
        # "Frequency" after the task is the task's, unless it repeats the rating's header.
        if {"task", "occurrence"} <= taken and keys.count(keys[index]) == 1:
            suited.sort(key=lambda meaning: meaning.field != "interval")
        # With no task before it and no unit, a figure under "Frequency" counts failures.
        is_count = held.is_numeric and "task" not in taken and not unit_in(column.label)
        if is_count and any(meaning.field == "occurrence" for meaning in options):
            suited = [meaning for meaning in suited if meaning.field != "interval"]
        if suited:
            meanings[index] = suited[0]
    if not any(m.field in (*FAILURE_FIELDS, "any_text") for m in meanings.values()):
        # With no words anywhere, failures written as codes are the failures.
        for index, column in enumerate(columns):
            exact = [m for m in column.meanings[:1] if m.field in FAILURE_TEXTS and m.score == 1]
            if exact and not contents[index].is_numeric:
                meanings.setdefault(index, exact[0])
    return meanings


def _is_measure(label: str, words: Vocabulary) -> bool:
    """As "Failures per year" and "Sev x Occ" are. A header with figures explains its scale."""
    is_plain = len(label) < 40 and not any(map(str.isdigit, label))
    return is_plain and (words.has_word(label, "measures") or bool(_PRODUCT.search(label)))


def _names_of_places(
    meanings: Mapping[int, Meaning], contents: Sequence[Contents]
) -> dict[int, Meaning]:
    """A bare "Description" after a place's code names that place, if another says what failed."""
    texts = [index for index, meaning in meanings.items() if meaning.field == "any_text"]
    has_failure = any(m.field in (*FAILURE_TEXTS[:2], "description") for m in meanings.values())
    names = [
        index
        for index in texts
        if meanings[index].score == 1
        and index - 1 in meanings
        and meanings[index - 1].field in PLACES
        and contents[index - 1].fill
        and not contents[index - 1].is_wordy
        and contents[index].distinct <= contents[index - 1].distinct
    ]
    if names == texts and names and not has_failure:
        names.remove(max(names, key=lambda i: (contents[i].distinct, contents[i].length)))
    return {index: meanings[index - 1] for index in names}


def _is_orders(
    meanings: Mapping[int, Meaning], given: Mapping[int, str], contents: Sequence[Contents]
) -> bool:
    found = {meaning.field for index, meaning in meanings.items() if contents[index].fill}
    found |= set(given.values())
    if not {"date", "order_type", "order_number"}.isdisjoint(given.values()):
        return True
    if len(found.intersection(RATINGS)) > 1:
        return False
    has_text = not found.isdisjoint(("description", "any_text"))
    if "order_number" in found and ("date" in found or has_text):
        return True
    if not found.isdisjoint(("function", "controls", "failure_effect")):
        return {"date", "downtime_hours"} <= found
    # A list of failures with actions and a date is a study, unless it says what each one cost.
    is_log = has_text or "task" not in found or not found.isdisjoint(("cost", "downtime_hours"))
    return ("date" in found and is_log) or {"description", "order_type"} <= found


def _names(columns: Sequence[Column], fields: Sequence[str]) -> list[str]:
    """A kept column has its own name, unless the case base means something else by it."""
    reserved = {header_key(name) for name in (*COLUMNS, *PAPER_CODES, IMPORT_KEY, *_UNREAD)}
    reserved |= {header_key(field) for field in fields if field not in (KEEP, IGNORE)}
    own = distinct_names(
        f"{column.header} (imported)" if header_key(column.header) in reserved else column.header
        for column in columns
    )
    return [
        name if field == KEEP else "" if field == IGNORE else field
        for name, field in zip(own, fields, strict=True)
    ]


def _example(contents: Contents) -> str:
    return " ".join(contents.values[0][:200].split()) if contents.values else ""
