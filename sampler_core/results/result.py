"""The answer of a run."""

import os
from dataclasses import dataclass, field
from typing import Any

from sampler_core.graph.columns import Column
from sampler_core.graph.labels import Labels
from sampler_core.results.document import method_document, plain
from sampler_core.results.parts import Curve, Display, Download, MethodResult, Reason, Table, Term
from sampler_core.results.provenance import Provenance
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
    # What was done, with this run's values, in words that could stand in the methods section of a paper.
    methods_paragraph: str = ""
    reasons: list[Reason] = field(default_factory=list)
    # What `write_report` needs. A folder does not store it, since the server keeps the graph itself.
    _provenance: Provenance | None = None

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
        # Programs depend on these keys: add to them, never change them.
        return {
            "analysis": self.analysis,
            "parameters": plain(self.parameters),
            "seed": self.seed,
            "version": self.version,
            "answer": self.answer,
            "caveat": self.caveat,
            "leading": self.leading,
            "doubts": list(self.doubts),
            "partial": self.partial,
            "methods_paragraph": self.methods_paragraph,
            "notes": list(self.notes),
            "terms": plain(self.terms),
            "labels": list(self.labels),
            "names": None if self.shown_names is None else list(self.shown_names),
            "methods": {name: method_document(method) for name, method in self.methods.items()},
            "columns": plain(self.columns),
            "curves": plain(self.curves),
            "tables": plain(self.tables),
            "reasons": plain(self.reasons),
        }

    def to_frame(self, method: str | None = None) -> Any:
        """A pandas DataFrame with a row for each node, the best first, and the columns of one method.

        Left out, `method` is the one that the answer follows. The index holds the labels, as integers if the graph
        came from a table or a networkx graph whose ids were integers. A sweep gives its figures instead.
        """
        from sampler_core.reports.frames import result_frame

        return result_frame(self, method)

    def write_report(self, path: str | os.PathLike[str]) -> None:
        """Write a report, in the format that the file's name ends in: .html, .pdf, .csv, .json or .zip."""
        from sampler_core.notebook import notebook_progress
        from sampler_core.reports.formats import write_by_name

        with notebook_progress("Writing the report") as progress:
            write_by_name(self, path, progress)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A result that an earlier release pickled lacks the newer fields.
        vars(self).update(vars(Result(**state)))

    def _repr_html_(self) -> str:
        from sampler_core.reports.cell_output import result_html

        return result_html(self)

    def __repr__(self) -> str:
        return f"<Result of {self.analysis}: {self.answer}>"
