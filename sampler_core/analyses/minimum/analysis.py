"""The declaration of `minimum`, and its defaults."""

import math
from collections.abc import Iterator, Mapping

from sampler_core.analyses.minimum import conclusion, searching, theory
from sampler_core.analyses.minimum.landscape import DEGREE, LARGEST_MAGNITUDE, potential_of, usual_temperature
from sampler_core.analyses.minimum.rules import METHODS
from sampler_core.analyses.minimum.terms import TERMS
from sampler_core.analyses.phrases import with_idle_notes
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.searches import affordable_repeats
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.scalars import Integer, Real, RealRange, Switch
from sampler_core.progress import Progress
from sampler_core.results.result import Result

_USUAL_METHODS = (EXACT, "walk-teleport", "walk", "metropolis")
_USERS = {"teleports": ["walk-teleport", "teleport", EXACT]}
_STEPS_A_DEFAULT_RUN = 5e7
_REPEAT_OVERHEAD_STEPS = 30
_COLDEST = 1 / LARGEST_MAGNITUDE


class Minimum(Analysis):
    name = "minimum"
    position = 60
    description = "Searches for the node with the lowest or highest value while evaluating only a few nodes."
    citation = "Chow, Ye and Zhou, Potential induced random teleportation on finite graphs (2015)."
    questions = (
        Question("minimum", "Which node has the lowest value?", preset={"maximize": False}, hides=("maximize",)),
        Question("maximum", "Which node has the highest value?", preset={"maximize": True}, hides=("maximize",)),
    )
    methods = {EXACT: "Reads every value, and works out where endless searches would spend their time."} | METHODS
    automatic_methods = ", ".join(_USUAL_METHODS)
    automatic_repeats = "1,000, or fewer with a large budget"
    terms = TERMS
    own_parameters = (
        NodeColumn(
            name="potential",
            label="Value",
            help="The node column to search, or degree.",
            numeric=True,
            keywords=(DEGREE,),
            automatic="potential, or else degree",
        ),
        Switch(name="maximize", label="Highest instead", help="Search for the highest value.", default=False),
        Integer(
            name="budget",
            label="Budget in evaluations",
            help="How many values a search may look up.",
            default=10_000,
            minimum=1,
            maximum=10**12,
        ),
        Real(
            name="temperature",
            label="Temperature",
            help="A rise of this size makes a move e times less likely. Colder is greedier.",
            minimum=_COLDEST,
            maximum=LARGEST_MAGNITUDE,
            automatic="a quarter of the median difference between neighbours",
            advanced=True,
        ),
        Integer(
            name="teleports",
            label="Teleports",
            help="How many random nodes walk-teleport and teleport consider at each move.",
            default=6,
            maximum=10**6,
            advanced=True,
        ),
        Integer(
            name="cycles",
            label="Cycles",
            help="Above 0, the budget is split into cycles, each with its own temperature and a greedy descent after.",
            default=0,
            maximum=10**6,
            advanced=True,
        ),
        RealRange(
            name="temperature_range",
            label="Temperatures of cycles",
            help="Each cycle draws its temperature evenly from this range.",
            minimum=_COLDEST,
            maximum=LARGEST_MAGNITUDE,
            automatic="from a tenth of the temperature to ten times it",
            advanced=True,
        ),
        Switch(
            name="fresh_starts",
            label="Fresh starts",
            help="Begin each cycle at a random node.",
            default=False,
            advanced=True,
        ),
    )

    def parse(self, given: Mapping[str, object], graph: Graph | None = None) -> Values:
        values = super().parse(given, graph)
        if values["cycles"] > values["budget"]:
            raise InputError(
                "Each cycle needs an evaluation at least. Lower cycles, or raise budget.", parameter="cycles"
            )
        if not values["teleports"] and "teleport" in (values["methods"] or ()):
            raise InputError("The method teleport needs teleports to be 1 or more.", parameter="teleports")
        return values

    def resolve(self, graph: Graph, values: Values) -> Values:
        name = values["potential"]
        if name is None:
            name = "potential" if "potential" in graph.columns else DEGREE
        potential = potential_of(graph, name)
        temperature = values["temperature"] or usual_temperature(graph, potential)
        usual_range = [min(LARGEST_MAGNITUDE, max(_COLDEST, float(f"{temperature * k:.6g}"))) for k in (0.1, 10)]
        chosen = {
            "potential": name,
            "temperature": temperature,
            "temperature_range": values["temperature_range"] or (usual_range if values["cycles"] else None),
            "methods": values["methods"] or list(_USUAL_METHODS),
        }
        study = Study(graph, values | chosen)
        steps = sum(self.workload(study, method).steps for method in study.sampled_methods)
        return {**study.values, "repeats": values["repeats"] or affordable_repeats(steps or 1, _STEPS_A_DEFAULT_RUN)}

    def wants_exact(self, study: Study) -> bool:
        return True

    def exact_steps(self, study: Study) -> float:
        nodes = study.graph.node_count
        dense = EXACT in study["methods"] and nodes <= theory.MOST_DENSE_NODES
        return len(study.graph.targets) + 10 * nodes + dense * nodes**3 / 100

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        progress(0)
        return Tally(facts=theory.exact_facts(study, progress))

    def workload(self, study: Study, method: str) -> Workload:
        # A descent can cross a smooth landscape, or stop at a hub and read all its neighbours.
        descent = max(math.sqrt(study.graph.node_count), int(study.graph.degrees.max()) / 2)
        return Workload(study["budget"] + study["cycles"] * descent + _REPEAT_OVERHEAD_STEPS)

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return searching.sample(study, shard, progress)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        assert exact is not None
        return with_idle_notes(conclusion.conclude(study, exact.facts, tallies), self.own_parameters, _USERS)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        plain = {"methods": list(self.methods), "repeats": 2, "potential": "value", "budget": 100}
        return [plain, plain | {"cycles": 3, "fresh_starts": True, "maximize": True}]
