"""Graphs in JSON that have no list of links: data frames, matrices, an edge_index, and lists of neighbours."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.formats.edge_index import ONE_WAY_HINT, note_edge_index
from sampler_core.readers.tables.column_names import find_ends
from sampler_core.readers.tables.matrix_layout import is_like_a_matrix

Record = dict[str, Any]
ID_KEYS = ("id", "key", "Id", "ID", "_id", "@id", "identity", "name", "label")
_WRAPPERS = ("data", "attributes", "metadata", "properties", "position")


@dataclass
class Listing:
    """The one shape to which every JSON graph is brought: a flat record for each node and each link."""

    nodes: list[Record]
    links: list[Record]
    # The keys of a link's source and target, or None if the user must name them.
    ends: tuple[str, str] | None = ("source", "target")
    # What the document says of the graph as a whole, such as `directed`.
    settings: Record = field(default_factory=dict)
    hint: tuple[bool, str] | None = None
    y_downwards: bool = False
    ids_are_names: bool = False


def rows_of_frame(document: Any) -> list[Record] | None:
    """A data frame, as pandas and R write it: by columns, or split into names and data."""
    document = as_record(document)
    names, data = document.get("columns"), document.get("data")
    if isinstance(names, list) and isinstance(data, list) and all(isinstance(row, list) for row in data):
        return [dict(zip(map(str, names), row, strict=False)) for row in data]
    if find_ends(list(document), sure=True) and all(isinstance(column, dict | list) for column in document.values()):
        columns = {
            name: cells if isinstance(cells, dict) else dict(enumerate(cells)) for name, cells in document.items()
        }
        rows = dict.fromkeys(row for cells in columns.values() for row in cells)
        if not any(cell in document for cells in columns.values() for cell in map(as_id, cells.values())):
            return [{name: cells.get(row) for name, cells in columns.items()} for row in rows]
    return None


def from_matrix(rows: Any, context: Context) -> Listing | None:
    if not _is_grid(rows) or len(rows) != len(rows[0]):
        return None
    grid = np.array(rows, np.float64)
    if len(rows) < 2 or not is_like_a_matrix(grid):
        return None
    context.note("Read as an adjacency matrix, with nodes numbered from 0.")
    weighted = not np.isin(grid, (0, 1)).all()
    links = [
        {"source": row, "target": column} | ({"weight": rows[row][column]} if weighted else {})
        for row, column in np.argwhere(grid).tolist()
    ]
    settings = {} if (grid == grid.T).all() else {"directed": True}
    return Listing([{"id": node} for node in range(len(rows))], links, settings=settings)


def from_edge_index(document: Any, context: Context) -> Listing | None:
    """Two rows of numbers. Under any other name, two rows of up to three are rather two edges."""
    settings = as_record(document)
    rows = settings.get("edge_index", settings.get("edges", document))
    if not _is_grid(rows) or len(rows) != 2 or (len(rows[0]) < 4 and "edge_index" not in settings):
        return None
    note_edge_index(context)
    links = [{"source": source, "target": target} for source, target in zip(*rows, strict=True)]
    if isinstance(weights := settings.get("edge_weight"), list):
        if len(weights) != len(links):
            raise InputError(f"The edge_index has {len(links):,} edges, and edge_weight has {len(weights):,} weights.")
        links = [link | {"weight": weight} for link, weight in zip(links, weights, strict=True)]
    return Listing(node_records(settings.get("nodes")), links, settings=settings, hint=ONE_WAY_HINT)


def from_adjacency(document: Any) -> Listing | None:
    """networkx's `adjacency`, which has a list of neighbours for each of its `nodes`."""
    for graph in (as_record(document), *map(as_record, as_record(document).values())):
        if isinstance(rows := graph.get("adjacency"), list):
            nodes = node_records(graph.get("nodes"))
            if len(rows) != len(nodes) or not all(isinstance(row, list) for row in rows):
                raise InputError("The JSON's adjacency does not have one list for each node.")
            links = [
                link | {"source": node.get("id"), "target": link.get("id")}
                for node, row in zip(nodes, rows, strict=True)
                for link in map(as_record, row)
            ]
            return Listing(nodes, links, settings=graph)
    return None


def from_neighbours(document: Any) -> Listing | None:
    """`{"a": ["b", "c"]}` or `{"a": {"b": {"weight": 2}}}`, where some neighbour must be a key too."""
    document = as_record(document)
    if "nodes" in document or not all(isinstance(value, list | dict) for value in document.values()):
        return None
    links = [
        _details(neighbours[target] if isinstance(neighbours, dict) else {}) | {"source": source, "target": target}
        for source, neighbours in document.items()
        for target in neighbours
    ]
    if not any(as_id(link["target"]) in document for link in links):
        return None
    return Listing([{"id": name} for name in document], links)


def link_of_array(cells: list[Any], context: Context) -> Record:
    """`[source, target]`, perhaps with a weight or an object of attributes as the third."""
    context.tally("Not used: what follows the third entry in {}.", "link", [0] if len(cells) > 3 else [])
    return _details(cells[2] if len(cells) > 2 else {}) | dict(zip(("source", "target"), cells, strict=False))


def node_records(nodes: Any) -> list[Record]:
    """From a list of objects or of ids, or from an object with a key for each node."""
    if isinstance(nodes, dict):
        return [flattened(as_record(details)) | {"id": id_} for id_, details in nodes.items()]
    return [flattened(node) if isinstance(node, dict) else {"id": node} for node in as_list(nodes)]


def flattened(record: Record) -> Record:
    """With the keys of its `data`, `properties` and the like as its own."""
    for wrapper in _WRAPPERS:
        if isinstance(record.get(wrapper), dict):
            record = dict(record)
            record = record.pop(wrapper) | record
    return record


def as_id(value: Any) -> str | None:
    if isinstance(value, dict):  # d3 and Neo4j give a link's ends as the nodes themselves
        value = next((value[key] for key in (*ID_KEYS, "index", "low") if key in value), None)
        value = value.get("low") if isinstance(value, dict) else value  # how Neo4j's driver spells a whole number
    if isinstance(value, list):  # a tuple of networkx's
        return f"({', '.join(map(repr, value))})"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return None if value is None else str(value)


def as_record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []


def _details(value: Any) -> Record:
    return value if isinstance(value, dict) else {"weight": value}


def _is_grid(rows: Any) -> bool:
    if not as_list(rows) or not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
        return False
    return all(type(value) in (int, float) and abs(value) < 1e308 for row in rows for value in row)
