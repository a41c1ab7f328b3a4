"""Tarjan's strong components of a matched graph, where a column leads to its mate's columns.

SciPy's routine would need that directed graph built, in float64 and without repeated edges, and
does not promise the order of its components, which the block triangular form depends on.
"""

from typing import NamedTuple

from ..._compile.jit import inlined, kernel
from ..._compile.machine import prefetch
from ..graph import FAR, Array, Graph, span, wide

UNVISITED = -1


class Tarjan(NamedTuple):
    """The O(V) memory of the search."""

    # By column: UNVISITED; then the lowest position in `pending` that it is known to reach; and
    # FAR once it is in a component, or from the start if it is to be left out.
    low: Array
    pending: Array  # the visited columns that are in no component yet, in the order of their visits
    path: Array  # by depth: the position in `pending` of the column that the search is at
    cursor: Array  # by depth: the slot at which its scan goes on


@kernel
def strong_components(
    graph: Graph, col_to_row: Array, state: Tarjan, order: Array, starts: Array
) -> int:
    """Fill `order` with the UNVISITED columns, component by component, so that edges lead forwards.

    Tarjan's search finishes the last component first, so `order` fills from its end, and `starts`
    gets each component's first position, in falling order. Returns their number. O(V + E).
    """
    unfilled, n_components = len(order), 0
    for root in range(len(col_to_row)):
        if state.low[root] != UNVISITED:
            continue
        depth = 0
        n_pending = _visit(graph, col_to_row, state, root, 0, 0)
        while depth >= 0:
            position = wide(state.path[depth])
            col = state.pending[position]
            slot = _scan(
                graph, state, col, wide(state.cursor[depth]), span(graph, col_to_row[col])[1]
            )
            if slot >= 0:  # the scan goes on at this same slot, to pick up the child's low
                state.cursor[depth] = slot
                depth += 1
                n_pending = _visit(graph, col_to_row, state, graph.indices[slot], depth, n_pending)
                continue
            depth -= 1
            if state.low[col] == position:  # it reaches nothing earlier: its component is complete
                for at in range(n_pending - 1, position - 1, -1):
                    unfilled -= 1
                    order[unfilled] = state.pending[at]
                    state.low[state.pending[at]] = FAR
                n_pending, starts[n_components] = position, unfilled
                n_components += 1
    return n_components


@inlined
def _visit(
    graph: Graph, col_to_row: Array, state: Tarjan, col: int, depth: int, n_pending: int
) -> int:
    """Put a column on the path and among the pending ones, and return their new number."""
    state.low[col] = state.path[depth] = n_pending
    state.pending[n_pending] = col
    start, stop = span(graph, col_to_row[col])
    state.cursor[depth] = start
    for slot in range(start, min(start + 4, stop)):
        prefetch(col_to_row, graph.indices[slot])
    return n_pending + 1


@inlined
def _scan(graph: Graph, state: Tarjan, col: int, slot: int, stop: int) -> int:
    """Lower a column's `low` by its neighbours', up to the first unvisited one: its slot, or -1."""
    low = state.low[col]
    while slot < stop and state.low[graph.indices[slot]] != UNVISITED:
        low = min(low, state.low[graph.indices[slot]])
        slot += 1
    state.low[col] = low
    return slot if slot < stop else -1
