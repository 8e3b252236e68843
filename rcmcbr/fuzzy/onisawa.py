"""From how possible something is judged to how probable it is, by Onisawa's formula."""

import math


def onisawa_probability(score: float) -> float:
    if score <= 0:
        return 0.0
    return math.pow(10, -2.301 * math.cbrt(max(0.0, 1 - score) / score))
