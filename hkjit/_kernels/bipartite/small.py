"""A whole solve in one call, for graphs so small that a driver's steps would outweigh it."""

from ..._compile.jit import kernel
from ..graph import FAR, FREE, NONE, Array, Graph, Mates, wide
from .breadth_first import BreadthSearch, augment_each
from .greedy import match_greedily


@kernel
def match_small(
    indptr: Array, indices: Array, row_to_col: Array, col_to_row: Array, parent: Array, rows: Array
) -> None:
    """Overwrite the mates with a matching by first fit, then by breadth-first searches. O(V E).

    `parent` has a place for each column and `rows` two for each row. The arguments are few and
    plain because passing them takes longer than the solve.
    """
    graph, mates = Graph(indptr, indices), Mates(row_to_col, col_to_row)
    free, queue = rows[: len(row_to_col)], rows[len(row_to_col) :]
    for row in range(len(row_to_col)):
        row_to_col[row] = FREE
    for col in range(len(col_to_row)):
        col_to_row[col], parent[col] = FREE, NONE
    gained, n_free = match_greedily(graph, mates, free)
    search = BreadthSearch(parent, queue)
    augment_each(graph, mates, search, free[:n_free], len(col_to_row) - gained, wide(FAR))
