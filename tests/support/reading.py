"""Graphs in a form that compares with `==`."""


def edge_map(graph):
    """The weight, or None, of each pair of labels. An undirected pair is sorted."""
    sources, targets, weights = graph.edges()
    pairs = zip(graph.labels.take(sources.tolist()), graph.labels.take(targets.tolist()), strict=True)
    values = [None] * len(sources) if weights is None else weights.tolist()
    return {pair if graph.directed else tuple(sorted(pair)): value for pair, value in zip(pairs, values, strict=True)}


def expected_map(edges, directed):
    """The same for `(source, target)` and `(source, target, weight)`."""
    return {tuple(edge[:2] if directed else sorted(edge[:2])): edge[2] if len(edge) > 2 else None for edge in edges}


def spelled(graph):
    """`a>b:2 b>c:1`, or `a-b b-c` if undirected and unweighted, sorted."""
    joint = ">" if graph.directed else "-"
    edges = sorted(edge_map(graph).items())
    return " ".join(joint.join(pair) + ("" if weight is None else f":{weight:g}") for pair, weight in edges)


def notes(graph):
    return "\n".join(graph.notes)
