"""What the names of columns and attributes mean."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sampler_core.errors import InputError
from sampler_core.wording import listed, quoted

_SURE_PAIRS = (
    *("source target", "from to", "src dst", "src dest", "src tgt", "src trg", "src target", "source destination"),
    *("source dest", "origin destination", "origin dest", "sender receiver", "sender recipient", "startid endid"),
)
# An edge between these leads one way by its nature.
_ONE_WAY_PAIRS = (
    *("citing cited", "follower followee", "follower followed", "follower following", "caller callee", "payer payee"),
    *("sender receiver", "sender recipient", "absender empfänger", "regulator target", "tf target", "referring target"),
    *(
        "exporter importer",
        "lender borrower",
        "retweeter retweeted",
        "citer cited",
        "citing reference",
        "linking target",
    ),
)
# These also name nodes, or columns that are not ends.
_LIKELY_PAIRS = (
    *_ONE_WAY_PAIRS,
    *("start end", "parent child", "ego alter", "u v", "i j", "bait prey", "subject object", "head tail", "row col"),
    *("source sink", "home away", "winner loser", "seller buyer", "reporter partner", "predator prey", "orig dest"),
    *("von nach", "quelle ziel", "source cible", "origen destino", "origem destino", "fuente destino", "fonte alvo"),
    *("de para", "van naar", "bron doel", "origine destination", "origine destinazione", "départ arrivée"),
    *("från till", "fra til", "źródło cel", "zdroj cíl", "kaynak hedef", "источник цель", "откуда куда"),
    *("源 目标", "起点 终点", "源节点 目标节点", "始点 終点", "ソース ターゲット", "출발 도착"),
)
_TWINS = ("1 2", "a b", "one two", "first second", "left right", "x y")
_SOURCE_WORDS, _TARGET_WORDS = ({pair.split()[side] for pair in _SURE_PAIRS + _ONE_WAY_PAIRS} for side in (0, 1))
_NODE_WORDS = "node|vertex|id|nodeid|protein|gene|user|actor|author|person|interactor|name|item|word|col|column|var"
# What nodes can be. The words of one line can stand for the same nodes.
_KINDS = (
    "user person customer client member author actor student employee manager player reviewer rater viewer voter "
    "patient teacher director friend follower owner account character visitor reader listener",
    "item product movie film book isbn asin song track anime game recipe joke video show",
    "paper article publication reference work pmid doi",
    "gene protein",
    "drug compound chemical",
    "page url domain site",
    "business restaurant hotel company venue shop store",
    "city country airport station stop place",
    "order basket invoice",
    "project repo repository",
    "group club team community board",
    "tag keyword hashtag topic word term",
    *("artist", "disease", "course", "event", "post", "playlist", "ingredient", "skill", "pathway"),
)
_KIND_OF = {word: kind for kind, line in enumerate(_KINDS) for word in line.split()}
_SURE_WEIGHTS = ("weight", "weights", "edgeweight", "poids", "gewicht", "peso", "waga", "вес", "权重", "重み")
_WEIGHT_NAMES = (*_SURE_WEIGHTS, "combinedscore", "value", "score", "count", "strength")
_MEASURES = r"(\w{2,} )*(value|volume|weight)|wt?|amount|cnt|total|freq|frequency|flow|quantity|rating|similarity"
_SUPERIORS = r"\b(parent|manager|mgr|supervisor|boss|reports ?to|referrer|referred by|reply to)\b"
INDEX_NAMES = ("", "unnamed0", "index", "id", "edgeid", "edge", "row", "no", "nr", "suid")
# What else a column can hold, by a word of its name. The first that fits counts.
_TOPICS = {
    "times": "time|timestamp|ts|t|date|datetime|year|month|day|created|updated|since|at$|seen|datum|fecha",
    "codes": "type|kind|class|category|label|layer|group|status|sign|flag|line|route|mode|zone|colou?r|genre|port|"
    "sequence|relation|relationship|predicate|interaction$|pubmed|taxid|organism|lat|lon|lng|latitude|longitude|^is|^has",
    "amounts": "w|wt|n|num|nb|weights?|value|score|count|cnt|strength|amount|total|sum|freq|frequency|rating|distance|"
    "dist|km|length|cost|price|duration|capacity|flow|volume|quantity|qty|similarity|correlation|probability|"
    "confidence|number of|anzahl|nombre de",
    "ids": "id|ids|suid|key|index|code|no|nr|number|pmid|zip|start|end",
}


class Pairing(NamedTuple):
    """Two columns whose names mark them as source and target."""

    source: int
    target: int
    # Whether the names would hardly be those of nodes, or of other columns.
    sure: bool
    # Whether they are the two words alone, and not `source_id` and `target_id`.
    bare: bool


def words(name: str) -> list[str]:
    """`FromNodeId` and `from_node_id` give the same words. Neo4j's types and id spaces are left out."""
    name = re.sub(r"^.*:((START|END)_ID).*|:(?i:int|long|float|double|string)$", r"\1", name[:100])
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d_])(?=\d)", " ", name)
    return re.findall(r"[^\W_]+", spaced.lower())


def plain(name: str) -> str:
    return "".join(words(name))


def pairings(names: Sequence[str], *, only_sure: bool = False) -> Iterator[Pairing]:
    """The surest come first."""
    split = [words(name) for name in names[:200]]
    joined = ["".join(parts) for parts in split]
    for sure, pairs in ((True, _SURE_PAIRS), (False, _LIKELY_PAIRS))[: 1 if only_sure else 2]:
        for source, target in map(str.split, pairs):
            if source in joined and target in joined:
                yield Pairing(joined.index(source), joined.index(target), sure, bare=True)
        for source, target in map(str.split, pairs):
            yield from (Pairing(*ends, sure, bare=False) for ends in _differing_by(split, source, target))
        for first, second in map(str.split, _TWINS[:2] if sure else _TWINS):
            for ends in _differing_by(split, first, second):
                are_nodes = re.fullmatch(f"({_NODE_WORDS})+[1a]({_NODE_WORDS})*", joined[ends[0]])
                if bool(are_nodes) == sure and not split[ends[0]][0].isdigit():
                    yield Pairing(*ends, sure, bare=False)


def find_ends(names: Sequence[str], *, sure: bool = False) -> tuple[int, int] | None:
    """Source and target by their names alone, to tell a header from data. Unsure names must come first."""
    for source, target, is_sure, _ in pairings(names, only_sure=sure):
        # `a, b, start, end` is an edge with its times.
        if is_sure or (source < 2 and topic(names[source]) != "times" and not heads_neighbours(names)):
            return source, target
    return None


def leaning(name: str) -> int:
    """-1 if a word of the name suggests a source, 1 if a target, and otherwise 0."""
    parts = words(name)
    return (not _TARGET_WORDS.isdisjoint(parts)) - (not _SOURCE_WORDS.isdisjoint(parts))


def lead_one_way(source: str, target: str) -> bool:
    """Whether these names of the ends state a direction, as `citing` and `cited` or a graph database's do."""
    pairs = map(str.split, _ONE_WAY_PAIRS)
    return bool(re.search(r":START_ID|^[_~](start|from)(:id)?$", source)) or any(
        first in words(source) and second in words(target) for first, second in pairs
    )


def names_a_superior(name: str) -> bool:
    """Whether a column such as `parent_id` may hold the id of another row."""
    return bool(re.search(_SUPERIORS, " ".join(words(name))))


def kind_of_node(name: str) -> int | None:
    """A number that is the same for `userId` and `customer`, and another for `movie_id`."""
    stems = (stem for word in reversed(words(name)) for stem in (word, word.removesuffix("id"), word.removesuffix("s")))
    return next((_KIND_OF[stem] for stem in stems if stem in _KIND_OF), None)


def kind_name(name: str) -> str:
    """`user` for `userId`, and for Neo4j's `:START_ID(User)`."""
    stem = " ".join(word for word in words(name) if word != "id")
    return id_space(name).lower() or (stem.removesuffix("id") if stem.removesuffix("id") in _KIND_OF else stem)


def id_space(name: str) -> str:
    found = re.search(r":(?:START_|END_)?ID\((.+)\)", name)
    return found[1] if found else ""


def topic(name: str) -> str | None:
    """What a name says that its column holds: times, codes, amounts or ids."""
    spaced = " ".join(words(name))
    return next((found for found, pattern in _TOPICS.items() if re.search(rf"\b({pattern})\b", spaced)), None)


def is_column_word(name: str) -> bool:
    """Whether a cell reads like the name of a column."""
    parts = words(name)
    if not 0 < len(parts) < 5 or len(name) < 2 or any(map(str.isdigit, parts)):
        return False
    last = parts[-1]
    return kind_of_node(last) is not None or bool(topic(last) or leaning(last) or re.fullmatch(_NODE_WORDS, last))


def are_column_words(cells: Sequence[str]) -> bool:
    """Whether most of a row's cells do."""
    return 3 * sum(map(is_column_word, cells[:50])) > 2 * len(cells[:50])


def heads_neighbours(names: Sequence[str]) -> bool:
    """`name, friend1, friend2, friend3` is a node and its neighbours, and not an index and an edge."""
    if len(names) < 4 or plain(names[0]) in INDEX_NAMES:
        return False
    stem = plain(names[1]).removesuffix("1")
    return stem.isalpha() and all(plain(name) == f"{stem}{number}" for number, name in enumerate(names[1:200], 1))


def _differing_by(split: list[list[str]], first: str, second: str) -> Iterator[tuple[int, int]]:
    for column, parts in enumerate(split):
        if len(parts) > 1 and first in parts:
            at = len(parts) - 1 - parts[::-1].index(first)
            partner = [*parts[:at], second, *parts[at + 1 :]]
            if partner in split:
                yield column, split.index(partner)


def weight_rank(name: str) -> int | None:
    """How surely a name means a weight, 0 being surest, or None."""
    if plain(name) in _WEIGHT_NAMES:
        return _WEIGHT_NAMES.index(plain(name))
    return len(_WEIGHT_NAMES) if words(name)[:1] == ["weight"] and "(" in name else None


def find_weights(names: Iterable[str]) -> list[str]:
    """The names that mean a weight, surest first."""
    return sorted((name for name in names if weight_rank(name) is not None), key=lambda name: weight_rank(name) or 0)


def measures_ties(name: str) -> bool:
    """Whether more of it makes a stronger tie, as with `amount` or `Trade Value (US$)` but not `km` or `p value`."""
    return bool(re.fullmatch(_MEASURES, " ".join(words(name.partition("(")[0]))))


def is_sure_weight(name: str) -> bool:
    return plain(name) in _SURE_WEIGHTS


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
