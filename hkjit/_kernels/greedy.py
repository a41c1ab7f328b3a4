"""First fit: each free row takes its first free column. Many real matrices need nothing more.

The kernel checks each column index as it first uses it, because it often finishes without reading
most of them, and a separate pass would then cost more than the solve.
"""

from typing import Any

from .graph import BAD_INDEX, FREE, NONE, Array, Graph, Mates, outside, pair, span
from .jit import inlined, kernel

_LONG_ROW = 24  # from this length on, bisecting past the taken columns beats reading them


@kernel
def match_greedily(graph: Graph, mates: Mates, stranded: Array) -> tuple[int, int]:
    """Extend the matching by first fit, and list in `stranded` the free rows that have edges.

    Returns the number of new pairs (or BAD_INDEX) and the length of the list, which is 0 if the
    columns ran out. O(V + E).

    Every column below `lowest` is taken. In a banded matrix a row has that column at the same
    offset as the row before it did, so that one slot is tried first.
    """
    n_cols = len(mates.col_to_row)
    gained = n_stranded = lowest = offset = 0
    for row in range(len(mates.row_to_col)):
        while lowest < n_cols and mates.col_to_row[lowest] != FREE:
            lowest += 1
        if lowest == n_cols:
            return gained, 0
        start, stop = span(graph, row)
        if start == stop or mates.row_to_col[row] != FREE:
            continue
        if start + offset < stop and graph.indices[start + offset] == lowest:
            pair(mates, row, lowest)
            gained += 1
            lowest += 1
            continue
        slot = find_free_col(graph, mates, _skip_below(graph, start, stop, lowest), stop)
        if slot == BAD_INDEX:
            return BAD_INDEX, 0
        if slot == NONE:
            stranded[n_stranded] = row
            n_stranded += 1
        else:
            pair(mates, row, graph.indices[slot])
            gained += 1
            offset = slot - start
    return gained, n_stranded


@inlined
def find_free_col(graph: Graph, mates: Mates, start: Any, stop: Any) -> int:
    """Return the first slot from `start` to `stop` with a free column, or NONE, or BAD_INDEX."""
    for slot in range(start, stop):
        col = graph.indices[slot]
        if outside(col, len(mates.col_to_row)):
            return BAD_INDEX
        if mates.col_to_row[col] < 0:
            return slot
    return NONE


@inlined
def _skip_below(graph: Graph, start: Any, stop: Any, lowest: int) -> Any:
    """Bisect a long row for a slot shortly before its first column of at least `lowest`.

    In an unsorted row this may pass over a free column, which a later search then finds.
    """
    while stop - start >= _LONG_ROW and graph.indices[start] < lowest:
        middle = (start + stop) >> 1
        if graph.indices[middle] < lowest:
            start = middle
        else:
            stop = middle
    return start
