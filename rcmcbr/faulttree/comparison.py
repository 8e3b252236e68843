"""One study's opinions under other scales, shapes and defuzzifiers."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import combinations, pairwise
from statistics import fmean

from rcmcbr.errors import RcmcbrError
from rcmcbr.faulttree.exact.importance import importance
from rcmcbr.faulttree.exact.tree import CompiledTree
from rcmcbr.faulttree.study.judgement import Judgement, Panel, judge, judged_event
from rcmcbr.faulttree.study.opinions import About
from rcmcbr.fuzzy.aggregation import Method
from rcmcbr.fuzzy.defuzzifiers import DEFUZZIFIERS
from rcmcbr.fuzzy.numbers import SHAPES
from rcmcbr.progress import Progress

COMPARED_SCALES = ("3-term", "5-term", "7-term", "10-term")
SIGNIFICANCE = 0.05
_LEADERS = 3


@dataclass(frozen=True)
class Variant:
    """The study with one choice changed. Its figures are None if that leaves it no answer."""

    factor: str
    choice: str
    own: bool
    probability: float | None = None
    mean_event_probability: float | None = None
    leaders: tuple[str, ...] = ()
    same_leader: bool | None = None
    same_order: bool | None = None
    problem: str = ""


@dataclass(frozen=True)
class Contrast:
    """Tukey's test of two choices' mean event probabilities, with its 95% interval."""

    factor: str
    first: str
    second: str
    difference: float
    low: float
    high: float
    p_value: float


@dataclass(frozen=True)
class Comparison:
    variants: tuple[Variant, ...]
    contrasts: tuple[Contrast, ...]

    def as_dict(self) -> dict[str, object]:
        return {
            "variants": [asdict(variant) for variant in self.variants],
            "contrasts": [asdict(contrast) for contrast in self.contrasts],
        }


def compare_methods(
    panel: Panel,
    tree: CompiledTree,
    probabilities: Mapping[str, float],
    hours: float | None,
    progress: Progress | None = None,
) -> Comparison:
    """One choice at a time, the others staying as the study has them."""
    own = judged_probabilities(panel, panel.methods, hours)
    own_shares = _shares(tree, {**probabilities, **own})
    alternatives = list(_alternatives(panel))
    variants = []
    samples: dict[str, dict[str, list[float]]] = {factor: {} for factor, _, _ in alternatives}
    for done, (factor, choice, methods) in enumerate(alternatives):
        if progress:
            progress(done / len(alternatives))
        main = _main_subject(panel)
        variant = Variant(factor, choice, methods[main] == panel.methods[main])
        try:
            judged = judged_probabilities(panel, methods, hours)
        except RcmcbrError as error:
            variants.append(replace(variant, problem=str(error)))
            continue
        samples[factor][choice] = list(judged.values())
        shares = _shares(tree, {**probabilities, **judged})
        order = sorted(shares, key=lambda name: (-shares[name], -own_shares[name]))
        variants.append(
            replace(
                variant,
                probability=tree.probability({**probabilities, **judged}),
                mean_event_probability=fmean(judged.values()),
                leaders=tuple(order[:_LEADERS]),
                same_leader=own_shares[order[0]] == max(own_shares.values()),
                same_order=all(own_shares[a] >= own_shares[b] for a, b in pairwise(order)),
            )
        )
    contrasts = (c for factor, groups in samples.items() for c in tukey(factor, groups))
    return Comparison(tuple(variants), tuple(contrasts))


def judged_probabilities(
    panel: Panel, methods: Mapping[About, Method], hours: float | None
) -> dict[str, float]:
    """Each judged event's probability, with its opinions worked through these methods."""
    scores = panel.scores
    laws = {
        name: judged_event(_rejudged(j, scores, methods) for j in event.judgements).law
        for name, event in panel.events.items()
    }
    return {name: law.probability(hours or 0.0) for name, law in laws.items()}


def tukey(factor: str, groups: Mapping[str, Sequence[float]]) -> list[Contrast]:
    """None where there is no spread within the groups to test against."""
    if len(groups) < 2 or all(max(group) - min(group) < 1e-150 for group in groups.values()):
        return []
    from scipy.stats import tukey_hsd

    test = tukey_hsd(*groups.values())
    interval = test.confidence_interval(1 - SIGNIFICANCE)
    tables = (test.statistic, interval.low, interval.high, test.pvalue)
    return [
        Contrast(factor, first, second, *(float(table[i, j]) for table in tables))
        for (i, first), (j, second) in combinations(enumerate(groups), 2)
    ]


def _main_subject(panel: Panel) -> About:
    subjects = {event.judgements[0].question.about for event in panel.events.values()}
    return "probability" if "probability" in subjects else "mttf"


def _alternatives(panel: Panel) -> Iterator[tuple[str, str, dict[About, Method]]]:
    methods = dict(panel.methods)
    if _main_subject(panel) == "probability":
        own = methods["probability"]
        for name in dict.fromkeys((*COMPARED_SCALES, own.scale.name)):
            if panel.scales[name].unit == own.scale.unit:
                changed = replace(own, scale=panel.scales[name])
                yield "scale", name, {**methods, "probability": changed}
    for shape in SHAPES:
        yield "shape", shape, {k: replace(m, shape=shape) for k, m in methods.items()}
    for name in DEFUZZIFIERS:
        yield "defuzzifier", name, {k: replace(m, defuzzifier=name) for k, m in methods.items()}


def _rejudged(
    judgement: Judgement, scores: Mapping[str, float], methods: Mapping[About, Method]
) -> Judgement:
    """A rating keeps its meaning on a scale that has ratings; a word becomes the nearest word."""
    question = judgement.question
    scale = methods[question.about].scale
    answers = {}
    for voice in judgement.consensus.voices:
        term = voice.term
        if term not in scale.terms:
            term = scale.rated(question.answers[voice.expert]) or scale.nearest(term)
        answers[voice.expert] = term.name
    return judge(replace(question, answers=answers), scores, methods[question.about])


def _shares(tree: CompiledTree, probabilities: Mapping[str, float]) -> dict[str, float]:
    """Rounded, so that causes which tie are not ordered by rounding error."""
    return {i.id: float(f"{i.criticality or 0:.9e}") for i in importance(tree, probabilities)}
