"""How good a division into clusters is: sizes, conductance, pieces and modularity, from one pass over the edges."""

from dataclasses import dataclass

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED
from sampler_core.arrays import Floats, Indices, Longs, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.components import unite
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import edge_weights


@dataclass(frozen=True, eq=False)
class Quality:
    """Arrays have an entry for each seed. NaN stands for a ratio that has no edges to be taken over."""

    sizes: Longs
    conductances: Floats
    pieces: Longs
    modularity: float


def measure_quality(graph: Graph, clusters: Indices, seed_count: int) -> Quality:
    """For modularity, an unassigned node is a cluster of its own. Conductance and pieces ignore directions."""
    assigned, nodes = clusters != NO_SEED, np.arange(graph.node_count, dtype=np.int32)
    groups = np.where(assigned, clusters, seed_count + nodes)
    leaving, entering, inside = np.zeros((3, seed_count + graph.node_count))
    parents = nodes.copy()
    rows = (graph.offsets, graph.targets, edge_weights(graph), graph.directed)
    _weigh_groups(*rows, frozen(groups, np.int32), leaving, entering, inside, parents)
    total, volumes = leaving.sum(), leaving + entering
    with np.errstate(invalid="ignore", divide="ignore"):
        out_shares, in_shares = (leaving, entering) if graph.directed else (volumes / 2, volumes / 2)
        modularity = inside.sum() / total - ((out_shares / total) * (in_shares / total)).sum()
        smaller_side = np.minimum(volumes, volumes.sum() - volumes)[:seed_count]
        cuts = ((leaving - inside) + (entering - inside))[:seed_count]
        conductances = np.where(smaller_side > 0, np.clip(cuts / smaller_side, 0, 1), np.nan)
    return Quality(
        sizes=np.bincount(clusters[assigned], minlength=seed_count),
        conductances=conductances,
        pieces=np.bincount(clusters[assigned & (parents == nodes)], minlength=seed_count),
        modularity=float(modularity),
    )


@compiled_in_place
def _weigh_groups(
    offsets: Indices,
    targets: Indices,
    weights: Floats,
    directed: bool,
    groups: Indices,
    leaving: Floats,
    entering: Floats,
    inside: Floats,
    parents: Indices,
) -> None:
    """Add up the edges by the groups of their ends, and join the ends of those within a group (union-find)."""
    for node in range(len(groups)):
        for entry in range(offsets[node], offsets[node + 1]):
            other = targets[entry]
            if other > node and not directed:
                break
            weight = weights[entry] if len(weights) else 1.0
            leaving[groups[node]] += weight
            entering[groups[other]] += weight
            if groups[node] == groups[other]:
                inside[groups[node]] += weight
                unite(parents, node, other)
