"""Every seed's visiting probabilities by Gauss-Seidel sweeps, eight seeds a pass."""

import math
from threading import Event, Lock

import numpy as np

from sampler_core.analyses.clusters.standings import NO_SEED, Standings
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import tight_kernel
from sampler_core.engine.lanes import LANES, inward_chances, make_lanes, neighbour_sums, pass_steps, row_slices
from sampler_core.engine.threads import map_in_order
from sampler_core.errors import Cancelled
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, unwatched

TOLERANCE = 1e-9
# Far from the seeds, probabilities lie well under any bound on the total error, and still decide a node's cluster.
# So sweeps go on until each node has settled, within this much more time and above this probability.
_STEPS_TO_SETTLE = 3e8
_FAINTEST = 1e-250
# The rows of a sweep's sums.
_MASS, _STUCK, _CHANGE = range(3)


def cost_in_steps(graph: Graph, seed_count: int, restart: float) -> float:
    # Sweeps converge at least twice as fast as their guarantee, on all but contrived graphs.
    return math.ceil(seed_count / LANES) * _most_sweeps(restart) / 2 * pass_steps(graph)


def exact_standings(
    graph: Graph, seeds: Indices, restart: float, progress: Progress = unwatched, threads: int = 1
) -> tuple[Standings, float, float]:
    """The standings, a bound on each seed's L1 error, and the probability up to which nodes count as not visited."""
    firsts = range(0, len(seeds), LANES)
    # However many seeds there are, a block has the time to settle the nodes near its own.
    spare_sweeps = max(_most_sweeps(restart) // 2, int(_STEPS_TO_SETTLE / len(firsts) / pass_steps(graph)))
    shares, reporting, stop = dict.fromkeys(firsts, 0.0), Lock(), Event()

    def solve(first: int) -> tuple[Floats, float, float]:
        def report(share: float) -> None:
            if stop.is_set():
                raise Cancelled
            with reporting:
                shares[first] = share
                progress(sum(shares.values()) / len(shares))

        return _solve(graph, seeds[first : first + LANES], restart, spare_sweeps, report)

    standings, bound, floor = Standings.empty(graph.node_count), 0.0, 0.0
    blocks = map_in_order(solve, firsts, min(threads, len(firsts)), stop)
    for first, (block, block_bound, block_floor) in zip(firsts, blocks, strict=True):
        bound, floor = max(bound, block_bound), max(floor, block_floor)
        for seed, probabilities in enumerate(block, first):
            contested = probabilities > standings.second
            contested[seeds[seed]] = True
            nodes = np.flatnonzero(contested)
            standings.offer(seeds, nodes, seed, probabilities[nodes], 0.0)
    faint = standings.best <= floor
    faint[seeds] = False
    standings.nearest[faint], standings.best[faint], standings.second[faint] = NO_SEED, 0, 0
    return standings, bound, floor


def _most_sweeps(restart: float) -> int:
    return 2 if restart == 1 else math.ceil(math.log(TOLERANCE * restart / 4) / math.log1p(-restart)) + 1


def _solve(
    graph: Graph, seeds: Indices, restart: float, spare_sweeps: int, progress: Progress
) -> tuple[Floats, float, float]:
    """A row of probabilities for each of up to eight seeds, their error bound, and the largest that has not settled.

    What restarts is a share of the mass now on the graph, rather than a constant. That takes out the slowest part of
    the error, and a sweep still shrinks the rest by 1 - restart at least.
    """
    # With weights the chance of a move is on its edge. Without, a node's probability is split into equal shares.
    inward, splits = views.reverse(graph), np.minimum(graph.degrees, 1) if graph.weighted else graph.degrees
    rows = (inward.offsets, inward.targets, inward_chances(graph), frozen(splits, np.int32))
    divisors = np.maximum(splits, 1)
    homes = frozen(np.resize(seeds, LANES), np.int32)
    outflow = make_lanes(graph.node_count)
    outflow[homes, range(LANES)] = 1 / divisors[homes]
    sums = np.array([np.ones(LANES), splits[homes] == 0, np.zeros(LANES)])
    bound, slices = 2.0, row_slices(inward)
    for _ in range(_most_sweeps(restart) + spare_sweeps):
        returning = restart * sums[_MASS] + (1 - restart) * sums[_STUCK]
        sums[:], unsettled = 0, 0.0
        for first, stop in slices:
            unsettled = max(unsettled, _sweep(*rows, homes, returning, restart, outflow, sums, first, stop))
            progress(math.log(min(max(bound, TOLERANCE), 1)) / math.log(TOLERANCE))
        # The residual is at most the last change, and the error at most the residual over `restart`.
        bound = float((sums[_CHANGE] / sums[_MASS]).max()) / restart
        spare_sweeps -= bound <= TOLERANCE
        if bound <= TOLERANCE and (unsettled <= _FAINTEST or spare_sweeps < 0):
            break
    outflow *= divisors[:, None]
    outflow /= sums[_MASS]
    # Above the tolerance a probability is sound, even if rounding keeps its last digits moving.
    return outflow.T[: len(seeds)], bound, min(TOLERANCE, unsettled / float(sums[_MASS].min()))


@tight_kernel
def _sweep(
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
        for lane in range(LANES):
            probability = (1 - restart) * inflow[lane] + (returning[lane] if homes[lane] == node else 0.0)
            # Arithmetic is very slow on the last numbers before zero.
            probability = probability if probability > _FAINTEST * 1e-30 else 0.0
            change = abs(probability - outflow[node, lane] * divisor)
            outflow[node, lane] = probability * share
            sums[_MASS, lane] += probability
            sums[_STUCK, lane] += probability if dead_end else 0.0
            sums[_CHANGE, lane] += change
            largest, largest_change = max(largest, probability), max(largest_change, change)
        if largest_change > TOLERANCE * restart * largest or largest <= _FAINTEST:
            unsettled = max(unsettled, largest)
    return unsettled
