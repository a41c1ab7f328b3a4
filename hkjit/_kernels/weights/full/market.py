"""A full matrix of costs, the columns' prices, and each row's shortlist.

A column's *value* to a row is its cost plus its price. Nearly every column is far too dear to
matter, so a row lists the few of least value, with a bound below which no other's value lies.
Prices only rise, so a bound stays true, and the row is read again only when its bound is reached.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from ...._compile.jit import inlined, kernel
from ...graph import Array
from .tournament import Tournament, pop_least, rebuild

SPARE = -2  # the owner of a column that is set aside to stay free; all such have the least price
HUGE = 1e250  # sums of costs within this cannot overflow
GIVEN_UP = -1  # what a kernel returns for a matrix that it cannot solve


class Costs(NamedTuple):
    """A cost is `sign` times an entry of `flat`, as a float64, but no more than `limit`.

    Columns from `n_stored` on are fillers, which cost every row the same.
    """

    flat: Array
    origin: int
    row_step: int
    col_step: int
    n_stored: int
    n_cols: int
    sign: float
    limit: float
    filler: float


class Shortlists(NamedTuple):
    """By row: its listed columns, their costs (inf if it has too few), and the others' bound."""

    cols: Array
    costs: Array
    bound: Array


class Market(NamedTuple):
    """What the auction and the searches share. Vectors by column are padded beyond the last."""

    price: Array  # by column
    owner: Array  # by column: a row, FREE or SPARE
    paid: Array  # by column: its cost to its owner
    values: Tournament  # of the row last read


@inlined
def cost_of(costs: Costs, row: int, col: int) -> float:
    """Return one cost."""
    if col >= costs.n_stored:
        return costs.filler
    entry = costs.flat[costs.origin + row * costs.row_step + col * costs.col_step]
    return _clipped(costs.sign * np.float64(entry), costs.limit)


@inlined
def _clipped(cost: float, limit: float) -> float:
    return cost if cost < limit else limit


@inlined
def read_row(costs: Costs, market: Market, row: int) -> bool:
    """Put a row's values in `market.values`. Returns False if a cost is NaN or hugely negative."""
    start = costs.origin + row * costs.row_step
    for col in range(costs.n_stored, costs.n_cols):
        market.values.keys[col] = costs.filler + market.price[col]
    if costs.col_step == 1:  # a constant step lets this copy of the loop use vectors
        return _read(costs, market, start, 1)
    return _read(costs, market, start, costs.col_step)


@inlined
def _read(costs: Costs, market: Market, start: int, step: int) -> bool:
    n_sound = 0
    for col in range(costs.n_stored):
        cost = costs.sign * np.float64(costs.flat[start + col * step])
        n_sound += 1 if cost > -HUGE else 0
        market.values.keys[col] = _clipped(cost, costs.limit) + market.price[col]
    return n_sound == costs.n_stored


@inlined
def make_shortlist(costs: Costs, market: Market, lists: Shortlists, row: int) -> None:
    """List the best columns of the row just read, which uses up its values."""
    rebuild(market.values)
    for place in range(lists.cols.shape[1]):
        value, col = pop_least(market.values)
        lists.cols[row, place] = col
        lists.costs[row, place] = cost_of(costs, row, col) if value < inf else inf
    lists.bound[row] = pop_least(market.values)[0]


@inlined
def best_two(market: Market, lists: Shortlists, row: int) -> tuple[int, float, float]:
    """Return the place and value of a row's best listed column, and a bound on all the others."""
    best, first, second = 0, inf, lists.bound[row]
    for place in range(lists.cols.shape[1]):
        value = lists.costs[row, place] + market.price[lists.cols[row, place]]
        best = place if value < first else best
        first, second = min(first, value), min(second, max(first, value))
    return best, first, second


@kernel
def list_rows(costs: Costs, market: Market, lists: Shortlists, start: int, stop: int) -> bool:
    """Make these rows' shortlists, and tell whether all their costs are sound."""
    for row in range(start, stop):
        if not read_row(costs, market, row):
            return False
        make_shortlist(costs, market, lists, row)
    return True
