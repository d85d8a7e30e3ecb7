"""What an analysis declares and implements. The driver, the server, the page and the terminal know nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal

from sampler_core.engine.findings import Findings, blank_result
from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter, Values, parse_values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import SEED, Choices, Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import Display, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import listed

MOST_REPEATS = 10_000_000


@dataclass(frozen=True)
class Question:
    """One entry in the page's list of questions."""

    name: str
    text: str
    # Values that the form starts with.
    preset: Mapping[str, Any] = field(default_factory=dict)
    # Parameters that this question cannot do without, though the analysis can.
    needs: tuple[str, ...] = ()
    # Parameters that mean nothing to this question.
    hides: tuple[str, ...] = ()
    # What the user wants to do, which is the heading that it stands under. `search` takes in crawls.
    group: Literal["rank", "group", "predict", "search", "other"] = "other"


@dataclass(frozen=True)
class Suggestion:
    """When a question's form comes to hold the values `when`, the page also sets those in `preset`."""

    when: dict[str, Any]
    preset: dict[str, Any]


class Analysis(ABC):
    """A run calls `resolve`, then `exact` once, then `sample` for each shard, then `conclude`.

    Each call may come in another process, so an analysis keeps no state. Most can start from `Estimator` instead.
    """

    name: ClassVar[str]
    # Its place in lists.
    position: ClassVar[int] = 100
    description: ClassVar[str]
    citation: ClassVar[str] = ""
    questions: ClassVar[tuple[Question, ...]]
    # Each method's sentence of help.
    methods: ClassVar[Mapping[str, str]]
    # The one to put on the stage, where there is a choice.
    preferred: ClassVar[str] = ""
    # Besides `methods`, `repeats` and `seed`, which every analysis takes.
    own_parameters: ClassVar[tuple[Parameter, ...]] = ()
    # For a parameter that only some methods read, those methods.
    read_by: ClassVar[Mapping[str, Sequence[str]]] = {}
    # Every figure and column that a result may hold.
    terms: ClassVar[Mapping[str, Term]]
    # What happens when `methods` or `repeats` is left out, in a few words.
    automatic_methods: ClassVar[str]
    automatic_repeats: ClassVar[str]
    # Up to so many `exact_steps`, `exact` runs unasked, so that errors can be measured. At 0 it never does.
    affordable_steps: ClassVar[float] = 2e9

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        methods = Choices(
            name="methods",
            label="Methods",
            help="The methods to run side by side.",
            options=self.methods,
            automatic=self.automatic_methods,
            advanced=True,
        )
        repeats = Integer(
            name="repeats",
            label="Repeats",
            help="Independent repeats of each method. Their spread gives the intervals.",
            minimum=1,
            maximum=MOST_REPEATS,
            automatic=self.automatic_repeats,
            advanced=True,
        )
        return (*self.own_parameters, methods, repeats, SEED)

    def describe(self) -> dict[str, Any]:
        """The whole declaration as JSON."""
        return {
            "name": self.name,
            "description": self.description,
            "citation": self.citation,
            "questions": [asdict(question) for question in self.questions],
            "parameters": [parameter.describe() for parameter in self.parameters],
            "terms": {name: asdict(term) for name, term in self.terms.items()},
        }

    def parse(self, given: Mapping[str, Any], graph: Graph | None = None) -> Values:
        """Check what the user gave, cheaply enough for a request. Automatic values stay None."""
        return parse_values(self.parameters, given, graph)

    def obstacle(self, graph: Graph, question: Question) -> str | None:
        """Why a question does not suit this graph, and the way out. Cheap enough for a request."""
        return None

    def suggestions(self, graph: Graph, question: Question) -> list[Suggestion]:
        """Presets that depend on this graph. Cheap enough for a request."""
        return []

    @abstractmethod
    def resolve(self, graph: Graph, values: Values) -> Values:
        """Fill in the automatic values, `methods` and `repeats` among them, or raise InputError.

        Given its own output, it must change nothing: that is how a report's command reproduces the run.
        """

    def usual_methods(self, study: Study) -> list[str]:
        return [EXACT, self.preferred] if self._can_afford_exact(study) else [self.preferred]

    def wants_exact(self, study: Study) -> bool:
        return EXACT in study["methods"] or self._can_afford_exact(study)

    def exact_steps(self, study: Study) -> float:
        """The time that `exact` takes, in the unit of `Workload.steps`."""
        return len(study.graph.targets)

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        """The true answer, as `facts`. Its bits must not depend on `threads`."""
        raise NotImplementedError

    @abstractmethod
    def workload(self, study: Study, method: str) -> Workload:
        """What one repeat of a sampled method costs."""

    @abstractmethod
    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        """Run a shard, and yield its repeats as they finish, singly or in batches that do not depend on timing.

        A part of a repeat yields one tally, with `repeats` 1, when it is done. Repeat 0 records the trace.
        """

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        """The tally of one repeat, from those of all its parts in order."""
        raise NotImplementedError

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        raise NotImplementedError

    @abstractmethod
    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        """What a method found, from its pooled tally. During a run and after a cancel, that is short of repeats."""

    @abstractmethod
    def explain(self, found: Findings) -> Result:
        """Put the findings into words, by `found.result`."""

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        """The result so far. There is always something to show."""
        methods = {}
        for name in study["methods"]:
            if name in tallies:
                methods[name] = self.sampled_result(study, name, tallies[name], exact)
            elif name == EXACT and exact is not None and (exact.facts or not tallies):
                methods[name] = self.exact_result(study, exact)
        shown = min(methods, key=lambda name: (name != self.preferred, name == EXACT))
        display = Display(shown, leading=EXACT if EXACT in methods else None)
        parts = {"display": display, "terms": dict(self.terms), "notes": list(self._usual_notes(study, exact, tallies))}
        draft = blank_result(self.name, study.graph, study.values, methods, **parts)
        return self.explain(Findings(study, exact, tallies, draft))

    def adjust(self, study: Study, result: Result) -> Result:
        """The result as it would be with the study's values of the controls, made without walking again."""
        return result

    def download(self, study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
        """The content of one of the result's downloads."""
        raise NotImplementedError

    def warm_up_runs(self, graph: Graph) -> list[Values]:
        """Parameters for runs on a tiny graph that between them call all compiled code, to compile it ahead of time.

        The graph is connected and undirected, with nodes named from `0` and the positive node column `value`.
        """
        lists = {each.name: ["0"] for each in self.own_parameters if each.required and isinstance(each, Nodes)}
        return [{"methods": list(self.methods), "repeats": 2} | lists]

    def _can_afford_exact(self, study: Study) -> bool:
        return self.affordable_steps > 0 and self.exact_steps(study) <= self.affordable_steps

    def _usual_notes(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Iterator[str]:
        for parameter in self.own_parameters:
            name, readers = parameter.name, self.read_by.get(parameter.name, ())
            if readers and study[name] != parameter.default and not set(readers) & set(study["methods"]):
                yield f"{name} had no effect: it is for {listed(readers)}, which this run does not include."
        if exact is None and self.affordable_steps > 0:
            yield (
                "The exact answer would take too long here, so no error was measured and the spread over repeats "
                "stands alone. Add the method exact to run it anyway."
            )
        if EXACT in self.methods and any(tally.repeats == 1 for tally in tallies.values()):
            yield "One repeat has no spread, so there are no intervals. Ask for two or more."
