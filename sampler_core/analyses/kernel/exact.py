"""What a run works out from the exact kernel."""

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel import products
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import probe_count, probes_of
from sampler_core.analyses.kernel.series import root_series
from sampler_core.analyses.kernel.walk_rules import kernel_graph
from sampler_core.arrays import Array, Floats
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.components import hops_to_farthest
from sampler_core.graph.sparse_products import VECTORS_A_PASS
from sampler_core.progress import Progress, stage

# Time that `exact` may spend on each of two extras: more held-out sets, and more terms for gaps far from known nodes.
_SPARE_STEPS = 1e8
# Most of the weight that crosses a distance comes by walks of up to this many times as many steps.
_TERMS_A_HOP = 3


def cost_in_steps(study: Study) -> float:
    prediction, terms = prediction_of(study), root_series(study.values).squared().term_count()
    probing = products.exact_steps(study.graph, terms, probe_count(study.graph.node_count))
    if prediction is None:
        return probing
    predicting = _split_count(study, prediction) * _split_steps(study, prediction, terms)
    return predicting if _share_a_pass(study, prediction) else predicting + probing


def solve(study: Study, progress: Progress, threads: int) -> Tally:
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


def _share_a_pass(study: Study, prediction: Prediction) -> bool:
    return probe_count(study.graph.node_count) + 2 * prediction.channel_count <= VECTORS_A_PASS


def _split_steps(study: Study, prediction: Prediction, terms: int) -> float:
    return products.exact_steps(study.graph, terms, 2 * prediction.channel_count)


def _split_count(study: Study, prediction: Prediction) -> int:
    """`exact` is scored on the same held-out sets as the repeats, as far as it can afford."""
    steps = _split_steps(study, prediction, root_series(study.values).squared().term_count())
    return max(1, min(study["repeats"], int(_SPARE_STEPS / steps))) if prediction.held_count else 1
