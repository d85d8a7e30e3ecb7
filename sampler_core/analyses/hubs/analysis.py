"""The declaration of `hubs`, and its defaults."""

from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.hubs import answer, exact, measures, walking
from sampler_core.analyses.hubs.rules import METHODS
from sampler_core.analyses.inputs import simplified
from sampler_core.arrays import Longs
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.findings import Findings
from sampler_core.engine.searches import affordable_repeats, exact_figures
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Choice, Integer, Real, Switch
from sampler_core.progress import Progress
from sampler_core.results.parts import MethodResult, Term
from sampler_core.results.result import Result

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
        Question(
            "hubs", "Where is the best-connected node?", preset={"blind": False}, hides=("blind",), group="search"
        ),
        Question(
            "hubs-blind",
            "Which hubs can I find on a budget?",
            preset={"blind": True, "budget": 100},
            hides=("blind",),
            group="search",
        ),
    )
    methods = {EXACT: "Reads every degree, and predicts the search by a Markov chain."} | METHODS
    automatic_methods = "all"
    automatic_repeats = "1,000, or fewer where searches are long"
    preferred = "sawj"
    affordable_steps = 0
    read_by = {"jump": ["sawj"], "direction": ["sawj"]}
    terms = {
        "steps": Term("Steps", "Moves after the first node until a hub is in sight, over the searches that found one."),
        "queries": Term("Queries", "Distinct nodes whose degree a search looked up. A step at a hub reads many."),
        "found": Term("Found", "The share of searches that saw a node of maximum degree within the budget."),
        "best_degree": Term("Best degree", "The largest degree that a search saw within the budget."),
        "degree": Term(
            "Neighbours", "The degree, with each other node counted once. Blind searches have only what they saw."
        ),
        "seen": Term("Seen by", "The share of searches that looked up this node's degree."),
        "max_degree": Term("Most neighbours", "The largest degree, with each other node counted once."),
        "assortativity": Term("Assortativity", "The correlation of neighbours' degrees. Above 0, hubs join hubs."),
        "predicted_steps": Term(
            "Predicted steps of walk-jump",
            "From a Markov chain on the degrees (Theorem 3). Unlike a search, it counts the step onto the hub.",
        ),
        "star_steps": Term("Expected steps of star", "Exact, from the share of nodes that have a hub in sight."),
        "strict_local_maxima": Term(
            "Strict peaks", "Among nodes with edges, the share whose degree is above that of every neighbour."
        ),
        "local_maxima": Term("Peaks", "The same with ties allowed. These are the nodes at which walk-jump jumps."),
        "model_steps": Term("Steps of walk-jump, from the model", "From the generator's parameters alone (Theorem 4)."),
        "model_strict_local_maxima": Term("Strict peaks, from the model", "From the parameters alone (equation 29)."),
        "model_local_maxima": Term("Peaks, from the model", "From the parameters alone (equation 29)."),
    }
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
        return Tally(facts=exact.exact_facts(study.graph, progress))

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
        return walking.sample(study, shard, progress)

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return MethodResult(exact_figures(exact.facts, self.terms))

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return measures.measure(study, method, tally, exact.facts if exact else {})

    def explain(self, found: Findings) -> Result:
        return answer.explain(found)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"repeats": 2}, {"repeats": 2, "blind": True, "budget": 20}]


@per_graph
def _degree_counts(graph: Graph) -> Longs:
    return np.bincount(simplified(graph).degrees)
