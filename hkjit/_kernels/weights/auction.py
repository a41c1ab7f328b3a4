"""Bertsekas's auction, which quickly finds nearly optimal prices for the Hungarian method.

It is push-relabel with weights. A waiting row takes the column of least cost plus price, evicts
its mate, and raises the price until the second best would do as well, and then by a small `step`.
No slack falls below minus the step; see `prices`. Prices are float64 whatever the costs are.
"""

from ..._compile.jit import inlined, kernel
from ..._compile.machine import prefetch
from ..graph import AHEAD, FREE, NONE, ROW_COST, Array, Graph, Mates, pair, slots, wide
from .prices import Prices


@kernel
def bid(
    graph: Graph,
    costs: Array,
    mates: Mates,
    prices: Prices,
    waiting: Array,
    step: float,
    most: float,
    few: int,
    budget: int,
) -> tuple[int, int]:
    """Let rows bid until `few` wait or the budget is overdrawn. Returns how many do, and the work.

    A bid adds at `most` so much to the step, lest a forbidding cost get into the prices.
    """
    n_waiting, work = len(waiting), 0
    while n_waiting > few and work <= budget:
        n_evicted = 0
        for head in range(n_waiting):
            _prefetch_rows(graph, costs, waiting, head, n_waiting)
            row = wide(waiting[head])
            work += ROW_COST + len(slots(graph, row))
            slot, margin = _best_slot(graph, costs, prices, row)
            if slot == NONE:
                prices.rows[row] = -prices.limit[row]
                continue
            col = wide(graph.indices[slot])
            prices.cols[col] += min(margin, most) + step
            prices.rows[row] = -(costs[slot] + prices.cols[col])
            evicted = wide(mates.col_to_row[col])
            mates.row_to_col[row if evicted == FREE else evicted] = FREE
            pair(mates, row, col)
            waiting[n_evicted] = max(evicted, 0)
            n_evicted += wide(evicted != FREE)
        n_waiting = n_evicted
    return n_waiting, work


@inlined
def _prefetch_rows(graph: Graph, costs: Array, queue: Array, head: int, tail: int) -> None:
    if head + AHEAD < tail:
        start = wide(graph.indptr[queue[head + AHEAD]])
        prefetch(graph.indices, start)
        prefetch(graph.indices, start + 15)
        prefetch(costs, start)
        prefetch(costs, start + 8)
        prefetch(costs, start + 16)


@inlined
def _best_slot(graph: Graph, costs: Array, prices: Prices, row: int) -> tuple[int, float]:
    """Return a row's cheapest slot, or NONE if it would rather stay free, and by what margin."""
    best_slot, best, second = NONE, prices.limit[row], prices.limit[row]
    for slot in slots(graph, row):
        value = costs[slot] + prices.cols[graph.indices[slot]]
        second = min(second, max(best, value))
        best_slot = slot if value < best else best_slot
        best = min(best, value)
    return best_slot, second - best
