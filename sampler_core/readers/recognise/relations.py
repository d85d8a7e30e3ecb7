"""Whether the middle one of three columns holds kinds of edge, as SIF's does."""

from sampler_core.readers.cells.numbers import is_number

INTERACTIONS = frozenset(
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts_with"]
)


def names_relations(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the second column holds a few kinds of edge, and the third holds nodes, as in `a likes b`."""
    sources, kinds, targets = set(first), set(second), set(third)
    if kinds & (sources | targets) or any(map(is_number, kinds)):
        return False
    are_few = len(kinds) <= len(targets) and (2 * len(kinds) <= len(second) or not any(map(is_number, targets)))
    return kinds <= INTERACTIONS or (are_few and bool(sources & targets))
