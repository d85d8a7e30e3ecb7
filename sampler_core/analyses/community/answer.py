"""The result of `community`. All that follows `size` is worked out from the stored order, with no new walk."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.community.growth import LEAKY, conductances_along, dips, natural_size, ordered
from sampler_core.analyses.community.ties import tied
from sampler_core.analyses.inputs import source_nodes
from sampler_core.analyses.phrases import node_names
from sampler_core.arrays import Floats, Indices
from sampler_core.engine.findings import Answer, with_answer
from sampler_core.engine.study import EXACT, Study
from sampler_core.graph import views
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.components import weak_components
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Axis, Cell, Curve, Cutoff, Figure, MethodResult, Table, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted, number

TERMS = {
    "score": Term("Score", "The probability that a walker from the members stands here, over the node's strength."),
    "place": Term("Place", "The size at which the node joins the group. The members that you named come first."),
    "member": Term("Member", "1 for a node of the group, and 0 for any other."),
    "group": Term("Group", "The same as a category, which colours the picture."),
    "size": Term("Size", "The number of nodes in the group."),
    "conductance": Term(
        "Conductance",
        "The share of the group's edge weight that leaves it, where edges between nodes with many common neighbours "
        "weigh most. Lower is better knit.",
    ),
}
CUTOFF = Cutoff("size", "place", "group", counts=True)
_CHART = "conductance", "Conductance as the group grows", Axis("Size", log=True), Axis("Conductance")
_NAMED = 3


def grown(study: Study, method: MethodResult) -> MethodResult:
    """A method's scores, with the order and the curve that follow from them."""
    sources = source_nodes(study)
    order = ordered(sources, cast(Floats, method.columns["score"]))
    conductances, sizes = conductances_along(tied(study.graph), order), np.arange(1.0, len(order) + 1)
    places = np.full(study.graph.node_count, np.nan)
    places[order] = sizes
    lows = np.array(dips(conductances, len(sources)), np.int64) - 1
    marks = Curve(*_CHART, sizes[lows], conductances[lows], label="dips", style="points")
    leads = bool(len(lows)) and (EXACT in study["methods"]) == (method.repeats == 0)
    curves = [Curve(*_CHART, sizes, conductances), *[marks] * leads, *method.curves]
    return _sized(study, replace(method, columns=method.columns | {"place": places}, curves=curves))


def resized(study: Study, result: Result) -> Result:
    methods = {name: _sized(study, method) for name, method in result.methods.items()}
    best = methods[result.leading]
    return with_answer(replace(result, methods=methods), Answer(sentence(study, best), caveat(study, best)))


def sentence(study: Study, best: MethodResult) -> str:
    sources, size, conductance = source_nodes(study), _size(best), best.summary["conductance"].value
    who, others = node_names(study.graph, sources, _NAMED), _order(best)[len(sources) : size]
    if not tied(study.graph).degrees[sources].any():
        return f"No edge joins {who} to another node, so there is no group to find."
    border = "" if conductance is None else f" and a conductance of {number(conductance)}"
    nearest = f"; the nearest {'are' if len(others) > 1 else 'is'} {node_names(study.graph, others[:_NAMED])}"
    return f"The group of {who} has {counted(size, 'node')}{border}{nearest if len(others) else ''}."


def caveat(study: Study, best: MethodResult) -> str:
    graph, sources, order, size = tied(study.graph), source_nodes(study), _order(best), _size(best)
    if not graph.degrees[sources].any():
        return ""
    if study["size"] is not None and study["size"] != size:
        why = "the members that you named" if size > study["size"] else "as far as the order goes"
        return f"The size is not {study['size']:,} but {size:,}, which is {why}."
    if len(sources) > 1 and (pieces := _pieces(study, order[:size])) > 1:
        return f"It falls into {pieces:,} pieces with no edge between them, so these may not be members of one group."
    if (best.summary["conductance"].value or 0) > LEAKY:
        return "More of its weight leaves it than stays inside, so it is hardly a group."
    if study["size"] is None and not natural_size(graph, order, best.curves[0].y, len(sources))[1]:
        return f"The search stops at {len(order):,} nodes and had seen no end by then, so the group may be larger."
    return ""


def _sized(study: Study, method: MethodResult) -> MethodResult:
    order, curve, named = _order(method), method.curves[0], len(source_nodes(study))
    natural, _ = natural_size(tied(study.graph), order, curve.y, named)
    size = int(np.clip(study["size"] or natural, named, len(order)))
    codes = np.full(study.graph.node_count, -1, np.int32)
    codes[order[:size]] = 0
    columns: dict[str, Column] = {
        "member": np.array(codes + 1, float),
        "group": Categories(codes, Labels.of(["Community"])),
    }
    figures = {"size": Figure(size), "conductance": Figure(_conductance(curve, size))}
    stops = sorted({natural, size, *dips(curve.y, named)})
    kinds = {natural: "where it ends"} | {size: "shown"}
    rows: list[list[Cell]] = [[stop, _conductance(curve, stop), kinds.get(stop, "another dip")] for stop in stops]
    return replace(
        method,
        # The new figures come first, and replace those of an earlier size.
        summary=figures | method.summary | figures,
        columns=method.columns | columns,
        tables=[Table("dips", "Sizes at which the group could end", ["Size", "Conductance", "What it is"], rows)],
    )


def _order(method: MethodResult) -> Indices:
    places = cast(Floats, method.columns["place"])
    nodes = np.flatnonzero(places > 0)
    return nodes[np.argsort(places[nodes])].astype(np.int32)


def _size(method: MethodResult) -> int:
    return int(method.summary["size"].value or 0)


def _conductance(curve: Curve, size: int) -> float | None:
    return None if math.isnan(value := curve.y[size - 1]) else float(value)


def _pieces(study: Study, nodes: Indices) -> int:
    return int(weak_components(views.subgraph(tied(study.graph), np.sort(nodes))).max()) + 1
