"""Exact answers for integers whose sums int64 cannot hold, by solving for the high bits first.

Costs rounded down to multiples of 2**shift give prices that leave no true slack negative, and a
matching whose slacks are each under 2**shift. The slacks are the costs of an equivalent problem,
in which nothing dearer than all of those together can be used. So they are clipped, and fit.
"""

from typing import Any

import numpy as np

from .._core.pattern import Pattern
from .._kernels.graph import Array
from .assignment import assign
from .market import NO_LIMIT, Problem, Solution, costs_of, with_costs


def headroom(pattern: Pattern) -> int:
    """Return the bits by which a price or a distance may exceed the largest cost."""
    return (16 * (min(pattern.shape) + 1)).bit_length()


def assign_exactly(pattern: Pattern, limit: Any, largest: Any, progress: bool) -> Solution:
    """Return the cheapest matching, where no cost nor the rows' limit is beyond ±`largest`."""
    costs, room = costs_of(pattern), 62 - headroom(pattern)
    if costs.dtype.kind == "f" or (shift := largest.bit_length() - room) <= 0:
        return assign(Problem(pattern, limit), progress)
    rough = with_costs(pattern, costs >> shift)
    mates, *found = assign(Problem(rough, None if limit is None else limit >> shift), progress)
    row_price, col_price = (price.astype(object) << shift for price in found)
    while shift:
        most = 2 * sum(pattern.shape) << shift
        shift = max(most.bit_length() - room, 0)
        slacks = with_costs(pattern, _slacks(pattern, row_price, col_price, most, shift))
        row_limit = None if limit is None else np.minimum(limit + row_price, most) >> shift
        finer = Problem(slacks, row_limit, np.minimum(col_price, most) >> shift)
        mates, *found = assign(finer, progress)
        row_price += found[0].astype(object) << shift
        col_price += found[1].astype(object) << shift
    return Solution(mates, row_price, col_price)


def _slacks(pattern: Pattern, row_price: Array, col_price: Array, most: int, shift: int) -> Array:
    """Return each edge's slack, clipped and shifted. Small ones are right even if sums wrap."""
    (rows, cols), costs = pattern.edges(), costs_of(pattern)
    if most >= NO_LIMIT // 2:
        slacks: Array = np.minimum(costs + row_price[rows] + col_price[cols], most) >> shift
        return slacks.astype(np.int64)
    rough = costs + row_price.astype(float)[rows] + col_price.astype(float)[cols]
    wrapped = costs + _low_bits(row_price)[rows] + _low_bits(col_price)[cols]
    return np.where(rough < NO_LIMIT, np.minimum(wrapped, most), most) >> shift


def _low_bits(numbers: Array) -> Array:
    return (numbers & (2**64 - 1)).astype(np.uint64).view(np.int64)
