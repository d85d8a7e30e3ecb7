"""The many shapes that a graph takes in JSON, brought to one: flat records of nodes and of edges."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import find_ends
from sampler_core.readers.tables.matrix_layout import is_like_a_matrix

Record = dict[str, Any]
ID_KEYS = ("id", "key", "Id", "ID", "name", "label")
_WRAPPERS = ("data", "attributes", "metadata", "properties", "position")
NO_GRAPH = "The JSON holds no graph: it needs a list of links or edges, each with a source and a target."


def find_graph(document: Any, context: Context) -> Record:
    """The object that has the nodes and edges, in one shape."""
    if isinstance(document, list) and (matrix := _from_matrix(document)):
        context.note("Read as an adjacency matrix, with nodes numbered from 0.")
        return matrix
    if isinstance(document, list):
        document = {"elements": document} if document and "data" in as_record(document[0]) else {"edges": document}
    if not isinstance(document, dict):
        raise InputError(NO_GRAPH)
    if (rows := _rows_of_table(document)) is not None:
        return {"edges": rows}
    if isinstance(graphs := document.get("graphs"), list) and graphs:
        if len(graphs) > 1:
            context.note(f"The file holds {len(graphs):,} graphs. Only the first was read.")
        document = as_record(graphs[0])
    if isinstance(elements := document.get("elements"), list):
        records = [_flattened(element) for element in elements]
        document["nodes"] = [record for record in records if "source" not in record or "target" not in record]
        document["edges"] = [record for record in records if "source" in record and "target" in record]
    for inner in (None, "elements", "graph", "data"):
        graph = document | as_record(document.get(inner))
        if any(isinstance(graph.get(key), list) for key in ("links", "edges", "adjacency")):
            return graph
    if document and "nodes" not in document and all(isinstance(value, list | dict) for value in document.values()):
        return _from_neighbours(document)
    raise InputError(NO_GRAPH)


def _rows_of_table(document: Record) -> list[Record] | None:
    """A data frame, as pandas and R write it: by columns, or split into names and data."""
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


def _from_matrix(rows: list[Any]) -> Record | None:
    if not all(isinstance(row, list) and len(row) == len(rows) for row in rows):
        return None
    if not all(type(value) in (int, float) and abs(value) < 1e308 for row in rows for value in row):
        return None
    grid = np.array(rows, np.float64)
    if len(rows) < 2 or not is_like_a_matrix(grid):
        return None
    weighted = not np.isin(grid, (0, 1)).all()
    edges = [
        [row, column, {"weight": rows[row][column]} if weighted else {}] for row, column in np.argwhere(grid).tolist()
    ]
    return {"nodes": list(range(len(rows))), "edges": edges, "directed": None if (grid == grid.T).all() else True}


def _from_neighbours(document: Record) -> Record:
    """`{"a": ["b", "c"]}` or `{"a": {"b": {"weight": 2}}}`, where some neighbour must be a key too."""
    edges = []
    for source, neighbours in document.items():
        for target in neighbours:
            details = neighbours[target] if isinstance(neighbours, dict) else {}
            details = details if isinstance(details, dict) else {"weight": details}
            edges.append(details | {"source": source, "target": target})
    if not any(as_id(edge["target"]) in document for edge in edges):
        raise InputError(NO_GRAPH)
    return {"nodes": list(document), "edges": edges}


def node_records(graph: Record) -> Iterator[Record]:
    nodes = graph.get("nodes", graph.get("vertices"))
    if isinstance(nodes, dict):
        yield from (_flattened(details) | {"id": id_} for id_, details in nodes.items())
    elif isinstance(nodes, list):
        yield from (_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes)


def edge_records(graph: Record, nodes: list[Record]) -> Iterator[Record]:
    for key in ("links", "edges"):
        for edge in graph[key] if isinstance(graph.get(key), list) else ():
            if isinstance(edge, list):
                details = edge[2] if len(edge) > 2 else {}
                details = details if isinstance(details, dict) else {"weight": details}
                yield details | dict(zip(("source", "target"), edge, strict=False))
            else:
                yield _flattened(edge)
    if isinstance(adjacency := graph.get("adjacency"), list):
        if len(adjacency) != len(nodes) or not all(isinstance(row, list) for row in adjacency):
            raise InputError("The JSON's adjacency does not have one list for each node.")
        for node, neighbours in zip(nodes, adjacency, strict=True):
            yield from (
                as_record(edge) | {"source": node.get("id"), "target": as_record(edge).get("id")} for edge in neighbours
            )


def as_id(value: Any) -> str | None:
    if isinstance(value, dict):  # d3 replaces a link's ends by the nodes themselves
        value = next((value[key] for key in (*ID_KEYS, "index") if key in value), None)
    if isinstance(value, list):  # a tuple of networkx's
        return f"({', '.join(map(repr, value))})"
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return None if value is None else str(value)


def as_record(value: Any) -> Record:
    return value if isinstance(value, dict) else {}


def _flattened(value: Any) -> Record:
    record = as_record(value)
    for wrapper in _WRAPPERS:
        if isinstance(record.get(wrapper), dict):
            record = record.pop(wrapper) | record
    return record
