"""Which format a file is in. Its content decides, and its name only where the content could be either."""

import re
from collections import Counter

from sampler_core.readers import unread
from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.columns.direction import ARROWS
from sampler_core.readers.context import Context
from sampler_core.readers.formats.edge_index import is_edge_index
from sampler_core.readers.formats.n_triples import STATEMENT
from sampler_core.readers.recognise.other_shapes import doubt_shape
from sampler_core.readers.recognise.relations import INTERACTIONS, names_relations
from sampler_core.readers.tables.column_names import are_column_words, find_ends, heads_neighbours
from sampler_core.readers.tables.header import names_ends
from sampler_core.readers.tables.matrix_layout import find_layout
from sampler_core.readers.tables.table import Table

# Python before 3.11.5 gets a possessive quantifier wrong if it follows a group. An atomic group does the same, rightly.
_DOT_SPACE = r"(?>(?:\s++|//.*+|#.*+|/\*(?s:.*?)\*/)*)"
_SIGNATURES = {
    "matrix-market": r"\s*+%++\s*+MatrixMarket",
    "konect": r"%\s*+(sym|asym|bip)([ \t]++[\w-]++)?[ \t]*+\n",
    # Pajek itself passes over any text above the first *Vertices.
    "pajek": r"(?>(?:\s*+(?:%|/\*|#).*+\n)*)\s*+\*(network\b|vertices\s++\d)|"
    r"(?s:.*?)(?m:^)[ \t]*+\*vertices([ \t]++\d++){0,2}[ \t]*+(%|\n|\Z)",
    "gml": r"""(?>(?:\s*+(?:#.*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++)))*)\s*+graph\s*+\[""",
    "dot": rf'{_DOT_SPACE}(strict\s++)?(di)?graph\b{_DOT_SPACE}("(?>(?:[^"\\]|\\.)*)"|<.*>|[^\s{{"]++)?{_DOT_SPACE}\{{',
    "ucinet-dl": r"\s*+dl\b[\s,:]++(n[rcm]?[\s=]*+\d|format\s*+=|format\s++(full|edge|node|upper|lower))",
    "n-triples": rf"(?>(?:\s*+#.*+\n)*)\s*+{STATEMENT}(\n|\Z)",
    "cx": r'\s*+\[\s*+\{\s*+("(numberVerification|CXVersion|hasFragments)"|"metaData"\s*+:\s*+\[)|'
    r'\s*+\[(?s:.{0,5000}?)\{\s*+"(nodes|edges)"\s*+:\s*+\[\s*+\{\s*+"@id"',
    "json": r"""\s*+(\{\s*+("(?>(?:[^"\\\n]|\\.)*)"\s*+:|\}\s*+$)|\[\s*+([\[{]\s*+[\[{"\d\]}-]|\]\s*+$))""",
}
_XML_START = re.compile(
    r"\s*+<(\?xml|!--|!DOCTYPE|[\w:]++\s[^<>]*?xmlns|[\w:]++(\s[^<>]*+)?>[ \t]*+\n\s*+<(?s:.*?)(</|/>)|"
    r"(\w+:)?(graphml|gexf|html|graph|gxl|svg|mxfile|mxGraphModel)[\s>])",
    re.IGNORECASE,
)
_XML_ROOT = re.compile(r"(?si)(?>(?:\s++|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*+)?>)*)<(?:\w+:)?([\w-]+)")
_XML_FORMATS = {"graphml": "graphml", "gexf": "gexf", "graph": "xgmml"}
_SAMPLE_LINES = 200


def format_of_text(head: str, suffix: str) -> str | None:
    """None for a table of some kind."""
    if _XML_START.match(head):
        root = _XML_ROOT.match(head)
        name = root[1].lower() if root else "gexf" if "<gexf" in head else "graphml"
        return _XML_FORMATS.get(name) or unread.refuse_xml(name)
    for name, signature in _SIGNATURES.items():
        if re.match(signature, head, re.IGNORECASE):
            return name
    unread.refuse_text(head, suffix)
    if _is_tgf(head, suffix):
        unread.refuse(unread.TGF)
    return None


def is_split_as_sif(head: str, suffix: str) -> bool:
    """Whether the rows are SIF's when split by its own rule, whatever commas or bars the names hold."""
    lines = [line for line in head.split("\n")[:_SAMPLE_LINES] if line.strip() and not line.startswith(("#", "%"))]
    separator = "\t" if "\t" in head else None
    kinds = [cells[1].strip() for line in lines if len(cells := line.split(separator)) > 2]
    if suffix == ".sif":  # some programs write one with commas, which this rule would leave whole
        return 2 * len(kinds) > sum("," in line or ";" in line for line in lines)
    return 2 * len(kinds) > len(lines) and set(kinds) <= INTERACTIONS


def _is_tgf(head: str, suffix: str) -> bool:
    """Nodes, each once and with a label that is no other node, then a lone #, and then edges between the nodes."""
    above, mark, below = head.partition("\n#\n")
    if not mark or suffix == ".tgf":
        return suffix == ".tgf"
    rows = [line.split() for line in above.split("\n") if line.strip()]
    nodes = {row[0] for row in rows if not row[0].startswith("#")}
    ends = {end for line in below.split("\n")[:_SAMPLE_LINES] for end in line.split()[:2]}
    has_labels = not any(row[1] in nodes and row[1] != row[0] for row in rows if len(row) > 1)
    return len(nodes) == len(rows) and has_labels and bool(ends) and ends <= nodes


def format_of_table(table: Table, suffix: str, context: Context) -> str:
    from_networkx = len(table.head) > 2 and table.head[1].marked and "GMT" in " ".join(table.head[1].cells)[:6]
    if suffix in (".adjlist", ".adj") or from_networkx:
        return "matrix" if not from_networkx and find_layout(table) else "adjacency-list"
    if suffix == ".lgl" and table.head[0].marked:
        unread.refuse(unread.LGL)
    name = _shape_of_cells(table, suffix)
    doubt_shape(name, table, context)
    return name


def _shape_of_cells(table: Table, suffix: str) -> str:
    rows = [row.cells for row in table.plain_rows]
    if not rows:
        return "edge-list"
    if is_edge_index(table):
        return "edge-index"
    if find_layout(table):
        return "matrix"
    sample = table.plain_rows
    if any(find_ends(row.cells, sure=True) and names_ends(row, sample) for row in sample[:20]):
        return "edge-list"
    if _is_metis(rows, suffix):
        unread.refuse(unread.METIS)
    if heads_neighbours(rows[0]):
        return "adjacency-list"
    if are_column_words(rows[0]) and set(rows[0]).isdisjoint(cell for cells in rows[1:] for cell in cells):
        return "edge-list"
    if find_ends(rows[0]) and {len(cells) for cells in rows[1:]} == {len(rows[0]) + 1}:
        return "edge-list"  # with R's row names
    if _has_interactions(rows, suffix, table.separator):
        return "sif"
    return "adjacency-list" if _lists_neighbours(rows, table.separator) else "edge-list"


def _is_metis(rows: list[list[str]], suffix: str) -> bool:
    """The counts of nodes and edges, and then each node's neighbours without the node itself."""
    first, below = rows[0], rows[1:]
    if len(first) < 2 or len({len(cells) for cells in below}) < 2 or not all(map(str.isdigit, first)):
        return False
    if suffix in (".graph", ".metis") and len({len(cells) for cells in below}) > 2:
        return True
    return first[:2] == [str(len(below)), f"{sum(map(len, below)) / 2:g}"]


def _has_interactions(rows: list[list[str]], suffix: str, separator: str | None) -> bool:
    """Rows of one length, such as `a likes b 0.5`, do better as an edge list, which can have a header and weights."""
    full = [cells for cells in rows if len(cells) > 2]
    if not full or all(len(cells) == 4 and is_number(cells[3]) and not is_number(cells[2]) for cells in full):
        return False
    if suffix == ".sif":
        return True
    first, second, third = ([cells[column] for cells in full] for column in range(3))
    widths = set(map(len, rows))
    is_its_shape = 2 not in widths and (len(widths) > 1 or set(second) <= INTERACTIONS)
    is_kind = set(second).isdisjoint(ARROWS) and names_relations(first, second, third)
    return separator in (" ", "\t") and is_its_shape and is_kind


def _lists_neighbours(rows: list[list[str]], separator: str | None) -> bool:
    """Whether rows of many lengths each start with another node, and go on with nodes."""
    if all(re.search(r":( |$)", cells[0]) for cells in rows) and len({cells[0] for cells in rows}) == len(rows):
        return separator == " " or len({len(cells) for cells in rows}) > 1
    widths = Counter(map(len, rows))
    firsts = {cells[0] for cells in rows}
    if max(widths) < 3 or len(firsts) < len(rows) or any("" in cells for cells in rows):
        return False
    if len(widths) == 1:  # a regular graph, unless the third column could be weights
        are_nodes = all(firsts.issuperset(cells) and len(set(cells)) == len(cells) for cells in rows)
        return are_nodes and (max(widths) > 3 or not is_number(rows[0][2]))
    later = [cell for cells in rows for cell in cells[2:]]
    nodes = firsts | {cells[1] for cells in rows if len(cells) > 1}
    if all(cell.isdigit() for cells in rows for cell in cells):
        # Two and three numbers a row are edges, some with weights.
        return len(widths) > 2 and (max(widths) > 3 or set(later) <= firsts)
    # Between spaces, rows of many lengths may just as well have names of several words.
    is_ragged = separator != " " and len(widths) > 2 and 2 * max(widths.values()) <= len(rows)
    return not any(map(is_number, later)) and (is_ragged or 2 * sum(cell in nodes for cell in later) >= len(later))
