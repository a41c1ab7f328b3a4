"""The cheapest edges within quotas that can be met, of any number or of the greatest.

A minimum cut parts the graph into a *crowded* part, whose columns are full in every maximum flow,
and the rest, whose rows are. Edges from crowded rows to other columns are always used, and those
the other way never. With those capacities made minimums too, each part is a problem of free size.
"""

from typing import Any

import numpy as np

from .._core.pattern import Pattern
from .._inputs.per_vertex import Quotas
from .._kernels.graph import Array
from .flow import col_degrees, col_loads, crowded
from .minimums import most_pairs
from .problems import costs_of, transposed
from .search import Search, Solution
from .work import Work


def cheapest_of_any_size(problem: Pattern, quotas: Quotas) -> Work[Solution]:
    """Return the edges of least total cost. A vertex that its quota does not bind has no price."""
    if quotas.row_minimum.any() or quotas.col_minimum.any():
        yield from most_pairs(problem, quotas)
    usable = _within_degrees(problem, quotas)
    best = yield from _cheapest(problem, usable)
    return _priced_for(quotas, usable, best, 0)


def cheapest_of_most(problem: Pattern, quotas: Quotas, floor: Any) -> Work[tuple[Solution, Any]]:
    """Return the cheapest of the largest sets of edges, and their *level*, which is `floor` or more.

    The level is the price of a row that its quota does not bind. Such a column has no price.
    """
    flow = yield from most_pairs(problem, quotas)
    usable = _within_degrees(problem, quotas)
    flow.row_spare[:] -= quotas.row_capacity - usable.row_capacity
    if not flow.row_spare.any():
        best = yield from _cheapest(problem, usable._replace(row_minimum=usable.row_capacity))
        level = best.row_price.max(initial=floor)
    elif np.array_equal(col_loads(flow), usable.col_capacity):
        best = yield from _cheapest(problem, usable._replace(col_minimum=usable.col_capacity))
        level = (-best.col_price).max(initial=floor)
        best = Solution(best.used, best.row_price + level, best.col_price + level)
    else:
        best, level = yield from _by_parts(problem, usable, *crowded(problem, flow), floor)
    return _priced_for(quotas, usable, best, level), level


def _by_parts(
    problem: Pattern, quotas: Quotas, row_in: Array, col_in: Array, floor: Any
) -> Work[tuple[Solution, Any]]:
    """Solve both sides of a cut, and raise the crowded one's prices to a level that joins them."""
    rows, cols = problem.edges()
    from_in, to_in = row_in[rows], col_in[cols]
    used, inside, outside = from_in & ~to_in, from_in & to_in, ~from_in & ~to_in
    left = _left_after(quotas, rows[used], cols[used])
    full_cols = _only(left._replace(col_minimum=left.col_capacity), row_in, col_in)
    full_rows = _only(left._replace(row_minimum=left.row_capacity), ~row_in, ~col_in)
    inner = yield from _cheapest(problem.subgraph(inside), full_cols)
    outer = yield from _cheapest(problem.subgraph(outside), full_rows)
    used[inside], used[outside] = inner.used, outer.used
    row_price = np.where(row_in, inner.row_price, outer.row_price)
    col_price = np.where(col_in, inner.col_price, outer.col_price)
    slack = costs_of(problem) + col_price[cols] - row_price[rows]
    needs = row_price[~row_in], -col_price[col_in], slack[from_in > to_in], -slack[from_in < to_in]
    level = max(need.max(initial=floor) for need in needs)
    return Solution(used, row_price + level * row_in, col_price + level * col_in), level


def _only(quotas: Quotas, rows: Array, cols: Array) -> Quotas:
    """Return the quotas of the flagged vertices, and zero for the others."""
    flags = rows, rows, cols, cols
    return Quotas(*(quota * flag for quota, flag in zip(quotas, flags, strict=True)))


def _left_after(quotas: Quotas, rows: Array, cols: Array) -> Quotas:
    """Return what is left of the quotas once these pairs are made."""
    at_rows = np.bincount(rows, minlength=len(quotas.row_minimum))
    at_cols = np.bincount(cols, minlength=len(quotas.col_minimum))
    taken = at_rows, at_rows, at_cols, at_cols
    return Quotas(*(np.maximum(quota - n, 0) for quota, n in zip(quotas, taken, strict=True)))


def _within_degrees(problem: Pattern, quotas: Quotas) -> Quotas:
    """Cut each capacity down to the number of edges."""
    return quotas._replace(
        row_capacity=np.minimum(quotas.row_capacity, np.diff(problem.graph.indptr)),
        col_capacity=np.minimum(quotas.col_capacity, col_degrees(problem)),
    )


def _priced_for(quotas: Quotas, usable: Quotas, best: Solution, level: Any) -> Solution:
    """Take away the price that a capacity has only because it was cut down to the degree."""
    _, row_price, col_price = best
    np.maximum(row_price, level, out=row_price, where=usable.row_capacity < quotas.row_capacity)
    np.minimum(col_price, 0, out=col_price, where=usable.col_capacity < quotas.col_capacity)
    return best


def _cheapest(problem: Pattern, quotas: Quotas) -> Work[Solution]:
    """Solve a problem of free size, from the side that has less capacity, or else more vertices."""
    n_rows, n_cols = problem.shape
    if (quotas.col_capacity.sum(), n_rows) < (quotas.row_capacity.sum(), n_cols):
        turned, old_slot = transposed(problem)
        return (yield from _cheapest(turned, quotas.transposed())).turned_back(old_slot)
    price, hint = np.zeros(n_cols, costs_of(problem).dtype), np.zeros(problem.n_slots, bool)
    return (yield from Search.at_prices(problem, quotas, price, hint).solve())
