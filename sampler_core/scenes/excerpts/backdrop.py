"""A numeric column of a large graph with coordinates, as one picture."""

import base64
import io

import numpy as np
from matplotlib import colormaps
from PIL import Image
from scipy import ndimage

from sampler_core.arrays import Floats
from sampler_core.scenes.columns import finite_range
from sampler_core.scenes.types import SceneBackdrop

_MOST_PIXELS_A_SIDE = 512
# An empty pixel this near to a full one takes its value, so that thin shapes show and rounding leaves no holes.
_BLEED_PIXELS = 2.5
_MARGIN_PIXELS = 12
# The shade where there is no node. It is dark in either theme, because walkers on a backdrop are white.
_EMPTY, _EMPTY_COLOUR = 255, bytes((23, 27, 38))


def paint_backdrop(positions: Floats, name: str, values: Floats) -> SceneBackdrop | None:
    """Each pixel shows the mean of its nodes. None if there is nothing to see."""
    known = np.isfinite(values)
    corner, extent = positions.min(axis=0), np.ptp(positions, axis=0)
    low, high = finite_range(values) or (0.0, 0.0)
    if low == high or not extent.any():
        return None
    pixel = extent.max() / (min(_MOST_PIXELS_A_SIDE, int(np.sqrt(len(values)))) - 1)
    width, height = (np.rint(extent / pixel).astype(int) + 1).tolist()
    across, up = np.rint((positions[known] - corner) / pixel).astype(int).T
    cells = (height - 1 - up) * width + across
    counts = np.bincount(cells, minlength=width * height).reshape(height, width)
    shares = (values[known] / 2 - low / 2) / (high / 2 - low / 2)  # halved, so that no difference overflows
    means = np.bincount(cells, shares, width * height).reshape(height, width) / np.maximum(counts, 1)
    gaps, nearest = ndimage.distance_transform_edt(counts == 0, return_indices=True)
    shades = np.where(gaps <= _BLEED_PIXELS, np.rint(means[tuple(nearest)] * (_EMPTY - 1)), _EMPTY)
    margin = _MARGIN_PIXELS if gaps.max() > _BLEED_PIXELS else 0
    shades = np.pad(shades, margin, constant_values=_EMPTY)

    image, file = Image.fromarray(shades.astype(np.uint8)), io.BytesIO()
    image.putpalette(colormaps["viridis"](np.linspace(0, 1, _EMPTY), bytes=True)[:, :3].tobytes() + _EMPTY_COLOUR)
    image.save(file, "PNG")
    left, bottom = (corner - pixel * (margin + 0.5)).tolist()
    return SceneBackdrop(
        column=name,
        image="data:image/png;base64," + base64.b64encode(file.getvalue()).decode(),
        low=low,
        high=high,
        left=left,
        right=left + image.width * float(pixel),
        bottom=bottom,
        top=bottom + image.height * float(pixel),
    )
