"""The declaration of `sample`."""

import math
from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.sample import answer, measures
from sampler_core.analyses.sample.defaults import STEPS_A_NODE, resolved
from sampler_core.analyses.sample.drawing import SAMPLE_ORDER, sample_file
from sampler_core.analyses.sample.exact import exact_facts
from sampler_core.analyses.sample.measures import QUERIES_NEEDED, STEPS_NEEDED
from sampler_core.analyses.sample.parameters import METHODS, PARAMETERS, USERS
from sampler_core.analyses.sample.scope import EIGENVECTOR, component_obstacle, survey
from sampler_core.analyses.sample.walking import crawl_once
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.findings import Findings
from sampler_core.engine.study import Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.progress import Progress, stage
from sampler_core.results.parts import MethodResult, Term
from sampler_core.results.result import Result

_SAMPLER = Question("sample", "Which sampler, and how many queries, do I need?", group="search")
_CENTRALITY = Question(
    "centrality",
    "Which nodes are central?",
    preset={"target": EIGENVECTOR},
    hides=("target", "estimate", "accuracy", "sample_size", "scope", "follow", "in_degree", "jump_weight", "jump_cost"),
    group="rank",
)
# On a larger graph the search for components is too slow for a request, and the run itself says what is wrong.
_MOST_EDGES_TO_CHECK = 1_000_000
# A crawler's step, in the engine's steps.
_STEP_COST = 2.5
_SOLVER_PRODUCTS = 40


class Sample(Analysis):
    name = "sample"
    position = 70
    description = (
        "Crawls the graph so that every node gets its fair share of the visits, on directed graphs too, and finds "
        "eigenvector centrality the same way."
    )
    citation = (
        "Chul-Ho Lee, Min Kang and Do Young Eun, “Non-Markovian Monte Carlo on Directed Graphs”, POMACS (2019). DURW "
        "is that of Ribeiro et al. (2012), the history-driven target that of Hu, Ma and Eun (2025), and the urn is "
        "Walkscope's own."
    )
    questions = (_SAMPLER, _CENTRALITY)
    methods = METHODS
    automatic_methods = (
        "exact, nmmc and urn; for a known target on an undirected graph, exact, metropolis, non-backtracking and "
        "history-driven"
    )
    automatic_repeats = "10, or fewer for a long crawl or a large graph"
    preferred = "nmmc"
    affordable_steps = math.inf
    read_by = USERS
    terms = {
        "probability": Term("Share", "The node's share of the sample. Under exact, the share that it should have."),
        "centrality": Term(
            "Centrality",
            "High where central nodes point to the node: the leading eigenvector, of unit length. A crawl has it only "
            "for the nodes of its component.",
        ),
        SAMPLE_ORDER: Term("Place in the sample", "The order in which the downloadable sample drew its nodes."),
        "tvd": Term("Distance to the target", "Total variation, of one repeat: 0 is a perfect match, 1 no overlap."),
        "nrmse": Term("Relative error of a node", "Root mean square over the repeats, averaged over the nodes."),
        "queried": Term("Share of nodes queried", "The nodes that one repeat looked up at least once."),
        "queries": Term("Queries", "Distinct nodes looked up in one repeat, and for durw the cost of its jumps."),
        STEPS_NEEDED: Term("Steps to the accuracy", "Of all agents together, until the distance stays under it."),
        QUERIES_NEEDED: Term("Queries to the accuracy", "The queries spent by then."),
        "estimate": Term("Mean", "The mean over the nodes in scope, by importance weighting. Under exact, the truth."),
        "uncorrected_estimate": Term(
            "Mean from an uncorrected walk", "The plain average over a walk of the same length."
        ),
        "spectral_radius": Term("Spectral radius", "The leading eigenvalue of the crawled component."),
        "epidemic_threshold": Term(
            "Epidemic threshold",
            "An epidemic dies out if its infection rate over its recovery rate is below this: 1 over the largest "
            "spectral radius of any component.",
        ),
        "nodes": Term("Nodes in scope", "The nodes that the crawl can reach."),
        "edges": Term("Edges in scope", "The edges among them, without self-loops."),
    }
    own_parameters = PARAMETERS

    def obstacle(self, graph: Graph, question: Question) -> str | None:
        if graph.edge_count > _MOST_EDGES_TO_CHECK:
            return None
        # A graph without cycles can still be sampled, from sources.
        if question == _SAMPLER and graph.edge_count > graph.loop_count:
            return None
        return component_obstacle(graph, eigenvector=True)

    def resolve(self, graph: Graph, values: Values) -> Values:
        return resolved(graph, values)

    def exact_steps(self, study: Study) -> float:
        if study["target"] == EIGENVECTOR:
            return _SOLVER_PRODUCTS * (len(study.graph.targets) / 10 + study.graph.node_count)
        return study.graph.node_count + (study["estimate"] is not None) * self.workload(study, "nmmc").steps

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        return Tally(facts=exact_facts(study, survey(study.graph, study.values), progress))

    def workload(self, study: Study, method: str) -> Workload:
        return Workload(_STEP_COST * (study["agents"] * study["steps"] + STEPS_A_NODE * study.graph.node_count))

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        assert exact is not None
        scope, truth = survey(study.graph, study.values), exact.facts.get("probability", np.empty(0))
        for done, repeat in enumerate(shard.repeats):
            yield crawl_once(study, scope, shard.method, repeat, truth, stage(progress, done, shard.repeat_count))

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return measures.exact_result(study, exact.facts)

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return measures.sampled_result(study, method, tally, exact.facts if exact else {})

    def explain(self, found: Findings) -> Result:
        return answer.explain(found)

    def adjust(self, study: Study, result: Result) -> Result:
        return answer.adjusted(study, result)

    def download(self, study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
        return sample_file(study, result, name, progress)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"methods": list(self.methods), "repeats": 1, "agents": 2, "steps": 2}]
