"""From an unpacked file to the reader of its format."""

from contextlib import ExitStack
from importlib import import_module

from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.workbook import open_sheet
from sampler_core.readers.recognise.sniffing import format_of_table, format_of_text
from sampler_core.readers.tables.table import Table
from sampler_core.readers.unpack.source import Source
from sampler_core.spreadsheets import GUARDED_HEADER, unguarded
from sampler_core.wording import counted

_TABLE_FORMATS = ("edge-list", "matrix", "adjacency-list", "sif")
_COLUMN_OPTIONS = ("source_column", "target_column", "weight_column")


def read_draft(source: Source, context: Context, cleanup: ExitStack) -> Draft:
    name, text = context.given("format"), None
    if not source.workbook:
        text = _text(source, context)
        name = name or format_of_text(text.head)
    content: Text | Table | None = text
    if name is None or name in _TABLE_FORMATS:
        content = _table(source, text, context, cleanup)
        has_columns = any(context.given(option) is not None for option in _COLUMN_OPTIONS)
        name = name or ("edge-list" if has_columns else format_of_table(content, source.suffix))
    elif text is None:
        raise InputError(f"A workbook holds a table, not {name}.", parameter="format")
    context.preview["format"] = context.settle("format", name)
    draft: Draft = import_module(f"sampler_core.readers.formats.{name.replace('-', '_')}").read(content, context)
    if text and text.head.startswith(GUARDED_HEADER):
        names = list(map(unguarded, draft.ids))
        draft.ids = Labels.of(names) if len(set(names)) == len(names) else draft.ids
    return draft


def open_node_table(source: Source, context: Context, cleanup: ExitStack, code_page: str | None = None) -> Table:
    """`code_page` takes the place of a guess, if the table is text and not Unicode."""
    text = None if source.workbook else _text(source, context, code_page)
    if text and format_of_text(text.head):
        raise InputError("It must be a table, in text or a workbook, and this is a graph's format or JSON.")
    return _table(source, text, context, cleanup)


def _text(source: Source, context: Context, code_page: str | None = None) -> Text:
    text = Text(source, context, code_page)
    if not text.head:
        raise InputError("The file is empty.")
    return text


def _table(source: Source, text: Text | None, context: Context, cleanup: ExitStack) -> Table:
    table = open_sheet(source, context, cleanup) if text is None else Table.of_text(text, context)
    if not table.head:
        if skipped := context.given("skip_lines"):
            raise InputError(f"The file is empty after its first {counted(skipped, 'line')}.", parameter="skip_lines")
        raise InputError(f"The {'sheet' if text is None else 'file'} is empty.")
    return table
