"""The declaration of `graphlets`, and its defaults."""

from collections.abc import Iterator, Mapping

from sampler_core.analyses.graphlets import conclusion, exact, walking
from sampler_core.analyses.graphlets.conclusion import DEFAULT_METHOD
from sampler_core.analyses.shared import simplified
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import CITATION, COUPLINGS
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Choice, Integer
from sampler_core.progress import Progress
from sampler_core.results.result import Result

_VISITS_A_NODE = 100
_FEWEST_VISITS, _MOST_VISITS = 512_000, 6_400_000
_FEWEST_REPEATS = 20
_AFFORDABLE_EXACT_STEPS = 2e9
# A visit also searches a row for the edge that would close the triangle.
_STEPS_A_VISIT = 4


class Graphlets(Analysis):
    name = "graphlets"
    position = 40
    description = "Measures how often two neighbours of a node are neighbours too, from short walks and by counting."
    citation = f"{CITATION} Their Algorithm 5.1 is that of Chen, Li, Wang and Lui (2016)."
    questions = (
        Question("graphlets", "How closely knit is the graph?", {"methods": [EXACT, DEFAULT_METHOD, "independent"]}),
    )
    # Walks of a fixed length have no halting to couple.
    methods = {EXACT: "Counts every triangle."} | {
        name: coupling.help for name, coupling in COUPLINGS.items() if not coupling.antithetic
    }
    automatic_methods = f"{DEFAULT_METHOD}, and exact where it is affordable"
    automatic_repeats = "2,000 to 25,000 by the size of the graph, and fewer for more or longer walks"
    terms = conclusion.TERMS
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
        return values | {
            "methods": values["methods"] or ([EXACT, DEFAULT_METHOD] if _affordable(graph) else [DEFAULT_METHOD]),
            "repeats": values["repeats"] or repeats,
        }

    def wants_exact(self, study: Study) -> bool:
        return EXACT in study["methods"] or _affordable(study.graph)

    def exact_steps(self, study: Study) -> float:
        return exact.cost_in_steps(simplified(study.graph))

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        return Tally(facts={"triangles": exact.triangles_at_nodes(simplified(study.graph), progress)})

    def workload(self, study: Study, method: str) -> Workload:
        return Workload(_STEPS_A_VISIT * study["walkers"] * study["length"])

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return walking.sample(study, shard, progress)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        return conclusion.conclude(study, exact, tallies)


def _affordable(graph: Graph) -> bool:
    return exact.cost_in_steps(simplified(graph)) <= _AFFORDABLE_EXACT_STEPS
