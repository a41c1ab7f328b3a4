"""Matching in which a vertex may have several mates."""

from typing import Any

import numpy as np

from .._core.pattern import Pattern
from .._core.steps import Steps, run
from .._inputs import read_graph
from .._inputs.per_vertex import read_capacity
from .._kernels.capacities.dinic import Flow, Network, block_network, layer_network
from .._kernels.graph import Array
from .._results.capacitated import CapacitatedMatching

_ROWS_AT_ONCE = 2**14  # between two chances for Python to see Ctrl-C


def capacitated_matching(
    graph: Any, *, row_capacity: Any = 1, col_capacity: Any = 1
) -> CapacitatedMatching:
    """Choose the most edges that keep each vertex within its capacity, by Dinic's algorithm.

    Each edge is used at most once. O(E √E), whatever the capacities.

    Parameters
    ----------
    graph
        As for `maximum_matching`.
    row_capacity, col_capacity : int, vector, dict or Series
        The most pairs that each vertex may be in: a whole number, zero or more, or infinity. A dict
        or Series goes by label, and must have every vertex of that side.

    Returns
    -------
    result
        With `size`, `pairs`, `to_frame()` and `to_sparse()` as a `Matching` has them. `to_dict()`
        gives each row's list of columns.

    Examples
    --------
    >>> import hkjit
    >>> wishes = {"ann": ["tutor 1"], "bob": ["tutor 1", "tutor 2"], "cy": ["tutor 1"]}
    >>> hkjit.capacitated_matching(wishes, col_capacity=2).to_dict()
    {'ann': ['tutor 1'], 'bob': ['tutor 2'], 'cy': ['tutor 1']}
    """
    pattern = read_graph(graph)
    (row_labels, col_labels), (n_rows, n_cols) = pattern.labels, pattern.shape
    row_capacity = read_capacity(row_capacity, "row_capacity", row_labels, n_rows)
    col_capacity = read_capacity(col_capacity, "col_capacity", col_labels, n_cols)
    pattern = pattern.simple()
    flow = empty_flow(pattern, row_capacity, col_capacity)
    run(dinic(pattern, flow))
    rows, cols = pattern.subgraph(flow.used).edges()
    return CapacitatedMatching(
        rows, cols.astype(np.int32), pattern.shape, pattern.labels, row_capacity, col_capacity
    )


def empty_flow(pattern: Pattern, row_capacity: Array, col_capacity: Array) -> Flow:
    """Return the flow of nothing. A column needs no more seats than it has edges."""
    graph = pattern.graph
    degree = np.bincount(graph.indices, minlength=pattern.shape[1])
    first_seat = np.concatenate([[0], np.cumsum(np.minimum(col_capacity, degree))])
    return Flow(
        used=np.zeros(len(graph.indices), bool),
        row_spare=row_capacity.copy(),
        first_seat=first_seat,
        next_seat=first_seat[:-1].copy(),
        seat_row=np.empty(first_seat[-1], np.uint32),
        seat_slot=np.empty(first_seat[-1], graph.indptr.dtype),
    )


def dinic(pattern: Pattern, flow: Flow) -> Steps:
    """Run phases until none finds a path."""
    graph, (n_rows, n_cols) = pattern.graph, pattern.shape
    network = Network(
        row_layer=np.empty(n_rows, np.int32),
        col_layer=np.empty(n_cols, np.int32),
        row_cursor=np.empty(n_rows, graph.indptr.dtype),
        col_cursor=np.empty(n_cols, np.int64),
        queue=np.empty(n_rows + 1, np.uint32),
        path=np.empty(n_rows, np.uint32),
    )
    while layer_network(graph, flow, network):
        for start in range(0, n_rows, _ROWS_AT_ONCE):
            block_network(graph, flow, network, start, min(start + _ROWS_AT_ONCE, n_rows))
        yield "dinic"


def min_weight_capacitated_matching(weights: Any) -> Any:
    """Not written yet."""
    raise NotImplementedError
