"""Placing components side by side."""

import numpy as np

from sampler_core.arrays import Array, Floats, Longs
from sampler_core.compiled import compiled

# Screens are wider than they are high.
_ASPECT = 1.45
_ROW_HEIGHT = 0.75**0.5
_FEWEST_SITES, _SITES_A_DISC = 200_000, 12
# Sites that were too tight for a disc are looked at again only for one that is this much smaller.
_SMALLER = 0.95


def pack_discs(radii: Floats) -> Floats:
    """Centres for discs that must not overlap. The largest is in the middle, and the rest fill an oval around it."""
    order = np.argsort(-radii, kind="stable")
    # The second may have to lie beside the first, and later ones leave gaps.
    reach = max(1.2 * np.sqrt((radii**2).sum()), radii[order[:2]].sum())
    while True:
        sites = max(_FEWEST_SITES, _SITES_A_DISC * len(radii))
        pitch = max(radii.min() / 4, reach * np.sqrt(4 * _ASPECT / sites))
        xs, ys = _honeycomb(reach / pitch)
        outwards = np.argsort(np.hypot(xs / _ASPECT, ys).ravel(), kind="stable")
        chosen = _first_free(xs, ys, outwards, radii[order] / pitch)
        if len(chosen) == len(radii):
            return pitch * np.column_stack((xs.ravel(), ys.ravel()))[chosen[np.argsort(order)]]
        reach *= 1.5


def _honeycomb(reach: float) -> tuple[Array, Array]:
    """Rows of sites that are 1 apart, around the origin."""
    wide, high = int(_ASPECT * reach) + 1, int(reach / _ROW_HEIGHT) + 1
    columns, rows = np.meshgrid(np.arange(-wide, wide + 1.0), np.arange(-high, high + 1.0))
    return columns + rows % 2 / 2, rows * _ROW_HEIGHT


@compiled
def _first_free(xs: Floats, ys: Floats, outwards: Longs, radii: Floats) -> Longs:
    """For each disc in turn, from the largest down, the first site with room. Stops short if there is none."""
    height, width = xs.shape
    chosen, room = np.empty(len(radii), np.int64), np.empty(xs.size)
    room[:] = np.inf
    turn, searched_for = 0, np.inf
    for disc in range(len(radii)):
        if radii[disc] < _SMALLER * searched_for:
            turn, searched_for = 0, radii[disc]
        while turn < len(outwards) and room[outwards[turn]] < radii[disc]:
            turn += 1
        if turn == len(outwards):
            return chosen[:disc]
        chosen[disc] = outwards[turn]
        own_row, own_column = divmod(chosen[disc], width)
        span = int(2 * radii[disc] / _ROW_HEIGHT) + 1  # farther off, every later disc fits
        for row in range(max(0, own_row - span), min(height, own_row + span + 1)):
            for column in range(max(0, own_column - span), min(width, own_column + span + 1)):
                dx, dy = xs[row, column] - xs[own_row, own_column], ys[row, column] - ys[own_row, own_column]
                room[row * width + column] = min(room[row * width + column], np.sqrt(dx * dx + dy * dy) - radii[disc])
    return chosen
