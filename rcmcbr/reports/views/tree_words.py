"""How a fault tree's figures and names are worded.

Unlike the figures of `rcmcbr.wording`, these keep a tiny chance short and never round one to 1.
"""

import math
from collections.abc import Iterator

from rcmcbr.faulttree.model import SystemModel
from rcmcbr.faulttree.study.record import Study
from rcmcbr.reports.document import Block, Cell, Paragraph, cell_text


def significant(number: float | None, digits: int = 3) -> Cell:
    """To significant digits, but never so that "nearly certain" reads as 1."""
    if number is None:
        return None
    if number == math.inf:
        return "infinite"
    result = float(f"{number:.{digits}g}")
    if result == 1 and number < 1:
        return round(number, 3) if number < 0.9995 else ">0.999"
    return result


def significant_text(number: float, digits: int = 3) -> str:
    return cell_text(significant(number, digits))


def odds(probability: float) -> str:
    """In the form that is easiest to picture."""
    if probability in (0, 1):
        return "certain" if probability else "impossible"
    if probability > 0.995:
        return "nearly certain"
    if probability > 0.1:
        return f"about {probability:.0%}"
    if probability < 1e-12:
        return "less than 1 in a million million"
    return f"about 1 in {float(f'{1 / probability:.2g}'):,.0f}"


def share_text(share: float) -> str:
    if 0 < share < 0.0005 or 0.9995 <= share < 1:
        return "<0.1%" if share < 0.5 else ">99.9%"
    return f"{share:.1%}"


def label(model: SystemModel, name: str) -> str:
    """The id, which --given needs, and the description, which people do."""
    entry = model.events.get(name) or model.gates.get(name)
    return f"{name}: {entry.description}" if entry and entry.description else name


def mention(model: SystemModel, name: str) -> str:
    """The same within a sentence."""
    entry = model.events.get(name) or model.gates.get(name)
    return f'"{entry.description}" ({name})' if entry and entry.description else name


def source(study: Study) -> Iterator[Block]:
    credit = study.credit and f"Source: {study.credit.rstrip('.')}."
    if text := " ".join(filter(None, (credit, study.note))):
        yield Paragraph(text, "note")
