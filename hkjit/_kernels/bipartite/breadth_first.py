"""One breadth-first augmentation at a time. O(V E).

A search that fails has met only matched columns, and all their mates' neighbours. No augmenting
path can ever leave that tree, so it stays marked and later searches pass it by. All the failures
together thus cost O(E), which makes this the quickest way to repair a nearly maximum matching.
"""

from typing import NamedTuple

from ..._compile.jit import inlined, kernel
from ..._compile.machine import prefetch
from ..graph import (
    FREE,
    NONE,
    ROW_COST,
    Array,
    Graph,
    Mates,
    after,
    pair,
    prefetch_row,
    prefetch_rows,
    span,
    wide,
)

_BATCH = 32  # queued rows whose cache misses overlap
_UNCACHED = 2**19  # with more columns than this, their state must be fetched from main memory


class BreadthSearch(NamedTuple):
    """The O(V) memory of the searches."""

    parent: Array  # by column: the row that reached it, in this search or a failed one, or NONE
    queue: Array  # the rows of the current search


@kernel
def augment_each(
    graph: Graph, mates: Mates, search: BreadthSearch, free: Array, room: int, budget: int
) -> tuple[int, int, int]:
    """Search from each row of `free`, until `room` paths are found or the budget is overdrawn.

    Only the searches that succeed are charged, since the others add up to O(E). Returns how many
    rows were dealt with, the pairs gained and the budget left.
    """
    done = gained = 0
    while done < len(free) and gained < room and budget >= 0:
        prefetch_rows(graph, free, done, len(free))
        free_col, tail, work = _grow_tree(graph, mates, search, free[done])
        if free_col != NONE:
            _augment_and_clear(mates, search, free_col, tail)
            gained, budget = gained + 1, budget - work
        done += 1
    return done, gained, budget


@inlined
def _grow_tree(
    graph: Graph, mates: Mates, search: BreadthSearch, root: int
) -> tuple[int, int, int]:
    """Return the nearest free column (or NONE), the number of rows in the tree, and the work."""
    search.queue[0] = root
    head, tail, work = 0, 1, 0
    while head < tail:
        batch = search.queue[head : min(head + _BATCH, tail)]
        _prefetch_batch(graph, mates, search, batch)
        for at in range(len(batch)):
            start, stop = span(graph, batch[at])
            work += ROW_COST + stop - start
            for slot in range(start, stop):
                col = graph.indices[slot]
                if search.parent[col] == NONE:
                    search.parent[col] = batch[at]
                    mate = mates.col_to_row[col]
                    if mate == FREE:
                        return wide(col), tail, work
                    prefetch(graph.indptr, mate)
                    search.queue[tail] = mate
                    tail += 1
        head += len(batch)
    return NONE, tail, work


@inlined
def _prefetch_batch(graph: Graph, mates: Mates, search: BreadthSearch, rows: Array) -> None:
    """Start loading these rows and, in a large graph, what is known of their columns."""
    at = 0
    while at < len(rows):
        prefetch_row(graph, rows[at])
        at = after(at, len(rows))
    if len(search.parent) > _UNCACHED:
        for at in range(len(rows)):
            slot, stop = span(graph, rows[at])
            while slot < stop:
                prefetch(search.parent, graph.indices[slot])
                prefetch(mates.col_to_row, graph.indices[slot])
                slot = after(slot, stop)


@inlined
def _augment_and_clear(mates: Mates, search: BreadthSearch, free_col: int, tail: int) -> None:
    """Flip the path from the free column back to the root, then unmark the tree."""
    col = free_col
    while col != FREE:
        row = search.parent[col]
        given_up = wide(mates.row_to_col[row])
        pair(mates, row, col)
        col = given_up
    for at in range(tail):
        search.parent[mates.row_to_col[search.queue[at]]] = NONE
