"""Parameters that name node columns."""

from dataclasses import dataclass
from typing import Any

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter
from sampler_core.wording import listed, quoted


@dataclass(frozen=True, kw_only=True)
class NodeColumn(Parameter):
    """The name of a node column, or one of the `keywords`, such as `degree`, that the analysis computes itself."""

    type = "column"

    # Tells the form which columns to offer. The analysis checks the values, so that it can name the nodes at fault.
    numeric: bool = False
    keywords: tuple[str, ...] = ()

    def parse(self, value: Any) -> Any:
        if not isinstance(value, str):
            raise self.refusal("the name of a node column, or in Python a dict, a Series or an array of values", value)
        return value

    def check_against(self, graph: Graph, value: Any) -> None:
        known = list(dict.fromkeys([*self.keywords, *graph.columns]))
        if value not in known:
            choose = f"Choose from {listed(map(quoted, known), most=20, joiner='or')}, or attach" if known else "Attach"
            raise InputError(
                f"{self.name}: the graph has no node column {quoted(value)}. {choose} a node table that has it.",
                parameter=self.name,
            )


@dataclass(frozen=True, kw_only=True)
class NodeColumns(NodeColumn):
    """The names of one or more node columns."""

    type = "columns"

    def parse(self, value: Any) -> list[str]:
        names = [NodeColumn.parse(self, name) for name in self.items(value)]
        if not names:
            raise InputError(f"{self.name} is empty. Name at least one node column.", parameter=self.name)
        return list(dict.fromkeys(names))

    def check_against(self, graph: Graph, value: Any) -> None:
        for name in value:
            NodeColumn.check_against(self, graph, name)
