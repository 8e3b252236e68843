"""The constants of the similarity measure. tests/bench/retrieval_quality.py checks them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    # How near two terms are, by what links them.
    same_stem: float = 0.95
    synonym: float = 0.8
    relative: float = 0.45
    reading: float = 0.9
    misspelt: float = 0.8
    shortened: float = 0.8
    one_negated: float = 0.5
    least_nearness: float = 0.3
    rarity: float = 10.0

    # How much a term counts.
    idf_power: float = 0.7
    soft_uses: float = 4.0
    state: float = 1.3
    position: float = 0.5
    action: float = 0.6
    filler: float = 0.15
    tag: float = 0.3

    # How much a word counts outside the functional failure and the failure mode.
    in_cause: float = 0.75
    in_effect: float = 0.7
    in_equipment: float = 0.95
    in_installation: float = 0.8
    in_section: float = 0.6
    in_function: float = 0.6
    aside_share: float = 0.5

    # How far a case's unmatched words count against it.
    precision: float = 0.4
    # The part that the order of letters plays, and that of meaning under --semantic.
    order: float = 0.04
    meaning: float = 0.45
