"""A life table as people write it: an age, whether the unit failed, and how many there were."""

from collections.abc import Sequence

import numpy as np

from rcmcbr.arrays import Flags, Floats
from rcmcbr.cases.intervals import known_unit
from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.table import Table
from rcmcbr.tables.text import name_key

AGE_HEADERS = (
    *("time", "times", "age", "life", "lifetime", "duration", "ttf", "tbf", "time to failure"),
    *("failure time", "failure times", "time between failures", "age at failure", "run time"),
    *("operating time", "running time", "time in service", "mileage", "tiempo", "temps", "zeit"),
)
_FAILED_HEADERS = (
    *("failed", "failure", "fail", "is failure", "has failed", "event", "observed"),
    *("event observed", "broken", "fallo", "panne", "ausfall"),
)
_CENSORED_HEADERS = (
    *("censored", "censor", "censoring", "is censored", "right censored", "suspended"),
    *("suspension", "survived", "still running", "running", "censurado", "censure", "zensiert"),
)
_STATE_HEADERS = ("status", "state", "outcome", "f/s", "f or s", "state f or s", "estado", "etat")
_COUNT_HEADERS = (
    *("count", "counts", "quantity", "qty", "frequency", "freq", "number in state"),
    *("number of units", "cantidad", "anzahl"),
)
# These also name row numbers, units of measure and masses, so their cells decide.
_DOUBTFUL_COUNT_HEADERS = ("n", "number", "units", "weight", "failures", "suspensions")
HEADERS = (*AGE_HEADERS, *_FAILED_HEADERS, *_CENSORED_HEADERS, *_STATE_HEADERS, *_COUNT_HEADERS)

_YES = {
    "1",
    "1_0",
    "1_00",
    "yes",
    "y",
    "true",
    "t",
    "si",
    "sim",
    "oui",
    "ja",
    "wahr",
    "vrai",
    "verdadero",
}
_NO = {"0", "0_0", "0_00", "no", "n", "false", "nao", "non", "nein", "falsch", "faux", "falso"}
_FAILED = {"f", "failed", "failure", "fail", "broken", "broke", "fallo", "panne", "ausfall"}
_SUSPENDED = {
    *("s", "c", "suspended", "suspension", "censored", "right_censored", "survived", "survivor"),
    *("running", "still_running", "working", "in_service", "ok", "not_failed", "unfailed"),
}
_LARGEST_COUNT = 1e12
_LONGEST = 1e100


def age_column(table: Table) -> tuple[str, str] | None:
    """The column of ages and the unit that its header names, such as "Time (h)" or "cycles"."""
    if column := table.find("time"):
        return column, ""
    names = {name_key(name) for name in AGE_HEADERS}
    named, by_unit = [], []
    for column in table.columns:
        rest, unit = split_unit(column)
        if rest in names:
            named.append((column, unit))
        elif unit and rest in ("", "to_failure", "at_failure", "run", "in_service"):
            by_unit.append((column, unit))
    found = named or by_unit
    if len(found) > 1:
        raise RcmcbrError(
            f'{table.source}: both "{found[0][0]}" and "{found[1][0]}" could be the age. Rename '
            'the one to use "time".',
            title="Which column?",
        )
    return found[0] if found else None


def split_unit(header: str) -> tuple[str, str]:
    """A header's other words, and the unit at its end or start ("" if it has none)."""
    words = name_key(header).split("_")
    for size in (2, 1):
        for unit, rest in ((words[-size:], words[:-size]), (words[:size], words[size:])):
            if known := known_unit(" ".join(unit)):
                return "_".join(rest).removesuffix("_in"), known
    return "_".join(words), ""


def has_outcomes(table: Table) -> bool:
    return table.find(*_FAILED_HEADERS, *_CENSORED_HEADERS) is not None


def first_survivor(table: Table) -> int | None:
    """The first row marked as not failed, in a table whose "failure" may be a description."""
    if table.find("failed", *_CENSORED_HEADERS) is not None:
        failed = _outcomes(table, ())
        return None if failed.all() else int(failed.argmin())
    # A status is often a work order's. It speaks of the part only if it also says "failed".
    column = table.find(*_STATE_HEADERS)
    words = [name_key(text) for text in table.texts(column)] if column else []
    if _FAILED.isdisjoint(words):
        return None
    return next((row for row, word in enumerate(words) if word in _SUSPENDED), None)


def read_lives(table: Table, ages: str) -> tuple[Floats, Flags, Floats]:
    """Each row's age, whether it failed, and its count."""
    times = np.array(table.numbers(ages), float)
    _refuse_first(
        table, ages, np.isnan(times), "the time is missing. Fill it in, or delete the row"
    )
    _refuse_first(table, ages, times < 0, "a time cannot be negative. Give the unit's age")
    extreme = (times > _LONGEST) | ((times > 0) & (times < 1 / _LONGEST))
    _refuse_first(table, ages, extreme, "the time is outside 1e-100 to 1e100. Correct it")
    counted = _count_column(table, ages)
    counts = np.ones(len(times)) if counted is None else _counts(table, counted)
    failed = _outcomes(table, (ages, counted))
    _refuse_first(
        table,
        ages,
        (times == 0) & failed & (counts > 0),
        "a failure at time 0 has no life to fit. Give its real age, or delete the row if the "
        "unit was dead on arrival",
    )
    return times, failed, counts


def _count_column(table: Table, ages: str) -> str | None:
    column = table.find(*_COUNT_HEADERS)
    doubtful = table.find(*_DOUBTFUL_COUNT_HEADERS)
    if column or doubtful is None or doubtful == ages:
        return column
    values = table.numbers(doubtful, lenient=True)
    if all(value in (None, 1) for value in values) or values == list(range(1, len(values) + 1)):
        return None
    if name_key(doubtful) == "n":
        return doubtful
    raise RcmcbrError(
        f'{table.source}: column "{doubtful}" may be the number of units in each row. If so, '
        'rename it "count", with failures and survivors on rows of their own; if not, rename it '
        '"note".',
        title="Is it a count?",
    )


def _counts(table: Table, column: str) -> Floats:
    counts = np.array(table.numbers(column), float)
    _refuse_first(table, column, np.isnan(counts), "the count is missing. Write 1 for one unit")
    unusable = (counts < 0) | (counts > _LARGEST_COUNT) | (counts != np.round(counts))
    _refuse_first(table, column, unusable, "a count must be a whole number from 0 to 1e12")
    return counts


def _outcomes(table: Table, used: Sequence[str | None]) -> Flags:
    meanings = ((_FAILED_HEADERS, True), (_CENSORED_HEADERS, False))
    found: list[tuple[str, bool | None]] = [
        (column, yes) for names, yes in meanings if (column := table.find(*names))
    ]
    if not found:
        column = table.find(*_STATE_HEADERS) or _column_like_outcomes(table, used)
        if column is None:
            return np.ones(len(table.rows), bool)
        found = [(column, None)]
    first, *others = (_flags(table, column, yes) for column, yes in found)
    for other in others:
        reason = f'it contradicts "{found[1][0]}". Correct one, or keep one of the two columns'
        _refuse_first(table, found[0][0], first != other, reason)
    return first


def _column_like_outcomes(table: Table, used: Sequence[str | None]) -> str | None:
    """Overlooking the outcomes under an unknown header would turn survivors into failures."""
    for column in (column for column in table.columns if column not in used):
        words = set(map(name_key, set(table.texts(column)))) - {""}
        flags = words <= _YES | _NO and words & _NO
        if flags or (words <= _FAILED | _SUSPENDED and words & _SUSPENDED and words != {"c"}):
            return column
    return None


def _flags(table: Table, column: str, yes_means_failed: bool | None) -> Flags:
    texts = table.texts(column)
    words = {text: text if text.startswith("-") else name_key(text) for text in set(texts)}
    yes, no, seen = set(_YES), set(_NO), set(words.values())
    # Beside T, an F is "false"; beside N, an S is "sí".
    no |= {"f"} if "t" in seen else set()
    yes |= {"s"} if "n" in seen else set()
    meanings: dict[str, bool] = {}
    for text in dict.fromkeys(texts):
        word = words[text]
        if word in yes or word in no:
            if yes_means_failed is None:
                raise RcmcbrError(
                    f'{table.place(texts.index(text), column)}: "{text}" could mean failed or '
                    'still running. Rename the column "failed" if 1 is a failure, "censored" if '
                    "1 is a survivor, or delete it if it is neither.",
                    title="Failed or not?",
                )
            meanings[text] = (word in yes) == yes_means_failed
        elif word in _FAILED or word in _SUSPENDED:
            meanings[text] = word in _FAILED
        else:
            cell = f'"{text[:80]}"' if text else "a blank"
            raise RcmcbrError(
                f"{table.place(texts.index(text), column)}: {cell} does not say whether the unit "
                f"failed. Write {'' if yes_means_failed is None else '1 or 0, or '}failed or "
                "suspended.",
                title="Failed or not?",
            )
    return np.array([meanings[text] for text in texts], bool)


def _refuse_first(table: Table, column: str, wrong: Flags, reason: str) -> None:
    if wrong.any():
        place = table.place(int(wrong.argmax()), column)
        raise RcmcbrError(f"{place}: {reason}.", title="Unusable row")
