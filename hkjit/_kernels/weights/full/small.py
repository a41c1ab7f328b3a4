"""A whole solve in one call, for matrices so small that shortlists would not repay their making.

Each row takes its cheapest column if that is free. The others search, reading every row that they
reach in full. O(rows² x columns).
"""

from math import inf

import numpy as np

from ...._compile.jit import inlined, kernel
from ...._compile.lanes import BLOCK
from ...graph import FREE, Array, wide
from .market import HUGE, Costs, Market, read_row
from .search import Search, augment, offer_values, raise_prices
from .tournament import Tournament, pop_least, rebuild

N_FLOATS, N_INTEGERS = 8, 3  # the vectors of scratch space, each longer than the longer side


@kernel
def assign_small(costs: Costs, floats: Array, integers: Array, rows: Array, cols: Array) -> float:
    """Give each row a column, and write the pairs in the order of the matrix as it is stored.

    Returns the greatest magnitude of a cost or price that mattered, or inf on giving up.
    """
    market, search = _lay_out(floats, integers, costs.n_cols)
    free, n_free = integers[2], 0
    for row in range(len(rows)):
        if not read_row(costs, market, row):
            return inf
        rebuild(market.values)
        value, col = pop_least(market.values)
        if market.owner[col] == FREE and value <= HUGE:
            market.owner[col], market.paid[col] = row, value
        else:
            free[n_free], n_free = row, n_free + 1
    for place in range(n_free):
        length = _find_path(costs, market, search, free[place])
        if length > HUGE:
            return inf
        augment(costs, market, search)
        raise_prices(market, search, length)
    return _write_pairs(costs, market, rows, cols)


@inlined
def _lay_out(floats: Array, integers: Array, n_cols: int) -> tuple[Market, Search]:
    padded = (n_cols // BLOCK + 1) * BLOCK
    n_tops = (padded // (BLOCK * BLOCK) + 1) * BLOCK
    for vector in range(N_FLOATS):
        for col in range(padded):
            floats[vector, col] = 0.0 if vector < 2 else inf
    for col in range(padded):
        integers[0, col] = FREE
    values, queue = Tournament(floats[2], floats[3][:n_tops]), floats[5][:n_tops]
    search = Search(floats[6], integers[1], floats[7], Tournament(floats[4], queue))
    return Market(floats[0], integers[0], floats[1], values), search


@inlined
def _find_path(costs: Costs, market: Market, search: Search, row: int) -> float:
    """Settle columns until none is nearer than a free one, and return its distance."""
    end = costs.n_cols
    market.owner[end] = row
    now, col, paid = -inf, end, 0.0
    while now < search.distance[end]:
        search.offset[col] = 0.0 if col == end else now - paid
        read_row(costs, market, market.owner[col])
        offer_values(market, search, col, now, inf, end)
        now, col = pop_least(search.queue)
        paid = market.paid[col] + market.price[col]
    return np.float64(search.distance[end])


@inlined
def _write_pairs(costs: Costs, market: Market, rows: Array, cols: Array) -> float:
    largest, n_pairs = 0.0, 0
    for col in range(costs.n_cols):
        row = wide(market.owner[col])
        if row != FREE:
            largest = max(largest, abs(market.paid[col]) + market.price[col])
            if costs.row_step < costs.n_cols:  # the matrix is stored transposed
                rows[n_pairs], cols[n_pairs] = col, row
            else:
                rows[row], cols[row] = row, col
            n_pairs += 1
    return largest
