"""What a report says, and in which order. The HTML and the PDF both show exactly this."""

import base64
from collections.abc import Sequence
from typing import Any

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import match_names
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.node_lists import NodeList, Nodes
from sampler_core.readers.options import FORMATS, READING_OPTIONS
from sampler_core.reports.blocks import Block, Bullets, Charts, Command, Drawing, Grid, Paragraph, Report, Section
from sampler_core.reports.charts import draw_charts
from sampler_core.reports.command import recipe_of
from sampler_core.reports.picture import draw_picture
from sampler_core.reports.tables import figures_grid, ranking_grid, titled_grids, without_caveat
from sampler_core.results.provenance import Provenance
from sampler_core.results.result import Result
from sampler_core.scenes.maps import NodeMap
from sampler_core.scenes.moving_ranking import moving_ranking
from sampler_core.scenes.standalone import standalone_run
from sampler_core.wording import counted, listed, quoted, shortened

_RANKING_ROWS = 20
_TABLE_ROWS = 50
_MOST_LISTED = 12


def compose(result: Result, provenance: Provenance, node_map: NodeMap | None) -> Report:
    """Without a map there is no picture."""
    graph, recipe = provenance.graph, recipe_of(result, provenance)
    charts = draw_charts(result)
    banded = any(curve.low is not None for method in result.methods.values() for curve in method.curves)
    sections: list[tuple[str, Sequence[Block | None]]] = [
        ("Notes", [Bullets(list(result.notes)) if result.notes else None]),
        ("Ranking", [ranking_grid(result, _RANKING_ROWS)]),
        ("Figures", [figures_grid(result)]),
        (
            "Curves",
            [Paragraph("Shaded bands are 95% intervals.") if banded else None, Charts(charts) if charts else None],
        ),
        *((title, [grid]) for title, grid in titled_grids(result, _TABLE_ROWS)),
        (
            "What was done, in words for a paper",
            [Paragraph(result.methods_paragraph) if result.methods_paragraph else None],
        ),
        ("The graph, and how it was read", [_graph_grid(graph), Bullets(list(graph.notes)) if graph.notes else None]),
        (
            "Method",
            [
                Paragraph(provenance.description),
                _methods_grid(provenance, result),
                Paragraph(f"References: {provenance.citation}") if provenance.citation else None,
            ],
        ),
        ("Parameters", [_parameters_grid(provenance, result)]),
        ("Reproduce these numbers", [Paragraph(recipe.needs), Command(recipe.code)]),
    ]
    return Report(
        title=provenance.question,
        subject=f"{result.analysis} on {graph_name(graph)}",
        answer=without_caveat(result),
        caveat=result.caveat,
        warnings=warnings_of(result),
        picture=None if node_map is None else draw_picture(node_map, result),
        sections=[Section(title, kept) for title, blocks in sections if (kept := [b for b in blocks if b is not None])],
        colophon=f"Walkscope {result.version}, seed {result.seed}",
        replay=None if node_map is None else replay_of(result, node_map, charts),
    )


def provenance_of(result: Result) -> Provenance:
    if result._provenance is None:
        raise InputError("This result does not hold its graph, so it can be written only as .csv or .json.")
    return result._provenance


def warnings_of(result: Result) -> list[str]:
    partial = ["This result is partial: the run stopped before all its repeats had finished."] if result.partial else []
    return [*doubt_warnings(result.doubts), *partial]


def doubt_warnings(doubts: Sequence[str]) -> list[str]:
    return [f"Doubt about the file: {doubt}" for doubt in doubts]


def shows_on_the_graph(result: Result) -> bool:
    """A sweep, for one, says nothing of single nodes, and its charts should come first."""
    traced = any(method.trace is not None for method in result.methods.values())
    return traced or bool(result.display.colour or result.display.marks)


def graph_name(graph: Graph) -> str:
    origin = graph.origin
    if "model" in origin:
        return f"a generated {origin['model']} graph"
    if "crawl" in origin:
        return f"a crawl of {shortened(origin['crawl'])}"
    if "example" in origin:
        return f"the example {origin['example']}"
    return shortened(str(origin.get("file", "a graph")))


def _graph_grid(graph: Graph) -> Grid:
    origin = graph.origin
    kind = ("directed" if graph.directed else "undirected") + (", weighted" if graph.weighted else ", unweighted")
    loops = f", of which {counted(graph.loop_count, 'self-loop')}" if graph.loop_count else ""
    options = origin.get("options", {})
    overruled = [
        f"{o.label.lower()}: {_value(o, options[o.name], graph)}" for o in READING_OPTIONS if o.name in options
    ]
    generated = {**origin.get("parameters", {}), "seed": origin["seed"]} if "model" in origin else {}
    rows = {
        "Source": graph_name(graph),
        "Generated with": ", ".join(f"{name} {value}" for name, value in generated.items() if value is not None),
        "Format": FORMATS.get(origin.get("format", ""), "").removesuffix("."),
        "Reading options": "; ".join(overruled),
        "Node table": shortened(str(origin.get("nodes") or "")),
        "Names of nodes": f"from the column {quoted(graph.name_column)}" if graph.name_column else "",
        "Nodes": f"{graph.node_count:,}",
        "Edges": f"{graph.edge_count:,}{loops}; {kind}",
        "Node columns": listed((shortened(name, 40) for name in graph.columns), most=_MOST_LISTED),
    }
    return Grid([], [[name, value] for name, value in rows.items() if value], [False, False])


def _methods_grid(provenance: Provenance, result: Result) -> Grid:
    rows = [
        [name, f"{method.repeats:,}" if method.repeats else "", provenance.methods.get(name, "")]
        for name, method in result.methods.items()
    ]
    return Grid(["Method", "Repeats", "What it does"], rows, [False, True, False])


def _parameters_grid(provenance: Provenance, result: Result) -> Grid:
    rows = [
        [parameter.name, _value(parameter, result.parameters[parameter.name], provenance.graph), parameter.help]
        for parameter in provenance.parameters
        if parameter.name != "methods" and parameter.name in result.parameters
    ]
    return Grid(["Parameter", "Value", "Meaning"], rows, [False] * 3)


def _value(parameter: Parameter, value: Any, graph: Graph) -> str:
    if value is None:
        return parameter.automatic or "none"
    if isinstance(parameter, Nodes):
        return _node_list(graph, value)
    if isinstance(value, list):
        return listed((_item(item) for item in value), most=_MOST_LISTED)
    return shortened(parameter.as_text(value)) if isinstance(value, bool | dict | str) else _item(value)


def _node_list(graph: Graph, value: NodeList) -> str:
    nodes = match_names(graph, list(value)).nodes[:_MOST_LISTED].tolist()
    names = [_item(given if node < 0 else graph.names[node]) for given, node in zip(value, nodes, strict=False)]
    if isinstance(value, dict):
        names = [f"{name} (weight {weight:g})" for name, weight in zip(names, value.values(), strict=False)]
    return listed(names, most=_MOST_LISTED, total=len(value))


def _item(value: Any) -> str:
    if isinstance(value, str):
        return shortened(value, 40)
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def replay_of(result: Result, node_map: NodeMap, charts: list[Drawing]) -> dict[str, Any] | None:
    """What frontend/src/replay plays, if any method left a trace."""
    if not any(method.trace and method.trace.duration for method in result.methods.values()):
        return None
    run = base64.b64encode(standalone_run(node_map, result)).decode()
    return {
        "run": run,
        "first": result.display.method,
        "rankings": {name: moving_ranking(result, name) for name in result.methods},
        "charts": [chart.cursor for chart in charts],
    }
