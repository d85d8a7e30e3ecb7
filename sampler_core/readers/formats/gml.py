"""GML, as networkx, igraph, Gephi, yEd and Newman's collection write it."""

import html
import re
from collections.abc import Iterator
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.network import Network
from sampler_core.wording import quoted

# A string, perhaps still open; a comment; a bracket; a line end; a word.
_TOKEN = re.compile(r'"(?>(?:[^"\\]++|\\"(?![ \t]*[\n\]])|\\)*)"?|#.*|[\[\]\n]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,32};")
_KEY = re.compile(r"[^\W\d][\w.:-]*")
_DEEPEST = 100
_Record = dict[str, Any]


def read(text: Text, context: Context) -> Draft:
    network, graphs = Network(context), 0
    directed, drawn = False, False
    for path, record, line in _records(text, context):
        if path == ["graph"]:
            graphs += 1
            if graphs == 1:
                directed = str(record.get("directed", 0)).lower() in ("1", "true")
            else:
                context.tally("Read the first graph only, and left out {}.", "later graph", [line])
        elif graphs == 0 and path == ["graph", "node"]:
            drawn = drawn or "LabelGraphics.text" in record
            network.add_node(record.pop("id", None), _node_attributes(record), line)
        elif graphs == 0 and path == ["graph", "edge"]:
            source, target, own = (record.pop(key, None) for key in ("source", "target", "directed"))
            attributes = {key: value for key, value in record.items() if "." not in key and key not in ("id", "key")}
            network.add_edge(source, target, attributes, None if own is None else own == 1, line)
    if not graphs:
        raise InputError("The file is not GML: it has no graph [ … ].", parameter="format")
    return network.draft(directed, y_downwards=drawn)


def _node_attributes(record: _Record) -> _Record:
    """Of what says how to draw a node, only its place and text are kept."""
    kept = {key: value for key, value in record.items() if not key.startswith(("graphics.", "LabelGraphics."))}
    for name, key in (("x", "graphics.x"), ("y", "graphics.y"), ("label", "LabelGraphics.text")):
        if key in record:
            kept.setdefault(name, record[key])
    if isinstance(place := kept.get("pos"), list) and len(place) in (2, 3):
        kept |= dict(zip("xyz", kept.pop("pos"), strict=False))
    return {key: ", ".join(map(str, value)) if isinstance(value, list) else value for key, value in kept.items()}


def _records(text: Text, context: Context) -> Iterator[tuple[list[str], _Record, int]]:
    """Each list of the top two levels, as it closes. Deeper lists become keys such as `graphics.x`."""
    path: list[str] = []
    records: list[tuple[_Record, int]] = [({}, 0)]
    key = None
    for token, line in _tokens(text, context):
        if key is None and token == "]" and path:
            if len(path) <= 2:
                yield path, *records.pop()
            path.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise InputError(f"The GML is broken on line {line}: {quoted(token)} stands where a key should.")
            key = token
        elif token == "[":
            path.append(key.lower() if len(path) < 2 else key)
            if len(path) > _DEEPEST:
                raise InputError(f"The GML on line {line} is nested deeper than the limit of {_DEEPEST} levels.")
            if len(path) <= 2:
                records.append(({}, line))
            key = None
        elif token == "]":
            raise InputError(f"The GML is broken on line {line}: {quoted(key)} has no value.")
        else:
            _store(records[-1][0], ".".join((*path[2:], key)) if len(path) > 2 else key, token)
            key = None
    if path or key:
        raise InputError("The GML ends early: a bracket is never closed. Fetch or export it again.")


def _store(record: _Record, key: str, token: str) -> None:
    """A key that repeats makes a list."""
    value = token if key in ("label", "name") and token[0] != '"' else _value(token)
    if key not in record:
        record[key] = value
    elif isinstance(record[key], list):
        record[key].append(value)
    elif record[key] != value or key == "pos":
        if key in ("id", "source", "target"):
            raise InputError(f"The GML gives one {key} as both {quoted(record[key])} and {quoted(value)}.")
        record[key] = [record[key], value]


def _value(token: str) -> str | int | float:
    if token[0] == '"':
        # A bare ampersand is text, so only whole entities are replaced.
        return _ENTITY.sub(lambda entity: _character(entity[0]), token[1:-1].replace('\\"', '"'))
    try:
        return int(token) if token.lstrip("+-").isdigit() else float(token)
    except ValueError:
        return token


def _character(entity: str) -> str:
    number = entity[2:-1]
    if entity[1] == "#" and number.isdecimal() and 0 < int(number) < 0xD800:
        return chr(int(number))
    character = html.unescape(entity)
    return entity if character.endswith(";") and len(character) > 1 else character


def _tokens(text: Text, context: Context) -> Iterator[tuple[str, int]]:
    line, open_string = 1, ""
    for _, piece in text.whole_lines():
        tokens, open_string = _TOKEN.findall(open_string + piece), ""
        if tokens and tokens[-1][0] == '"' and (len(tokens[-1]) == 1 or tokens[-1][-1] != '"'):
            open_string = tokens.pop()
        for token in tokens:
            if token == "\n":
                line += 1
            elif token[0] != "#":
                yield token, line
                line += token.count("\n") if token[0] == '"' else 0
        context.limits.check("line_bytes", len(open_string), line)
    if open_string:
        raise InputError(f"The GML ends early: a quotation mark on line {line} is never closed.")
