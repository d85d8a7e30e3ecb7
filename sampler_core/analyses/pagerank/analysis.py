"""The declaration of `pagerank`, and its defaults."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from sampler_core.analyses.pagerank import conclusion, exact, walking
from sampler_core.analyses.shared import source_count, source_nodes
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, COUPLINGS, DEFAULT_COUPLING
from sampler_core.engine.walkers.flock import count_ensembles
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Choice, Integer, Real
from sampler_core.progress import Progress
from sampler_core.results.result import Result

_WALKERS_A_NODE = 32
_FEWEST_WALKERS, _MOST_WALKERS = 40_000, 400_000
_LARGE_GRAPH_NODES = 200_000
_AFFORDABLE_EXACT_STEPS = 2e9
# What the calls and checkpoints of a repeat cost, however small the graph.
_REPEAT_OVERHEAD_STEPS = 20_000


class PageRank(Analysis):
    name = "pagerank"
    position = 10
    description = "Ranks nodes by the share of time that a random walker, starting over now and then, spends on each."
    citation = f"{CITATION} The walk estimator is that of Fogaras et al. (2005) and Avrachenkov et al. (2007)."
    questions = (Question("pagerank", "Which nodes matter most?"),)
    methods = {EXACT: "Power iteration, to a total error under 1e-9."} | {
        name: coupling.help for name, coupling in COUPLINGS.items()
    }
    automatic_methods = f"{DEFAULT_COUPLING}, and exact where it is affordable"
    automatic_repeats = "20, or 10 on a large graph"
    terms = conclusion.TERMS
    own_parameters = (
        Nodes(
            name="sources",
            label="Seen from",
            help="Where walkers start. Naming nodes ranks what matters to them (personalised PageRank).",
            automatic="all nodes",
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
        methods = [EXACT, DEFAULT_COUPLING] if _affordable(graph, values["restart"]) else [DEFAULT_COUPLING]
        return values | {
            "walkers": values["walkers"] or 2 * pairs,
            "methods": values["methods"] or methods,
            "repeats": values["repeats"] or (20 if graph.node_count < _LARGE_GRAPH_NODES else 10),
        }

    def wants_exact(self, study: Study) -> bool:
        return EXACT in study["methods"] or _affordable(study.graph, study["restart"])

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(study.graph, study["restart"])

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        scores, bound = exact.exact_pagerank(study.graph, source_nodes(study), study["restart"], progress, threads)
        return Tally(facts={"score": scores, "error_bound": np.array(bound)})

    def workload(self, study: Study, method: str) -> Workload:
        sources = source_count(study.graph, study["sources"])
        steps = sources * study["walkers"] / study["restart"] + study.graph.node_count + _REPEAT_OVERHEAD_STEPS
        return Workload(steps, count_ensembles(sources, study["walkers"]))

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return walking.Walk(study, shard.method, exact).sample(shard, progress)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return walking.Walk(study, method, exact).join(parts)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        return conclusion.conclude(study, exact, tallies)


def _affordable(graph: Graph, restart: float) -> bool:
    return exact.cost_in_steps(graph, restart) <= _AFFORDABLE_EXACT_STEPS
