"""How good a layout is."""

import numpy as np
from scipy.spatial import KDTree

from sampler_core.graph import views

# `neighbours_kept` of a plain, independent neighbour embedding.
REFERENCE_KEPT = {
    "community/eurosis.gml": 0.42,
    "snap/facebook_combined.txt.gz": 0.51,
    "snap/ca-GrQc.txt": 0.68,
    "snap/ca-HepTh.txt.gz": 0.57,
    "snap/email-Enron.txt.gz": 0.29,
}


def neighbours_kept(graph, positions, most_nodes=None):
    """The share of a node's d neighbours that are among its d nearest on the page, averaged over the nodes."""
    graph, tree, shares = views.loopless(views.undirected(graph)), KDTree(positions), []
    for node in np.random.default_rng(0).permutation(np.flatnonzero(graph.degrees))[:most_nodes]:
        neighbours = graph.targets[graph.offsets[node] : graph.offsets[node + 1]]
        nearest = tree.query(positions[node], len(neighbours) + 1)[1]
        shares.append(len(set(neighbours.tolist()).intersection(nearest.tolist())) / len(neighbours))
    return np.mean(shares)


def share_beside_their_own(positions, groups, nearest=10):
    """The share of a node's nearest on the page that are of its group, averaged over up to 50,000 nodes."""
    nodes = np.arange(0, len(groups), len(groups) // 50_000 + 1)
    return np.mean(groups[KDTree(positions).query(positions[nodes], nearest + 1)[1][:, 1:]] == groups[nodes, None])
