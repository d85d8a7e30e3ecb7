"""The exact scores of a list, and the three checks on them, each as deep as the graph's size allows."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from sampler_core.analyses.candidates.folds import run_trial
from sampler_core.analyses.candidates.nulls import significance
from sampler_core.analyses.candidates.reasons import trace_back
from sampler_core.analyses.candidates.scorings import (
    FULL_DEPTH,
    RECIPES,
    RESTART,
    SCORINGS,
    Members,
    Scorer,
    combined,
    passes,
    scales,
)
from sampler_core.analyses.inputs import simplified, source_nodes
from sampler_core.engine.leaders import top_nodes
from sampler_core.engine.study import Study
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import VECTORS_A_PASS, pass_steps
from sampler_core.parameters.node_lists import listed_weights
from sampler_core.progress import Progress

# What one series of the checks may cost, in walker steps. Ten steps leave under a thousandth of a score to estimate.
_STEPS_A_SERIES = 1.5e6
_LEAST_DEPTH = 10
_STEPS_A_PASS_OF_REASONS = 6e5
_MOST_EXPLAINED = 100
_STEPS_FOR_NULLS = 3e8
_NULL_COUNTS = (1000, 200, 100, 24, 0)
# A pass with one vector, against one with eight.
_LONE_PASS = 0.3


def walked(study: Study) -> Graph:
    return simplified(study.graph, weights=True)


def members_of(study: Study) -> Members:
    """In the graph's order, so that the order of a list changes nothing. The weights add up to 1."""
    nodes, weights = source_nodes(study), listed_weights(study.graph, study["sources"])
    order = np.argsort(nodes)
    return Members(nodes[order], weights[order] / weights.sum())


def usual_nulls(graph: Graph) -> int:
    each = pass_steps(graph)
    return next(nulls for nulls in _NULL_COUNTS if passes(nulls, ["blend"], _depth(graph)) * each <= _STEPS_FOR_NULLS)


def cost_in_steps(study: Study) -> float:
    lone, full = _passes(study)
    return (_LONE_PASS * lone + full) * pass_steps(study.graph)


def work_out(study: Study, progress: Progress, threads: int) -> dict[str, Any]:
    graph, members, scoring = walked(study), members_of(study), study["scoring"]
    done, planned = count(1), sum(_passes(study))
    with ThreadPoolExecutor(threads) as executor:
        scorer = Scorer(graph, FULL_DEPTH, lambda: progress(min(1, next(done) / planned)), executor, threads)
        ((_, parts),) = scorer.parts([members], [scoring])
        size = _size(study, members)
        factors = {name: factor * size for name, factor in scales(scoring, parts, members).items()}
        scores = combined(parts, factors)
        scores[members.nodes] = 0
        leaders = top_nodes(scores, _explained(study.graph))
        leaders = leaders[scores[leaders] > 0].astype(np.int32)
        scorer = replace(scorer, depth=_depth(study.graph))
        shares, paths = trace_back(scorer, members, scoring, factors, leaders)
        facts = {"score": scores, "leaders": leaders, "shares": shares, "paths": paths}
        facts |= {f"{name}_factor": np.array(factor) for name, factor in factors.items()}
        if study["folds"]:
            trial = run_trial(scorer, members, study["folds"], _random(study, "folds"))
            facts |= {"folds": trial.folds, "ranks": trial.ranks}
        if study["nulls"]:
            facts["z"], facts["p"] = significance(scorer, members, scoring, study["nulls"], _random(study, "nulls"))
    return facts


def _size(study: Study, members: Members) -> float:
    """What turns the scores for weights that add up to 1 into the scoring's own."""
    if study["scoring"] == "restart":  # as in PageRank, walkers on a member without edges start again at once
        return 1 / (1 - (1 - RESTART) * float(members.weights[walked(study).degrees[members.nodes] == 0].sum()))
    is_blend = len(RECIPES[study["scoring"]]) > 1
    return 1.0 if is_blend else float(listed_weights(study.graph, study["sources"]).sum())


def _passes(study: Study) -> tuple[int, int]:
    """Those with one vector, and those with eight."""
    depth, scoring = _depth(study.graph), [study["scoring"]]
    lone = passes(1, scoring, FULL_DEPTH) + passes(bool(study["nulls"]), scoring, depth)
    of_the_scoring = passes(_explained(study.graph), scoring, depth) + passes(study["nulls"], scoring, depth)
    return lone, of_the_scoring + passes(study["folds"], SCORINGS, depth)


def _depth(graph: Graph) -> int:
    return int(np.clip(_STEPS_A_SERIES / pass_steps(graph), _LEAST_DEPTH, FULL_DEPTH))


def _explained(graph: Graph) -> int:
    return min(_MOST_EXPLAINED, VECTORS_A_PASS * max(1, math.floor(_STEPS_A_PASS_OF_REASONS / pass_steps(graph))))


def _random(study: Study, purpose: str) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64(int(study.key(purpose))))
