"""Clusters from walkers. Each seed runs all its repeats before the next begins, so memory does not grow with seeds."""

import math
from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED, BestSeeds
from sampler_core.analyses.inputs import source_nodes
from sampler_core.arrays import Array, Indices, Longs, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.curves import milestones
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import MOST_IN_VIEW, joined_launches, launch_trace, watching
from sampler_core.engine.walkers.flock import DeadEnd, Flock, ensemble_count, fly, make_flock
from sampler_core.engine.walkers.rounds import flock_size, next_round
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Trace

# Of many walkers, this many fly as an ensemble of their own, which is small enough to be traced whole.
_VANGUARD = 32
_MOST_WATCHED_NODES = 5000


@compiled_in_place
def _count_visits(flock: Flock, counts: Longs, reached: Indices, reached_count: Longs) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            node = np.uint32(flock.walkers[slot].node)
            reached[reached_count[0]] = node
            reached_count[0] += counts[node] == 0
            counts[node] += 1


def watched_nodes(node_count: int) -> Array:
    """The nodes on which the clusters are followed as the repeats add up."""
    return np.arange(0, node_count, math.ceil(node_count / _MOST_WATCHED_NODES))


def launch_interval(restart: float) -> int:
    """Ticks between launches: enough for most walkers to have come home."""
    return min(20, math.ceil(2 / restart))


class Walk:
    """One coupling's walkers from a share of the seeds."""

    def __init__(self, study: Study, method: str) -> None:
        self._study, self._method, self._seeds = study, method, source_nodes(study)
        graph, walkers = study.graph, study["walkers"]
        sizes = [walkers] if walkers <= 2 * _VANGUARD else [_VANGUARD, walkers - _VANGUARD]
        rules = {"halt": study["restart"], "dead_end": DeadEnd.OWN_SOURCE, "homing": True}
        self._flocks = [make_flock(graph, self._seeds[:1], method, walkers=size, **rules) for size in sizes]
        self._milestones = {int(count) - 1: place for place, count in enumerate(milestones(study["repeats"]))}
        self._watched = watched_nodes(graph.node_count)
        self._counts, self._totals = np.zeros((2, graph.node_count), np.int64)
        self._squares = np.zeros(graph.node_count)
        self._reached = np.empty(graph.node_count + 1, np.int32)
        self._launches: list[Trace] = []

    def sample(self, shard: Shard, progress: Progress) -> Tally:
        best_seeds = BestSeeds.empty(self._study.graph.node_count)
        # A row for each milestone, and a column for each watched node.
        shape = (len(self._milestones), len(self._watched))
        leaders: Array = np.full(shape, NO_SEED, np.int32)
        leads: Array = np.zeros(shape)
        share = shard.share_of(len(self._seeds))
        for done, seed in enumerate(share):
            so_far = self._walk_seed(seed, best_seeds, stage(progress, done, len(share)))
            leaders, leads = _ahead(leaders, leads, seed, so_far)
        facts: dict[str, Array] = vars(best_seeds) | {"leaders": leaders, "leads": leads}
        return Tally(shard.repeat_count, facts=facts, trace=_whole_trace(self._study, self._launches))

    def _walk_seed(self, seed: int, best_seeds: BestSeeds, progress: Progress) -> Array:
        """Enter a seed among the best, and give its visits to the watched nodes at each milestone."""
        repeats, totals, squares = self._study["repeats"], self._totals, self._squares
        so_far, found = [], []
        for repeat in range(repeats):
            nodes = self._walk_repeat(seed, repeat, stage(progress, repeat, repeats))
            counts, before = self._counts[nodes], totals[nodes]
            found.append(nodes[before == 0])
            totals[nodes], self._counts[nodes] = before + counts, 0
            squares[nodes] += counts.astype(np.float64) ** 2
            if repeat in self._milestones:
                so_far.append(np.where(self._watched == self._seeds[seed], np.inf, totals[self._watched]))
        nodes, worth = np.concatenate(found), self._study["restart"] / self._study["walkers"]
        means = totals[nodes] / repeats
        deviations = np.maximum(squares[nodes] - repeats * means**2, 0)
        best_seeds.offer(self._seeds, nodes, seed, means * worth, deviations * worth**2)
        totals[nodes] = squares[nodes] = 0
        return np.array(so_far)

    def _walk_repeat(self, seed: int, repeat: int, progress: Progress) -> Array:
        """Add one repeat's visits to the counts, and give the nodes that it reached."""
        home, reached_count = frozen(self._seeds[seed : seed + 1], np.int32), np.zeros(1, np.int64)
        counters = (self._counts, self._reached, reached_count)
        for wave, template in enumerate(self._flocks):
            flock, key = template._replace(sources=home), self._study.key(self._method, repeat, int(home[0]), wave)
            traced = wave == 0 and repeat in self._milestones and seed < MOST_IN_VIEW
            if traced:
                flock = watching(flock, 0, max(1, MOST_IN_VIEW // len(self._seeds)))
            watched = progress if template is self._flocks[-1] else stage(progress, 0, 1, 0)
            fly(flock, key, range(ensemble_count(flock)), _count_visits, *counters, progress=watched)
            if traced:
                tick = self._milestones[repeat] * launch_interval(self._study["restart"])
                self._launches.append(launch_trace(flock, tick, seed))
        return self._reached[: reached_count[0]].astype(np.intp)


def join(study: Study, parts: Iterator[Tally]) -> Tally:
    """The tally of all seeds, from those of its shares in order."""
    seeds, best_seeds = source_nodes(study), BestSeeds.empty(study.graph.node_count)
    leaders, leads, launches = np.array(NO_SEED, np.int32), np.zeros(()), []
    for part in parts:
        best_seeds.absorb(seeds, best_seeds_of(part))
        leaders, leads = _ahead(leaders, leads, part.facts["leaders"], part.facts["leads"])
        launches += [part.trace] if part.trace else []
    return Tally(study["repeats"], facts=vars(best_seeds) | {"leaders": leaders}, trace=_whole_trace(study, launches))


def best_seeds_of(tally: Tally) -> BestSeeds:
    return BestSeeds(*(tally.facts[name] for name in BestSeeds.__annotations__))


def _ahead(leaders: Array, leads: Array, rivals: Array | int, visits: Array) -> tuple[Array, Array]:
    return np.where(visits > leads, rivals, leaders), np.maximum(leads, visits)


def _whole_trace(study: Study, launches: list[Trace]) -> Trace | None:
    walkers = len(source_nodes(study)) * study["walkers"] * study["repeats"]
    return joined_launches(launches, walkers, study["repeats"]) if launches else None
