"""The few columns of the kernel that a run looks at: for the similarity, the measured error and the curve."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.walk_rules import kernel_graph
from sampler_core.analyses.shared import source_nodes
from sampler_core.arrays import Array
from sampler_core.engine.lanes import LANES
from sampler_core.engine.study import Study

# The columns of `Probes.columns`. Single columns of the kernel follow them.
SIMILARITY, FOCUS, FIRST_SINGLE = range(3)
_MOST_CELLS = 500_000
_MOST_IN_FOCUS = 12
_MOST_NEARBY = 64


@dataclass(frozen=True, eq=False)
class Probes:
    # The nodes whose walkers are traced.
    focus: Array
    # Those and some of their neighbours, where the estimate is followed from repeat to repeat.
    nearby: Array
    columns: Features


def single_count(node_count: int) -> int:
    """On how many columns of the kernel the error is measured: all on a small graph, and one pass's worth at least."""
    return min(node_count, max(_MOST_CELLS // node_count, LANES - FIRST_SINGLE))


def make_probes(study: Study, gaps: Array) -> Probes:
    graph, random = kernel_graph(study.graph), np.random.default_rng(int(study.key("probes")))
    singles = random.choice(graph.node_count, single_count(graph.node_count), replace=False)
    sources = np.zeros(0, np.int32) if study["sources"] is None else source_nodes(study)
    if len(sources):
        focus = sources[:_MOST_IN_FOCUS]
    elif len(connected := gaps[graph.degrees[gaps] > 0]):
        focus = random.choice(connected, min(len(connected), _MOST_IN_FOCUS), replace=False)
    else:
        focus = np.array([graph.degrees.argmax()])
    neighbours = [graph.targets[graph.offsets[node] : graph.offsets[node + 1]] for node in focus]
    nearby = np.unique(np.concatenate([focus, *(row[: _MOST_NEARBY // len(focus)] for row in neighbours)]))

    # Each column is the mean of the unit vectors of some nodes.
    sizes = np.concatenate(([len(sources), len(focus)], np.ones(len(singles), np.int64)))
    columns = np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
    rows = np.concatenate((sources, focus, singles)).astype(np.int32)
    return Probes(
        focus, nearby, sparse.csr_array((1 / sizes[columns], (rows, columns)), (graph.node_count, len(sizes)))
    )
