"""PageRank by power iteration, to a proven bound."""

import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import inward_chances
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress, unwatched

TOLERANCE = 1e-9
# Blocks follow from the graph alone, so sums are taken in one order on any number of threads.
_ENTRIES_A_BLOCK = 500_000
_LOOK_AHEAD = 48
_ENTRIES_A_STEP = 10


def cost_in_steps(graph: Graph, restart: float) -> float:
    return _most_iterations(restart) * (len(graph.targets) + graph.node_count) / _ENTRIES_A_STEP


def exact_pagerank(
    graph: Graph, home: Floats, restart: float, progress: Progress = unwatched, threads: int = 1
) -> tuple[Floats, float]:
    """The scores, and a bound on their L1 error. Walkers restart, and go on from dead ends, by the shares `home`."""
    inward, chances = views.reverse(graph), inward_chances(graph)
    # With weights the chance of a move is on its edge. Without, it is one factor for the whole node.
    factors = (graph.degrees > 0) / (1.0 if graph.weighted else np.maximum(graph.degrees, 1))
    scores, outflow, next_outflow = home.copy(), home * factors, np.empty(graph.node_count)
    stuck, bound = float(home[graph.degrees == 0].sum()), 2.0

    cuts = np.searchsorted(inward.offsets, np.arange(_ENTRIES_A_BLOCK, len(inward.targets), _ENTRIES_A_BLOCK))
    firsts, stops = [0, *cuts.tolist()], [*cuts.tolist(), graph.node_count]
    pull = partial(_pull, inward.offsets, inward.targets, chances, factors, home, 1 - restart, scores)
    with ThreadPoolExecutor(threads) as executor:
        over_blocks = executor.map if threads > 1 and len(firsts) > 1 else map
        while bound > TOLERANCE:
            iteration = partial(pull, restart + (1 - restart) * stuck, outflow, next_outflow)
            change = stuck = 0.0
            for block_change, block_stuck in over_blocks(iteration, firsts, stops):
                change, stuck = change + block_change, stuck + block_stuck
                progress(max(0.0, math.log(bound) / math.log(TOLERANCE)))
            outflow, next_outflow = next_outflow, outflow
            # An iteration shrinks any error by 1 - restart, which also bounds the error by the last change.
            bound = (1 - restart) * min(bound, change / restart)
    return scores, bound


def _most_iterations(restart: float) -> float:
    return 1 if restart == 1 else math.ceil(math.log(TOLERANCE / 2) / math.log1p(-restart))


@compiled_in_place
def _pull(
    offsets: Indices,
    origins: Indices,
    chances: Floats,
    factors: Floats,
    home: Floats,
    carry_on: float,
    scores: Floats,
    restarting: float,
    outflow: Floats,
    next_outflow: Floats,
    first: int,
    stop: int,
) -> tuple[float, float]:
    """One iteration for a block of nodes. Gives the L1 change, and the new score on its dead ends."""
    change = stuck = 0.0
    last_entry = np.uint64(max(len(origins), 1) - 1)
    for node in range(first, stop):
        inflow = 0.0
        for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            prefetch(outflow, origins[min(entry + np.uint64(_LOOK_AHEAD), last_entry)])
            flow = outflow[np.uint32(origins[entry])]
            inflow += flow * chances[entry] if len(chances) else flow
        score = carry_on * inflow + restarting * home[node]
        change += abs(score - scores[node])
        stuck += score if factors[node] == 0 else 0.0
        scores[node] = score
        next_outflow[node] = score * factors[node]
    return change, stuck
