"""Match every row that has an edge, at the least total cost.

Shortest augmenting paths alone are quick while free columns are near. When the last few are far
apart, each search covers most of the graph. Then it is better to start again from the nearly
optimal prices that an auction finds, which change how far the searches go but not their result.
"""

import math

import numpy as np

from .._inputs.index_arrays import as_graph
from .._inputs.matchings import empty_mates
from .._inputs.pattern import Pattern
from .._kernels.auction import Bidding, bid
from .._kernels.graph import FREE, ROW_COST, Array
from .._kernels.heap import Heap
from .._kernels.hungarian import Market, add_rows
from .._steps import SLICE, SMALL_CHANGE, UNLIMITED

INT64_MAX = 2**63 - 1
SEARCH_PASSES = 16  # the budget of the searches before an auction is held
BIDDING_PASSES = 32  # the budget of each of its rounds
ROUNDS = 9  # each has a quarter of the last one's step


def cheapest_slots(problem: Pattern) -> Array:
    """Return the slots of the best matching. The problem's weights are the costs."""
    search = Search(problem, np.zeros(problem.shape[1], _costs(problem).dtype))
    if search.run(SEARCH_PASSES * _one_pass(problem) + SMALL_CHANGE):
        return search.slots
    prices = search.market.price[search.market.price > 0]
    if not len(prices):  # all is ties so far, and prices would not help
        search.run()
        return search.slots
    square = _squared(problem)
    search = Search(square, _auction(square, np.median(prices)))
    search.run()
    return search.slots[search.slots < len(_costs(problem))]


class Search:
    """The Hungarian method. Starting prices must be zero unless every column will be matched."""

    def __init__(self, problem: Pattern, price: Array) -> None:
        self.graph, self.costs, (n_rows, n_cols) = problem.graph, _costs(problem), problem.shape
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
        self.rows = self.free = _rows_with_edges(problem)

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


def _squared(problem: Pattern) -> Pattern:
    """Return a problem with as many columns as rows, whose first slots are this one's.

    Each row's least cost is taken off it. If columns are to spare, the graph is joined by a mirror
    image of itself, and a column that both leave free pairs with its own image at no cost.
    """
    (rows, cols), (n_rows, n_cols) = problem.edges(), problem.shape
    indptr, busy, costs = problem.graph.indptr, _rows_with_edges(problem), _costs(problem)
    costs = costs - np.repeat(np.minimum.reduceat(costs, indptr[busy]), np.diff(indptr)[busy])
    used = np.flatnonzero(np.bincount(cols))
    if len(used) == len(busy):
        return Pattern(problem.graph, problem.shape, weights=costs)
    sources = np.concatenate([rows, n_rows + cols.astype(np.int64), n_rows + used])
    targets = np.concatenate([cols, n_cols + rows.astype(np.int64), used])
    costs = np.concatenate([costs, costs, np.zeros(len(used), costs.dtype)])
    return sorted_by_source(sources, targets, costs, n_rows + n_cols)[0]


def sorted_by_source(sources: Array, targets: Array, costs: Array, n: int) -> tuple[Pattern, Array]:
    """Return the n x n problem that has these edges, and the edge in each of its slots."""
    order = np.argsort(sources, kind="stable")
    graph = as_graph(np.searchsorted(sources[order], np.arange(n + 1)), targets[order])
    return Pattern(graph, (n, n), weights=costs[order]), order


def _auction(square: Pattern, typical_price: float) -> Array:
    """Return prices from rounds of bidding with ever smaller steps."""
    costs, rows = _costs(square), _rows_with_edges(square)
    state = Bidding(np.zeros(square.shape[1], costs.dtype), np.empty(square.shape[1], np.int32))
    ceiling = costs.max().item() * len(rows)  # no optimal price need be higher
    most = min(8 * typical_price, ceiling)
    for round_ in range(ROUNDS):
        rises = np.array([most / 8 / 4**round_, most, ceiling], costs.dtype)
        if rises[0] == 0:
            break
        state.owner.fill(FREE)
        active = rows.astype(np.uint32)
        for _ in range(BIDDING_PASSES):
            active = active[: bid(square.graph, costs, state, active, rises, _one_pass(square))]
    return state.price


def _costs(problem: Pattern) -> Array:
    assert problem.weights is not None
    return problem.weights


def _rows_with_edges(problem: Pattern) -> Array:
    return np.flatnonzero(np.diff(problem.graph.indptr))


def _one_pass(problem: Pattern) -> int:
    return len(problem.graph.indices) + ROW_COST * problem.shape[0]
