"""Every seed's visiting probabilities by Gauss-Seidel iterations, eight seeds a pass."""

import math
from threading import Event, Lock

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED, BestSeeds
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.threads import map_in_order
from sampler_core.errors import Cancelled
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import (
    VECTORS_A_PASS,
    inward_chances,
    make_vectors,
    neighbour_sums,
    pass_steps,
    row_slices,
)
from sampler_core.progress import Progress, unwatched

TOLERANCE = 1e-9
# Far from the seeds, probabilities lie well under any bound on the total error, and still decide a node's cluster.
# So iterations go on until each node has settled, within this much more time and above this probability.
_STEPS_TO_SETTLE = 3e8
_FAINTEST = 1e-250
# The rows of an iteration's sums.
_MASS, _STUCK, _CHANGE = range(3)


def cost_in_steps(graph: Graph, seed_count: int, restart: float) -> float:
    # Iterations converge at least twice as fast as their guarantee, on all but contrived graphs.
    return math.ceil(seed_count / VECTORS_A_PASS) * _most_iterations(restart) / 2 * pass_steps(graph)


def exact_best_seeds(
    graph: Graph, seeds: Indices, restart: float, progress: Progress = unwatched, threads: int = 1
) -> tuple[BestSeeds, float, float]:
    """The best_seeds, a bound on each seed's L1 error, and the probability up to which nodes count as not visited."""
    firsts = range(0, len(seeds), VECTORS_A_PASS)
    # However many seeds there are, a block has the time to settle the nodes near its own.
    spare_iterations = max(_most_iterations(restart) // 2, int(_STEPS_TO_SETTLE / len(firsts) / pass_steps(graph)))
    shares, reporting, stop = dict.fromkeys(firsts, 0.0), Lock(), Event()

    def solve(first: int) -> tuple[Floats, float, float]:
        def report(share: float) -> None:
            if stop.is_set():
                raise Cancelled
            with reporting:
                shares[first] = share
                progress(sum(shares.values()) / len(shares))

        return _solve(graph, seeds[first : first + VECTORS_A_PASS], restart, spare_iterations, report)

    best_seeds, bound, floor = BestSeeds.empty(graph.node_count), 0.0, 0.0
    blocks = map_in_order(solve, firsts, min(threads, len(firsts)), stop)
    for first, (block, block_bound, block_floor) in zip(firsts, blocks, strict=True):
        bound, floor = max(bound, block_bound), max(floor, block_floor)
        for seed, probabilities in enumerate(block, first):
            contested = probabilities > best_seeds.second
            contested[seeds[seed]] = True
            nodes = np.flatnonzero(contested)
            best_seeds.offer(seeds, nodes, seed, probabilities[nodes], 0.0)
    faint = best_seeds.best <= floor
    faint[seeds] = False
    best_seeds.nearest[faint], best_seeds.best[faint], best_seeds.second[faint] = NO_SEED, 0, 0
    return best_seeds, bound, floor


def _most_iterations(restart: float) -> int:
    return 2 if restart == 1 else math.ceil(math.log(TOLERANCE * restart / 4) / math.log1p(-restart)) + 1


def _solve(
    graph: Graph, seeds: Indices, restart: float, spare_iterations: int, progress: Progress
) -> tuple[Floats, float, float]:
    """A row of probabilities for each of up to eight seeds, their error bound, and the largest that has not settled.

    What restarts is a share of the mass now on the graph, rather than a constant. That takes out the slowest part of
    the error, and an iteration still shrinks the rest by 1 - restart at least.
    """
    # With weights the chance of a move is on its edge. Without, a node's probability is split into equal shares.
    inward, splits = views.reverse(graph), np.minimum(graph.degrees, 1) if graph.weighted else graph.degrees
    rows = (inward.offsets, inward.targets, inward_chances(graph), frozen(splits, np.int32))
    divisors = np.maximum(splits, 1)
    homes = frozen(np.resize(seeds, VECTORS_A_PASS), np.int32)
    outflow = make_vectors(graph.node_count)
    outflow[homes, range(VECTORS_A_PASS)] = 1 / divisors[homes]
    sums = np.array([np.ones(VECTORS_A_PASS), splits[homes] == 0, np.zeros(VECTORS_A_PASS)])
    bound, slices = 2.0, row_slices(inward)
    for _ in range(_most_iterations(restart) + spare_iterations):
        returning = restart * sums[_MASS] + (1 - restart) * sums[_STUCK]
        sums[:], unsettled = 0, 0.0
        for first, stop in slices:
            unsettled = max(unsettled, _iteration(*rows, homes, returning, restart, outflow, sums, first, stop))
            progress(math.log(min(max(bound, TOLERANCE), 1)) / math.log(TOLERANCE))
        # The residual is at most the last change, and the error at most the residual over `restart`.
        bound = float((sums[_CHANGE] / sums[_MASS]).max()) / restart
        spare_iterations -= bound <= TOLERANCE
        if bound <= TOLERANCE and (unsettled <= _FAINTEST or spare_iterations < 0):
            break
    outflow *= divisors[:, None]
    outflow /= sums[_MASS]
    # Above the tolerance a probability is sound, even if rounding keeps its last digits moving.
    return outflow.T[: len(seeds)], bound, min(TOLERANCE, unsettled / float(sums[_MASS].min()))


@compiled_in_place
def _iteration(
    offsets: Indices,
    origins: Indices,
    chances: Floats,
    splits: Indices,
    homes: Indices,
    returning: Floats,
    restart: float,
    outflow: Floats,
    sums: Floats,
    first: int,
    stop: int,
) -> float:
    """Update a stretch of nodes in place, and give the largest probability among those that are still changing.

    `outflow` is a node's probability over its `splits`, which are 0 on a dead end.
    """
    unsettled = 0.0
    for node in range(first, stop):
        inflow = neighbour_sums(offsets, origins, chances, outflow, node)
        dead_end, divisor = splits[node] == 0, float(max(splits[node], 1))
        share = 1 / divisor
        largest = largest_change = 0.0
        for vector in range(VECTORS_A_PASS):
            probability = (1 - restart) * inflow[vector] + (returning[vector] if homes[vector] == node else 0.0)
            # Arithmetic is very slow on the last numbers before zero.
            probability = probability if probability > _FAINTEST * 1e-30 else 0.0
            change = abs(probability - outflow[node, vector] * divisor)
            outflow[node, vector] = probability * share
            sums[_MASS, vector] += probability
            sums[_STUCK, vector] += probability if dead_end else 0.0
            sums[_CHANGE, vector] += change
            largest, largest_change = max(largest, probability), max(largest_change, change)
        if largest_change > TOLERANCE * restart * largest or largest <= _FAINTEST:
            unsettled = max(unsettled, largest)
    return unsettled
