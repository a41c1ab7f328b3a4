"""Match every row that has an edge, at the least total cost.

Shortest augmenting paths alone are quick while free columns are near. When the last few are far
apart, each search covers most of the graph. Then it is better to start again from the nearly
optimal prices that an auction finds, which change how far the searches go but not their result.
Where very many matchings tie, even those prices leave the searches long, and the auction finishes.
"""

import math

import numpy as np

from .._core.mates import empty_mates
from .._core.pattern import Pattern
from .._core.steps import SLICE, SMALL_CHANGE, UNLIMITED
from .._inputs.values import INT64_MAX
from .._kernels.graph import Array
from .._kernels.heap import Heap
from .._kernels.weights.hungarian import Market, add_rows
from .auction import Auction
from .problems import costs_of, rows_with_edges, squared

SEARCH_PASSES = 16  # the budget of the searches before an auction is held
FINISH_PASSES = 128  # their budget after it


def cheapest_slots(problem: Pattern) -> Array:
    """Return the slots of the best matching. The problem's weights are the costs."""
    search = Search(problem, np.zeros(problem.shape[1], costs_of(problem).dtype))
    if search.run(SEARCH_PASSES * problem.one_pass + SMALL_CHANGE):
        return search.slots
    prices = search.market.price[search.market.price > 0]
    if not len(prices):  # all is ties so far, and prices would not help
        search.run()
        return search.slots
    slots = _with_auction(squared(problem), float(np.median(prices)))
    return slots[slots < len(costs_of(problem))]


def _with_auction(square: Pattern, typical_price: float) -> Array:
    auction = Auction(square, typical_price)
    search = Search(square, auction.rough_prices())
    is_long = not search.run(FINISH_PASSES * square.one_pass)
    if is_long and (slots := auction.best_slots()) is not None:
        return slots
    search.run()
    return search.slots


class Search:
    """The Hungarian method. Starting prices must be zero unless every column will be matched."""

    def __init__(self, problem: Pattern, price: Array) -> None:
        self.graph, self.costs, (n_rows, n_cols) = problem.graph, costs_of(problem), problem.shape
        self.infinity = math.inf if price.dtype.kind == "f" else INT64_MAX
        self.market = Market(
            price=price,
            held_slot=np.empty(n_rows, self.graph.indptr.dtype),
            distance=np.full(n_cols, self.infinity, price.dtype),
            from_row=np.empty(n_cols, np.uint32),
            from_slot=np.empty(n_cols, self.graph.indptr.dtype),
            is_settled=np.zeros(n_cols, bool),
            reached=np.empty(n_cols + 1, np.uint32),
            heap=Heap(np.empty_like(self.costs), np.empty(len(self.costs), np.uint32)),
        )
        self.mates = empty_mates(problem.shape)
        self.rows = self.free = rows_with_edges(problem)

    @property
    def slots(self) -> Array:
        """The slots of the pairs, once all rows are matched."""
        slots: Array = self.market.held_slot[self.rows]
        return slots

    def run(self, budget: int = UNLIMITED) -> bool:
        """Match rows until the budget is spent, and tell whether they all are."""
        while len(self.free) and budget > 0:
            state = self.graph, self.costs, self.mates, self.market
            self.free = self.free[add_rows(*state, self.free, self.infinity, min(budget, SLICE)) :]
            budget -= SLICE
        return not len(self.free)
