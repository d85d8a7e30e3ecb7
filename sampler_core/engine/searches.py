"""What the searches share.

Their many small repeats run in one compiled function, which stops when its fuel is spent and resumes at the next call.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

from sampler_core.arrays import Array, Floats
from sampler_core.compiled import inline
from sampler_core.engine.tally import Tally
from sampler_core.errors import Cancelled
from sampler_core.progress import Progress
from sampler_core.results.parts import Figure
from sampler_core.wording import percent

# Each unit is one read of a node, which takes 3 to 100 ns.
FUEL_A_SLICE = 2_000_000
# Of the nodes that tie for the best.
MOST_MARKED = 100


def run_in_slices(advance: Callable[[int], float], tally: Callable[[], Tally], progress: Progress) -> Iterator[Tally]:
    """Call `advance` with fuel until it says that the share done is 1, and yield the tally of the finished repeats.

    There is one tally, also after a cancel, because each costs a pass over the nodes.
    """
    share = 0.0
    try:
        while share < 1:
            share = advance(FUEL_A_SLICE)
            progress(share)
    except Cancelled:
        yield tally()
        raise
    yield tally()


def affordable_repeats(steps_a_repeat: float, steps_in_all: float, fewest: int = 10, most: int = 1000) -> int:
    """A round number of repeats."""
    return int(float(f"{min(most, max(fewest, steps_in_all / steps_a_repeat)):.1g}"))


def exact_figures(facts: Mapping[str, Array], names: Iterable[str]) -> dict[str, Figure]:
    """The single numbers among `facts`, in the order of `names`."""
    numbers = {name: float(facts[name]) for name in names if name in facts and not facts[name].ndim}
    return {name: Figure(number if math.isfinite(number) else None) for name, number in numbers.items()}


def share_in_words(share: float) -> str:
    return "all" if share == 1 else percent(share) if share else "none"


@inline
def absorb(values: Floats, count: int, means: Floats, squares: Floats) -> None:
    """Welford's update of running moments by repeat number `count`, counted from 1."""
    for place in range(len(values)):
        gap = values[place] - means[place]
        means[place] += gap / count
        squares[place] += gap * (values[place] - means[place])
