"""Push-relabel for matching (Goldberg and Tarjan, with double pushes). O(V E).

A column's *label* is a lower bound on the number of pairs on any alternating path from it to a
free column. A free row takes its lowest-labelled column and evicts that column's mate, which
becomes free in its turn. From the column, a path must now go on through the row's other columns,
so its label rises to the second lowest plus one. Labels never fall, and a row whose columns are
all labelled past any possible path can never be matched.

Labels raised one push at a time lag behind, so a breadth-first search from the free columns makes
them exact now and then. Queued rows do not depend on each other, so their cache misses overlap,
which is why this beats depth-first searches on large graphs.
"""

from ..._compile.jit import inlined, kernel
from ..._compile.machine import prefetch
from ..graph import AHEAD, FAR, FREE, ROW_COST, Array, Graph, Mates, pair, prefetch_rows, span, wide

ROUND_COST = 64  # the cache misses that start a round overlap with nothing


@kernel
def push(
    graph: Graph, mates: Mates, label: Array, active: Array, chosen: Array, budget: int
) -> tuple[int, int]:
    """Push the `active` rows in rounds until the budget is overdrawn. `chosen` is as long.

    Returns how many rows are still active, moved to the front, and the budget left.
    """
    n_active = len(active)
    while n_active > 0 and budget >= 0:
        n_bids, work = _choose_cols(graph, mates, label, active, chosen, n_active)
        n_active = _evict(mates, active, chosen, n_bids)
        budget -= work + ROUND_COST
    for head in range(n_active):  # an evicted row's entry is stale until its turn comes
        mates.row_to_col[active[head]] = FREE
    return n_active, budget


@inlined
def _choose_cols(
    graph: Graph, mates: Mates, label: Array, active: Array, chosen: Array, n_active: int
) -> tuple[int, int]:
    """Choose each row's column and raise its label. Returns the rows not hopeless, and the work."""
    n_bids, work = 0, 0
    for head in range(n_active):
        _prefetch_labels(graph, label, active, head, n_active)
        row = active[head]
        start, stop = span(graph, row)
        work += ROW_COST + stop - start
        col, lowest, second = _two_lowest(graph, label, start, stop)
        if lowest >= len(label):
            mates.row_to_col[row] = FREE
        else:
            label[col] = min(second + 1, FAR)
            prefetch(mates.col_to_row, col)
            active[n_bids], chosen[n_bids] = row, col
            n_bids += 1
    return n_bids, work


@inlined
def _evict(mates: Mates, active: Array, chosen: Array, n_bids: int) -> int:
    """Give each row its chosen column, and replace the rows by those they evict."""
    n_evicted = 0
    for head in range(n_bids):
        ahead = min(head + 4 * AHEAD, n_bids - 1)
        prefetch(mates.col_to_row, chosen[ahead])
        prefetch(mates.row_to_col, active[ahead])
        evicted = mates.col_to_row[chosen[head]]
        pair(mates, active[head], chosen[head])
        active[n_evicted] = max(evicted, 0)  # written always, kept only if there was one
        n_evicted += evicted != FREE
    return n_evicted


@inlined
def _prefetch_labels(graph: Graph, label: Array, active: Array, head: int, tail: int) -> None:
    """Start loading the rows that the queue will soon reach, then their first columns' labels."""
    prefetch_rows(graph, active, head + 2 * AHEAD, tail)
    if head + 2 * AHEAD < tail:
        start, stop = span(graph, active[head + 2 * AHEAD])  # an active row has a slot
        for step in range(4):
            prefetch(label, graph.indices[min(start + step, stop - 1)])


@inlined
def _two_lowest(graph: Graph, label: Array, start: int, stop: int) -> tuple[int, int, int]:
    """Return a row's lowest-labelled column, its label, and the second lowest label.

    With the label above the column in one integer, min and max do it without a branch.
    """
    lowest = second = wide(FAR) << 32
    for slot in range(start, stop):
        col = graph.indices[slot]
        key = wide(label[col]) << 32 | wide(col)
        second = min(second, max(lowest, key))
        lowest = min(lowest, key)
    return lowest & FAR, lowest >> 32, second >> 32


@kernel
def relabel(
    transposed: Graph, mates: Mates, label: Array, active: Array, seen: Array, queue: Array
) -> tuple[int, int]:
    """Make the labels exact, as far out as the last active row, and drop the hopeless rows.

    Returns how many rows are still active, moved to the front, and the work done. O(V + E).
    """
    seen[:] = 0
    start = stop = 0
    for col in range(len(label)):
        queue[stop] = col
        stop += (mates.col_to_row[col] == FREE) & (
            span(transposed, col)[0] != span(transposed, col)[1]
        )
    distance, work, unseen = 0, 0, len(active)
    while start < stop and unseen > 0:
        distance += 1
        n_rows, scanned = _queue_unseen_rows(transposed, seen, queue, start, stop)
        start, stop = stop, _replace_by_mates(mates, label, queue, stop, stop + n_rows, distance)
        unseen -= n_rows - (stop - start)
        work += scanned
    beyond = distance + 1 if start < stop else FAR
    for col in range(len(label)):
        row = mates.col_to_row[col]
        if row >= 0:
            label[col] = max(wide(label[col]), beyond * (1 - wide(seen[row])))
    n_active = 0
    for row in active:
        active[n_active] = row
        n_active += wide(seen[row])
    return n_active, work


@inlined
def _queue_unseen_rows(
    transposed: Graph, seen: Array, queue: Array, start: int, stop: int
) -> tuple[int, int]:
    """Append the new rows of the columns `queue[start:stop]`; return their number and the work."""
    tail, work = stop, 0
    for head in range(start, stop):
        prefetch_rows(transposed, queue, head, stop)
        first, after = span(transposed, queue[head])
        work += ROW_COST + after - first
        for slot in range(first, after):
            row = transposed.indices[slot]
            queue[tail] = row  # written always, kept only if new: no branch to mispredict
            tail += 1 - wide(seen[row])
            seen[row] = 1
    return tail - stop, work


@inlined
def _replace_by_mates(
    mates: Mates, label: Array, queue: Array, start: int, stop: int, distance: int
) -> int:
    """Replace the rows `queue[start:stop]` by their mates, labelled; return the new end."""
    tail = start
    for head in range(start, stop):
        prefetch(mates.row_to_col, queue[min(head + 16, stop - 1)])
        col = mates.row_to_col[queue[head]]
        if col >= 0:
            label[col] = distance
            queue[tail] = col
            tail += 1
    return tail
