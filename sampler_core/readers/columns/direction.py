"""What a table says of the direction of its edges: in a column, in its header, or by the kind of its nodes."""

import re
from collections.abc import Sequence

from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.tables.cell_forms import ADDRESSES
from sampler_core.readers.tables.column_names import lead_one_way, plain, words

ARROWS = {"->": True, "-->": True, "→": True, "=>": True, "--": False, "<->": False, "-": False}
_SWITCHES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
# Gephi writes "Directed" and "Undirected" in the language of its menus.
_DIRECTED = re.compile(
    r"(?P<negated>(?:un|non|not|no|não|nao|nicht|on|ne|nie|не|غير)[ -]?)?"
    r"(?:directed|orient(?:é|ée|e|at[oa]|ad[oa]|at|ovan[ýáé])|dirig(?:é|ée|id[oa]|it)|diretto|direcionad[oa]|gerichtet|gericht|"
    r"skierowan[aey]|řízen[ýáé]|(?:ориентированн|направленн|орієнтован)\w+|موجه\w?)"
    r"|(?P<two_way>mutual|[无無]向的?|무방향\w*|yönsüz|irányítatlan)|有向的?|방향성?|yönlü|irányított"
)
_TYPE_TITLES = ("type", "edgetype", "direction")


def direction_column(columns: Sequence[Sample]) -> Sample | None:
    for column in columns:
        found, title = {cell.lower() for cell in set(column.cells) if cell}, plain(column.title)
        if not found:
            continue
        stated = {word for word in found if _DIRECTED.fullmatch(word)}
        if stated - {"mutual"} and (title in _TYPE_TITLES or (stated == found and len(columns) > 2)):
            return column
        if title in ("directed", "isdirected") and found <= set(_SWITCHES):
            return column
        if column.at == 1 and len(columns) > 2 and found <= set(ARROWS):
            return column
    return None


def is_directed(word: str, column: Sample) -> bool | None:
    """What a cell of the direction column says."""
    if match := _DIRECTED.fullmatch(word.lower()):
        return not (match["negated"] or match["two_way"])
    if plain(column.title) in ("directed", "isdirected"):
        return _SWITCHES.get(word.lower())
    return None if plain(column.title) in _TYPE_TITLES and word == "-" else ARROWS.get(word)


def stated_by_header(source: Sample, target: Sample, columns: Sequence[Sample]) -> tuple[bool, str] | None:
    """A direction that holds whichever pairs are listed both ways, and the words that say why."""
    if lead_one_way(source.title, target.title) or lead_one_way(target.title, source.title):
        return True, f"edges from {source.called} to {target.called} lead one way"
    is_mitab = any(column.values and column.values[0].startswith("psi-mi:") for column in columns)
    are_twins = all({"interactor", "protein"} & set(words(end.title)) for end in (source, target))
    if is_mitab or (are_twins and set(words(source.title)) - set(words(target.title)) <= {"a", "1"}):
        return False, "protein interactions have no direction"
    return None


def suggested_by_nodes(source: Sample, target: Sample) -> tuple[bool, str] | None:
    """Links between pages, and mail with a sender, lead one way even if none is answered."""
    are_mail = plain(source.title) == "from"
    if source.form in ADDRESSES and source.form == target.form and (are_mail or source.form is ADDRESSES[0]):
        return True, f"the nodes are {source.form}"
    return None
