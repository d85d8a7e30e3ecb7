"""A result or a graph as the output of a notebook's cell. It needs no server, and is saved with the notebook.

Words, tables and curves are plain HTML, which any viewer of notebooks shows. Only the walk needs script. It plays in a
sandboxed frame of its own, so that it can touch neither the notebook nor another walk on the page.
"""

import base64
import html
import io
import re
from collections.abc import Iterator
from dataclasses import replace

from PIL import Image

from sampler_core.graph.graph import Graph
from sampler_core.graph.summary import Components, summarise
from sampler_core.notebook import notebook_progress
from sampler_core.reports.blocks import Bullets, Charts, Drawing, Grid
from sampler_core.reports.charts import draw_charts
from sampler_core.reports.content import doubt_warnings, replay_of, shows_on_the_graph, warnings_of
from sampler_core.reports.html import ASSETS, PLAYER, answer_html, block_html, element, figure_html, player_page
from sampler_core.reports.picture import draw_picture
from sampler_core.reports.tables import figures_grid, ranking_grid, titled_grids, without_caveat
from sampler_core.results.result import Result
from sampler_core.scenes.maps import NodeMap, map_of
from sampler_core.wording import counted, listed, number, shortened

_RANKING_ROWS, _TABLE_ROWS = 10, 30
# With the tables, an output stays under 3 MB, since every save of the notebook writes it again.
_MOST_BYTES_OF_A_WALK, _MOST_BYTES_OF_CHARTS = 2_000_000, 450_000
_EMBEDDED_PNG = re.compile(r'data:image/png;base64,([^"]+)')


def result_html(result: Result) -> str:
    ranking, figures = ranking_grid(result, _RANKING_ROWS), figures_grid(result)
    first_table = replace(ranking, remarks=ranking.remarks[:1]) if ranking else None
    return _output(
        answer_html(without_caveat(result), result.caveat),
        *(element("p", warning, "warning") for warning in warnings_of(result)),
        _side_by_side(_walk(result), block_html(first_table) if first_table else ""),
        _notes(result.notes),
        block_html(Charts(list(_first_charts(result)))),
        _folded("Figures", block_html(figures)) if figures else "",
        *(_folded(title, block_html(grid)) for title, grid in titled_grids(result, _TABLE_ROWS)),
    )


def graph_html(graph: Graph) -> str:
    headline = element("p", repr(graph).strip("<>"), "answer")
    if not graph.node_count:
        return _output(headline)
    picture = _still(draw_picture(_map(graph)))
    return _output(
        headline,
        *(element("p", warning, "warning") for warning in doubt_warnings(graph.doubts)),
        _side_by_side(picture, block_html(_summary_grid(graph))),
        _notes(list(graph.notes)),
    )


def _summary_grid(graph: Graph) -> Grid:
    summary = summarise(graph)

    def parts(components: Components | None) -> str:
        if components is None or components["count"] == 1:
            return "1" if components else ""
        return f"{components['count']:,}, the largest with {counted(components['sizes'][0], 'node')}"

    rows = {
        "Degree": f"{number(summary['mean_degree'])} on average, {summary['max_degree']:,} at most",
        "Components": parts(summary["components"]),
        "Strong components": parts(summary["strong_components"]),
        "Nodes without edges": number(summary["isolated"]),
        "Dead ends": number(summary["dead_ends"]) if graph.directed else "",
        "Self-loops": number(summary["self_loops"]),
        "Assortativity": number(summary["assortativity"]),
        "Node columns": listed(shortened(name, 40) for name in graph.columns),
        "Names from": shortened(graph.name_column or ""),
    }
    return Grid([], [[name, value] for name, value in rows.items() if value], [False, False])


def _output(*parts: str) -> str:
    style = (ASSETS / "cell.css").read_text("utf-8")
    # Jupyter would otherwise set what stands between two dollar signs in a name as mathematics.
    return f'<style>{style}</style><div class="walkscope tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _side_by_side(*parts: str) -> str:
    return f'<div class="beside">{"".join(f"<div>{part}</div>" for part in parts if part)}</div>'


def _folded(title: str, content: str) -> str:
    return f"<details>{element('summary', title)}{content}</details>"


def _notes(notes: list[str]) -> str:
    return block_html(Bullets(notes)) if notes else ""


def _map(graph: Graph) -> NodeMap:
    with notebook_progress("Laying out the map") as progress:
        return map_of(graph, progress)


def _walk(result: Result) -> str:
    """A still picture stands in where nobody walked, or where the walks would take too much room."""
    if result._provenance is None or not shows_on_the_graph(result):
        return ""
    node_map = _map(result._provenance.graph)
    if PLAYER.exists() and (replay := replay_of(result, node_map, [])):
        page = html.escape(player_page(replay | {"rankings": {}}))  # the final ranking stands beside the frame
        if len(page.encode()) <= _MOST_BYTES_OF_A_WALK:
            return f'<iframe title="The walk" sandbox="allow-scripts" srcdoc="{page}"></iframe>'
    return _still(draw_picture(node_map, result))


def _still(picture: Drawing) -> str:
    """With its pixels as WebP, which takes far less room than PNG."""

    def recoded(png: re.Match[str]) -> str:
        pixels, webp = Image.open(io.BytesIO(base64.b64decode(png[1]))), io.BytesIO()
        pixels.save(webp, "webp", quality=70, alpha_quality=50)
        return f"data:image/webp;base64,{base64.b64encode(webp.getvalue()).decode()}"

    return figure_html(replace(picture, svg=_EMBEDDED_PNG.sub(recoded, picture.svg)))


def _first_charts(result: Result) -> Iterator[Drawing]:
    room = _MOST_BYTES_OF_CHARTS
    for chart in draw_charts(result):
        if len(chart.svg) <= room:
            room -= len(chart.svg)
            yield chart
