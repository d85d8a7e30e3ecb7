"""The rules that every format shares: weights, repeats and direction."""

import numpy as np

from sampler_core.arrays import Bools, Floats, Indices, Longs
from sampler_core.errors import InputError
from sampler_core.graph.edge_lists import check_size, check_total_weight
from sampler_core.progress import Progress
from sampler_core.readers.build.draft import ONE_WAY, TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.build.pairs import Pairs, Rows
from sampler_core.readers.context import Context, Lines
from sampler_core.wording import counted

_MUTUAL_SHARE = 0.01
_FEW_PAIRS = 6


def assemble(draft: Draft, context: Context, progress: Progress) -> tuple[Rows, bool]:
    """The graph's rows, and whether it is directed."""
    edges = draft.edges
    if not edges.count:
        raise InputError(f"The file has {counted(len(draft.ids), 'node') if draft.ids else 'no nodes'} and no edges.")
    check_size(edges.count, directed=False)
    sources, targets, weights, two_way = edges.take()
    lines = edges.first_lines
    weights, kept = _usable_weights(weights, draft, context)
    if weights is not None and kept is not None:
        if not kept.any():
            raise InputError("No edge has a weight above zero. Read the file as unweighted.", parameter="weighted")
        sources, targets, weights, lines = sources[kept], targets[kept], weights[kept], lines[kept[: len(lines)]]
        two_way = None if two_way is None else two_way[kept]
    counting = weights is None and _counts_repeats(context)
    if weights is None and not counting and context.given("weighted"):
        raise InputError("No weights were found. Set weight_column to the one that holds them.", parameter="weighted")
    weights = np.ones(len(sources)) if counting else weights
    context.settle("weighted", weights is not None)
    directed = _stated_direction(edges, context)
    if directed and two_way is not None:
        sources, targets, weights = _with_reverses(sources, targets, weights, two_way)
    if weights is not None:
        check_total_weight(weights)
    progress(0.1)
    lines = _lines_of_repeats(sources, targets, lines)
    pairs = Pairs(len(draft.ids), sources, targets, weights)
    if pairs.repeats:
        repeats = Lines()
        repeats.add(lines)
        repeats.count = pairs.repeats
        fate = "Their weights add up." if weights is not None else "To weigh by them, set repeated_edges to count."
        context.note(f"Merged {repeats.described('repeated row')} into earlier ones. {fate}")
    del sources, targets, weights
    progress(0.6)
    if directed is None and pairs.mutual == pairs.count > 0 and (counting or not pairs.unequal):
        directed = False
        context.note("Read as undirected, because every edge is listed both ways. Each counts once.")
    else:
        directed = _guess_direction(pairs, draft.hint, context) if directed is None else directed
        if not directed and pairs.mutual:
            unequal = f" The two weights differ for {pairs.unequal:,}, and were added up." if pairs.unequal else ""
            context.note(f"Counted once: {counted(pairs.mutual, 'edge')} listed both ways.{unequal}")
    return pairs.rows(directed), context.settle("directed", directed)


def _usable_weights(weights: Floats | None, draft: Draft, context: Context) -> tuple[Floats | None, Bools | None]:
    """The weights to use, and the edges to keep if not all."""
    edges = draft.edges
    if weights is None or context.given("weighted") is False:
        return None, None
    if draft.ones_are_unweighted and not context.given("weighted") and (weights == 1).all():
        return None, None
    if edges.negative:
        if context.settle("negative_weights", context.given("negative_weights")) != "drop":
            fault = f"{edges.negative.count:,} {'is' if edges.negative.count == 1 else 'are'} negative"
            reason = f"{fault}{edges.negative.place}, and a walk cannot use a negative weight"
            remedy = "Set negative_weights to drop to leave those edges out and weigh the rest, or choose unweighted."
            if context.given("weighted"):
                raise InputError(f"Of the weights, {reason}. {remedy}", parameter="negative_weights")
            unused, nodes = f"The weights are unused because {reason}.", len(draft.ids)
            if edges.count >= nodes * (nodes - 1) / 2 > _FEW_PAIRS:  # as in a table of correlations
                without = "Without them, the graph may simply join every node to every other."
                context.doubt(f"{unused} {without} {remedy}", {"negative_weights": "drop"})
            else:
                context.note(f"{unused} {remedy}")
            return None, None
        context.note(f"Left out {edges.negative.described('edge')} of negative weight. The nodes stay.")
    if edges.zero:
        context.note(f"Left out {edges.zero.described('edge')} of weight zero. The nodes stay.")
    if edges.weightless:
        context.note(f"Gave the weight 1 to {edges.weightless.described('edge')} with no weight.")
        weights[np.isnan(weights)] = 1
    return weights, weights > 0 if edges.negative or edges.zero else None


def _counts_repeats(context: Context) -> bool:
    return bool(context.settle("repeated_edges", context.given("repeated_edges")) == "count")


def _stated_direction(edges: Edges, context: Context) -> bool | None:
    directed: bool | None = context.given("directed")
    if directed is None and edges.ways_seen != {UNSTATED}:
        directed = ONE_WAY in edges.ways_seen
    if directed and TWO_WAY in edges.ways_seen and len(edges.ways_seen) > 1:
        context.note("The file mixes directed and undirected edges. Each undirected one became an edge each way.")
    return directed


def _with_reverses(
    sources: Indices, targets: Indices, weights: Floats | None, two_way: Bools
) -> tuple[Indices, Indices, Floats | None]:
    """Add the reverse of each two-way edge, unless the file lists that too, with the same weight."""
    chosen = np.flatnonzero(two_way & (sources != targets))
    listed = np.column_stack(
        (sources[chosen], targets[chosen], np.ones(len(chosen)) if weights is None else weights[chosen])
    )
    _, kinds = np.unique(np.concatenate((listed, listed[:, [1, 0, 2]])), axis=0, return_inverse=True)
    chosen = chosen[~np.isin(kinds[len(chosen) :], kinds[: len(chosen)])]
    return (
        np.concatenate((sources, targets[chosen])),
        np.concatenate((targets, sources[chosen])),
        None if weights is None else np.concatenate((weights, weights[chosen])),
    )


def _lines_of_repeats(sources: Indices, targets: Indices, lines: Longs) -> Longs:
    """Among the first edges, whose lines are known."""
    keys = sources[: len(lines)].astype(np.int64) << 32 | targets[: len(lines)]
    return np.delete(lines, np.unique(keys, return_index=True)[1])


def _guess_direction(pairs: Pairs, hint: tuple[bool, str] | None, context: Context) -> bool:
    if hint:
        directed = hint[0]
        context.note(f"Read as {'directed' if directed else 'undirected'}, because {hint[1]}.")
    else:
        directed = pairs.mutual > _MUTUAL_SHARE * pairs.count
        share = f"{pairs.mutual:,} of {counted(pairs.count, 'pair')} {'is' if pairs.mutual == 1 else 'are'}"
        context.note(
            f"The direction is a guess: {'directed' if directed else 'undirected'}, because "
            f"{share if pairs.mutual else 'no pair is'} listed both ways. "
            f"If that is wrong, choose {'undirected' if directed else 'directed'}."
        )
    return directed
