"""The checks that stand between a user's arrays and kernels that trust every index."""

from .._compile.jit import kernel
from .graph import FREE, NONE, Array, Graph, Mates, has_edge, outside, pair


@kernel
def is_sound(indptr: Array, indices: Array, n_cols: int, n_slots: int) -> bool:
    """Tell whether `indptr` never falls and the first `n_slots` indices are columns.

    No loop has an early exit, so each compiles to vector instructions. O(V + n_slots).
    """
    faulty = False
    for row in range(len(indptr) - 1):
        faulty |= indptr[row] > indptr[row + 1]
    if n_slots > 0:
        lowest = highest = indices[0]
        for slot in range(n_slots):
            lowest = min(lowest, indices[slot])
            highest = max(highest, indices[slot])
        faulty |= outside(lowest, n_cols) | outside(highest, n_cols)
    return not faulty


@kernel
def is_simple(graph: Graph) -> bool:
    """Tell whether the columns of every row rise, so that none is repeated. O(V + E).

    That is so when the indices fail to rise only where a row starts. Counting both kinds of place
    takes no branch that depends on a row's length.
    """
    indptr, indices = graph
    stalls = 0
    for slot in range(1, len(indices)):
        stalls += int(indices[slot - 1] >= indices[slot])
    for row in range(1, len(indptr) - 1):
        start = indptr[row]
        if 0 < start < indptr[row + 1]:
            stalls -= int(indices[start - 1] >= indices[start])
    return stalls == 0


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
