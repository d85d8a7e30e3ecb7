"""A report as one HTML file that needs nothing else. Only the replay needs script."""

import base64
import hashlib
import html
import json
from pathlib import Path

from sampler_core.reports.blocks import Block, Bullets, Charts, Command, Drawing, Grid, Paragraph, Report
from sampler_core.wording import printable

ASSETS = Path(__file__).with_name("assets")
# Built from frontend/src/replay by `npm run build`.
PLAYER = ASSETS / "replay.js"
# A cell longer than this may break anywhere, or one name could push the numbers off the page.
_LONG_CELL = 40


def html_bytes(report: Report) -> bytes:
    player = PLAYER.read_text("utf-8") if report.replay is not None and PLAYER.exists() else ""
    digest = base64.b64encode(hashlib.sha256(player.encode()).digest()).decode()
    # Even if a name did get out of its quotes, it could neither run nor fetch anything.
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
        _element("title", f"{report.title} {report.subject}"),
        f"<style>{(ASSETS / 'report.css').read_text('utf-8')}</style></head><body><main><header>",
        _element("p", report.subject, "subject"),
        _element("h1", report.title),
        f'<p class="answer">{escaped(report.answer)} {_element("span", report.caveat, "caveat")}</p>',
        *(_element("p", warning, "warning") for warning in report.warnings),
        "</header>",
        "" if report.picture is None else _picture(report.picture),
        *(
            f"<section>{_element('h2', section.title)}{''.join(map(_block, section.blocks))}</section>"
            for section in report.sections
        ),
        f"</main>{_element('footer', report.colophon)}",
    ]
    if player:
        data = json.dumps(report.replay, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")
        lines += [f'<script id="replay" type="application/json">{data}</script>', f"<script>{player}</script>"]
    return "\n".join([*lines, "</body></html>\n"]).encode()


def _picture(drawing: Drawing) -> str:
    return f'<figure id="picture">{_image(drawing)}{_element("figcaption", drawing.caption)}</figure>'


def _block(block: Block) -> str:
    match block:
        case Paragraph():
            return _element("p", block.text)
        case Bullets():
            return f"<ul>{''.join(_element('li', item) for item in block.items)}</ul>"
        case Command():
            return f"<pre><code>{html.escape(block.text)}</code></pre>"
        case Charts():
            figures = (f"<figure>{_element('figcaption', d.caption)}{_image(d)}</figure>" for d in block.drawings)
            return f'<div class="charts">{"".join(figures)}</div>'
        case Grid():
            return _table(block)


def _table(grid: Grid) -> str:
    def row(tags: list[str], cells: list[str]) -> str:
        return f"<tr>{''.join(map(_element, tags, cells, map(_cell_style, cells, grid.numeric)))}</tr>"

    width = len(grid.numeric)
    head = f"<thead>{row(['th'] * width, grid.header)}</thead>" if grid.header else ""
    body = "\n".join(row(["td" if grid.header else "th", *["td"] * (width - 1)], cells) for cells in grid.rows)
    remarks = "".join(_element("p", remark, "remark") for remark in grid.remarks)
    return f'<div class="table" tabindex="0"><table>{head}<tbody>{body}</tbody></table></div>{remarks}'


def _cell_style(text: str, numeric: bool) -> str:
    return "number" if numeric else "long" if len(text) > _LONG_CELL else ""


def _image(drawing: Drawing) -> str:
    source = base64.b64encode(drawing.svg.encode()).decode()
    return f'<img alt="{escaped(drawing.caption)}" src="data:image/svg+xml;base64,{source}">'


def _element(tag: str, text: str, style: str = "") -> str:
    opening = f'{tag} class="{style}"' if style else tag
    return f"<{opening}>{escaped(text)}</{tag}>"


def escaped(text: str) -> str:
    return html.escape(printable(text))
