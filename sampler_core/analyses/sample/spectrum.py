"""The exact leading eigenvector and spectral radius, on periodic and slowly mixing graphs too."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph, linalg

from sampler_core.analyses.sample.scope import adjacency, crawled, reached_from
from sampler_core.arrays import Floats
from sampler_core.graph import views
from sampler_core.graph.components import strong_components
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, unwatched

# Of ‖x A − λ x‖₁ / λ, where x adds up to 1.
_RESIDUAL = 1e-11
# Each solver gives up after some seconds. Effort is counted, not timed, so that the outcome is the same everywhere.
_ARNOLDI_EFFORT, _FEWEST_PRODUCTS, _MOST_PRODUCTS = 2e9, 100, 3000
_FACTORING_EFFORT, _ROW_OVERHEAD, _MOST_FACTORINGS = 2e10, 30.0, 500
_BOUNDING_ROUNDS = 200
_SURELY_NOT_ERROR = 1e-7


class Perron(NamedTuple):
    radius: float
    vector: Floats


class _OutOfEffortError(Exception):
    pass


def perron(graph: Graph, progress: Progress = unwatched) -> Perron | None:
    """The spectral radius and left eigenvector of a strongly connected graph. None if they would take too long."""
    return _solve(adjacency(graph).T, not graph.directed, progress)


def largest_radius(graph: Graph, first_radius: float, progress: Progress = unwatched) -> float | None:
    """The largest spectral radius of any strong component, given that of the one with the most nodes."""
    components = strong_components(graph)
    sizes = np.bincount(components)
    # A component of k nodes has a radius of k − 1 at most.
    rivals = np.flatnonzero((components > 0) & (sizes[components] - 1 > first_radius))
    if not len(rivals):
        return first_radius
    order = np.argsort(components[rivals], kind="stable")
    owners = components[rivals][order]
    edges = adjacency(views.subgraph(crawled(graph), rivals))[order][:, order].tocoo()
    inside = owners[edges.row] == owners[edges.col]
    matrix = sparse.csr_array((edges.data[inside], (edges.row[inside], edges.col[inside])), shape=edges.shape)
    starts = np.flatnonzero(np.diff(owners, prepend=0))
    lengths = sizes[owners[starts]]

    # The ratios A x / x bracket a component's radius (Collatz and Wielandt), which rules out most at once.
    best, vector = first_radius, np.ones(len(owners))
    for _ in range(_BOUNDING_ROUNDS):
        image = matrix @ vector
        best = max(best, float(np.minimum.reduceat(image / vector, starts).max()))
        ceilings = np.maximum.reduceat(image / vector, starts) * (1 - _RESIDUAL)
        if ceilings.max() <= best:
            break
        vector += image
        vector = np.maximum(vector / np.repeat(np.maximum.reduceat(vector, starts), lengths), 1e-200)
        progress(0)
    for rival in np.argsort(-ceilings, kind="stable"):
        if ceilings[rival] <= best:
            break
        block = slice(starts[rival], starts[rival] + lengths[rival])
        if (solved := _solve(matrix[block, block], not graph.directed, lambda _: progress(0))) is None:
            return None
        best = max(best, solved.radius)
    return best


def whole_graph_centrality(graph: Graph, radius: float, progress: Progress = unwatched) -> Floats | None:
    """The left eigenvector for the largest radius of any component, adding up to 1. None if it would take too long.

    Where several components share that radius there are many such vectors. This is the one that power iteration on
    A + I finds from equal scores, as in networkx.
    """
    matrix = adjacency(crawled(graph)).T
    vector = np.full(graph.node_count, 1 / graph.node_count)
    for _ in range(int(_allowed_products(matrix))):
        image = matrix @ vector
        if np.abs(image - radius * vector).sum() <= _RESIDUAL * radius:
            break
        vector = (vector + image) / (1 + image.sum())
        progress(1)
    else:
        solved = _solve(matrix, not graph.directed, lambda _: progress(1))
        # A graph in several parts has other eigenvectors with no negative entry.
        if solved is None or not np.isclose(solved.radius, radius, rtol=1e-6):
            return None
        vector = solved.vector
    # What is left on nodes that no leading component reaches is the solver's error.
    components = strong_components(graph)
    leading = np.flatnonzero(np.bincount(components, vector)[components] > _SURELY_NOT_ERROR)
    return np.where(np.isin(np.arange(graph.node_count), reached_from(graph, leading)), vector, 0)


def _allowed_products(matrix: Any) -> float:
    return float(min(_MOST_PRODUCTS, max(_FEWEST_PRODUCTS, _ARNOLDI_EFFORT / (matrix.nnz + 20 * matrix.shape[0]))))


def _solve(matrix: Any, symmetric: bool, progress: Progress) -> Perron | None:
    # The check of a constant vector comes first because Arnoldi's method breaks down if it starts on the answer.
    return (
        _checked(matrix, np.ones(matrix.shape[0]))
        or _by_arnoldi(matrix, symmetric, progress)
        or _by_inverse_iteration(matrix, progress)
    )


def _checked(matrix: Any, candidate: Any) -> Perron | None:
    """Only the leading eigenvector has no negative entry, so a small residual of the magnitudes confirms it."""
    vector = np.abs(candidate) / np.abs(candidate).sum()
    image = matrix @ vector
    radius = float(image.sum())
    return Perron(radius, vector) if np.abs(image - radius * vector).sum() <= _RESIDUAL * radius else None


def _by_arnoldi(matrix: Any, symmetric: bool, progress: Progress) -> Perron | None:
    """Seeks the largest real part: on a periodic graph, several eigenvalues share the largest magnitude."""
    size, products = matrix.shape[0], 0
    allowed = _allowed_products(matrix)

    def multiply(vector: Floats) -> Any:
        nonlocal products
        products += 1
        if products > allowed:
            raise _OutOfEffortError
        progress(products / allowed)
        return matrix @ vector

    operator: Any = linalg.LinearOperator(shape=matrix.shape, dtype=np.float64, matvec=multiply)
    solver: Any = linalg.eigsh if symmetric else linalg.eigs
    with suppress(_OutOfEffortError, linalg.ArpackError):
        options = {"which": "LA" if symmetric else "LR", "v0": np.ones(size), "tol": _RESIDUAL / 1000, "rng": 0}
        return _checked(matrix, solver(operator, 1, **options)[1][:, 0])
    return None


def _by_inverse_iteration(matrix: Any, progress: Progress) -> Perron | None:
    """Noda's iteration (1971), for the long thin graphs that defeat Arnoldi's method and are cheap to factor."""
    if _banded_effort(matrix) > _FACTORING_EFFORT:
        return None
    size, effort = matrix.shape[0], 0.0
    identity, vector = sparse.eye_array(size, format="csc"), np.ones(size)
    ceiling = float((matrix @ vector).max())
    for _ in range(_MOST_FACTORINGS):
        progress(1)
        shift = ceiling * (1 + _RESIDUAL / 100)
        # Above the radius this is an M-matrix, which needs no pivoting.
        shifted = (shift * identity - matrix).tocsc()
        factors = linalg.splu(shifted, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        solution = factors.solve(vector)
        if not np.isfinite(solution).all() or solution.min() <= 0:
            break
        ceiling = shift - float((vector / solution).min())
        vector = np.maximum(solution / solution.max(), 1e-200)
        if solved := _checked(matrix, vector):
            return solved
        effort += size * (factors.nnz / size + _ROW_OVERHEAD) ** 2
        if effort > _FACTORING_EFFORT:
            break
    return None


def _banded_effort(matrix: Any) -> float:
    """What one factoring would cost with the entries drawn into a band. Minimum degree usually does far better."""
    pattern = (matrix + matrix.T + sparse.eye_array(matrix.shape[0])).tocsr()
    order = csgraph.reverse_cuthill_mckee(pattern, symmetric_mode=True)
    pattern = pattern[order][:, order]
    widths = np.arange(len(order)) - np.minimum.reduceat(pattern.indices, pattern.indptr[:-1])
    return float(((widths + _ROW_OVERHEAD) ** 2).sum())
