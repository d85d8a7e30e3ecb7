"""The declaration of `walks`, and its result."""

import math
from collections.abc import Iterator

from sampler_core.analyses.inputs import source_count, source_marks
from sampler_core.analyses.phrases import weight_notes
from sampler_core.analyses.walks import corpus, walking
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.curves import mean_curve
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.study import Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.random_walks import WALK_PARAMETERS, slowdown
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import Axis, Download, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted, number, percent

_METHOD = "independent"
_TEXT = Download("walks.txt", "The walks as text, for word2vec tools", "text/plain; charset=utf-8")
_ARRAY = Download("walks.npy", "The walks as a NumPy array of node indices", "application/octet-stream")
_USUAL_WALKERS = 10
_MOST_AUTOMATIC_WALKS = 1_000_000
_BIASED_STEP_COST = 5
_REPEAT_OVERHEAD_STEPS = 10_000


class JustWalks(Analysis):
    name = "walks"
    position = 90
    description = "Makes random walks to download, for node embeddings such as DeepWalk and node2vec."
    citation = "A. Grover and J. Leskovec, node2vec: Scalable Feature Learning for Networks, 2016."
    questions = (Question("walks", "Can I just have the walks?", group="search"),)
    methods = {_METHOD: "Every walker goes its own way."}
    automatic_methods = _METHOD
    automatic_repeats = "1"
    affordable_steps = 0
    terms = {
        "visits": Term("Visits", "How often the walks of one repeat stand on this node."),
        "reached": Term("Nodes reached", "The share of all nodes that the walks of one repeat stand on."),
        "mean_length": Term("Mean length", "Nodes in a walk. Dead ends cut walks short."),
    }
    own_parameters = (
        Nodes(name="sources", label="Start from", help="Where the walks start.", automatic="all nodes"),
        Integer(
            name="walkers",
            label="Walks from each source",
            help="How many walks start at each source.",
            minimum=1,
            maximum=10**9,
            automatic=f"{_USUAL_WALKERS}, or fewer on a large graph",
        ),
        *WALK_PARAMETERS,
    )

    def resolve(self, graph: Graph, values: Values) -> Values:
        walkers = min(_USUAL_WALKERS, math.ceil(_MOST_AUTOMATIC_WALKS / source_count(graph, values["sources"])))
        return values | {
            "walkers": values["walkers"] or walkers,
            "methods": [_METHOD],
            "repeats": values["repeats"] or 1,
        }

    def workload(self, study: Study, method: str) -> Workload:
        walks = corpus.walks_a_repeat(study)
        steps: float = walks * study["length"] * (1 if study["p"] == study["q"] == 1 else _BIASED_STEP_COST)
        steps *= slowdown(study.graph, study["q"])
        return Workload(steps + study.graph.node_count + _REPEAT_OVERHEAD_STEPS, walks)

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return walking.sample(study, shard, progress)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return walking.join(study, parts)

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        walks, moments, steps = corpus.walks_a_repeat(study), tally.moments, walking.curve_steps(study).astype(float)
        chart = "reached", "Nodes reached", Axis("Steps"), Axis("Share of nodes")
        summary = {"reached": moments["reached"].figure(0, 1), "mean_length": moments["mean_length"].figure(1)}
        columns = moments["visits"].visit_columns("visits", walks * tally.repeats, walks * study["length"])
        curve = mean_curve(chart, steps, moments["reached_by_step"], 0, 1, steps)
        return MethodResult(summary, columns, [curve], trace=tally.trace, repeats=tally.repeats)

    def explain(self, found: Findings) -> Result:
        study, summary, repeats = found.study, found.best.summary, found.best.repeats
        each = f" in each of {repeats:,} repeats" if repeats > 1 else ""
        walks, length = counted(corpus.walks_a_repeat(study), "walk"), summary["mean_length"].value or 0
        cut_short = length < study["length"]
        sentence = f"Made {walks}{each}, {number(length)} nodes long{' on average' if cut_short else ''}"
        # Walks from every node reach every node, which says nothing.
        reach = (
            "" if study["sources"] is None else f", which reach {percent(summary['reached'].value or 0)} of the nodes"
        )
        caveat = f"Dead ends cut walks short of the {study['length']:,} nodes asked for." if cut_short else ""
        notes = weight_notes(study.graph)
        if cut_short:
            notes.append("In the NumPy array, -1 fills the row of a walk that stopped early.")
        if corpus.needs_escapes(study.graph.labels):
            notes.append("Some names hold white space. The text file writes it, and %, as URLs do: New%20York.")
        display = found.display(rank="visits", colour="visits", marks=source_marks(study))
        # The downloads make every walk again, so after a cancel they would hold walks that were never counted.
        downloads = [_TEXT, _ARRAY] if repeats == study["repeats"] else []
        return found.result(Answer(f"{sentence}{reach}.", caveat), display, notes, downloads=downloads)

    def download(self, study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
        return (corpus.as_text if name == _TEXT.name else corpus.as_npy)(study, progress)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{}, {"q": 2}]
