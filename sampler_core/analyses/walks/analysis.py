"""The declaration of `walks`, and its result."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from sampler_core.analyses.shared import source_count, source_nodes
from sampler_core.analyses.walks import corpus, counting
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.study import Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.random_walks import WALK_PARAMETERS, slowdown
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import Axis, Curve, Display, Download, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted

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
    questions = (Question("walks", "Can I just have the walks?"),)
    methods = {_METHOD: "Every walker goes its own way."}
    automatic_methods = _METHOD
    automatic_repeats = "1"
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
        return counting.sample(study, shard, progress)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return counting.join(study, parts)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        tally = tallies[_METHOD]
        walks, moments = corpus.walks_a_repeat(study), tally.moments
        steps = counting.curve_steps(study).astype(np.float64)
        low, high = moments["reached_by_step"].interval(0, 1) if tally.repeats > 1 else (None, None)
        axes = Axis("Steps"), Axis("Share of nodes")
        curve = Curve("reached", "Nodes reached", *axes, steps, moments["reached_by_step"].mean, low, high, steps)
        summary = {"reached": moments["reached"].figure(0, 1), "mean_length": moments["mean_length"].figure(1)}
        columns = moments["visits"].visit_columns("visits", walks * tally.repeats, walks * study["length"])
        marks = [] if study["sources"] is None else [Mark("source", "Sources", source_nodes(study))]
        each = f" in each of {tally.repeats:,} repeats" if tally.repeats > 1 else ""
        length = float(moments["mean_length"].mean)
        # Walks from every node reach every node, which says nothing.
        reach = "" if study["sources"] is None else f", reached {float(moments['reached'].mean):.1%} of the graph"
        return Result(
            analysis=self.name,
            parameters=dict(study.values),
            labels=study.graph.labels,
            answer=f"{counted(walks, 'walk')}{each}, {length:,.4g} nodes long on average{reach}.",
            methods={_METHOD: MethodResult(summary, columns, [curve], trace=tally.trace, repeats=tally.repeats)},
            display=Display(_METHOD, rank="visits", colour="visits", marks=marks),
            terms=dict(self.terms),
            notes=_notes(study, tally),
            # The downloads make every walk again, so after a cancel they would hold walks that were never counted.
            downloads=[_TEXT, _ARRAY] if tally.repeats == study["repeats"] else [],
        )

    def download(self, study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
        return (corpus.as_text if name == _TEXT.name else corpus.as_npy)(study, progress)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        return [{}, {"q": 2}]


def _notes(study: Study, tally: Tally) -> list[str]:
    notes = []
    if study.graph.weighted:
        notes.append("Walkers choose edges in proportion to their weights.")
    if tally.moments["mean_length"].mean < study["length"]:
        notes.append("Some walks stop early at a dead end. In the NumPy array, -1 fills the rest of their rows.")
    if corpus.needs_escapes(study.graph.labels):
        notes.append("Some names hold white space. The text file writes it, and %, as URLs do: New%20York.")
    return notes
