"""Placing components side by side."""

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.compiled import compiled

# Screens are wider than they are high.
_ASPECT = 1.45
_MOST_SITES = 60_000


def pack_discs(radii: Floats) -> Floats:
    """Centres for discs that must not overlap. The largest is in the middle, and the rest fill an oval around it."""
    order = np.argsort(-radii, kind="stable")
    # Wide enough for any discs: the second may have to lie beside the first, and later ones leave gaps.
    reach = 2.2 * np.sqrt((radii**2).sum())
    while True:
        sites = _honeycomb(reach, max(radii.min() / 4, reach * np.sqrt(np.pi * _ASPECT / _MOST_SITES)))
        chosen = _first_free(sites, radii[order])
        if len(chosen) == len(radii):
            return chosen[np.argsort(order)]
        reach *= 1.5


def _honeycomb(reach: float, pitch: float) -> Floats:
    """Evenly spaced sites in an oval, from the middle outwards."""
    most = int(_ASPECT * reach / pitch) + 1
    columns, rows = np.meshgrid(np.arange(-most, most + 1), np.arange(-most, most + 1))
    sites = pitch * np.column_stack(((columns + rows % 2 / 2).ravel(), rows.ravel() * np.sqrt(0.75)))
    distances = np.hypot(sites[:, 0] / _ASPECT, sites[:, 1])
    return sites[np.argsort(distances, kind="stable")[: np.count_nonzero(distances <= reach)]]


@compiled
def _first_free(sites: Floats, radii: Floats) -> Floats:
    """For each disc in turn, from the largest down, the first site with room. Stops short if there is none."""
    centres = np.empty((len(radii), 2))
    room = np.empty(len(sites))
    room[:] = np.inf
    for disc in range(len(radii)):
        site = 0
        while site < len(sites) and room[site] < radii[disc]:
            site += 1
        if site == len(sites):
            return centres[:disc]
        x, y = sites[site, 0], sites[site, 1]
        centres[disc, 0], centres[disc, 1] = x, y
        for other in range(len(sites)):
            square = (sites[other, 0] - x) ** 2 + (sites[other, 1] - y) ** 2
            if square < 4 * radii[disc] ** 2:  # farther off, every later disc fits
                room[other] = min(room[other], np.sqrt(square) - radii[disc])
    return centres
