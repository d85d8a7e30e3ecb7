"""Whether two columns of numbers name two kinds of node, so that user 1 is not film 1."""

import numpy as np

from sampler_core.arrays import Bools, Indices
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.build.two_mode import two_mode_nodes
from sampler_core.readers.columns.evidence import TELLING_LOOPS
from sampler_core.readers.columns.roles import Roles
from sampler_core.readers.context import Context
from sampler_core.readers.tables.cell_forms import Form
from sampler_core.readers.tables.column_names import id_space, kind_name, kind_of_node, leaning, pairings, topic, words

_RELATIONS = frozenset(
    ["parent", "child", "neighbor", "neighbour", "other", "next", "ref", "related", "node", "a", "b"]
)
# What the names say for two kinds: nothing, a little, or enough by themselves.
_SILENT, _PERHAPS, _SURELY = 0, 1, 3


def keep_kinds_apart(draft: Draft, roles: Roles, context: Context) -> None:
    """Where the ends are two kinds of node, give each kind its own nodes."""
    source, target, wanted = roles.source, roles.target, context.given("two_mode")
    if wanted is None and not source.form is target.form is Form.WHOLE:
        return
    if context.settle("two_mode", _are_two_kinds(draft, roles, context) if wanted is None else wanted):
        kinds = [kind_name(source.title) or "source", kind_name(target.title) or "target"]
        names, first = [], 0
        for ends in draft.edges.ends():
            used = _used(ends, len(draft.ids))
            ends[:] = (np.cumsum(used) - 1 + first)[ends]
            names.append(draft.ids.take(np.flatnonzero(used).tolist()))
            first += len(names[-1])
        context.note(
            f"{source.called[0].upper()}{source.called[1:]} and {target.called} were read as different kinds of node."
        )
        draft.ids, draft.columns = two_mode_nodes(
            names[0], names[1], context, kinds if kinds[0] != kinds[1] else ["source", "target"]
        )


def _are_two_kinds(draft: Draft, roles: Roles, context: Context) -> bool:
    source, target = roles.source, roles.target
    by_names = _by_names(source.title, target.title)
    if by_names is None:
        return False
    by_names = by_names or _PERHAPS * _are_ratings(roles)
    sources, targets = draft.edges.ends()
    loops = np.count_nonzero(sources == targets)
    if by_names == _SILENT and not loops:
        return False
    used = [_used(ends, len(draft.ids)) for ends in (sources, targets)]
    if not (used[0] & used[1]).any():
        return False
    fewer, more = sorted(used, key=np.count_nonzero)
    are_numbered_apart = more.sum() >= 1.25 * fewer.sum() and _counts_up(draft.ids.take(np.flatnonzero(fewer).tolist()))
    if by_names == _SILENT and not are_numbered_apart:
        return False
    # Between two kinds, equal numbers meet by chance. Within one kind, a node is linked to itself never or often.
    leaving, arriving = (np.bincount(ends, minlength=len(draft.ids)) for ends in (sources, targets))
    by_chance = float(leaving @ arriving.astype(np.float64)) / len(sources)
    is_unlike_chance = loops > 3 * by_chance + 3 or (by_chance >= TELLING_LOOPS and loops < by_chance / 4)
    are_same_nodes = (used[0] & used[1]).sum() > 0.8 * more.sum() >= 10
    points = by_names + (-2 if is_unlike_chance else 2 * (are_numbered_apart and loops > 0) - are_same_nodes)
    are_two = bool(points >= _SURELY or by_names == _SURELY)
    both = f"{source.called} and {target.called}"
    if are_two and (by_names < _SURELY or is_unlike_chance):
        context.doubt(
            f"The numbers in {both} were read as two kinds of node, such as users and films. If equal numbers are the "
            "same node, turn two_mode off.",
            {"two_mode": False},
        )
    elif not are_two and points >= _PERHAPS:
        context.doubt(
            f"Equal numbers in {both} were read as the same node, but the columns may be two kinds of node, such as "
            "users and films. If so, turn two_mode on.",
            {"two_mode": True},
        )
    return are_two


def _are_ratings(roles: Roles) -> bool:
    """Whether marks on a short scale, each with its time, join numbers of one range to those of a wider one."""
    if not (roles.weight and roles.weight.is_code and len(roles.weight.counts) > 2):
        return False
    narrower, wider = sorted(max(end.integers, default=0) for end in (roles.source, roles.target))
    return wider > 1.5 * narrower and any(column.is_clock for column in roles.columns[roles.weight.at + 1 :])


def _by_names(source: str, target: str) -> int | None:
    """None if the names show that both columns hold the same kind."""
    titles = source, target
    if all(map(id_space, titles)):
        return _SURELY if id_space(source) != id_space(target) else None
    kinds = [kind_of_node(title) for title in titles]
    if None not in kinds and kinds[0] != kinds[1]:
        return _SURELY
    stems = [set(words(title)) - {"id"} for title in titles]
    is_related = not _RELATIONS.isdisjoint(stems[0] | stems[1]) or any(map(leaning, titles)) or stems[0] & stems[1]
    if is_related or any(pairings(titles)) or None not in kinds:
        return None
    are_ids = all(stems) and all(
        kind is not None or topic(title) == "ids" for kind, title in zip(kinds, titles, strict=True)
    )
    return _PERHAPS if are_ids else _SILENT


def _used(ends: Indices, node_count: int) -> Bools:
    used = np.zeros(node_count, np.bool_)
    used[ends] = True
    return used


def _counts_up(ids: list[str]) -> bool:
    """Whether these are nearly all the numbers from 0 or 1 up to some end."""
    return all(id_.isdecimal() and len(id_) < 12 and int(id_) <= 1.1 * len(ids) for id_ in ids)
