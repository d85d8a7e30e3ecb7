"""Kernels that cut text into rows and cells."""

import numpy as np

from sampler_core.arrays import Bools, Bytes, Indices, Longs
from sampler_core.compiled import compiled_in_place, inline

# What a row's flags say of it.
MARKED = 1  # starts with # or %, so it may be a comment
GAPPED = 2  # has an empty cell before its last full one
STRAY_QUOTE = 4
SEVERAL_LINES = 8
REMARK = 16  # among cells split by spaces, a lone # after the second one starts a remark

_TAB, _LINE_END, _SPACE, _QUOTE, _HASH, _PERCENT, _BACKSLASH = b'\t\n "#%\\'
_OPEN_BRACE, _CLOSE_BRACE, _OPEN_ROUND, _CLOSE_ROUND, _COMMA, _APOSTROPHE = b"{}(),'"
_NOT_QUOTED, _UNFINISHED = -1, -2
_LONGEST_TUPLE = 200


@compiled_in_place
def split_rows(
    data: Bytes,
    size: int,
    separator: int,
    line: int,
    starts: Indices,
    ends: Indices,
    firsts: Indices,
    widths: Indices,
    flags: Bytes,
    lines: Longs,
) -> tuple[int, int, int, int]:
    """Cut `data[:size]`, which ends with a line end. A space as separator means any run of spaces and tabs.

    Cells are trimmed, and unquoted in place. Cell 0 is empty. A row's width runs to its last full cell, and rows with
    none are left out. Stops before a row whose quotation is still open at the end.

    Gives the number of rows and of cells, the bytes used and the next line's number.
    """
    other = _TAB if separator == _SPACE else separator
    starts[0] = ends[0] = 0
    position, rows, cells = 0, 0, 1
    while position < size:
        row_start, first, width, flag, inner_lines = position, cells, 0, 0, 0
        while True:
            position = _after_blanks(data, position, separator)
            start = end = position
            byte = _at(data, position)
            if cells == first and (byte in (_HASH, _PERCENT)):
                flag |= MARKED
            closing = _NOT_QUOTED
            if byte == _QUOTE:
                closing, escape = _find_quotation(data, position, size, separator, flag & MARKED)
                if closing == _UNFINISHED:
                    return rows, first, row_start, line
                if closing == _NOT_QUOTED:
                    flag |= 0 if flag & MARKED else STRAY_QUOTE
                else:
                    start = position + 1
                    end, crossed = _unquote(data, start, closing, escape)
                    inner_lines += crossed
                    position = closing + 1 if separator == _SPACE else _after_blanks(data, closing + 1, separator)
            elif (byte == _OPEN_BRACE and cells - first == 2) or (byte == _OPEN_ROUND and separator == _SPACE):
                position = _after_brackets(data, position)
            elif byte == _HASH and separator == _SPACE and cells - first > 1 and not flag & MARKED:
                start = position = _after_remark(data, position)
                flag |= REMARK if data[position] == _LINE_END else 0
            if closing == _NOT_QUOTED:
                byte = _at(data, position)
                while byte != separator and byte != other and byte != _LINE_END:
                    position += 1
                    byte = _at(data, position)
                end = position
            if start < end and not (_is_plain(_at(data, start)) and _is_plain(_at(data, end - 1))):
                start, end = _trimmed(data, start, end)
            starts[np.uint64(cells)], ends[np.uint64(cells)] = start, end
            cells += 1
            if start < end:
                flag |= GAPPED if width < cells - first - 1 else 0
                width = cells - first
            position += 1
            if _at(data, position - 1) == _LINE_END:
                break
        if width:
            firsts[rows], widths[rows], lines[rows] = first, width, line
            flags[rows] = flag | (SEVERAL_LINES if inner_lines else 0)
            rows += 1
        else:
            cells = first
        line += 1 + inner_lines
    return rows, cells, position, line


@compiled_in_place
def match_cells(data: Bytes, starts: Indices, ends: Indices, chosen: Indices, wanted: Bytes, found: Bools) -> None:
    for item in range(len(chosen)):
        start, end = starts[np.uint64(chosen[item])], ends[np.uint64(chosen[item])]
        same = 0
        while same < len(wanted) and start + same < end and _at(data, start + same) == wanted[same]:
            same += 1
        found[item] = same == len(wanted) and start + same == end


@compiled_in_place
def trim_cells(data: Bytes, starts: Indices, ends: Indices) -> None:
    for cell in range(len(starts)):
        start, end = int(starts[cell]), int(ends[cell])
        if start < end and not (_is_plain(_at(data, start)) and _is_plain(_at(data, end - 1))):
            starts[cell], ends[cell] = _trimmed(data, start, end)


@inline
def _at(data: Bytes, position: int) -> int:
    # An unsigned index spares the test for a negative one.
    return data[np.uint64(position)]


@inline
def _is_plain(byte: int) -> bool:
    return _SPACE < byte < 128


@inline
def _after_blanks(data: Bytes, position: int, separator: int) -> int:
    while _at(data, position) == _SPACE or (_at(data, position) == _TAB and separator != _TAB):
        position += 1
    return position


@inline
def _find_quotation(data: Bytes, opening: int, size: int, separator: int, in_comment: int) -> tuple[int, int]:
    """The closing mark and the escape in use: a doubled mark as in CSV, or else a backslash as R writes."""
    for escape in (_QUOTE, _BACKSLASH):
        position = opening + 1
        while position < size and not (in_comment and data[position] == _LINE_END):
            if data[position] == escape and data[position + 1] == _QUOTE and position + 1 < size:
                position += 2
            elif data[position] == _QUOTE:
                after = _after_blanks(data, position + 1, separator)
                if data[after] == separator or data[after] == _LINE_END:
                    return position, escape
                if separator == _SPACE and after > position + 1:
                    return position, escape
                break
            else:
                position += 1
        if position >= size and escape == _QUOTE:
            return _UNFINISHED, escape
    return _NOT_QUOTED, _QUOTE


@inline
def _unquote(data: Bytes, start: int, closing: int, escape: int) -> tuple[int, int]:
    """Gives the cell's new end, and the number of line ends within it."""
    end, position, crossed = start, start, 0
    while position < closing:
        if data[position] == escape and data[position + 1] == _QUOTE:
            position += 1
        crossed += data[position] == _LINE_END
        data[end] = data[position]
        end, position = end + 1, position + 1
    return end, crossed


@inline
def _after_brackets(data: Bytes, opening: int) -> int:
    """networkx writes an edge's attributes as `{…}` and a grid's nodes as `(0, 1)`, separators and all."""
    position = opening
    if data[opening] == _OPEN_BRACE:
        if data[opening + 1] != _APOSTROPHE and data[opening + 1] != _QUOTE:
            return opening
        while data[position] != _LINE_END:
            position += 1
        while data[position - 1] == _SPACE:
            position -= 1
        return position if data[position - 1] == _CLOSE_BRACE else opening
    depth = 0
    while data[position] != _LINE_END and position < opening + _LONGEST_TUPLE:
        depth += int(data[position] == _OPEN_ROUND) - int(data[position] == _CLOSE_ROUND)
        if depth == 0:
            return position
        if data[position] == _SPACE and data[position - 1] != _COMMA:
            break
        position += 1
    return opening


@inline
def _after_remark(data: Bytes, position: int) -> int:
    if data[position + 1] == _SPACE:
        while data[position] != _LINE_END:
            position += 1
    return position


@inline
def _trimmed(data: Bytes, start: int, end: int) -> tuple[int, int]:
    while start < end and _space_length(data, start):
        start += _space_length(data, start)
    while start < end:
        last = end - 1
        while last > start and data[last] & 0xC0 == 0x80:
            last -= 1
        if not _space_length(data, last):
            break
        end = last
    return start, end


@inline
def _space_length(data: Bytes, position: int) -> int:
    """The bytes of the character here if it is one of `SPACES`, and otherwise 0."""
    lead = np.int64(data[position])
    if lead < 128:
        return 1 if lead == _SPACE or 9 <= lead <= 13 else 0
    if lead == 0xC2:
        return 2 if data[position + 1] == 0x85 or data[position + 1] == 0xA0 else 0
    if lead & 0xF0 != 0xE0:
        return 0
    code = (lead & 15) << 12 | (np.int64(data[position + 1]) & 63) << 6 | np.int64(data[position + 2]) & 63
    return 3 if 0x2000 <= code <= 0x200B or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000, 0xFEFF) else 0
