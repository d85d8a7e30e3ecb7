"""The declaration of `hubs`, and its defaults."""

from collections.abc import Iterator, Mapping

import numpy as np

from sampler_core.analyses.hubs import conclusion, searching, theory
from sampler_core.analyses.hubs.rules import METHODS
from sampler_core.analyses.hubs.terms import TERMS
from sampler_core.analyses.phrases import with_idle_notes
from sampler_core.analyses.shared import simplified
from sampler_core.arrays import Longs
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.searches import affordable_repeats
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Choice, Integer, Real, Switch
from sampler_core.progress import Progress
from sampler_core.results.result import Result

_USERS = {"jump": ["sawj"], "direction": ["sawj"]}
_STEPS_A_DEFAULT_RUN = 1.5e8
# In the unit of Workload.steps.
_COST_OF_A_MOVE, _COST_OF_A_QUERY = 4, 0.4


class Hubs(Analysis):
    name = "hubs"
    position = 50
    description = "Races ways to find the node with the most neighbours while looking at little of the graph."
    citation = (
        "Stokes and Weber, The self-avoiding walk-jump (SAWJ) algorithm for finding maximum degree nodes in large "
        "graphs."
    )
    questions = (
        Question("hubs", "Where is the best-connected node?", preset={"blind": False}, hides=("blind",)),
        Question(
            "hubs-blind",
            "Which hubs can I find on a budget?",
            preset={"blind": True, "budget": 100},
            hides=("blind",),
        ),
    )
    methods = {EXACT: "Reads every degree, and predicts the search by a Markov chain."} | METHODS
    automatic_methods = "all"
    automatic_repeats = "1,000, or fewer where searches are long"
    terms = TERMS
    own_parameters = (
        Integer(
            name="budget",
            label="Budget in steps",
            help="A search gives up after so many moves.",
            default=100_000,
            minimum=1,
            maximum=10**12,
        ),
        Switch(
            name="blind",
            label="Maximum unknown",
            help="Spend the whole budget and report the best nodes found, as a crawler must.",
            default=False,
        ),
        Real(
            name="jump",
            label="Jump at a peak",
            help="The chance that sawj jumps to a random node when no unvisited neighbour is as good as its own node.",
            default=0.5,
            minimum=0,
            maximum=1,
            advanced=True,
        ),
        Choice(
            name="direction",
            label="Direction",
            help="Which neighbours sawj prefers.",
            options={
                "climb": "Those with the most neighbours.",
                "descend": "Those with the fewest, which can help where hubs are joined to small nodes only.",
            },
            default="climb",
            advanced=True,
        ),
    )

    def resolve(self, graph: Graph, values: Values) -> Values:
        study = Study(graph, values | {"methods": values["methods"] or list(self.methods)})
        steps = sum(self.workload(study, method).steps for method in study.sampled_methods)
        return {**study.values, "repeats": values["repeats"] or affordable_repeats(steps or 1, _STEPS_A_DEFAULT_RUN)}

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        return Tally(facts=theory.exact_facts(study.graph, progress))

    def workload(self, study: Study, method: str) -> Workload:
        counts = _degree_counts(study.graph)
        degrees = np.arange(len(counts))
        ends = counts * degrees
        # About so many random nodes have one hub in sight. Some of frontier's searches are trapped far from it.
        tries = study.graph.node_count / (counts[-1] * len(counts)) + (method == "frontier") * study["budget"] / 100
        moves = study["budget"] if study["blind"] else min(study["budget"], 2 * float(tries))
        # No search reads more than the rows of as many of the largest nodes, and sawj comes near that.
        largest_nodes, their_ends = (np.append(0, np.cumsum(each[::-1])) for each in (counts, ends))
        queries = float(np.interp(moves + 1, largest_nodes, their_ends))
        if method != "sawj":
            usual_degree = np.average(degrees, weights=counts if "star" in method or not ends.any() else ends)
            queries = min(queries, moves * float(usual_degree))
        return Workload(_COST_OF_A_MOVE * (moves + 5) + _COST_OF_A_QUERY * queries)

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return searching.sample(study, shard, progress)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        return with_idle_notes(conclusion.conclude(study, exact, tallies), self.own_parameters, _USERS)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"repeats": 2}, {"repeats": 2, "blind": True, "budget": 20}]


@per_graph
def _degree_counts(graph: Graph) -> Longs:
    return np.bincount(simplified(graph).degrees)
