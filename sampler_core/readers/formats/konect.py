"""A network of the KONECT collection. Its first line says whether it is directed, two-mode and weighted."""

import re

import numpy as np

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft, Edges, way
from sampler_core.readers.build.two_mode import two_mode_nodes
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.cells.numbers import NumberReader
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.tables.table import Table

_TOP = re.compile(r"%\s*(sym|asym|bip)\b[ \t]*([\w-]*)[ \t]*\n(?:%\s*(\d{1,18})\s+\d+\s+\d+)?", re.IGNORECASE)


def read(text: Text, context: Context) -> Draft:
    top = _TOP.match(text.head)
    if top is None:
        raise InputError("The file is not KONECT's: its first line lacks sym, asym or bip.", parameter="format")
    shape, weighing = top[1].lower(), top[2].lower()
    table = Table.of_text(text, context, "," if re.search(r"^\d+,\d", text.head, re.MULTILINE) else " ")
    weighted = weighing != "unweighted" and context.given("weighted") is not False
    table.show(table.plain_rows, roles={0: "source", 1: "target", 2: "weight" if weighted else "unused"})
    if any(len(row.cells) > 3 for row in table.plain_rows):
        context.note("The fourth column holds times, and is unused.")
    left, right = IdTable(context.limits), IdTable(context.limits)
    numbers, edges, batches = NumberReader(context), Edges(context), []
    for block in table.blocks_without_comments(after_line=2 if top[3] else 1):
        if (short := block.widths < 2).any():
            raise InputError(f"Line {block.first_row(short).line} has only one node.")
        weights = numbers.weights(block.column(2)) if weighted else None
        if shape == "bip":
            # The second kind's numbers follow the first's, whose count is known only at the end.
            batches.append(right.number(block.column(1)))
            edges.add(left.number(block.column(0)), batches[-1], block.lines, weights, way(False))
        else:
            ends = left.number(block.pairs(0, 1))
            edges.add(ends[::2], ends[1::2], block.lines, weights, way(shape == "asym"))
    if top[3] and int(top[3]) != edges.count:
        context.note(f"Line 2 promises {int(top[3]):,} edges, and the file has {edges.count:,}. It may be cut short.")
    if shape != "bip":
        return Draft(left.labels(), edges)
    for targets in batches:
        targets += np.int32(left.count)
    ids, modes = two_mode_nodes(left.labels(), right.labels(), context)
    return Draft(ids, edges, columns=modes)
