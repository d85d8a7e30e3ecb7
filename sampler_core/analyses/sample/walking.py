"""One repeat of a sampler, measured as it goes."""

import math

import numpy as np

from sampler_core.analyses.sample.crawlers.base import Crawler
from sampler_core.analyses.sample.crawlers.durw import Durw
from sampler_core.analyses.sample.crawlers.nmmc import UNCORRECTED, Nmmc
from sampler_core.analyses.sample.crawlers.undirected import UNDIRECTED_METHODS, UndirectedWalk
from sampler_core.analyses.sample.crawlers.urn import Urn
from sampler_core.analyses.sample.scope import UNIFORM, Scope, survey
from sampler_core.arrays import Array, Floats, Longs, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.curves import checkpoints as log_spaced
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.progress import Progress

# What is measured at every checkpoint.
MEASURES = ("tvd", "estimate", "spectral_radius", "queries", "queried")

_CRAWLERS: dict[str, type[Crawler]] = {"nmmc": Nmmc, "nmmc-static": Nmmc, "urn": Urn, "durw": Durw}
_CRAWLERS |= dict.fromkeys(UNDIRECTED_METHODS, UndirectedWalk)
_CHECKPOINTS_A_DECADE = 8


def checkpoints(steps: int) -> Longs:
    """The rounds after which a crawl is measured, evenly spaced on a log axis."""
    return log_spaced(steps, math.ceil(_CHECKPOINTS_A_DECADE * math.log10(steps)) + 1)


def total_steps(study: Study) -> Floats:
    """The steps of all agents together, at each checkpoint."""
    return (checkpoints(study["steps"]) * study["agents"]).astype(np.float64)


def earlier_checkpoint(steps: int, factor: float) -> int:
    """The last checkpoint with at most 1 / `factor` of the steps, or the first."""
    return max(0, int(np.searchsorted(checkpoints(steps), steps / factor, side="right")) - 1)


def drift_checkpoint(steps: int) -> int:
    """An estimate drifts if it has moved one way since this checkpoint."""
    return earlier_checkpoint(steps, 3)


def crawl_once(study: Study, scope: Scope, method: str, repeat: int, truth: Floats, progress: Progress) -> Tally:
    """`truth` is only measured against, and may be empty. The crawler never sees it."""
    crawler = _CRAWLERS[method](study, scope, method, repeat)
    measured = _follow(crawler, frozen(truth, np.float64), progress)
    since = drift_checkpoint(study["steps"])
    numbers = measured | {"probability": crawler.mass / crawler.mass.sum()}
    for name, values in measured.items():
        numbers |= {f"final_{name}": values[-1], f"{name}_drift": values[-1] - values[since]}
    if crawler.crawl.eigenvector:
        numbers["epidemic_threshold"] = 1 / numbers["final_spectral_radius"]
    moments = {name: Moments.of_one(values) for name, values in numbers.items()}
    if repeat:
        return Tally(1, moments)
    ticks = checkpoints(study["steps"]) * crawler.ticks_a_round()
    return Tally(1, moments, facts={"ticks": ticks}, trace=crawler.trace())


def uncorrected_means(study: Study, progress: Progress) -> Floats:
    """The plain mean of what one crawl sees if it accepts every proposal and weighs nothing, at each checkpoint."""
    plain = Study(study.graph, {**study.values, "target": UNIFORM})
    crawler = Nmmc(plain, survey(study.graph, plain.values), UNCORRECTED, 0)
    return _follow(crawler, frozen([], np.float64), progress)["estimate"]


def _follow(crawler: Crawler, truth: Floats, progress: Progress) -> dict[str, Floats]:
    steps, crawl = crawler.study["steps"], crawler.crawl
    played, rows = 0, []
    for checkpoint in checkpoints(steps).tolist():
        while played < checkpoint:
            stop = min(checkpoint, played + crawler.rounds_a_slice)
            crawler.advance(played + 1, stop + 1)
            played = stop
            progress(played / steps)
        total = float(crawler.mass.sum())
        distance, mean, degree = _measure(crawler.mass, total, truth, crawler.scope.values, crawl.sites)
        queried = crawl.queried[0] / len(crawl.sites)
        rows.append((distance, mean, crawler.spectral_radius(degree), crawler.queries(), queried))
    return dict(zip(MEASURES, np.array(rows).T.copy(), strict=True))


@compiled_in_place
def _measure(mass: Floats, total: float, truth: Floats, values: Floats, sites: Array) -> tuple[float, float, float]:
    """The total variation distance, the mean of `values` by importance weights (equation 22), the mean out-degree."""
    distance = weighted = weights = degree = 0.0
    scale = 1 / total
    for node in range(len(mass)):
        probability = mass[node] * scale
        degree += probability * sites[node].degree
        if len(truth):
            distance += abs(probability - truth[node])
        if len(values):
            weight = probability / sites[node].share
            weighted += weight * values[node]
            weights += weight
    return distance / 2, weighted / weights if len(values) else 0.0, degree
