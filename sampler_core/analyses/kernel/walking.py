"""What a run works out from each repeat's estimate of the kernel."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sampler_core.analyses.kernel import products
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.features import FeatureWalk
from sampler_core.analyses.kernel.probes import FIRST_CHECK, FOCUS, SIMILARITY, Probes, probes_of
from sampler_core.arrays import Array
from sampler_core.engine.curves import milestones
from sampler_core.engine.history import leading_nodes
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import MOST_IN_VIEW, joined_launches, launch_trace
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Trace


def sample(study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
    walk, prediction = FeatureWalk(study.graph, study.values, shard.method), prediction_of(study)
    probes = probes_of(study, prediction)
    nodes, used = shard.share_of(study.graph.node_count), np.unique(probes.columns.tocoo().row)

    def walked(repeat: int, progress: Progress) -> Tally:
        stages = 3 if prediction is None else 4
        sides = [walk.features(repeat, side, nodes, stage(progress, side, stages)) for side in range(2)]
        if shard.part_count == 1:
            product = products.estimated_product(sides)
        else:
            # Other parts have most of the nodes that the probes use, so those few walk again here.
            few = [walk.few_features(repeat, side, used, stage(progress, 2, stages, 0)) for side in range(2)]
            product = products.estimated_product(few, sides)
        probed = product(probes.columns, None, stage(progress, 2, stages))
        tally = Tally(1) if prediction is None else prediction.run(product, repeat, stage(progress, 3, stages))
        trace = None if repeat or shard.part else _trace(study, walk, probes)
        return replace(tally, facts={"probed": probed}, trace=trace)

    for done, repeat in enumerate(shard.repeats):
        part = walked(repeat, stage(progress, done, shard.repeat_count))
        yield part if shard.part_count > 1 else join(study, probes, exact, [part])


def join(study: Study, probes: Probes, exact: Tally | None, parts: Sequence[Tally]) -> Tally:
    """One repeat's tally, from its parts in order."""
    probed, moments = np.concatenate([part.facts["probed"] for part in parts]), {}
    if study["sources"] is not None:
        moments["similarity"] = Moments.of_one(probed[:, SIMILARITY].copy())
    if exact is not None:
        truth = exact.facts["probes"][:, FIRST_CHECK:]
        error = math.sqrt(((probed[:, FIRST_CHECK:] - truth) ** 2).sum() / (truth**2).sum())
        moments["relative_error"] = Moments.of_one(error)
    rows = parts[0].rows | {"nearby": probed[probes.nearby, FOCUS][None]}
    if exact is not None and study["sources"] is not None:
        rows["leaders"] = probed[exact_leaders(exact), SIMILARITY][None]
    return replace(parts[0], moments=moments, rows=rows, facts={})


def exact_leaders(exact: Tally) -> Array:
    """The nodes whose similarity is followed as the repeats add up."""
    return leading_nodes([exact.facts["probes"][:, SIMILARITY]])


def launch_interval(halt: float) -> int:
    """Ticks between launches: enough for most walkers to have stopped. A repeat has two launches, one for each side."""
    return min(20, math.ceil(2.5 / halt))


def _trace(study: Study, walk: FeatureWalk, probes: Probes) -> Trace:
    launches, each = [], MOST_IN_VIEW // len(probes.focus)
    for place, count in enumerate(milestones(study["repeats"]).tolist()):
        for side in range(2):
            tick = (2 * place + side) * launch_interval(study["halt"])
            launches += [
                launch_trace(walk.retraced(count - 1, side, node, each), tick) for node in probes.focus.tolist()
            ]
    return joined_launches(launches, 2 * study.graph.node_count * study["walkers"] * study["repeats"], study["repeats"])
