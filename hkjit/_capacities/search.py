"""The exact method for weights: from any prices, mend every surplus and then every lack."""

import math
from typing import NamedTuple

import numpy as np

from .._core.pattern import Pattern
from .._core.steps import SLICE, UNLIMITED
from .._inputs.per_vertex import Quotas
from .._inputs.values import INT64_MAX
from .._kernels.capacities.choice import choose_levels
from .._kernels.capacities.paths import Ledger, Tree, list_seats, seat_rows, send_surplus
from .._kernels.graph import Array
from .._kernels.heap import Heap
from .problems import costs_of, transposed
from .work import Work


class Solution(NamedTuple):
    """Edges, and prices such that `cost + col_price - row_price` is negative only on those edges,
    and positive only on the others.
    """

    used: Array
    row_price: Array
    col_price: Array

    def turned_back(self, old_slot: Array) -> "Solution":
        """Return the solution of a problem, given this one of its transpose."""
        used = np.zeros_like(self.used)
        used[old_slot[self.used]] = True
        return Solution(used, -self.col_price, -self.row_price)


class Search:
    """A problem, whose weights are costs, and how far it has been solved."""

    def __init__(self, problem: Pattern, quotas: Quotas, price: Array, used: Array) -> None:
        self.problem, self.quotas, self.n_rows = problem, quotas, problem.shape[0]
        self.root = 0
        no_seats = np.empty(0, np.uint32), np.empty(0, problem.graph.indptr.dtype)
        self.ledger = Ledger(
            used,
            price,
            np.zeros(len(price), np.int64),
            np.concatenate([-quotas.row_capacity, quotas.col_minimum]),
            np.concatenate([-quotas.row_minimum, quotas.col_capacity]),
            np.empty(problem.shape[1], np.int64),
            *no_seats,
        )

    @classmethod
    def at_prices(cls, problem: Pattern, quotas: Quotas, col_price: Array, hint: Array) -> "Search":
        """Start with each row's best choice at these prices. Ties go to the slots hinted at."""
        graph, costs = problem.graph, costs_of(problem)
        level, used = np.empty(problem.shape[0], costs.dtype), np.zeros(problem.n_slots, bool)
        heap = new_heap(problem.shape[1] + 1, costs)
        choose_levels(graph, costs, col_price, quotas[:2], level, heap, used)
        search = cls(problem, quotas, np.concatenate([level, col_price]), used)
        seat_rows(graph, costs, search.ledger, hint)
        search._make_seats()
        return search

    def _make_seats(self) -> None:
        ledger = self.ledger
        seats = np.maximum(ledger.stock, ledger.top)[self.n_rows :]
        ledger.first_seat[:] = np.cumsum(seats) - seats
        self.ledger = ledger._replace(
            seat_row=np.empty(seats.sum(), ledger.seat_row.dtype),
            seat_slot=np.empty(seats.sum(), ledger.seat_slot.dtype),
        )
        chosen = np.flatnonzero(ledger.used)
        list_seats(self.problem.graph, self.ledger, chosen, ledger.first_seat.copy())

    @property
    def solution(self) -> Solution:
        """The edges and prices so far."""
        price = self.ledger.price
        return Solution(self.ledger.used, price[: self.n_rows], price[self.n_rows :])

    def send(self, budget: int = UNLIMITED) -> Work[bool]:
        """Mend surpluses until the budget is spent, and tell whether none is left to try."""
        graph, costs, n_vertices = (
            self.problem.graph,
            costs_of(self.problem),
            len(self.ledger.price),
        )
        infinity = math.inf if costs.dtype.kind == "f" else INT64_MAX
        tree = Tree(
            distance=np.full(n_vertices, infinity, costs.dtype),
            parent=np.empty(n_vertices, np.uint32),
            link=np.empty(n_vertices, np.int64),
            reached=np.empty(n_vertices + 1, np.uint32),
            queue=np.empty(n_vertices + 1, np.uint32),
            heap=new_heap(len(costs) + 1, costs),
        )
        while self.root < n_vertices and budget > 0:
            state = graph, costs, self.ledger, tree
            self.root = int(send_surplus(*state, self.root, infinity, min(budget, SLICE))[0])
            budget -= SLICE
            yield "shortest paths", self.ledger.used
        return self.root == n_vertices

    def solve(self) -> Work[Solution]:
        """Return the cheapest edges within the quotas, if any edges meet them."""
        yield from self.send()
        _, price, stock, bottom, top, *_ = self.ledger
        if not np.any(stock < np.where(price > 0, top, bottom)):
            return self.solution
        problem, old_slot = transposed(self.problem)
        turned = Search(
            problem,
            self.quotas.transposed(),
            -np.roll(price, -self.n_rows),
            self.ledger.used[old_slot],
        )
        turned.ledger.stock[:] = -np.roll(stock, -self.n_rows)
        turned._make_seats()
        yield from turned.send()
        return turned.solution.turned_back(old_slot)


def new_heap(size: int, costs: Array) -> Heap:
    """Return room for a heap of slots or vertices, whose keys are like these costs."""
    return Heap(np.empty(size, costs.dtype), np.empty(size, np.int64))
