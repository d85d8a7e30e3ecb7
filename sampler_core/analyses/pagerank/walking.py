"""PageRank from walkers, by counting their visits."""

import numpy as np

from sampler_core.analyses.inputs import source_nodes, source_weights
from sampler_core.arrays import Floats
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.repeat import Repeat, Visits
from sampler_core.engine.study import Study
from sampler_core.engine.walkers.flock import DeadEnd, Flock
from sampler_core.engine.walkers.rounds import counter_of, flock_size, next_round
from sampler_core.graph.graph import Graph
from sampler_core.prefetch import prefetch


def estimated_scores(study: Study, graph: Graph, repeat: Repeat) -> Visits:
    sources, walkers, endpoints_only = source_nodes(study), study["walkers"], study["estimator"] == "endpoint"
    scores = Visits(np.zeros(graph.node_count), (1 if endpoints_only else study["restart"]) / (len(sources) * walkers))
    repeat.walk(
        sources,
        _count_visits,
        endpoints_only,
        scores.counts,
        walkers=walkers,
        halt=study["restart"],
        dead_end=DeadEnd.ANY_SOURCE,
        weights=source_weights(study),
        graph=graph,
        follow=scores,
        in_waves=True,
    )
    return scores


@compiled_in_place
def _count_visits(flock: Flock, endpoints_only: bool, counts: Floats) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            # A visit is counted one round late, when its counter has had time to load.
            prefetch(counts, counter_of(flock, walker, walker.node))
            if walker.step and not endpoints_only:
                counts[counter_of(flock, walker, walker.previous)] += walker.load
            if walker.step == walker.last_step:
                counts[counter_of(flock, walker, walker.node)] += walker.load
