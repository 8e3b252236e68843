"""How often a task is done: an amount and its unit."""

import re
from dataclasses import dataclass

from rcmcbr.errors import RcmcbrError
from rcmcbr.tables.text import fold
from rcmcbr.tables.values import could_be_thousands, format_number, parse_number

RUNNING_HOURS = "running hours"
HOURS_IN = {"minutes": 1 / 60, "hours": 1, "days": 24, "weeks": 168, "months": 730, "years": 8760}
YEAR = HOURS_IN["years"]
_SPELLINGS = {
    "minutes": "minute min mins minuto minutos minuten",
    "hours": "hour h hr hrs hora horas heure heures stunde stunden",
    "days": "day d dia dias jour jours tag tage",
    "weeks": "week w wk wks semana semanas semaine semaines woche wochen",
    "months": "month mo mos mth mths mes meses mois monat monate",
    "years": "year y yr yrs ano anos an ans jahr jahre",
    "shifts": "shift turno turnos schicht schichten",
    "cycles": "cycle ciclo ciclos zyklen",
    "starts": "start",
    "km": "kms kilometre kilometres kilometer kilometers",
    "miles": "mile",
    RUNNING_HOURS: "rh betriebsstunden",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_USAGE_HOURS = re.compile(r"(running|run|operating|operation|engine|machine)[ -]?(hours?|hrs?|h)")
_FREQUENCIES = {
    (1, "hours"): "hourly",
    (1, "days"): "daily diario diaria quotidien taglich",
    (1, "weeks"): "weekly semanal hebdomadaire wochentlich",
    (2, "weeks"): "fortnightly",
    (1, "months"): "monthly mensual mensal mensuel monatlich",
    (3, "months"): "quarterly trimestral trimestriel vierteljahrlich",
    (6, "months"): "half-yearly semiannual semi-annual semiannually semestral semestriel",
    (1, "years"): "yearly annual annually anual annuel jahrlich",
}
_ADVERBS = {"hourly": "hours", "daily": "days", "weekly": "weeks", "monthly": "months"}
_ADVERBS["yearly"] = "years"
_TYPED = re.compile(
    r"(?P<every>(?:every|each|per|cada|alle|tous les|toutes les) )?"
    r"(?P<amount>-?(?:\d{1,3}(?: \d{3})+|\d*[.,]?\d+))?[ -]?(?P<unit>[a-z][a-z -]*?)?\.?"
)
_LARGEST = 1e9
_EXAMPLES = '"23 days", "500 running hours" or "6 months"'


@dataclass(frozen=True)
class Interval:
    amount: float
    unit: str

    def __str__(self) -> str:
        unit = self.unit.removesuffix("s") if self.amount == 1 else self.unit
        return f"{format_number(self.amount)} {unit}"

    @property
    def hours(self) -> float | None:
        """Hours on the clock; None for running hours, cycles and other measures of use."""
        return self.amount * HOURS_IN[self.unit] if self.unit in HOURS_IN else None

    def cells(self) -> dict[str, str]:
        return {"interval": format_number(self.amount), "interval_unit": self.unit}


def interval_order(interval: Interval) -> tuple[str, float]:
    """The calendar first, then each measure of use; the shortest first."""
    return (interval.unit, interval.amount) if interval.hours is None else ("", interval.hours)


def known_unit(text: str) -> str | None:
    """The stored name of a unit, however it is abbreviated."""
    word = fold(text).rstrip(".")
    return RUNNING_HOURS if _USAGE_HOURS.fullmatch(word) else _UNITS.get(word)


def parse_interval(text: str) -> Interval:
    """Read "23 days", "every 2 weeks", "500 running hours", "3-monthly" or "weekly"."""
    typed = fold(text)
    for (count, name), words in _FREQUENCIES.items():
        if typed in words.split():
            return Interval(count, name)
    found = _TYPED.fullmatch(typed) if len(typed) < 80 else None
    if not found or not (found["amount"] or (found["every"] and found["unit"])):
        raise _refusal(text, f"cannot be read. Write it like {_EXAMPLES}")
    digits = (found["amount"] or "1").replace(" ", "")
    if could_be_thousands(digits):
        whole = re.sub("[.,]", "", digits)
        raise _refusal(text, f"could mean {whole} or about {digits[:-4]}. Leave out the separator")
    amount = float(digits.replace(",", "."))
    if not 0 < amount <= _LARGEST:
        raise _refusal(text, f"must be more than zero and at most 1e9, like {_EXAMPLES}")
    if not found["unit"]:
        raise _refusal(text, f"has no unit. Write it like {_EXAMPLES}")
    unit = known_unit(found["unit"]) or _ADVERBS.get(found["unit"])
    if unit is None:
        raise _refusal(text, f"has an unknown unit. Use one of: {', '.join(_SPELLINGS)}")
    return Interval(amount, unit)


def join_interval(cells: dict[str, str]) -> None:
    """The unit may come apart from the amount, as it does in the case base."""
    unit = cells.pop("interval_unit", "")
    if not unit:
        return
    typed = cells.get("interval", "")
    if parse_number(typed) is not None:
        cells["interval"] = f"{typed} {unit}"
    elif parse_interval(typed).unit != known_unit(unit):
        raise RcmcbrError(f'The interval "{typed}" is not in {unit}. Give the unit once.')


def _refusal(text: str, reason: str) -> RcmcbrError:
    return RcmcbrError(f'The interval "{text[:80]}" {reason}.', title="Unreadable interval")
