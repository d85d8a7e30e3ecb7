"""The declaration of `community`, and its scores: by forward push, or by walkers."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sampler_core.analyses.community import answer
from sampler_core.analyses.community.growth import MOST_ADDED
from sampler_core.analyses.community.ties import inverse_strengths, tied
from sampler_core.analyses.inputs import simplification_notes, source_count, source_nodes
from sampler_core.arrays import Floats
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.analysis import Question
from sampler_core.engine.estimator import Estimator
from sampler_core.engine.findings import Findings
from sampler_core.engine.push import pushing
from sampler_core.engine.repeat import Repeat, Visits
from sampler_core.engine.study import EXACT, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, DEFAULT_COUPLING, coupling_methods
from sampler_core.engine.walkers.flock import Flock, count_ensembles
from sampler_core.engine.walkers.rounds import counter_of, flock_size, next_round
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.progress import Progress
from sampler_core.results.parts import MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import number

_WALKERS = 40_000
_REPEAT_OVERHEAD_STEPS = 20_000
# The push ends at this tolerance, or after following so many edges, and so many more for each edge of a source.
_FINEST = 1e-12
_WORK, _WORK_A_SOURCE_EDGE = 1_000_000, 50
_WORTH_A_NOTE = 1e-3


class Community(Estimator):
    name = "community"
    position = 18
    description = "Finds the group around some of its members: the nodes that a walker from there finds hard to leave."
    citation = (
        "After R. Andersen, F. Chung and K. Lang (2006), local graph partitioning using PageRank vectors, and J. Yang "
        f"and J. Leskovec (2012), defining and evaluating network communities. Couplings: {CITATION}"
    )
    questions = (Question("community", "Which group is this node in?", group="group"),)
    methods = coupling_methods("Forward push, which follows the probability only where there is some.")
    automatic_methods = f"{EXACT} and {DEFAULT_COUPLING}"
    affordable_steps = math.inf
    rank = "score"
    terms = answer.TERMS
    own_parameters = (
        Nodes(name="sources", label="Members", help="One or more nodes of the same group.", required=True),
        Integer(
            name="size",
            label="Size",
            help=f"The number of nodes in the group, up to {MOST_ADDED:,} besides those that you name.",
            minimum=1,
            automatic="as found",
            advanced=True,
            control=True,
        ),
        Real(
            name="restart",
            label="Restart",
            help="The chance that a walker goes home before each move. Higher keeps walkers nearer the members.",
            default=0.3,
            minimum=0.01,
            maximum=0.99,
            advanced=True,
        ),
        Integer(
            name="walkers",
            label="Walkers from each member",
            help="Four times the walkers make the intervals half as wide.",
            minimum=1,
            maximum=10**9,
            automatic=f"{_WALKERS:,} in all, and 2 from each at least",
            advanced=True,
        ),
    )

    def resolve(self, graph: Graph, values: Values) -> Values:
        pairs = math.ceil(_WALKERS / 2 / source_count(graph, values["sources"]))
        return super().resolve(graph, values | {"walkers": values["walkers"] or 2 * pairs})

    def exact_steps(self, study: Study) -> float:
        """Mostly for the weights, which a graph needs only once."""
        return 5 * len(study.graph.targets)

    def truth(self, study: Study, progress: Progress, threads: int) -> Mapping[str, Any]:
        graph, sources, restart = tied(study.graph), source_nodes(study), study["restart"]
        most_work = (_WORK + _WORK_A_SOURCE_EDGE * int(graph.degrees[sources].sum())) * 0.3 / restart
        tolerance = 1e-3
        with pushing(graph, sources, np.full(len(sources), 1 / len(sources)), restart) as push:
            while push.refine(tolerance, int(most_work)) and tolerance > _FINEST:
                tolerance /= 4
                progress(min(1, push.work / most_work))
            nodes, settled, residuals = push.reached()
        scores = np.zeros(graph.node_count)
        scores[nodes] = (settled + restart * residuals) * inverse_strengths(graph)[nodes]
        return {"score": scores, "left": (1 - restart) * residuals.sum()}

    def workload(self, study: Study, method: str) -> Workload:
        sources = len(source_nodes(study))
        steps = sources * study["walkers"] / study["restart"] + study.graph.node_count + _REPEAT_OVERHEAD_STEPS
        return Workload(steps, count_ensembles(sources, study["walkers"]))

    def estimate(self, study: Study, repeat: Repeat) -> Mapping[str, Any]:
        graph, sources = tied(study.graph), source_nodes(study)
        visits = Visits(np.zeros(graph.node_count), _worth(study))
        rules = {"walkers": study["walkers"], "halt": study["restart"], "in_waves": True}
        repeat.walk(sources, _add_visits, inverse_strengths(graph), visits.counts, **rules, graph=graph, follow=visits)
        return {"score": visits}

    def one_visit(self, study: Study, exact: Tally | None) -> Floats:
        return _worth(study) * inverse_strengths(tied(study.graph))

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return answer.grown(study, super().exact_result(study, exact))

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        found = super().sampled_result(study, method, tally, exact)
        if _left(exact) > _WORTH_A_NOTE:  # the walkers cannot be judged by scores that stop short
            found = replace(found, summary={}, curves=[])
        return answer.grown(study, found)

    def answer(self, study: Study, best: MethodResult) -> str:
        return answer.sentence(study, best)

    def caveat(self, found: Findings) -> str:
        return answer.caveat(found.study, found.best)

    def notes(self, found: Findings) -> Iterator[str]:
        yield from simplification_notes(found.study.graph, weights=True)
        if (left := _left(found.exact)) > _WORTH_A_NOTE:
            yield (
                f"The work stayed near the members, so {number(left, 2)} of the probability was not followed to its "
                "end. The exact scores of distant nodes are too low by that."
            )

    def explain(self, found: Findings) -> Result:
        result = super().explain(found)
        return replace(result, display=replace(result.display, colour="group", cutoff=answer.CUTOFF))

    def adjust(self, study: Study, result: Result) -> Result:
        return answer.resized(study, result)


def _left(exact: Tally | None) -> float:
    """The probability that the push did not follow to its end."""
    return 0.0 if exact is None else float(exact.facts["left"])


def _worth(study: Study) -> float:
    return study["restart"] / (study["walkers"] * len(source_nodes(study)))


@compiled_in_place
def _add_visits(flock: Flock, worths: Floats, sums: Floats) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            sums[counter_of(flock, walker, walker.node)] += worths[walker.node]
