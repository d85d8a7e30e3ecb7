"""Graph kernels by their dense formulas."""

import numpy as np
from scipy.linalg import expm


def dense_kernel(graph, kind="laplacian", order=2, sigma=1.0):
    adjacency = graph.to_scipy().toarray()
    adjacency = adjacency + adjacency.T if graph.directed else adjacency
    adjacency = adjacency if graph.weighted else (adjacency > 0) * 1.0
    np.fill_diagonal(adjacency, 0)
    roots = np.sqrt(np.where(adjacency.any(axis=1), adjacency.sum(axis=1), 1))
    identity = np.eye(len(roots))
    laplacian = identity - adjacency / np.outer(roots, roots)
    if kind == "diffusion":
        return expm(-(sigma**2) * laplacian / 2)
    return np.linalg.matrix_power(np.linalg.inv(identity + sigma**2 * laplacian), order)
