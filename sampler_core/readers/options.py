"""What a user can say about a file. Whatever is left out is decided from the file itself."""

import codecs
from dataclasses import dataclass, replace
from typing import Any

from sampler_core.parameters.base import Parameter
from sampler_core.parameters.scalars import Choice, Integer, Switch, Text

FORMATS = {
    "edge-list": "A row for each edge, in text, a workbook or Parquet.",
    "matrix": "An adjacency matrix, in text, a workbook or Parquet.",
    "adjacency-list": "A row for each node: its name, then its neighbours.",
    "graphml": "GraphML.",
    "gexf": "GEXF.",
    "gml": "GML.",
    "pajek": "A Pajek network.",
    "matrix-market": "Matrix Market.",
    "konect": "A KONECT network.",
    "sif": "Cytoscape's simple interaction format.",
    "json": "Nodes and links in JSON.",
    "dot": "Graphviz DOT.",
    "cx": "Cytoscape's CX or CX2.",
    "xgmml": "Cytoscape's XGMML.",
    "ucinet-dl": "UCINET DL.",
    "n-triples": "RDF as N-Triples or N-Quads.",
    "edge-index": "A row of sources above a row of targets, as in PyTorch Geometric.",
    "numpy": "A matrix or an array of edges in SciPy's or NumPy's .npz or .npy.",
    "matlab": "A matrix or an array of edges in MATLAB's .mat.",
}
SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|", "space": " "}
NODES = "nodes_"
_DETECTED = "decided from the file"


@dataclass(frozen=True, kw_only=True)
class _Encoding(Text):
    def parse(self, value: Any) -> str:
        name = super().parse(value).strip()
        try:
            "a".encode(name)  # refuses codecs that are not for text, such as zlib
            if codecs.lookup(name).name in ("idna", "punycode", "unicode-escape", "raw-unicode-escape"):
                raise LookupError(name)
        except (LookupError, ValueError):
            raise self.refusal("the name of an encoding, such as utf-8 or windows-1252", value) from None
        return name


@dataclass(frozen=True, kw_only=True)
class _Separator(Text):
    def parse(self, value: Any) -> str:
        text = super().parse(value).replace("\\t", "\t")
        if text.lower() in SEPARATORS:
            return text.lower()
        names = {mark: name for name, mark in SEPARATORS.items()}
        if text not in names and not (0 < len(text) <= 4 and text.isprintable() and '"' not in text):
            raise self.refusal("tab, semicolon, comma, pipe, space, or up to 4 characters", value)
        return names.get(text, text)


def _column(name: str, label: str, holds: str) -> Text:
    return Text(name=name, label=label, help=f"The name or number of the column that {holds}.", automatic=_DETECTED)


_GRAPH_OPTIONS: tuple[Parameter, ...] = (
    Switch(name="directed", label="Directed", help="Whether edges lead one way only.", automatic=_DETECTED),
    Switch(name="weighted", label="Weighted", help="Whether to use the edges' weights.", automatic=_DETECTED),
    _column("source_column", "Source column", "holds where each edge starts"),
    _column("target_column", "Target column", "holds where each edge ends"),
    _column("weight_column", "Weight column", "holds the weights, or the name of an edge attribute"),
    Switch(
        name="two_mode",
        label="Two kinds of node",
        help="Whether sources and targets are different kinds of node, so that user 1 is not film 1.",
        automatic=_DETECTED,
    ),
    Text(
        name="label_attribute",
        label="Name nodes by",
        help="The node attribute that takes the place of the file's own ids, or id to keep those.",
        automatic="the label or name, where these are distinct",
    ),
    Text(
        name="name_column",
        label="Shown names",
        help="The node column whose values stand for the nodes in answers and pictures, or none for their ids.",
        automatic="a column of names, if there is one",
    ),
    Choice(
        name="negative_weights",
        label="Negative weights",
        help="What to do when some weights are negative, which a walk cannot use.",
        options={"unweighted": "Keep every edge and use no weights.", "drop": "Leave those edges out."},
        default="unweighted",
    ),
    Choice(
        name="repeated_edges",
        label="Repeated edges",
        help="What an unweighted edge that is listed several times becomes.",
        options={"merge": "One edge.", "count": "One edge, with the number of listings as its weight."},
        default="merge",
    ),
    Switch(name="header", label="Header", help="Whether the first row names the columns.", automatic=_DETECTED),
    Choice(name="format", label="Format", help="The file's format.", options=FORMATS, automatic=_DETECTED),
    Text(
        name="sheet",
        label="Sheet",
        help="The name or number of a workbook's sheet, or of one of a file's several matrices.",
        automatic=_DETECTED,
    ),
    Text(name="member", label="File in the archive", help="Which file of an archive to read.", automatic=_DETECTED),
    _Separator(
        name="separator",
        label="Separator",
        help="What stands between columns: tab, semicolon, comma, pipe, space, or the characters themselves.",
        automatic=_DETECTED,
        advanced=True,
    ),
    Choice(
        name="decimal",
        label="Decimal mark",
        help="The decimal mark in numbers.",
        options={"point": "1,234.5", "comma": "1.234,5"},
        automatic=_DETECTED,
        advanced=True,
    ),
    _Encoding(
        name="encoding",
        label="Encoding",
        help="The text's encoding, such as utf-8, windows-1252 or shift-jis.",
        automatic=_DETECTED,
        advanced=True,
    ),
    Integer(
        name="skip_lines",
        label="Lines to skip",
        help="How many lines stand above a table's header or first row.",
        automatic=_DETECTED,
        advanced=True,
    ),
)
NODE_TABLE_OPTIONS: tuple[Parameter, ...] = (
    _column(f"{NODES}id_column", "Node table: id column", "holds the node table's ids"),
    *(
        replace(
            option,
            name=NODES + option.name,
            label=f"Node table: {option.label.lower()}",
            help=f"The same as {option.name}, for the node table.",
        )
        for option in _GRAPH_OPTIONS
        if option.name in ("header", "sheet", "member", "separator", "decimal", "encoding", "skip_lines")
    ),
)
READING_OPTIONS = (*_GRAPH_OPTIONS, *NODE_TABLE_OPTIONS)
