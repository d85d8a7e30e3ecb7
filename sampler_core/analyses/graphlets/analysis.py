"""The declaration of `graphlets`, its defaults and its answer."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sampler_core.analyses.graphlets import exact, walking
from sampler_core.analyses.graphlets.walking import CONCENTRATION
from sampler_core.analyses.inputs import simplification_notes, simplified
from sampler_core.analyses.phrases import direction_caveat
from sampler_core.engine.analysis import Question
from sampler_core.engine.estimator import Estimator
from sampler_core.engine.findings import Findings
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, COUPLINGS
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Choice, Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import Curve, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted, number, percent

_VISITS_A_NODE = 100
_FEWEST_VISITS, _MOST_VISITS = 512_000, 6_400_000
_FEWEST_REPEATS = 20
# A visit also searches a row for the edge that would close the triangle.
_STEPS_A_VISIT = 4
# With triangles in fewer repeats than this, their spread says little.
_FEWEST_SIGHTINGS = 30


class Graphlets(Estimator):
    name = "graphlets"
    position = 40
    description = "Measures how often two neighbours of a node are neighbours too, from short walks and by counting."
    citation = f"{CITATION} Their Algorithm 5.1 is that of Chen, Li, Wang and Lui (2016)."
    preferred = "repelling"
    questions = (
        Question(
            "graphlets", "How closely knit is the graph?", {"methods": [EXACT, preferred, "independent"]}, group="group"
        ),
    )
    # Walks of a fixed length have no halting to couple.
    methods = {EXACT: "Counts every triangle."} | {
        name: coupling.help for name, coupling in COUPLINGS.items() if not coupling.antithetic
    }
    automatic_methods = f"{preferred}, and exact where it is affordable"
    automatic_repeats = "2,000 to 25,000 by the size of the graph, and fewer for more or longer walks"
    terms = {
        CONCENTRATION: Term(
            "Triangle concentration", "Of all connected sets of three nodes, the share that are triangles."
        ),
        "transitivity": Term("Transitivity", "The chance that two neighbours of a node are neighbours of each other."),
        "triangles": Term("Triangles", "Sets of three nodes with all three edges."),
        "open_wedges": Term("Open wedges", "Sets of three nodes with two of the three edges."),
        "squared_error": Term("Squared error of one repeat", "Of its triangle concentration, against the exact one."),
        "node_triangles": Term("Triangles (exact)", "How many triangles this node is a corner of."),
        "clustering": Term("Clustering (exact)", "The share of this node's pairs of neighbours that have an edge."),
    }
    own_parameters = (
        Integer(
            name="walkers",
            label="Walkers",
            help="How many leave each repeat's one start together.",
            default=16,
            minimum=1,
            maximum=10**6,
        ),
        Integer(
            name="length",
            label="Length",
            help="Nodes in each walk. Every three in a row are one observation.",
            default=16,
            minimum=3,
            maximum=10**6,
            advanced=True,
        ),
        Choice(
            name="start",
            label="Start",
            help="How each repeat's start is drawn.",
            options={
                "degree": "In proportion to degree, which is right for short walks and disconnected graphs too.",
                "uniform": "Any node alike, as in the paper. Biased.",
            },
            default="degree",
            advanced=True,
        ),
    )

    def obstacle(self, graph: Graph, question: Question) -> str | None:
        # Without a wedge, a row holds one neighbour and a self-loop at most.
        if len(graph.targets) > 2 * graph.node_count or simplified(graph).degrees.max() > 1:
            return None
        return (
            "No node has two neighbours, so the graph has no connected set of three nodes, and no share of them can be "
            "triangles. Check that the right columns were read as the ends of the edges."
        )

    def resolve(self, graph: Graph, values: Values) -> Values:
        if obstacle := self.obstacle(graph, self.questions[0]):
            raise InputError(obstacle)
        visits = min(max(_VISITS_A_NODE * graph.node_count, _FEWEST_VISITS), _MOST_VISITS)
        repeats = max(_FEWEST_REPEATS, visits // max(256, values["walkers"] * values["length"]))
        return super().resolve(graph, values | {"repeats": values["repeats"] or repeats})

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(simplified(study.graph))

    def workload(self, study: Study, method: str) -> Workload:
        return Workload(_STEPS_A_VISIT * study["walkers"] * study["length"])

    def truth(self, study: Study, progress: Progress, threads: int) -> dict[str, Any]:
        graph = simplified(study.graph)
        corners, degrees = exact.triangles_at_nodes(graph, progress), graph.degrees.astype(np.int64)
        pairs, triangles = degrees * (degrees - 1) // 2, int(corners.sum()) // 3
        open_wedges = int(pairs.sum()) - 3 * triangles
        return {
            CONCENTRATION: triangles / (triangles + open_wedges),
            "transitivity": 3 * triangles / (3 * triangles + open_wedges),
            "triangles": triangles,
            "open_wedges": open_wedges,
            # Not under their own names, because they belong to the result and not to one method.
            "by_node": np.array([corners, np.where(pairs > 0, corners / np.maximum(pairs, 1), np.nan)]),
        }

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        # A repeat is a few hundred steps, and calling `estimate` for each would take far longer than they do.
        return walking.sample(study, shard, progress)

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        return walking.measure(study, tally, float(exact.facts[CONCENTRATION]) if exact else None)

    def answer(self, study: Study, best: MethodResult) -> str:
        share = best.summary[CONCENTRATION]
        if share.value is None:
            return "No walker passed through three distinct nodes, so there is no estimate: ask for more repeats."
        claim = f"{percent(share.value, 3)} of the connected sets of three nodes are triangles"
        if not best.repeats:
            triangles, open_wedges = (best.summary[name].value or 0 for name in ("triangles", "open_wedges"))
            return f"{claim} ({number(triangles)} of {number(triangles + open_wedges)})."
        if share.low is None or share.high is None:
            return f"About {claim}."
        return f"About {claim} (95% interval {percent(share.low, 3)} to {percent(share.high, 3)})."

    def caveat(self, found: Findings) -> str:
        if not found.best.repeats:
            return direction_caveat(found.study.graph)
        if found.exact:
            return f"The exact count gives {percent(found.exact.facts[CONCENTRATION], 3)}."
        return next(_doubts(found), direction_caveat(found.study.graph))

    def notes(self, found: Findings) -> Iterator[str]:
        yield from simplification_notes(found.study.graph)
        yield from (doubt for doubt in _doubts(found) if doubt != self.caveat(found))
        share = found.shown.summary[CONCENTRATION]
        if found.exact and share.low is not None and not share.low <= found.exact.facts[CONCENTRATION] <= share.high:
            yield "The walkers' interval misses the exact value, as a sound 95% interval does in one run of twenty."

    def explain(self, found: Findings) -> Result:
        result = super().explain(found)
        if found.exact is None:
            return result
        repeats, truth = np.array([1.0, found.study["repeats"]]), np.full(2, found.exact.facts[CONCENTRATION])
        return replace(
            result,
            display=found.display(rank="node_triangles", colour="node_triangles"),
            columns=dict(zip(("node_triangles", "clustering"), found.exact.facts["by_node"], strict=True)),
            curves=[Curve(*walking.CHART, repeats, truth, label=EXACT)] if found.tallies else [],
        )


def _doubts(found: Findings) -> Iterator[str]:
    """Why the walkers' interval may not hold."""
    if (tally := found.tallies.get(found.draft.display.method)) is None:
        return
    if found.study["start"] == "uniform":
        yield (
            "Short walks from uniform starts see too much of the nodes of low degree and of small components, and the "
            "interval leaves that bias out."
        )
    sightings = int(np.count_nonzero(tally.rows["counts"][:, walking.TRIANGLES]))
    if tally.repeats > 1 and sightings < _FEWEST_SIGHTINGS and (not found.exact or found.exact.facts["triangles"]):
        yield (
            f"Walkers met a triangle in {counted(sightings, 'repeat')} of {tally.repeats:,}, too few to rely on the "
            "interval: ask for more repeats."
        )
