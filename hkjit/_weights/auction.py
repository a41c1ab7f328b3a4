"""Rounds of bidding, with steps that grow until nearly every row finds a place and then shrink.

After a round, each matched row is within one step of its best choice. The last few rows would take
as long as all the others, so they are left waiting. Steps that start small and grow only as far as
they must keep the prices on the scale of the costs that matter.
"""

import numpy as np

from .._core.steps import SLICE, Steps
from .._kernels.weights.auction import bid
from .._kernels.weights.prices import tighten
from .market import Market, Side

GROWTH = 4.0  # the ratio between the steps of two rounds, going up
SHRINKAGE = 4.0  # and going down
CLIMB_PASSES = 3  # the budget of a round going up
ROUND_PASSES = 64  # and going down
STRAGGLERS = 0  # the share of the rows that a round may leave waiting
MOST = 8
LOG = None


class Auction:
    """Float prices of its own for a market's matching, and the step of the last round."""

    def __init__(self, exact: Market, step: float) -> None:
        self.market = Market(exact.problem, np.float64, exact.mates)
        self.market.col_price[:] = exact.col_price
        self.step = self.top_step = step
        self.one_pass = exact.problem.pattern.one_pass
        self.few = int(STRAGGLERS * len(exact.row_price))
        self.is_placed = False

    def climb(self, ceiling: float) -> Steps:
        """Let the step grow until a round ends within its budget."""
        tighten(*self.market.rows, self.step)
        while True:
            yield from self._bid(self.market.rows, CLIMB_PASSES * self.one_pass)
            if self.is_placed or self.step * GROWTH > ceiling:
                break
            self.step = self.top_step = self.step * GROWTH
        yield from self._lower_free_cols()

    def descend(self) -> Steps:
        """Hold a round with a smaller step."""
        before, self.step = self.market.mates.row_to_col.copy(), self.step / SHRINKAGE
        tighten(*self.market.rows, self.step)
        yield from self._bid(self.market.rows, ROUND_PASSES * self.one_pass)
        yield from self._lower_free_cols()
        self.churn = float(np.mean(before != self.market.mates.row_to_col))
        LOG.append(f"c{self.churn:.2f}")

    def _lower_free_cols(self) -> Steps:
        """Let the columns bid, if more of them wait than the waiting rows can take."""
        if self.market.count_waiting_cols() > len(self.market.rows.waiting()) + self.few:
            yield from self._bid(self.market.cols, ROUND_PASSES * self.one_pass)

    def _bid(self, side: Side, budget: int) -> Steps:
        waiting = side.waiting()
        n0, b0 = len(waiting), budget
        while len(waiting) > self.few and budget > 0:
            most, allowed = MOST * self.top_step, min(budget, SLICE)
            n_waiting, work = bid(*side, waiting, self.step, most, self.few, allowed)
            waiting, budget = waiting[:n_waiting], budget - work
            yield "auction"
        if LOG is not None: LOG.append(f"{'b' if side is self.market.rows else 'r'}{self.step:.1e}:{n0}>{len(waiting)}/{(b0-budget)/self.one_pass:.1f}")
        self.is_placed = len(waiting) <= self.few
