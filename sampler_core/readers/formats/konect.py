"""A network of the KONECT collection. Its first line says whether it is directed, two-mode and weighted."""

import re
from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft, Edges, way
from sampler_core.readers.build.two_mode import two_mode_nodes
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.cells.numbers import NumberReader
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.tables.table import Table
from sampler_core.wording import counted

_TOP = re.compile(r"%\s*(sym|asym|bip)\b[ \t]*([\w-]*)[ \t]*\n(?:%\s*(\d{1,18})\s+\d+\s+\d+)?", re.IGNORECASE)
# The kinds of network in which a pair can have several rows.
_WITH_REPEATS = ("positive", "multiposweighted", "multiweighted", "multisigned", "dynamic")


class _Batch(NamedTuple):
    sources: Array
    targets: Array
    lines: Array
    weights: Array | None
    times: Array | None

    @property
    def pairs(self) -> Array:
        return self.sources.astype(np.int64) << 32 | self.targets


def read(text: Text, context: Context) -> Draft:
    top = _TOP.match(text.head)
    if top is None:
        raise InputError("The file is not KONECT's: its first line lacks sym, asym or bip.", parameter="format")
    shape, weighing = top[1].lower(), top[2].lower()
    table = Table.of_text(text, context, "," if re.search(r"^\d+,\d", text.head, re.MULTILINE) else " ")
    is_dynamic = weighing == "dynamic"
    weighted = weighing not in ("unweighted", "dynamic") and context.given("weighted") is not False
    table.show(table.plain_rows, roles={0: "source", 1: "target", 2: "weight" if weighted else "unused"})
    if not is_dynamic and any(len(row.cells) > 3 for row in table.plain_rows):
        context.note("The fourth column holds times, and is unused.")
    left, right = IdTable(context.limits), IdTable(context.limits)
    numbers, batches, count = NumberReader(context), [], 0
    for block in table.blocks_without_comments(after_line=2 if top[3] else 1):
        if (short := block.empty(0) | block.empty(1)).any():
            raise InputError(f"Line {block.first_row(short).line} has only one node.")
        if shape == "bip":
            sources, targets = left.number(block.column(0)), right.number(block.column(1))
        else:
            sources, targets = left.number(block.pairs(0, 1)).reshape(-1, 2).T
        weights = numbers.weights(block.column(2)) if weighted or is_dynamic else None
        times = parse_floats(block.column(3), ".") if is_dynamic else None
        batches.append(_Batch(sources, targets, block.lines, weights, times))
        context.limits.check("edges", count := count + len(block))
    if top[3] and int(top[3]) != count:
        context.note(f"Line 2 promises {int(top[3]):,} edges, and the file has {count:,}. It may be cut short.")
    if shape == "bip":  # the second kind's numbers follow the first's, whose count is known only now
        batches = [batch._replace(targets=batch.targets + np.int32(left.count)) for batch in batches]
    if shape == "sym" and weighing in _WITH_REPEATS and not context.given("directed"):
        batches = list(map(_lower_node_first, batches))
    if is_dynamic and batches:
        batches = [_present_at_the_end(batches, context)]
    elif weighing == "positive" and weighted and batches:
        batches = _counting_repeats(batches)
    edges = Edges(context)
    for batch in batches:
        edges.add(batch.sources, batch.targets, batch.lines, batch.weights, way(shape == "asym"))
    if shape != "bip":
        return Draft(left.labels(), edges)
    ids, modes = two_mode_nodes(left.labels(), right.labels(), context)
    return Draft(ids, edges, columns=modes)


def _lower_node_first(batch: _Batch) -> _Batch:
    """So that `1 2` and `2 1` are two listings of an edge, and not its two directions."""
    lower, higher = np.minimum(batch.sources, batch.targets), np.maximum(batch.sources, batch.targets)
    return batch._replace(sources=lower, targets=higher)


def _counting_repeats(batches: list[_Batch]) -> list[_Batch]:
    """A row without a number stands for one edge of a multigraph."""
    if not all(batch.weights is None or np.isnan(batch.weights).all() for batch in batches):
        return batches
    pairs = np.sort(np.concatenate([batch.pairs for batch in batches]))
    has_repeats = (pairs[1:] == pairs[:-1]).any()
    return [batch._replace(weights=np.ones(len(batch.lines)) if has_repeats else None) for batch in batches]


def _present_at_the_end(batches: list[_Batch], context: Context) -> _Batch:
    """Each row adds its edge, or with -1 removes it. The latest row of a pair decides."""
    events = _Batch(*map(np.concatenate, zip(*batches, strict=True)))
    pairs, signs, times = events.pairs, np.asarray(events.weights), np.nan_to_num(np.asarray(events.times))
    order = np.lexsort((times, pairs))
    latest = order[np.append(pairs[order][1:] != pairs[order][:-1], True)]
    kept = np.sort(latest[~(signs[latest] < 0)])
    removed = counted(len(latest) - len(kept), "removed edge")
    context.note(f"The network changes over time, and was read as it stands at the end, without {removed}.")
    return _Batch(events.sources[kept], events.targets[kept], events.lines[kept], None, None)
