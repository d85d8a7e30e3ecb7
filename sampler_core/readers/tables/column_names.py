"""What the names of columns and attributes mean."""

import re
from collections.abc import Iterable, Sequence

from sampler_core.errors import InputError
from sampler_core.wording import listed, quoted

_SURE_PAIRS = (
    *("source target", "from to", "src dst", "src dest", "src tgt", "src trg", "src target", "source destination"),
    *("source dest", "origin destination", "origin dest", "sender receiver", "sender recipient", "startid endid"),
)
# These also name nodes, or columns that are not ends.
_LIKELY_PAIRS = (
    *("start end", "parent child", "ego alter", "citing cited", "follower followee", "follower followed", "u v", "i j"),
    *("regulator target", "tf target", "bait prey", "subject object", "head tail", "source sink", "row col"),
    *("caller callee", "von nach", "quelle ziel", "source cible", "origen destino", "origem destino"),
    *("absender empfänger", "de para", "van naar", "origine destination", "origine destinazione", "départ arrivée"),
    *("från till", "fra til", "źródło cel", "kaynak hedef", "источник цель", "откуда куда", "follower following"),
    *("源 目标", "起点 终点", "源节点 目标节点", "始点 終点", "출발 도착"),
)
_NODE_WORDS = "node|vertex|id|nodeid|protein|gene|user|actor|author|person|interactor|name|item|word|col|column|var"
_WEIGHT_NAMES = ("weight", "weights", "edgeweight", "combinedscore", "value", "score", "count", "strength")
INDEX_NAMES = ("", "unnamed0", "index", "id", "edgeid", "edge", "row", "no", "nr", "suid")
_TIME = re.compile(r"\b(time|timestamp|ts|date|datetime|year|month|day|created|updated|since)\b")
_NO_WEIGHT = re.compile(r"\b(id|suid|key|index|t|start|end|type|kind|class|label|layer|group|pubmed|pmid)\b|^(is|has) ")


def words(name: str) -> list[str]:
    """`FromNodeId` and `from_node_id` give the same words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d_])(?=\d)", " ", name[:100])
    return re.findall(r"[^\W_]+", spaced.lower())


def plain(name: str) -> str:
    return "".join(words(name))


def find_ends(names: Sequence[str], *, sure: bool = False) -> tuple[int, int] | None:
    """The columns of source and target. With `sure`, only by names that would hardly be those of nodes."""
    split = [words(name) for name in names[:200]]
    joined = ["".join(parts) for parts in split]
    pairs = [pair.split() for pair in _SURE_PAIRS]
    for source, target in pairs:
        if source in joined and target in joined:
            return joined.index(source), joined.index(target)
    for source, target in pairs:  # source_id and target_id
        if found := _differing_by(split, source, target):
            return found
    for first, second in (("1", "2"), ("a", "b")):
        found = _differing_by(split, first, second)
        if found and re.fullmatch(f"({_NODE_WORDS})+[1a]({_NODE_WORDS})*", joined[found[0]]):
            return found
    if sure:
        return None
    for source, target in map(str.split, _LIKELY_PAIRS):
        # `a, b, start, end` is an edge with its times.
        if source in joined[:2] and target in joined[:3]:
            return joined.index(source), joined.index(target)
        if (found := _differing_by(split[:2], source, target)) and not is_time(names[0]):
            return found
    for first, second in (("1", "2"), ("a", "b")):
        found = _differing_by(split, first, second)
        if found and not split[found[0]][0].isdigit() and found[0] < 2 and not heads_neighbours(names):
            return found
    return None


def heads_neighbours(names: Sequence[str]) -> bool:
    """`name, friend1, friend2, friend3` is a node and its neighbours, and not an index and an edge."""
    if len(names) < 4 or plain(names[0]) in INDEX_NAMES:
        return False
    stem = plain(names[1]).removesuffix("1")
    return stem.isalpha() and all(plain(name) == f"{stem}{number}" for number, name in enumerate(names[1:200], 1))


def _differing_by(split: list[list[str]], first: str, second: str) -> tuple[int, int] | None:
    for column, parts in enumerate(split):
        if len(parts) > 1 and first in parts:
            at = len(parts) - 1 - parts[::-1].index(first)
            partner = [*parts[:at], second, *parts[at + 1 :]]
            if partner in split:
                return column, split.index(partner)
    return None


def weight_rank(name: str) -> int | None:
    """How surely a name means a weight, 0 being surest, or None."""
    if plain(name) in _WEIGHT_NAMES:
        return _WEIGHT_NAMES.index(plain(name))
    return len(_WEIGHT_NAMES) if words(name)[:1] == ["weight"] and "(" in name else None


def find_weights(names: Iterable[str]) -> list[str]:
    """The names that mean a weight, surest first."""
    return sorted((name for name in names if weight_rank(name) is not None), key=lambda name: weight_rank(name) or 0)


def is_time(name: str) -> bool:
    return bool(_TIME.search(" ".join(words(name))))


def rules_out_weight(name: str) -> bool:
    return is_time(name) or bool(_NO_WEIGHT.search(" ".join(words(name))))


def counts_rows(cells: list[str]) -> bool:
    """Whether a column is 0, 1, 2, … or 1, 2, 3, …"""
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def counts_columns(cells: list[str]) -> bool:
    """Whether a row is 0, 1, 2, …, which is the header that pandas gives to columns without names."""
    return cells[0] == "0" and counts_rows(cells)


def find_named(wanted: str, names: Sequence[str], option: str, noun: str) -> int:
    """The position that a user means by a name, in any case, or by a number from 1."""
    folded = [name.casefold() for name in names]
    if wanted in names:
        return names.index(wanted)
    if wanted.strip().casefold() in folded:
        return folded.index(wanted.strip().casefold())
    if re.fullmatch(r"[0-9]{1,6}", wanted) and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    raise no_such(noun, wanted, names, option)


def no_such(noun: str, wanted: str, names: Sequence[str], option: str) -> InputError:
    offer = f"Set {option} to {listed(map(quoted, names), most=12, joiner='or')}." if names else "The file has none."
    return InputError(f"There is no {noun} {quoted(wanted)}. {offer}", parameter=option)
