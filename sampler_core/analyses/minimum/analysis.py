"""The declaration of `minimum`, and its defaults."""

import math
from collections.abc import Iterator, Mapping

from sampler_core.analyses.minimum import answer, exact, measures, walking
from sampler_core.analyses.minimum.exact import THEORY_OF
from sampler_core.analyses.minimum.landscape import DEGREE, LARGEST_MAGNITUDE, potential_of, usual_temperature
from sampler_core.analyses.minimum.rules import METHODS
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.engine.findings import Findings
from sampler_core.engine.searches import affordable_repeats, exact_figures
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.scalars import Integer, Real, RealRange, Switch
from sampler_core.progress import Progress
from sampler_core.results.parts import Figure, MethodResult, Term
from sampler_core.results.result import Result

_USUAL_METHODS = (EXACT, "walk-teleport", "walk", "metropolis")
_STEPS_A_DEFAULT_RUN = 5e7
_REPEAT_OVERHEAD_STEPS = 30
_COLDEST = 1 / LARGEST_MAGNITUDE
_TERMS = {
    "success_rate": Term("Success rate", "The share of searches that evaluated a node with the best value of all."),
    "best_value": Term("Best value", "The best value that a search evaluated."),
    "evaluations": Term("Evaluations", "How many values a search looked up, the greedy descents included."),
    "tvd": Term("Distance from theory", "The total variation between visits and theory: 0 if equal, 1 if apart."),
    "potential": Term("Potential", "The value that is searched."),
    "visits": Term("Visits", "The share of a search's steps that end on this node."),
    "theory": Term(
        "Visits in theory", "The share of steps that an endless search would end here. Approximate with teleports."
    ),
    "votes": Term("First-place votes", "The searches that visited this node more than any other."),
    "minimum": Term("Minimum", "The lowest value of any node."),
    "maximum": Term("Maximum", "The highest value of any node."),
    "stationary": Term("Long-run visits of walk", "Equation 2.10 without teleports, where it is exact."),
    "teleport_stationary": Term("Long-run visits of walk-teleport", "Equation 2.10 with teleports. Approximate."),
    "gibbs": Term("Long-run visits of Metropolis", "The Gibbs distribution, for both Metropolis methods."),
}
for _prefix, _method, _theorem in (("", "walk", "3.3"), ("teleport_", "walk-teleport", "3.5")):
    _TERMS |= {
        f"{_prefix}convergence_bound": Term(
            f"Bound on the convergence of {_method}", f"The rate a step is at least this (Theorem {_theorem})."
        ),
        f"{_prefix}convergence_bound_log10": Term(
            f"The bound for {_method}, as a power of ten", "It keeps its meaning where the bound itself rounds to 0."
        ),
        f"{_prefix}spectral_gap": Term(
            f"True convergence of {_method}", "1 − λ₂ of the chain of equation 2.8. Its inverse is the steps to settle."
        ),
    }


class Minimum(Analysis):
    name = "minimum"
    position = 60
    description = "Searches for the node with the lowest or highest value while evaluating only a few nodes."
    citation = "Chow, Ye and Zhou, Potential induced random teleportation on finite graphs (2015)."
    questions = (
        Question(
            "minimum",
            "Which node has the lowest value?",
            preset={"maximize": False},
            hides=("maximize",),
            group="search",
        ),
        Question(
            "maximum",
            "Which node has the highest value?",
            preset={"maximize": True},
            hides=("maximize",),
            group="search",
        ),
    )
    methods = {EXACT: "Reads every value, and works out where endless searches would spend their time."} | METHODS
    automatic_methods = ", ".join(_USUAL_METHODS)
    automatic_repeats = "1,000, or fewer with a large budget"
    preferred = "walk-teleport"
    affordable_steps = math.inf
    read_by = {"teleports": ["walk-teleport", "teleport", EXACT]}
    terms = _TERMS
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

    def exact_steps(self, study: Study) -> float:
        nodes = study.graph.node_count
        dense = EXACT in study["methods"] and nodes <= exact.MOST_DENSE_NODES
        return len(study.graph.targets) + 10 * nodes + dense * nodes**3 / 100

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        progress(0)
        return Tally(facts=exact.exact_facts(study, progress))

    def workload(self, study: Study, method: str) -> Workload:
        # A descent can cross a smooth landscape, or stop at a hub and read all its neighbours.
        descent = max(math.sqrt(study.graph.node_count), int(study.graph.degrees.max()) / 2)
        return Workload(study["budget"] + study["cycles"] * descent + _REPEAT_OVERHEAD_STEPS)

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        return walking.sample(study, shard, progress)

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        optimum = float(potential_of(study.graph, study["potential"])[exact.facts["order"][0]])
        summary = {"maximum" if study["maximize"] else "minimum": Figure(optimum)} | exact_figures(exact.facts, _TERMS)
        return MethodResult(summary, {column: exact.facts[column] for column in THEORY_OF.values()})

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        assert exact is not None
        return measures.measure(study, method, tally, potential_of(study.graph, study["potential"]), exact.facts)

    def explain(self, found: Findings) -> Result:
        return answer.explain(found)

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        plain = {"methods": list(self.methods), "repeats": 2, "potential": "value", "budget": 100}
        return [plain, plain | {"cycles": 3, "fresh_starts": True, "maximize": True}]
