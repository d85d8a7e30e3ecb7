"""From an unpacked file to the reader of its format."""

from contextlib import ExitStack
from importlib import import_module

from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.parquet import open_parquet
from sampler_core.readers.formats.workbook import open_sheet
from sampler_core.readers.options import SEPARATORS
from sampler_core.readers.recognise.sniffing import format_of_table, format_of_text, is_split_as_sif
from sampler_core.readers.tables.table import Table
from sampler_core.readers.unpack.source import Source
from sampler_core.spreadsheets import GUARDED_HEADER, unguarded
from sampler_core.wording import counted

_TABLE_FORMATS = ("edge-list", "matrix", "adjacency-list", "sif", "edge-index")
_ARRAY_FORMATS = ("numpy", "matlab")
_COLUMN_OPTIONS = ("source_column", "target_column", "weight_column")


def read_draft(source: Source | Table, context: Context, cleanup: ExitStack) -> Draft:
    """A data frame arrives as a Table."""
    name, text = context.given("format"), None
    content: Source | Text | Table = source
    binary, suffix = (source.binary, source.suffix) if isinstance(source, Source) else ("frame", "")
    if binary in _ARRAY_FORMATS or name in _ARRAY_FORMATS:
        name = name or binary
        if name != binary:
            raise InputError(f"The file is not in the format {name}.", parameter="format")
    elif isinstance(source, Source) and not binary:
        content = text = _text(source, context)
        name = name or format_of_text(text.head, suffix)
    elif name not in (None, *_TABLE_FORMATS):
        raise InputError(f"The file holds a table, not {name}.", parameter="format")
    if name is None or name in _TABLE_FORMATS:
        content = _table(source, text, context, cleanup)
        has_columns = any(context.given(option) is not None for option in _COLUMN_OPTIONS)
        name = name or ("edge-list" if has_columns else format_of_table(content, suffix, context))
    context.preview["format"] = context.settle("format", name)
    draft: Draft = import_module(f"sampler_core.readers.formats.{name.replace('-', '_')}").read(content, context)
    if text and text.head.startswith(GUARDED_HEADER):
        names = list(map(unguarded, draft.ids))
        draft.ids = Labels.of(names) if len(set(names)) == len(names) else draft.ids
    return draft


def open_node_table(
    source: Source | Table, context: Context, cleanup: ExitStack, code_page: str | None = None
) -> Table:
    """`code_page` takes the place of a guess, if the table is text and not Unicode."""
    if isinstance(source, Table):
        return _table(source, None, context, cleanup)
    text = None if source.binary else _text(source, context, code_page)
    if source.binary in _ARRAY_FORMATS or (text and format_of_text(text.head, source.suffix)):
        raise InputError("It must be a table, in text, a workbook or Parquet, and this is a graph's format or JSON.")
    return _table(source, text, context, cleanup)


def _text(source: Source, context: Context, code_page: str | None = None) -> Text:
    text = Text(source, context, code_page)
    if not text.head:
        raise InputError("The file is empty.")
    return text


def _stated_separator(text: Text, context: Context) -> str | None:
    """SIF is split at tabs if the file has any, and otherwise at spaces."""
    suffix = ".sif" if context.given("format") == "sif" else text.source.suffix
    if context.given("separator") is not None or not is_split_as_sif(text.head, suffix):
        return None
    has_tabs = "\t" in text.head or any(b"\t" in chunk for chunk in text.source.chunks())
    return SEPARATORS[context.settle("separator", "tab" if has_tabs else "space")]


def _table(source: Source | Table, text: Text | None, context: Context, cleanup: ExitStack) -> Table:
    if isinstance(source, Table):
        if len(source.head) < 2:
            raise InputError("The table has no rows.")
        return source
    if text is None:
        table = (open_parquet if source.binary == "parquet" else open_sheet)(source, context, cleanup)
    else:
        table = Table.of_text(text, context, _stated_separator(text, context))
    if not table.head:
        if skipped := context.given("skip_lines"):
            raise InputError(f"The file is empty after its first {counted(skipped, 'line')}.", parameter="skip_lines")
        raise InputError(f"The {'sheet' if source.binary == 'workbook' else 'file'} is empty.")
    return table
