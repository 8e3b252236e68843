"""Grey relation: how closely a failure's terms resemble those of a harmless failure."""

from pathlib import Path

import numpy as np

from rcmcbr.arrays import Floats
from rcmcbr.cases.workspace import Workspace
from rcmcbr.errors import RcmcbrError
from rcmcbr.risk.ratings import Ratings
from rcmcbr.risk.weights import Weights
from rcmcbr.tables.toml_file import read_toml

_SHIPPED = Path(__file__).parent.parent / "data" / "grey.toml"


class Grey:
    def __init__(self, ratings: Ratings, workspace: Workspace | None = None) -> None:
        path = (workspace and workspace.override(_SHIPPED.name)) or _SHIPPED
        identifier, edges, values = _read_terms(path)
        # A mean rating that falls between two terms takes a value between theirs.
        distances = np.interp(ratings.on_ten, edges, values)
        slack = identifier * values[-1]
        self._relation: Floats = (values[0] + slack) / (distances + slack)

    def scores(self, weights: Weights) -> Floats:
        return self._relation @ weights.crisp

    def parts(self, weights: Weights) -> Floats:
        return (1 - self._relation) * weights.crisp


def _read_terms(path: Path) -> tuple[float, Floats, Floats]:
    """The identifier, then each term's first and last rating, with the term's value at both."""
    content = read_toml(path)
    try:
        identifier = float(content["identifier"])
        terms = np.array(sorted(content["terms"].values()), dtype=float).reshape(-1, 3)
        edges, values = terms[:, :2].ravel(), terms[:, 2].repeat(2)
        rising = (np.diff(edges) >= 0).all() and (np.diff(values) >= 0).all()
        if not (rising and 0 < identifier <= 1 and 0 <= values[0] < values[-1] < np.inf):
            raise ValueError
    except (AttributeError, IndexError, KeyError, TypeError, ValueError):
        raise RcmcbrError(
            f"{path} needs an identifier above 0 and at most 1, and [terms] like "
            "low = [2, 3, 0.292]: first rating, last rating and value, rising from term to term."
        ) from None
    return identifier, edges, values
