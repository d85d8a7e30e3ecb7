"""The declaration of `candidates`, and its defaults."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, cast

from sampler_core.analyses.candidates import answer, exact, shortlist
from sampler_core.analyses.candidates.scorings import SCORINGS
from sampler_core.analyses.candidates.walking import Walk
from sampler_core.analyses.inputs import source_count, source_nodes
from sampler_core.arrays import Floats
from sampler_core.engine.analysis import Question
from sampler_core.engine.estimator import Estimator
from sampler_core.engine.findings import Findings
from sampler_core.engine.repeat import Repeat
from sampler_core.engine.study import EXACT, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, DEFAULT_COUPLING, coupling_methods
from sampler_core.engine.walkers.flock import count_ensembles
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Choice, Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import MethodResult
from sampler_core.results.result import Result

_USUAL_FOLDS = 10
_WALKERS_A_NODE = 16
_FEWEST_WALKERS, _MOST_WALKERS = 40_000, 400_000
_STEPS_A_WALKER = 3
_REPEAT_OVERHEAD_STEPS = 20_000


class Candidates(Estimator):
    name = "candidates"
    position = 15
    description = "Ranks the nodes that are nearest to your list, and tests on the list itself how well that works."
    citation = (
        "Shared neighbours after S. Eyuboglu, M. Zitnik and J. Leskovec's Mutual Interactors, untrained. The walk with "
        f"return is A. Salehi's (2005). The symmetric kernel and the couplings: {CITATION}"
    )
    questions = (Question("candidates", "What else belongs on my list?", group="rank"),)
    methods = coupling_methods("Adds up all walks from the list, until less than 1e-9 is left.")
    automatic_methods = f"{EXACT} and {DEFAULT_COUPLING}"
    # The checks need the exact scores, whatever they cost.
    affordable_steps = math.inf
    rank = "score"
    terms = answer.TERMS
    own_parameters = (
        Nodes(
            name="sources",
            label="Your list",
            help="Nodes that belong together, by id or by name, each with a weight if you like.",
            required=True,
            takes_weights=True,
            skips_unknown=True,
        ),
        Choice(
            name="scoring",
            label="Scoring",
            help="How nearness to the list is measured. The result shows how well each does on your list.",
            options=SCORINGS,
            default="blend",
            advanced=True,
        ),
        Integer(
            name="folds",
            label="Folds",
            help="The test cuts the list into so many parts, and hides each in turn. 0 leaves the test out.",
            maximum=1000,
            automatic=f"{_USUAL_FOLDS}, or the list's size if that is smaller",
            advanced=True,
        ),
        Integer(
            name="nulls",
            label="Random lists",
            help="So many random lists of like degrees give each node's z and p. 0 leaves them out.",
            maximum=10**6,
            automatic="1,000, or fewer on a large graph",
            advanced=True,
        ),
        Integer(
            name="walkers",
            label="Walkers from each member",
            help="Four times the walkers make the intervals half as wide.",
            minimum=1,
            maximum=10**9,
            automatic=f"{_FEWEST_WALKERS:,} to {_MOST_WALKERS:,} in all, and 2 from each at least",
            advanced=True,
        ),
    )

    def parse(self, given: Mapping[str, Any], graph: Graph | None = None) -> Values:
        values = super().parse(given, graph)
        size = None if graph is None else source_count(graph, values["sources"])
        if graph is not None and size == graph.node_count:
            raise InputError("sources: the list holds every node, so none is left to rank.", parameter="sources")
        if values["folds"] == 1 and size not in (None, 1):
            raise InputError("folds: one fold would hide the whole list. Choose 2 or more, or 0.", parameter="folds")
        return values

    def resolve(self, graph: Graph, values: Values) -> Values:
        size = source_count(graph, values["sources"])
        folds = min(_USUAL_FOLDS if values["folds"] is None else values["folds"], size)
        in_all = min(max(_WALKERS_A_NODE * graph.node_count, _FEWEST_WALKERS), _MOST_WALKERS)
        chosen = {
            "folds": folds if folds > 1 else 0,
            "nulls": exact.usual_nulls(graph) if values["nulls"] is None else values["nulls"],
            "walkers": values["walkers"] or 2 * math.ceil(in_all / 2 / size),
        }
        return super().resolve(graph, values | chosen)

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(study)

    def truth(self, study: Study, progress: Progress, threads: int) -> Mapping[str, Any]:
        return exact.work_out(study, progress, threads)

    def workload(self, study: Study, method: str) -> Workload:
        size = len(source_nodes(study))
        steps = _STEPS_A_WALKER * size * study["walkers"] + study.graph.node_count + _REPEAT_OVERHEAD_STEPS
        return Workload(steps, count_ensembles(size, study["walkers"]))

    def estimate(self, study: Study, repeat: Repeat) -> Mapping[str, Any]:
        return {"score": Walk.of(study, cast(Tally, repeat.exact)).estimate(study, repeat)}

    def one_visit(self, study: Study, exact: Tally | None) -> Floats:
        return Walk.of(study, cast(Tally, exact)).heavy_visit(study)

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        return answer.without_members(study, MethodResult(columns={"score": exact.facts["score"]}))

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return answer.without_members(study, super().sampled_result(study, method, tally, exact))

    def answer(self, study: Study, best: MethodResult) -> str:
        return answer.naming_sentence(study, cast(Floats, best.columns["score"]))

    def explain(self, found: Findings) -> Result:
        return answer.with_checks(found, replace(super().explain(found), downloads=[shortlist.DOWNLOAD]))

    def download(self, study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
        return shortlist.shortlist_chunks(study, result, progress)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{"sources": ["0", "6"], "walkers": 4, "repeats": 2, "nulls": 8}]
