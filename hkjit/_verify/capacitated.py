"""The max-flow min-cut certificate: no path joins a row and a column with capacity to spare."""

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from .._core.labels import Side, label_of
from .._core.pattern import from_coordinates
from .._inputs import read_graph
from .._inputs.matchings import InvalidMatching, check_same_graph
from .._kernels.graph import Array
from .._results.capacitated import CapacitatedMatching


def verify_capacitated(graph: object, result: CapacitatedMatching) -> None:
    """Refuse anything but a largest set of distinct edges within the result's own capacities."""
    pattern = read_graph(graph).simple()
    check_same_graph(pattern, result._shape, result._labels)
    (rows, cols), (n_rows, n_cols) = pattern.edges(), pattern.shape
    chosen = result.pairs[0].astype(np.int64) * n_cols + result.pairs[1]
    used = np.isin(rows.astype(np.int64) * n_cols + cols, chosen)
    if np.count_nonzero(used) != result.size:
        raise InvalidMatching("a pair is not an edge, or is used twice")
    spare_rows = _spare(rows[used], result._row_capacity, "row", pattern.labels.rows)
    spare_cols = _spare(cols[used], result._col_capacity, "column", pattern.labels.cols)
    source, cols = n_rows + n_cols, cols.astype(np.int64) + n_rows
    tails = np.concatenate([np.where(used, cols, rows), np.full(len(spare_rows), source)])
    heads = np.concatenate([np.where(used, rows, cols), spare_rows])
    residual = from_coordinates(tails, heads, (source + 1, source + 1)).to_scipy()
    reached = breadth_first_order(residual, source, return_predecessors=False)
    if np.isin(spare_cols + n_rows, reached).any():
        raise InvalidMatching(
            f"the {result.size} pairs are not maximum: there is an augmenting path"
        )


def _spare(ends: Array, capacity: Array, vertex: str, side: Side) -> Array:
    """Return the vertices of a side that are below their capacities."""
    spare = capacity - np.bincount(ends, minlength=len(capacity))
    if np.any(spare < 0):
        raise InvalidMatching(f"{vertex} {label_of(side, np.argmin(spare))!r} is over its capacity")
    return np.flatnonzero(spare)
