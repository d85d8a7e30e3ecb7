"""The pieces of a Result. Their fields are stored by name: a new one needs a default, and none may be renamed."""

from dataclasses import dataclass, field
from typing import Literal

from sampler_core.arrays import Floats, Indices
from sampler_core.graph.columns import Column
from sampler_core.results.trace import Trace

Cell = str | int | float | None


@dataclass(frozen=True)
class Term:
    """What a figure or a column is, in plain words."""

    label: str
    help: str


@dataclass(frozen=True)
class Figure:
    """One number. An estimate has a standard error and a 95% interval; None where there is none."""

    value: float | None
    se: float | None = None
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Axis:
    label: str
    log: bool = False


@dataclass(frozen=True, eq=False)
class Curve:
    """One line, with a band if `low` and `high` are given. Curves of one name share a chart."""

    name: str
    title: str
    x_axis: Axis
    y_axis: Axis
    x: Floats
    y: Floats
    low: Floats | None = None
    high: Floats | None = None
    # The tick of the method's trace at which each point is reached. A curve with ticks gets a moving cursor.
    ticks: Floats | None = None
    # Names a line that is not simply its method's, such as a theory. Drawn dashed.
    label: str | None = None
    # For a named line that should not be dashed: only its points, or solid in a colour of its own.
    style: Literal["points", "solid"] | None = None


@dataclass(frozen=True)
class Table:
    """A small table. A value for every node belongs in a column instead."""

    name: str
    title: str
    header: list[str]
    rows: list[list[Cell]]
    # If given, the node that each row is about, or -1, so that a row can select it.
    nodes: list[int] | None = None


@dataclass(frozen=True)
class Reason:
    """Why one node ranks where it does. The page shows it when that node is selected."""

    node: int
    table: Table
    # Each is a row of nodes along edges, to draw on the picture.
    paths: list[list[int]]


@dataclass(frozen=True)
class Download:
    """A file that `Analysis.download` makes on request. `name` is a plain file name, such as `walks.txt`."""

    name: str
    label: str
    media_type: str


@dataclass(frozen=True, eq=False)
class Mark:
    """Nodes to point out on the picture. `role` is `source` or `target`."""

    role: str
    label: str
    nodes: Indices


@dataclass(frozen=True)
class Cutoff:
    """Lets a page follow a control at once: a node shows `reveals` while its `column` reaches the control's value.

    Marked nodes always show it. `Analysis.adjust` applies the same rule to the stored result.
    """

    parameter: str
    column: str
    reveals: str
    # Whether the control counts nodes instead: those whose `column` is at most its value show the first category of
    # `reveals`. While the control is automatic, the figure of its name has the value in use.
    counts: bool = False


@dataclass(frozen=True, eq=False)
class Display:
    """How a result wants to be shown. A column is looked for in the method shown, and then in `Result.columns`."""

    # The method to put on the stage first.
    method: str
    # The column that ranks the nodes, if any.
    rank: str | None = None
    ascending: bool = False
    # The column that colours the nodes.
    colour: str | None = None
    # Whether the colour is what the walkers move over, and so shows all the time, rather than what they find.
    landscape: bool = False
    marks: list[Mark] = field(default_factory=list)
    cutoff: Cutoff | None = None
    # The method that the answer follows, where that is not the one on the stage.
    leading: str | None = None
    # Columns whose categories are the labels of nodes. People are shown those nodes' names instead.
    of_nodes: list[str] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class History:
    """What a method's estimates of some leading nodes were, at the checkpoints of its curves."""

    nodes: Indices
    # For each checkpoint: its tick in the method's trace, the walkers so far, and their share of those being added up.
    ticks: Floats
    walkers: Floats
    shares: Floats
    # Of the ranking column, a row for each checkpoint. NaN where an estimate was not recorded.
    values: Floats


@dataclass(frozen=True, eq=False, repr=False)
class MethodResult:
    """What one method found.

    An estimated column `x` comes with `x_se`, and with `x_low` and `x_high`, the ends of its 95% interval.
    """

    summary: dict[str, Figure] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)
    curves: list[Curve] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    trace: Trace | None = None
    # The repeats that finished; 0 for an exact method.
    repeats: int = 0
    history: History | None = None

    def __repr__(self) -> str:
        charts, tables = [curve.name for curve in self.curves], [table.name for table in self.tables]
        contents = {"summary": list(self.summary), "columns": list(self.columns), "curves": charts, "tables": tables}
        listing = "".join(f", {part}={names}" for part, names in contents.items() if names)
        return f"<MethodResult: repeats={self.repeats}{listing}>"
