"""How the leaders' estimates are recorded as walkers add up, so that the ranking can be replayed."""

from collections.abc import Iterable, Mapping

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.engine.leaders import LEADERS, top_nodes
from sampler_core.results.parts import History

# Who will lead is known only at the end, so about this many of the highest are noted at each checkpoint.
_MOST_NOTED = 5_000
_MOST_SAMPLED = 5_000
_NOTE = np.dtype([("checkpoint", np.int32), ("node", np.int32), ("value", np.float64)])


class HistoryRecorder:
    def __init__(self) -> None:
        self._notes: list[Array] = []
        self._floors: list[float] = []

    def note(self, counts: Floats, worth: float) -> None:
        """The estimates at the next checkpoint are `counts * worth`."""
        sample = np.sort(counts[:: len(counts) // _MOST_SAMPLED + 1])
        floor = sample[-1 - len(sample) * _MOST_NOTED // len(counts)] if len(counts) > _MOST_NOTED else 0.0
        nodes = np.flatnonzero(counts > floor)
        notes = np.empty(len(nodes), _NOTE)
        notes["checkpoint"], notes["node"], notes["value"] = len(self._notes), nodes, counts[nodes] * worth
        self._notes.append(notes)
        self._floors.append(floor)

    def facts(self) -> dict[str, Array]:
        """For a tally."""
        if not self._notes:
            return {}
        notes = np.concatenate(self._notes)
        return {f"noted_{field}": notes[field].copy() for field in _NOTE.fields or ()} | {
            "floors": np.array(self._floors)
        }


def noted_values(facts: Mapping[str, Array], nodes: Array) -> Floats:
    """A row for each checkpoint, with a value for each of the ascending `nodes`: NaN if it was too low to be noted."""
    values = np.where(facts["floors"] > 0, np.nan, 0.0)[:, None].repeat(len(nodes), axis=1)
    wanted = np.isin(facts["noted_node"], nodes)
    places = np.searchsorted(nodes, facts["noted_node"][wanted])
    values[facts["noted_checkpoint"][wanted], places] = facts["noted_value"][wanted]
    return values


def leading_nodes(columns: Iterable[Floats]) -> Array:
    """The nodes at the top of any of these columns, ascending. Twice the leaders, since a page may leave some out."""
    return np.unique(np.concatenate([top_nodes(np.nan_to_num(column, nan=-np.inf), 2 * LEADERS) for column in columns]))


def ending_in_result(history: History, column: Floats, walkers: float, last_tick: float) -> History:
    """With the result itself, from all its `walkers`, as the checkpoint at the clock's end."""
    earlier = (history.ticks < last_tick) & (history.walkers < walkers)
    return History(
        nodes=history.nodes,
        ticks=np.append(history.ticks[earlier], last_tick),
        walkers=np.append(history.walkers[earlier], walkers),
        shares=np.append(history.shares[earlier], 1.0),
        values=np.vstack((history.values[earlier], column[history.nodes])),
    )
