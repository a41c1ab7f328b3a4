"""Bertsekas's auction, which quickly finds nearly optimal prices for the Hungarian method.

It is push-relabel with weights. A row takes the column of least weight plus price, evicts its
owner, and raises the price until the second best would do as well, and then by a small `step`.
"""

from typing import Any, NamedTuple

from ..._compile.jit import inlined, kernel
from ..graph import FREE, ROW_COST, Array, Graph, prefetch_rows, span


class Bidding(NamedTuple):
    """The O(V) memory of an auction."""

    price: Array  # by column
    owner: Array  # by column: the row that bid for it last, or FREE


@kernel
def bid(
    graph: Graph, weights: Array, state: Bidding, active: Array, rises: Array, budget: int
) -> int:
    """Let the `active` rows bid until the budget is overdrawn. Returns how many are still active.

    `rises` holds the step, the most that one bid may add to it, and the highest price allowed.
    """
    step, most, ceiling = rises[0], rises[1], rises[2]
    n_active = len(active)
    while n_active > 0 and budget >= 0:
        n_evicted = 0
        for head in range(n_active):
            prefetch_rows(graph, active, head, n_active)
            row = active[head]
            start, stop = span(graph, row)
            col, margin = _best_col(graph, weights, state.price, start, stop, most)
            state.price[col] = min(state.price[col] + margin + step, ceiling)
            evicted, state.owner[col] = state.owner[col], row
            active[n_evicted] = max(evicted, 0)
            n_evicted += evicted != FREE
            budget -= ROW_COST + stop - start
        n_active = n_evicted
    return n_active


@inlined
def _best_col(
    graph: Graph, weights: Array, price: Array, start: int, stop: int, most: Any
) -> tuple[int, Any]:
    """Return a row's cheapest column, and by how much it is the cheapest, up to `most`."""
    best_slot, best = start, weights[start] + price[graph.indices[start]]
    second = best + most
    for slot in range(start + 1, stop):
        cost = weights[slot] + price[graph.indices[slot]]
        second = min(second, max(best, cost))
        best_slot = slot if cost < best else best_slot
        best = min(best, cost)
    return graph.indices[best_slot], min(second - best, most)
