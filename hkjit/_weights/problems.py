"""Assignment problems: patterns whose weights are costs, and whose rows with edges must all be
matched.
"""

import numpy as np

from .._core.index_arrays import as_graph
from .._core.pattern import Pattern
from .._kernels.graph import Array


def costs_of(problem: Pattern) -> Array:
    """Return the cost of each slot."""
    assert problem.weights is not None
    return problem.weights


def rows_with_edges(problem: Pattern) -> Array:
    """Return the rows that must be matched."""
    return np.flatnonzero(np.diff(problem.graph.indptr))


def above_row_minima(problem: Pattern, values: Array) -> Array:
    """Return by how much each slot's value exceeds the least in its row."""
    indptr, busy = problem.graph.indptr, rows_with_edges(problem)
    return values - np.repeat(np.minimum.reduceat(values, indptr[busy]), np.diff(indptr)[busy])


def squared(problem: Pattern) -> Pattern:
    """Return a problem with as many columns as rows, whose first slots are this one's.

    Each row's least cost is taken off it. If columns are to spare, the graph is joined by a mirror
    image of itself, and a column that both leave free pairs with its own image at no cost.
    """
    (rows, cols), (n_rows, n_cols) = problem.edges(), problem.shape
    costs, used = above_row_minima(problem, costs_of(problem)), np.flatnonzero(np.bincount(cols))
    if len(used) == len(rows_with_edges(problem)):
        return Pattern(problem.graph, problem.shape, weights=costs)
    sources = np.concatenate([rows, n_rows + cols.astype(np.int64), n_rows + used])
    targets = np.concatenate([cols, n_cols + rows.astype(np.int64), used])
    costs = np.concatenate([costs, costs, np.zeros(len(used), costs.dtype)])
    return sorted_by_source(sources, targets, costs, n_rows + n_cols)[0]


def sorted_by_source(sources: Array, targets: Array, costs: Array, n: int) -> tuple[Pattern, Array]:
    """Return the n x n problem that has these edges, and the edge in each of its slots."""
    order = np.argsort(sources, kind="stable")
    graph = as_graph(np.searchsorted(sources[order], np.arange(n + 1)), targets[order])
    return Pattern(graph, (n, n), weights=costs[order]), order
