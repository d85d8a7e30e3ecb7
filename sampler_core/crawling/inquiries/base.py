"""What each inquiry declares, and what it hands over when its crawl has ended."""

import random
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from sampler_core.arrays import Floats
from sampler_core.crawling.known import Known
from sampler_core.crawling.rules.walkers import Walkers
from sampler_core.crawling.sources.base import Source
from sampler_core.parameters.base import Parameter, Values
from sampler_core.parameters.scalars import Choices
from sampler_core.results.parts import Axis, Display, Figure, Term

# The figures of each method, at one moment of a crawl.
Reading = dict[str, dict[str, Figure]]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    question: str
    answer: str
    caveat: str = ""
    settled: bool
    display: Display
    methods_paragraph: str
    columns: dict[str, Floats]
    # Each node's weight in the sample, by method.
    weights: dict[str, Floats] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


class Inquiry(ABC):
    """One analysis, being carried out by one crawl."""

    name: ClassVar[str]
    description: ClassVar[str]
    citation: ClassVar[str]
    # Each method's sentence of help.
    methods: ClassVar[Mapping[str, str]]
    automatic_methods: ClassVar[str]
    own_parameters: ClassVar[tuple[Parameter, ...]]
    terms: ClassVar[Mapping[str, Term]]
    # The figures that get a curve against queries, each with its axis.
    charted: ClassVar[Mapping[str, Axis]]

    # By method.
    walkers: Mapping[str, Walkers]

    def __init__(self, known: Known, starts: Sequence[int], values: Values) -> None:
        self.known, self.starts, self.values = known, starts, values

    @classmethod
    def parameters(cls) -> tuple[Parameter, ...]:
        help = "How the walkers move."
        methods = Choices(
            name="methods", label="Methods", help=help, options=cls.methods, automatic=cls.automatic_methods
        )
        return (*cls.own_parameters, methods)

    @classmethod
    @abstractmethod
    def prepare(cls, source: Source, values: Values) -> list[str]:
        """Fill in `methods`, or raise InputError. Gives the questions that exploring a node asks."""

    @abstractmethod
    def goes_on(self) -> bool:
        """Called before each round. False once nothing unseen is in reach."""

    @abstractmethod
    def reading(self) -> Reading:
        """The figures so far. Taking them changes nothing."""

    @abstractmethod
    def headline(self, reading: Reading) -> str:
        """The answer so far, in a few words."""

    @abstractmethod
    def outcome(self, reading: Reading, opening: str) -> Outcome:
        """The answer begins with `opening`, which says what it rests on."""

    @property
    def steps(self) -> int:
        return sum(len(walkers.nodes) * walkers.rounds for walkers in self.walkers.values())

    @property
    def steps_a_round(self) -> int:
        return sum(len(walkers.nodes) for walkers in self.walkers.values())

    def generator(self, method: str) -> random.Random:
        return random.Random(f"{method} with seed {self.values['seed']}")
