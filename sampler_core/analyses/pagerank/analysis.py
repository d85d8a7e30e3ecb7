"""The declaration of `pagerank`, and its defaults."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sampler_core.analyses.inputs import source_count, source_shares
from sampler_core.analyses.pagerank import answer, exact, walking
from sampler_core.analyses.pagerank.traps import self_holding
from sampler_core.engine.analysis import Question
from sampler_core.engine.estimator import Estimator
from sampler_core.engine.findings import Findings
from sampler_core.engine.repeat import Repeat
from sampler_core.engine.statistics import at_most_one
from sampler_core.engine.study import Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, coupling_methods
from sampler_core.engine.walkers.flock import count_ensembles
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Choice, Integer, Real, Switch
from sampler_core.progress import Progress, stage
from sampler_core.results.parts import MethodResult, Term

_WALKERS_A_NODE = 32
_FEWEST_WALKERS, _MOST_WALKERS = 40_000, 400_000
_LARGE_GRAPH_NODES = 200_000
# What the calls and checkpoints of a repeat cost, however small the graph.
_REPEAT_OVERHEAD_STEPS = 20_000


class PageRank(Estimator):
    name = "pagerank"
    position = 10
    description = "Ranks nodes by the share of time that a random walker, starting over now and then, spends on each."
    citation = f"{CITATION} The walk estimator is that of Fogaras et al. (2005) and Avrachenkov et al. (2007)."
    questions = (Question("pagerank", "Which nodes matter most?", group="rank"),)
    methods = coupling_methods("Power iteration, to a total error under 1e-9.")
    automatic_repeats = "20, or 10 on a large graph"
    terms = {
        "score": Term("Score", "The share of a walker's time spent on this node. Scores add up to 1."),
        "error_bound": Term("Error bound", "The errors of all exact scores add up to less than this."),
    }
    rank = "score"
    own_parameters = (
        Nodes(
            name="sources",
            label="Seen from",
            help="Where walkers start. Naming nodes, with weights or without, ranks what matters to them.",
            automatic="all nodes",
            takes_weights=True,
        ),
        Real(
            name="restart",
            label="Restart",
            help="The chance that a walker stops before each move. Higher keeps walkers nearer their sources.",
            default=0.15,
            # Walks and the exact solver both take 1 / restart as long, and at 0 never end.
            minimum=1e-4,
            maximum=1,
        ),
        Switch(
            name="self_loops",
            label="Follow self-loops",
            help="Whether walkers take an edge from a node to itself. Such edges raise a node's own score.",
            default=True,
        ),
        Integer(
            name="walkers",
            label="Walkers from each source",
            help="Four times the walkers make the intervals half as wide.",
            minimum=1,
            maximum=10**9,
            automatic=f"{_FEWEST_WALKERS:,} to {_MOST_WALKERS:,} in all, and 2 from each at least",
            advanced=True,
        ),
        Choice(
            name="estimator",
            label="Estimator",
            help="What counts towards a node's score.",
            options={"path": "Every visit, which is more accurate.", "endpoint": "Only where a walker stops."},
            default="path",
            advanced=True,
        ),
    )

    def resolve(self, graph: Graph, values: Values) -> Values:
        in_all = min(max(_WALKERS_A_NODE * graph.node_count, _FEWEST_WALKERS), _MOST_WALKERS)
        pairs = math.ceil(in_all / 2 / source_count(graph, values["sources"]))
        repeats = values["repeats"] or (20 if graph.node_count < _LARGE_GRAPH_NODES else 10)
        return super().resolve(graph, values | {"walkers": values["walkers"] or 2 * pairs, "repeats": repeats})

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(study.graph, study["restart"])

    def workload(self, study: Study, method: str) -> Workload:
        sources = source_count(study.graph, study["sources"])
        steps = sources * study["walkers"] / study["restart"] + study.graph.node_count + _REPEAT_OVERHEAD_STEPS
        return Workload(steps, count_ensembles(sources, study["walkers"]))

    def truth(self, study: Study, progress: Progress, threads: int) -> dict[str, Any]:
        graph, home = answer.walked_graph(study), source_shares(study)
        scores, bound = exact.exact_pagerank(graph, home, study["restart"], progress, threads)
        values = {"score": scores, "error_bound": bound}
        if len(self_holding(graph, answer.podium(study, scores).named)):
            loopless = views.loopless(graph)
            values["without_loops"], _ = exact.exact_pagerank(
                loopless, home, study["restart"], stage(progress, 1, 1, 0)
            )
        return values

    def estimate(self, study: Study, repeat: Repeat) -> dict[str, Any]:
        return {"score": walking.estimated_scores(study, answer.walked_graph(study), repeat)}

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        found = super().sampled_result(study, method, tally, exact)
        return replace(found, columns=at_most_one(found.columns))

    def answer(self, study: Study, best: MethodResult) -> str:
        return answer.sentence(study, best)

    def caveat(self, found: Findings) -> str:
        return answer.caveat(found)

    def notes(self, found: Findings) -> Iterator[str]:
        return answer.notes(found)
