"""Results made by hand, for testing what shows them."""

import numpy as np

from sampler_core.results.parts import Display, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.results.trace import Move, Trace


def result_of(labels, methods, **display):
    """`methods` maps names to MethodResults, or to just their columns. The first is shown, ranked by `score`."""
    methods = {name: MethodResult(columns=m) if isinstance(m, dict) else m for name, m in methods.items()}
    display = Display(next(iter(methods)), **{"rank": "score", "colour": "score"} | display)
    return Result("pagerank", {"seed": 1}, labels, "An answer.", methods, display, {"score": Term("Score", "Help.")})


def trace_of(tracks, caption="Some walkers"):
    """Tracks that all start at tick 0 and only step."""
    return Trace(
        offsets=np.cumsum([0, *map(len, tracks)]).astype(np.int32),
        nodes=np.concatenate(tracks).astype(np.int32),
        moves=np.concatenate([[Move.START] + [Move.STEP] * (len(track) - 1) for track in tracks]).astype(np.uint8),
        starts=np.zeros(len(tracks), np.int32),
        caption=caption,
        groups=np.arange(len(tracks), dtype=np.int32),
    )
