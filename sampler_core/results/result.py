"""The answer of a run."""

from dataclasses import dataclass, field
from typing import Any

from sampler_core.graph.columns import Column
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Curve, Display, Download, MethodResult, Table, Term
from sampler_core.version import __version__


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The answer in words, and what each method found. Every column lines up with `labels`."""

    analysis: str
    # Every value that was used, automatic ones included.
    parameters: dict[str, Any]
    labels: Labels
    answer: str
    methods: dict[str, MethodResult]
    display: Display
    # What each figure and column is, by name.
    terms: dict[str, Term]
    notes: list[str] = field(default_factory=list)
    # Columns, curves and tables that belong to no one method.
    columns: dict[str, Column] = field(default_factory=dict)
    curves: list[Curve] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    downloads: list[Download] = field(default_factory=list)
    # Whether some planned repeats are missing.
    partial: bool = False
    version: str = __version__
    # The last sentence of `answer`, if it is one that changes what the first means.
    caveat: str = ""
    # The graph's doubts about how its file was read.
    doubts: list[str] = field(default_factory=list)
    # The graph's `names`, where they are not its labels.
    shown_names: Labels | None = None

    @property
    def names(self) -> Labels:
        """What each node is called in the answer, the tables and the pictures."""
        return self.labels if self.shown_names is None else self.shown_names

    @property
    def leading(self) -> str:
        """The method that the answer and the ranking follow."""
        return self.display.leading or self.display.method

    @property
    def seed(self) -> int:
        return self.parameters["seed"]

    def to_dict(self) -> dict[str, Any]:
        """The document that `walkscope run --json` prints and the JSON report holds."""
        from sampler_core.results.document import result_document

        return result_document(self)

    def __repr__(self) -> str:
        return f"<Result of {self.analysis}: {self.answer}>"
