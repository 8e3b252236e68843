"""Noisy gates as plain logic over extra chances.

A noisy-OR is OR(AND(input, its chance), ..., leak). A noisy-AND swaps the AND and the OR.
"""

from rcmcbr.faulttree.model import Gate


def noisy_chances(gate: Gate) -> list[tuple[str, tuple[float, float]]]:
    """A name, and the chances of true and false, for each input and last for the leak.

    Each is true when it works towards the failure.
    """
    if gate.kind == "noisy-or":
        names = [*(f"passed on from {name}" for name in gate.inputs), "leak"]
        pairs = [(chance, 1.0 - chance) for chance in (*gate.strengths, gate.leak)]
    else:
        names = [*(f"not stopped by {name}" for name in gate.inputs), "not stopped by the leak"]
        pairs = [(1.0 - chance, chance) for chance in (*gate.strengths, gate.leak)]
    return [(f"{gate.id} ({name})", pair) for name, pair in zip(names, pairs, strict=True)]
