"""The few columns of the kernel that a run looks at: for the similarity, the measured error and the curve."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from sampler_core.analyses.inputs import source_nodes, source_weights
from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.walk_rules import kernel_graph
from sampler_core.arrays import Array
from sampler_core.engine.study import Study

# The columns of `Probes.columns`. Those on which the error is measured come last.
SIMILARITY, FOCUS, FIRST_CHECK = range(3)
# Up to this many nodes, the error is measured on the whole kernel.
WHOLE_KERNEL_NODES = 500
SAMPLED_COLUMNS = 2000
_MOST_CELLS = 200_000
_MOST_IN_FOCUS = 12
_MOST_NEARBY = 64


@dataclass(frozen=True, eq=False)
class Probes:
    # The nodes whose walkers are traced.
    focus: Array
    # Those and some of their neighbours, where the estimate is followed from repeat to repeat.
    nearby: Array
    columns: Features


def probe_count(node_count: int) -> int:
    checks = node_count if node_count <= WHOLE_KERNEL_NODES else min(max(_MOST_CELLS // node_count, 2), 62)
    return FIRST_CHECK + checks


def probes_of(study: Study, prediction: Prediction | None) -> Probes:
    gaps = np.zeros(0, np.intp) if prediction is None else prediction.gaps
    graph, random = kernel_graph(study.graph), np.random.default_rng(int(study.key("probes")))
    sampled = random.choice(graph.node_count, min(graph.node_count, SAMPLED_COLUMNS), replace=False)
    sources = np.zeros(0, np.int32) if study["sources"] is None else source_nodes(study)
    if len(sources):
        focus = sources[:_MOST_IN_FOCUS]
    elif len(connected := gaps[graph.degrees[gaps] > 0]):
        focus = random.choice(connected, min(len(connected), _MOST_IN_FOCUS), replace=False)
    else:
        focus = np.array([graph.degrees.argmax()])
    neighbours = [graph.targets[graph.offsets[node] : graph.offsets[node + 1]] for node in focus]
    nearby = np.unique(np.concatenate([focus, *(row[: _MOST_NEARBY // len(focus)] for row in neighbours)]))

    # Added up with random signs, several columns of a matrix keep their sum of squares in expectation (Hutchinson).
    count = probe_count(graph.node_count)
    checks = FIRST_CHECK + np.arange(len(sampled)) % (count - FIRST_CHECK)
    means = [np.ones(len(nodes)) / len(nodes) for nodes in (sources, focus)]
    if (shares := source_weights(study)) is not None:
        means[SIMILARITY] = shares
    weights = np.concatenate((*means, random.choice([-1.0, 1.0], len(sampled))))
    rows = np.concatenate((sources, focus, sampled)).astype(np.int32)
    columns = np.concatenate((np.full(len(sources), SIMILARITY), np.full(len(focus), FOCUS), checks)).astype(np.int32)
    return Probes(focus, nearby, sparse.csr_array((weights, (rows, columns)), (graph.node_count, count)))
