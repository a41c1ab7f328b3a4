"""The Hungarian method by shortest augmenting paths. O(V E log V).

Every row must be matchable at once. Each column has a *price*, which rises only while it is
matched, and the invariant is that each matched row has a column for which weight plus price is
least. If the prices started at zero, or no column ends up free, no other matching is lighter.

A free row is added by Dijkstra's search over the columns. Moving a row from its column to another
costs the difference in weight plus price, which the invariant keeps from being negative. Raising
each settled column's price by how much nearer it is than the free column found restores the
invariant, and makes the path's moves cost nothing.

Weights are int64 or float64, and so are prices and distances.
"""

from typing import Any, NamedTuple

from ..._compile.jit import inlined, kernel
from ..._compile.machine import prefetch
from ..graph import FREE, NONE, ROW_COST, Array, Graph, Mates, pair, slots, wide
from ..heap import Heap, heap_drop_least, heap_push


class Market(NamedTuple):
    """The prices, and the O(V + E) memory of the searches."""

    price: Array  # by column
    held_slot: Array  # by matched row: the slot of its pair
    distance: Array  # by column: the least cost of freeing it so far; `infinity` between searches
    from_row: Array  # by reached column: the row that would move to it
    from_slot: Array  # by reached column: the slot of that edge
    is_settled: Array  # by column: whether its distance is final
    reached: Array  # the columns that the current search has given a distance
    heap: Heap  # matched columns by distance; one may stand in it again with a shorter one


@kernel
def add_rows(
    graph: Graph,
    weights: Array,
    mates: Mates,
    market: Market,
    free: Array,
    infinity: Any,
    budget: int,
) -> int:
    """Match the rows of `free` until the budget is overdrawn, and return how many that was."""
    done = 0
    while done < len(free) and budget >= 0:
        free_col, n_reached, work = _search(graph, weights, mates, market, free[done], infinity)
        _raise_prices(market, n_reached, market.distance[free_col], infinity)
        _move_rows(mates, market, free_col)
        done, budget = done + 1, budget - work
    return done


@inlined
def _search(
    graph: Graph, weights: Array, mates: Mates, market: Market, root: int, infinity: Any
) -> tuple[int, int, int]:
    """Return the nearest free column, the number of columns reached, and the work.

    The nearest free column so far is a `bound`: nothing as far away is worth recording.
    """
    row, offset = wide(root), 0
    free_col, bound = NONE, infinity
    n_reached = size = work = 0
    while True:
        work += 8 * ROW_COST + len(slots(graph, row))
        for slot in slots(graph, row):
            col = wide(graph.indices[slot])
            distance = offset + weights[slot] + market.price[col]
            if distance < bound and distance < market.distance[col] and not market.is_settled[col]:
                n_reached = _reach(market, col, row, slot, distance, infinity, n_reached)
                if mates.col_to_row[col] == FREE:
                    free_col, bound = col, distance
                else:
                    prefetch(graph.indptr, mates.col_to_row[col])
                    size = heap_push(market.heap, size, distance, col)
        while size > 0 and market.is_settled[market.heap.items[0]]:
            size = heap_drop_least(market.heap, size)
        if size == 0 or market.heap.keys[0] >= bound:
            return free_col, n_reached, work
        col = wide(market.heap.items[0])
        market.is_settled[col], row = True, wide(mates.col_to_row[col])
        prefetch(graph.indices, graph.indptr[row])
        prefetch(weights, graph.indptr[row])
        size = heap_drop_least(market.heap, size)
        offset = market.distance[col] - market.price[col] - weights[market.held_slot[row]]


@inlined
def _reach(
    market: Market, col: int, row: int, slot: int, distance: Any, infinity: Any, n_reached: int
) -> int:
    market.reached[n_reached] = col
    n_reached += market.distance[col] == infinity
    market.distance[col], market.from_row[col], market.from_slot[col] = distance, row, slot
    return n_reached


@inlined
def _raise_prices(market: Market, n_reached: int, bound: Any, infinity: Any) -> None:
    """Restore the invariant, and clear the search."""
    for col in market.reached[:n_reached]:
        if market.is_settled[col] and market.distance[col] < bound:
            market.price[col] += bound - market.distance[col]
        market.distance[col], market.is_settled[col] = infinity, False


@inlined
def _move_rows(mates: Mates, market: Market, free_col: int) -> None:
    col = free_col
    while col != FREE:
        row = market.from_row[col]
        given_up = wide(mates.row_to_col[row])
        pair(mates, row, col)
        market.held_slot[row] = market.from_slot[col]
        col = given_up
