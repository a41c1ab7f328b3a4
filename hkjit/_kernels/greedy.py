"""First fit: each free row takes its first free column. Many real matrices need nothing more.

The kernel checks each column index as it first uses it, because it often finishes without reading
most of them, and a separate pass would then cost more than the solve.
"""

from typing import Any

from .graph import BAD_INDEX, FREE, NONE, Array, Graph, Mates, has_edge, outside, pair, span
from .jit import inlined, kernel

_LONG_ROW = 128  # from this length on, bisecting past the taken columns beats reading them


@kernel
def match_greedily(graph: Graph, mates: Mates, stranded: Array) -> tuple[int, int]:
    """Extend the matching by first fit, and list in `stranded` the free rows that have edges.

    Returns the number of new pairs (or BAD_INDEX) and the length of the list, which is 0 if the
    columns ran out. O(V + E).

    While rows take the columns in order, as down a diagonal, it is quicker to ask whether a row has
    the next column than to look up each of its own. In a band it even lies at the same offset.
    """
    n_cols = len(mates.col_to_row)
    gained = n_stranded = offset = 0
    lowest = 0  # every column below it is taken
    in_order = True
    for row in range(len(mates.row_to_col)):
        if gained == n_cols:
            break
        start, stop = span(graph, row)
        if start == stop or mates.row_to_col[row] != FREE:
            continue
        if in_order and mates.col_to_row[gained] == FREE:
            at_offset = start + offset < stop and graph.indices[start + offset] == gained
            if at_offset or has_edge(graph, row, gained):
                pair(mates, row, gained)
                gained += 1
                continue
        slot = start
        if stop - start >= _LONG_ROW:
            lowest = _first_free_from(mates, lowest)
            slot = _skip_below(graph, start, stop, lowest)
        slot = find_free_col(graph, mates, slot, stop)
        if slot >= 0:
            pair(mates, row, graph.indices[slot])
            in_order, offset = graph.indices[slot] == gained, slot - start
            gained += 1
        elif slot == NONE:
            stranded[n_stranded] = row
            n_stranded += 1
        else:
            return BAD_INDEX, 0
    return gained, n_stranded if gained < n_cols else 0


@inlined
def find_free_col(graph: Graph, mates: Mates, start: Any, stop: Any) -> int:
    """Return the first slot from `start` to `stop` with a free column, or NONE, or BAD_INDEX."""
    slot = start
    while slot < stop:
        col = graph.indices[slot]
        if outside(col, len(mates.col_to_row)):
            return BAD_INDEX
        if mates.col_to_row[col] < 0:
            return slot
        slot += 1
    return NONE


@inlined
def _first_free_from(mates: Mates, col: int) -> int:
    while col < len(mates.col_to_row) and mates.col_to_row[col] != FREE:
        col += 1
    return col


@inlined
def _skip_below(graph: Graph, start: Any, stop: Any, lowest: int) -> Any:
    """Bisect a long row for a slot shortly before its first column of at least `lowest`.

    In an unsorted row this may pass over a free column, which a later search then finds.
    """
    while stop - start > 8 and graph.indices[start] < lowest:
        middle = (start + stop) >> 1
        if graph.indices[middle] < lowest:
            start = middle
        else:
            stop = middle
    return start
