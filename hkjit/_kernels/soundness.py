"""The checks that stand between a user's arrays and kernels that trust every index."""

from .._compile.jit import kernel
from .graph import FREE, NONE, Array, Graph, Mates, has_edge, outside, pair


@kernel
def is_sound(graph: Graph, n_cols: int, n_slots: int) -> bool:
    """Tell whether `indptr` never falls and the first `n_slots` indices are columns.

    No loop has an early exit, so each compiles to vector instructions. O(V + n_slots).
    """
    faulty = False
    for row in range(len(graph.indptr) - 1):
        faulty |= graph.indptr[row] > graph.indptr[row + 1]
    if n_slots > 0:
        lowest = highest = graph.indices[0]
        for slot in range(n_slots):
            lowest = min(lowest, graph.indices[slot])
            highest = max(highest, graph.indices[slot])
        faulty |= outside(lowest, n_cols) | outside(highest, n_cols)
    return not faulty


@kernel
def adopt_pairs(row_to_col: Array, mates: Mates) -> int:
    """Copy a row-to-column vector into empty `mates`. O(V).

    Returns NONE, or the first row whose column is out of range or already taken.
    """
    for row in range(len(row_to_col)):
        col = row_to_col[row]
        if col != FREE:
            if outside(col, len(mates.col_to_row)) or mates.col_to_row[col] != FREE:
                return row
            pair(mates, row, col)
    return NONE


@kernel
def drop_non_edges(graph: Graph, mates: Mates) -> None:
    """Free both ends of each pair that is no edge. O(V + E)."""
    for row in range(len(mates.row_to_col)):
        col = mates.row_to_col[row]
        if col != FREE and not has_edge(graph, row, col):
            mates.row_to_col[row] = mates.col_to_row[col] = FREE
