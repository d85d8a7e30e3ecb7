"""What a run works out from the kernel, be it the exact one or a repeat's estimate."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel import products
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.features import Features, FeatureWalk
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import FIRST_CHECK, FOCUS, SIMILARITY, Probes, make_probes, probe_count
from sampler_core.analyses.kernel.series import root_series
from sampler_core.analyses.kernel.walk_rules import kernel_graph
from sampler_core.arrays import Array, Floats
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import MOST_IN_VIEW, joined_launches, launch_trace, milestones
from sampler_core.graph.components import hops_to_farthest
from sampler_core.graph.sparse_products import VECTORS_A_PASS
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Trace

# Time that `exact` may spend on each of two extras: more held-out sets, and more terms for gaps far from known nodes.
_SPARE_STEPS = 1e8
# Most of the weight that crosses a distance comes by walks of up to this many times as many steps.
_TERMS_A_HOP = 3


def exact_steps(study: Study) -> float:
    prediction, terms = prediction_of(study), root_series(study.values).squared().term_count()
    probing = products.exact_steps(study.graph, terms, probe_count(study.graph.node_count))
    if prediction is None:
        return probing
    predicting = _split_count(study, prediction) * _split_steps(study, prediction, terms)
    return predicting if _share_a_pass(study, prediction) else predicting + probing


def exact(study: Study, progress: Progress, threads: int) -> Tally:
    graph, series, prediction = kernel_graph(study.graph), root_series(study.values).squared(), prediction_of(study)
    terms, probes = series.term_count(), probes_of(study, prediction).columns
    probe = products.exact_product(graph, series, terms, threads)
    if prediction is None:
        return Tally(facts={"probes": probe(probes, None, progress)})

    # A prediction is a ratio, so a far node needs the terms that reach it, however small they are.
    splits, facts = _split_count(study, prediction), {}
    spare_terms = int(_SPARE_STEPS / splits / _split_steps(study, prediction, 1))
    terms += min(_TERMS_A_HOP * hops_to_farthest(graph, prediction.known), spare_terms)
    product = products.exact_product(graph, series, terms, threads)

    def product_and_probes(columns: Features, rows: Array | None, progress: Progress) -> Floats:
        if not _share_a_pass(study, prediction):
            facts["probes"] = probe(probes, None, stage(progress, 0, 2))
            return product(columns, rows, stage(progress, 1, 2))
        both = product(sparse.hstack([probes, columns], format="csr"), None, progress)
        facts["probes"], rest = np.hsplit(both, [probes.shape[1]])
        return rest[rows]

    first = prediction.run(product_and_probes, 0, stage(progress, 0, splits))
    others = (prediction.run(product, split, stage(progress, split, splits)) for split in range(1, splits))
    scores = np.concatenate([first.rows["scores"], *(other.rows["scores"] for other in others)])
    return Tally(sums=first.sums, rows={"scores": scores}, facts=facts)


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
    return replace(parts[0], moments=moments, rows=rows, facts={})


def probes_of(study: Study, prediction: Prediction | None) -> Probes:
    return make_probes(study, np.zeros(0, np.intp) if prediction is None else prediction.gaps)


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


def _share_a_pass(study: Study, prediction: Prediction) -> bool:
    return probe_count(study.graph.node_count) + 2 * prediction.channel_count <= VECTORS_A_PASS


def _split_steps(study: Study, prediction: Prediction, terms: int) -> float:
    return products.exact_steps(study.graph, terms, 2 * prediction.channel_count)


def _split_count(study: Study, prediction: Prediction) -> int:
    """`exact` is scored on the same held-out sets as the repeats, as far as it can afford."""
    steps = _split_steps(study, prediction, root_series(study.values).squared().term_count())
    return max(1, min(study["repeats"], int(_SPARE_STEPS / steps))) if prediction.held_count else 1
