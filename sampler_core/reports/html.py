"""A report as one HTML file that needs nothing else. Only the replay needs script."""

import base64
import hashlib
import html
import json
from pathlib import Path
from typing import Any

from sampler_core.reports.blocks import Block, Bullets, Charts, Command, Drawing, Grid, Paragraph, Report
from sampler_core.wording import printable

ASSETS = Path(__file__).with_name("assets")
# Built from frontend/src/replay by `npm run build`.
PLAYER = ASSETS / "replay.js"
# A cell longer than this may break anywhere, or one name could push the numbers off the page.
_LONG_CELL = 40


def html_bytes(report: Report) -> bytes:
    lines = [
        "<main><header>",
        element("p", report.subject, "subject"),
        element("h1", report.title),
        answer_html(report.answer, report.caveat),
        *(element("p", warning, "warning") for warning in report.warnings),
        "</header>",
        "" if report.picture is None else figure_html(report.picture, ' id="picture"'),
        *(
            f"<section>{element('h2', section.title)}{''.join(map(block_html, section.blocks))}</section>"
            for section in report.sections
        ),
        f"</main>{element('footer', report.colophon)}",
    ]
    return _page(f"{report.title} {report.subject}", "\n".join(lines), report.replay).encode()


def player_page(replay: dict[str, Any]) -> str:
    """The replay alone, filling its window. With no still picture to stand in for it, it starts by itself."""
    return _page("The walk", '<figure id="picture" class="alone"><figcaption></figcaption></figure>', replay)


def _page(title: str, body: str, replay: dict[str, Any] | None) -> str:
    player = PLAYER.read_text("utf-8") if replay is not None and PLAYER.exists() else ""
    digest = base64.b64encode(hashlib.sha256(player.encode()).digest()).decode()
    # Even if a name did get out of its quotes, it could neither run nor fetch anything.
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        element("title", title),
        f"<style>{(ASSETS / 'report.css').read_text('utf-8')}</style></head><body>{body}",
    ]
    if player:
        data = json.dumps(replay, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
        lines += [f'<script id="replay" type="application/json">{data}</script>', f"<script>{player}</script>"]
    return "\n".join([*lines, "</body></html>\n"])


def answer_html(finding: str, caveat: str) -> str:
    return f'<p class="answer">{_escaped(finding)} {element("span", caveat, "caveat")}</p>'


def figure_html(drawing: Drawing, attributes: str = "") -> str:
    return f"<figure{attributes}>{_image(drawing)}{element('figcaption', drawing.caption)}</figure>"


def block_html(block: Block) -> str:
    match block:
        case Paragraph():
            return element("p", block.text)
        case Bullets():
            return f"<ul>{''.join(element('li', item) for item in block.items)}</ul>"
        case Command():
            return f"<pre><code>{html.escape(block.text)}</code></pre>"
        case Charts():
            figures = (f"<figure>{element('figcaption', d.caption)}{_image(d)}</figure>" for d in block.drawings)
            return f'<div class="charts">{"".join(figures)}</div>'
        case Grid():
            return _table(block)


def _table(grid: Grid) -> str:
    def row(tags: list[str], cells: list[str]) -> str:
        return f"<tr>{''.join(map(element, tags, cells, map(_cell_style, cells, grid.numeric)))}</tr>"

    width = len(grid.numeric)
    head = f"<thead>{row(['th'] * width, grid.header)}</thead>" if grid.header else ""
    body = "\n".join(row(["td" if grid.header else "th", *["td"] * (width - 1)], cells) for cells in grid.rows)
    remarks = "".join(element("p", remark, "remark") for remark in grid.remarks)
    return f'<div class="table" tabindex="0"><table>{head}<tbody>{body}</tbody></table></div>{remarks}'


def _cell_style(text: str, numeric: bool) -> str:
    return "number" if numeric else "long" if len(text) > _LONG_CELL else ""


def _image(drawing: Drawing) -> str:
    source = base64.b64encode(drawing.svg.encode()).decode()
    return f'<img alt="{_escaped(drawing.caption)}" src="data:image/svg+xml;base64,{source}">'


def element(tag: str, text: str, style: str = "") -> str:
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{_escaped(text)}</{tag}>"


def _escaped(text: str) -> str:
    return html.escape(printable(text))
