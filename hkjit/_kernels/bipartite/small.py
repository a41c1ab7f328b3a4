"""A whole solve in one call, for graphs so small that a driver's steps would outweigh it."""

from ..._compile.jit import kernel
from ..graph import FAR, NONE, Array, Graph, Mates, wide
from .breadth_first import BreadthSearch, augment_each
from .greedy import match_greedily


@kernel
def match_small(
    graph: Graph, row_to_col: Array, col_to_row: Array, free: Array, parent: Array, queue: Array
) -> None:
    """Fill an empty matching by first fit, then by breadth-first searches. O(V E)."""
    mates = Mates(row_to_col, col_to_row)
    gained, n_free = match_greedily(graph, mates, free)
    for col in range(len(parent)):
        parent[col] = NONE
    search = BreadthSearch(parent, queue)
    augment_each(graph, mates, search, free[:n_free], len(col_to_row) - gained, wide(FAR))
