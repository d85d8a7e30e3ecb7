"""The declaration of `clusters`, and its defaults."""

import math
from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.clusters import answer, exact, measures, walking
from sampler_core.analyses.inputs import source_count, source_nodes
from sampler_core.analyses.phrases import node_names
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.findings import Findings
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, DEFAULT_COUPLING, coupling_methods
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.progress import Progress
from sampler_core.results.parts import MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import quoted

# Over all repeats.
_VISITS_A_NODE = 4000
_FEWEST_VISITS, _MOST_VISITS = 200_000, 40_000_000
# Up to this many nodes times seeds, repeats are many and small, so that the curve begins before the clusters settle.
_SMALL_PROBLEM = 20_000
# What the calls for one seed's repeat cost, however few its walkers.
_SEED_OVERHEAD_STEPS = 10_000


class Clusters(Analysis):
    name = "clusters"
    position = 20
    description = "Grows a cluster around each seed: a node joins the seed whose homing walkers visit it most."
    citation = f"A. Salehi (2005), clustering by a random walk with return. Couplings: {CITATION}"
    # The page asks for walkers too, so that there is something to watch.
    questions = (
        Question(
            "clusters",
            "Which of these rival seeds does each node join?",
            {"methods": [EXACT, DEFAULT_COUPLING]},
            group="group",
        ),
    )
    methods = coupling_methods("Solves for every seed's probabilities, to a total error under 1e-9.")
    preferred = DEFAULT_COUPLING
    automatic_methods = EXACT
    automatic_repeats = "20, or 100 on a small graph"
    terms = {
        "cluster": Term("Cluster", "The seed that this node joins."),
        "probability": Term(
            "Probability", "The share of their time that the nearest seed's walkers spend on this node."
        ),
        "margin": Term("Margin", "How far that probability is ahead of the next seed's."),
        "nearest": Term("Nearest seed", "The seed whose walkers visit this node most, whatever the threshold."),
        "unassigned": Term("Unassigned nodes", "Nodes that no seed visits, or none as much as the threshold asks."),
        "modularity": Term(
            "Modularity", "The share of the edges that lie within clusters, less what chance would give."
        ),
        "accuracy": Term(
            "Accuracy", "Of the nodes whose true group is known, the share that joined a seed of that group."
        ),
        "agreement": Term("Agreement with exact", "The share of nodes whose nearest seed is the exact one."),
        "error_bound": Term("Error bound", "The errors of one seed's exact probabilities add up to less than this."),
    }
    own_parameters = (
        Nodes(
            name="sources",
            label="Seeds",
            help="Name one node for each cluster that you want. The seeds compete for all other nodes.",
            required=True,
        ),
        Real(
            name="threshold",
            label="Threshold",
            help="A node joins no cluster if its probability is under this.",
            default=0.0,
            minimum=0,
            maximum=1,
            control=True,
        ),
        NodeColumn(
            name="truth",
            label="True groups",
            help="A node column to score the clusters against.",
            automatic="no score",
        ),
        Real(
            name="restart",
            label="Restart",
            help="The chance that a walker goes home before each move. Higher keeps walkers nearer their seeds.",
            default=0.15,
            minimum=1e-4,
            maximum=1,
            advanced=True,
        ),
        Integer(
            name="walkers",
            label="Walkers from each seed",
            help="More walkers reach further, and settle closer calls.",
            minimum=1,
            maximum=10**9,
            automatic=f"enough for {_VISITS_A_NODE:,} visits a node over all repeats, up to {_MOST_VISITS:,} visits",
            advanced=True,
        ),
    )

    def resolve(self, graph: Graph, values: Values) -> Values:
        if values["truth"] is not None:
            _check_truth(Study(graph, values))
        visits = min(max(_VISITS_A_NODE * graph.node_count, _FEWEST_VISITS), _MOST_VISITS)
        seeds = source_count(graph, values["sources"])
        repeats = 100 if graph.node_count * seeds <= _SMALL_PROBLEM else 20
        pairs = math.ceil(visits * values["restart"] / (2 * seeds * repeats))
        return values | {
            "walkers": values["walkers"] or 2 * pairs,
            "methods": values["methods"] or [EXACT],
            "repeats": values["repeats"] or repeats,
        }

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(study.graph, len(source_nodes(study)), study["restart"])

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        seeds = source_nodes(study)
        best_seeds, bound, floor = exact.exact_best_seeds(study.graph, seeds, study["restart"], progress, threads)
        return Tally(facts=vars(best_seeds) | {"error_bound": np.array(bound), "floor": np.array(floor)})

    def workload(self, study: Study, method: str) -> Workload:
        seeds = len(source_nodes(study))
        return Workload(seeds * (2 * study["walkers"] / study["restart"] + _SEED_OVERHEAD_STEPS), seeds, together=True)

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        yield walking.Walk(study, shard.method).sample(shard, progress)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return walking.join(study, parts)

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return measures.exact_result(study, exact)

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return measures.sampled_result(study, tally, exact)

    def explain(self, found: Findings) -> Result:
        return answer.explain(found)

    def adjust(self, study: Study, result: Result) -> Result:
        return answer.at_threshold(study, result)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"methods": [EXACT, DEFAULT_COUPLING], "sources": ["0", "6"], "walkers": 4, "repeats": 2}]


def _check_truth(study: Study) -> None:
    seeds = source_nodes(study)
    known, _ = measures.judged(study, seeds, np.zeros(study.graph.node_count, np.int32))
    if len(blank := seeds[~known[seeds]]):
        raise InputError(
            f"truth: the column {quoted(study['truth'])} has no value for {node_names(study.graph, blank)}. A node is "
            "scored against its seed's value, so every seed needs one.",
            parameter="truth",
        )
