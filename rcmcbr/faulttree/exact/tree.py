"""A fault tree compiled once, to be evaluated for any number of sets of probabilities."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from rcmcbr.faulttree.exact.budget import Budget
from rcmcbr.faulttree.exact.diagram import Number
from rcmcbr.faulttree.exact.function import Chances, Function, compile_function
from rcmcbr.faulttree.model import SystemModel
from rcmcbr.faulttree.validation import validate
from rcmcbr.progress import Progress

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Probabilities = Mapping[str, float]

_VALUES_AT_ONCE = 2**23
_USUAL_BUDGET = Budget()


@dataclass(frozen=True)
class CompiledTree:
    """`survivals` are one minus the probabilities, from a caller who knows them more precisely."""

    model: SystemModel
    function: Function
    budget: Budget

    @property
    def coherent(self) -> bool:
        """Whether no NOT or XOR is left once the house events are applied."""
        return self.function.coherent

    @cached_property
    def relevant(self) -> frozenset[str]:
        """The events that can affect the top."""
        return self.function.events

    def probability(self, probabilities: Probabilities) -> float:
        return self.outcome(probabilities)[0]

    def outcome(
        self, probabilities: Probabilities, survivals: Probabilities | None = None
    ) -> tuple[float, float]:
        """The chances that the top event happens and that it does not, each to full precision."""
        weights = self.function.weights(paired(probabilities, survivals))
        failed, working = weights[self.function.root]
        return min(float(failed), 1.0), min(float(working), 1.0)

    def outcomes(
        self,
        probabilities: "Mapping[str, ArrayLike]",
        survivals: "Mapping[str, ArrayLike] | None" = None,
    ) -> "tuple[NDArray[np.float64], NDArray[np.float64]]":
        """`outcome` for arrays that broadcast together, such as many times or many states."""
        import numpy as np

        shape = np.broadcast_shapes(*{np.shape(value) for value in probabilities.values()})

        def flat(values: "Mapping[str, ArrayLike]") -> "dict[str, NDArray[np.float64]]":
            return {
                name: np.broadcast_to(values[name], shape).reshape(-1) for name in self.relevant
            }

        given = [flat(values) for values in (probabilities, survivals) if values is not None]
        results = np.empty((2, int(np.prod(shape))))
        step = max(_VALUES_AT_ONCE // sum(part.size for part in self.function.diagrams.values()), 1)
        for start in range(0, results.shape[1], step):
            part = slice(start, start + step)
            columns = [
                {name: row[part].astype(float) for name, row in rows.items()} for rows in given
            ]
            weights = self.function.weights(paired(*columns), np.ones_like(results[0, part]))
            results[:, part] = np.minimum(weights[self.function.root], 1.0)
        return results[0].reshape(shape), results[1].reshape(shape)

    def birnbaum(
        self, probabilities: Probabilities, survivals: Probabilities | None = None
    ) -> dict[str, float]:
        """P(top | event failed) - P(top | event working), for every event."""
        slopes = self.function.slopes(self.function.weights(paired(probabilities, survivals)))
        return {name: float(slopes.get(name, 0)) + 0.0 for name in self.model.events}


def compile_tree(
    model: SystemModel, budget: Budget = _USUAL_BUDGET, progress: Progress | None = None
) -> CompiledTree:
    validate(model)
    return CompiledTree(model, compile_function(model, {model.top: True}, budget, progress), budget)


def paired(
    probabilities: Mapping[str, Number], survivals: Mapping[str, Number] | None = None
) -> Chances:
    return {
        name: (chance, 1.0 - chance if survivals is None else survivals[name])
        for name, chance in probabilities.items()
    }
