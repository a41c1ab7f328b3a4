"""Whether a pattern is its own transpose, without building the transpose."""

from ..._compile.jit import kernel
from ..._compile.machine import prefetch
from ..graph import AHEAD, Array, Graph, span, wide


@kernel
def is_symmetric(graph: Graph, cursor: Array) -> bool:
    """Tell whether every slot has a mirror image. An unsorted row may give a false no. O(V + E).

    `cursor` starts as `indptr[:-1]`. Rows are read in order, so the mirror of an entry above the
    diagonal must be the next unclaimed slot of its column's row.
    """
    last_slot = len(graph.indices) - 1
    for row in range(len(cursor)):
        for slot in range(wide(cursor[row]), span(graph, row)[1]):
            ahead = graph.indices[min(slot + 8 * AHEAD, last_slot)]
            prefetch(cursor, ahead)
            prefetch(graph.indptr, ahead)
            prefetch(graph.indices, cursor[graph.indices[min(slot + 4 * AHEAD, last_slot)]])
            col = graph.indices[slot]
            if col == row:
                continue
            mirror = cursor[col]
            if col < row or mirror == graph.indptr[col + 1] or graph.indices[mirror] != row:
                return False
            cursor[col] = mirror + 1
    return True
