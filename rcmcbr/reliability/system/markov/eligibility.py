"""Which studies make a chain, and what is lost when one does."""

import numpy as np

from rcmcbr.reliability.system.parts import Parts, listed

MAX_PARTS = 18


def check_chain(parts: Parts) -> None:
    parts.require_plain_gates("markov")
    parts.require_real_repairs()
    if ageing := parts.named((parts.shape != 1) & np.isinf(parts.repair)):
        raise parts.refusal(
            f"a Markov chain cannot hold a Weibull part with no repair time: {listed(ageing)}. "
            "Give each its repair_hours, or use rcmcbr schedule for reliability without repair."
        )
    if (count := len(parts.ids) + len(uncertain_events(parts))) > MAX_PARTS:
        raise parts.refusal(
            f"{count} parts make 2^{count} states, and the limit is {2**MAX_PARTS:,} "
            f"({MAX_PARTS} parts). Merge parts in series into one event, study each subsystem "
            "apart, or use rcmcbr ram, which needs no chain."
        )


def uncertain_events(parts: Parts) -> dict[str, float]:
    """Each doubles the states: the chain starts with it failed or not, and so it stays."""
    return {name: chance for name, chance in parts.fixed.items() if 0 < chance < 1}


def chain_warnings(parts: Parts) -> list[str]:
    found = []
    if ageing := parts.named(parts.shape != 1):
        found.append(
            f"Approximation: the Weibull life of {listed(ageing)} became a constant rate with "
            "the same mean. The long-run figures hold; reliability, MTTF and availability over "
            "time can be far out. rcmcbr schedule and rcmcbr ram keep the Weibull lives."
        )
    if unrepaired := parts.named(np.isinf(parts.repair)):
        found.append(
            f"No repair time for {listed(unrepaired)}: once failed, such a part stays failed, "
            "and the long-run figures count it as down. If it is repaired, give it repair_hours."
        )
    return found
