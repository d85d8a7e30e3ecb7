"""What an analysis declares and implements. The driver, the server, the page and the terminal know nothing else."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, ClassVar

from sampler_core.engine.study import EXACT, Shard, Study, Workload
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter, Values, parse_values
from sampler_core.parameters.scalars import SEED, Choices, Integer
from sampler_core.progress import Progress
from sampler_core.results.parts import Term
from sampler_core.results.result import Result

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


class Analysis(ABC):
    """A run calls `resolve`, then `exact` once, then `sample` for each shard, then `conclude`.

    Each call may come in another process, so an analysis keeps no state.
    """

    name: ClassVar[str]
    # Its place in lists.
    position: ClassVar[int]
    description: ClassVar[str]
    citation: ClassVar[str]
    questions: ClassVar[tuple[Question, ...]]
    # Each method's sentence of help.
    methods: ClassVar[Mapping[str, str]]
    # Besides `methods`, `repeats` and `seed`, which every analysis takes.
    own_parameters: ClassVar[tuple[Parameter, ...]]
    # Every figure and column that a result may hold.
    terms: ClassVar[Mapping[str, Term]]
    # What happens when `methods` or `repeats` is left out, in a few words.
    automatic_methods: ClassVar[str]
    automatic_repeats: ClassVar[str]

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

    @abstractmethod
    def resolve(self, graph: Graph, values: Values) -> Values:
        """Fill in the automatic values, `methods` and `repeats` among them, or raise InputError.

        Given its own output, it must change nothing: that is how a report's command reproduces the run.
        """

    def wants_exact(self, study: Study) -> bool:
        """Whether `exact` runs. It may, though not asked for, so that errors can be measured."""
        return EXACT in study["methods"]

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

    @abstractmethod
    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        """The result, from each sampled method's pooled tally.

        During a run and after a cancel, methods may be missing or short of repeats. There is always something to show.
        """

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
        return [{"methods": list(self.methods), "repeats": 2}]
