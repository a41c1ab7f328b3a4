"""Rounds of bidding with ever smaller steps, on a problem with as many columns as rows.

A round that places every row leaves each within one step of its cheapest column. So the matching
costs at most a step a row more than the best, and the prices are nearly optimal.
"""

import numpy as np

from .._core.pattern import Pattern
from .._kernels.graph import FREE, Array
from .._kernels.weights.auction import Bidding, bid
from .problems import above_row_minima, costs_of, rows_with_edges

BIDDING_PASSES = 32  # the budget of a round
OPENINGS = (1, 16, 256)  # the first steps to try, as multiples of a typical price
ROUGH = 2.0**-16  # the last step, as such a multiple, before the Hungarian method takes over
TOLERANCE = 2.0**-40  # the excess a row, as such a multiple, that counts as floats' rounding


class Auction:
    """The prices, and the step of the last round."""

    def __init__(self, square: Pattern, typical_price: float) -> None:
        self.square, self.costs, self.rows = square, costs_of(square), rows_with_edges(square)
        n_cols = square.shape[1]
        self.state = Bidding(np.zeros(n_cols, self.costs.dtype), np.empty(n_cols, np.int32))
        self.ceiling = self.costs.max().item() * len(self.rows)  # no optimal price need be higher
        self.typical = self.step = self.first_step = min(typical_price, self.ceiling / 8)

    def rough_prices(self) -> Array:
        """Return prices that are good enough to keep the Hungarian method's searches short."""
        if not any(map(self._open, OPENINGS)):  # so small steps were not what held the rows up
            self._open(1)
        self._shrink_step(ROUGH * self.typical)
        return self.state.price.copy()

    def best_slots(self) -> Array | None:
        """Bid to the end. Returns the slots of the pairs, if the prices prove them the best."""
        price = self.state.price
        if price.dtype.kind == "f":
            allowed = TOLERANCE * self.typical * len(self.rows)
        else:  # totals differ by multiples of the lowest bit in any cost
            bits = int(np.bitwise_or.reduce(self.costs))
            allowed = bits & -bits
        self._shrink_step(allowed / len(self.rows) / 4)
        rows, cols = self.square.edges()
        held = np.flatnonzero(self.state.owner[cols] == rows)
        excess = above_row_minima(self.square, self.costs + price[cols])[held].sum(dtype=float)
        if price.dtype.kind == "f":
            excess += len(held) * np.spacing(price.max())  # what rounding may have hidden
        return held if len(held) == len(self.rows) and excess < allowed else None

    def _open(self, multiple: int) -> bool:
        """Hold a first round, and tell whether it placed every row."""
        self.state.price.fill(0)
        self.step = self.first_step = min(multiple * self.typical, self.ceiling / 8)
        return self._round()

    def _shrink_step(self, last: float) -> None:
        least = 0 if self.costs.dtype.kind == "f" else 1
        while self.step > max(last, least):
            self.step = max(self.step / 4, least)
            self._round()

    def _round(self) -> bool:
        rises = np.array([self.step, 8 * self.first_step, self.ceiling], self.costs.dtype)
        self.state.owner.fill(FREE)
        graph, budget = self.square.graph, self.square.one_pass
        active = self.rows.astype(np.uint32)
        for _ in range(BIDDING_PASSES):
            active = active[: bid(graph, self.costs, self.state, active, rises, budget)]
        return not len(active)
