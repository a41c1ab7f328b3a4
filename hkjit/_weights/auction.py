"""Rounds of bidding, with steps that grow until the rows find places and then shrink.

After a round, each matched row is within one step of its best choice. The last few rows may have
far to go, so they get a budget of their own and can be left waiting. Steps that start small and
grow only as far as they must keep the prices on the scale of the costs that matter.
"""

import numpy as np

from .._core.steps import SLICE, Steps
from .._kernels.weights.auction import bid
from .._kernels.weights.prices import tighten
from .market import Market, Side

GROWTH = 8  # the ratio between the steps of two rounds, going up
SHRINKAGE = 8  # and going down
CLIMB_PASSES = 3  # the budget of a round going up
ROUND_PASSES = 64  # and going down
TAIL_PASSES = 2  # the budget of a round's last few rows
MOST_STEPS = 8  # a bid adds at most so many of the largest step
ROUNDING = 2.0**-49  # the share of a price that floats cannot be trusted with


class Auction:
    """Float prices of its own for a market's matching.

    Attributes
    ----------
    step : that of the last round.
    n_left : the rows that it left waiting.
    churn : the share of the rows whose mates it changed.
    """

    def __init__(self, exact: Market, step: float) -> None:
        self.exact, self.problem = exact, exact.problem
        self.market = Market(self.problem, np.float64, exact.mates)
        self.market.col_price[:] = exact.col_price
        self.n_left, self.churn = len(exact.row_price), 1.0
        self.ceiling = 2.0 * self.problem.largest * min(self.problem.pattern.shape)  # of prices
        self.step = self.top_step = min(step, self.ceiling / 16)

    @property
    def noise(self) -> float:
        """The difference between two values that may be rounding."""
        prices = self.market.row_price, self.market.col_price
        return ROUNDING * float(max(max(price.max(), -price.min()) for price in prices))

    def climb(self) -> Steps:
        """Let the step grow until no row waits, or only a few that larger steps do not help."""
        tighten(*self.market.rows, self.step)
        while True:
            before = self.n_left
            yield from self._bid(self.market.rows, CLIMB_PASSES)
            is_stuck = 0.75 * before < self.n_left <= self.problem.few
            if not self.n_left or is_stuck or self.step * GROWTH > self.ceiling / 16:
                break
            self.step = self.top_step = self.step * GROWTH
        yield from self._lower_free_cols()

    def descend(self) -> Steps:
        """Hold a round with a smaller step."""
        row_to_col = self.market.mates.row_to_col
        before, self.step = row_to_col.copy(), self.step / SHRINKAGE
        tighten(*self.market.rows, self.step)
        yield from self._bid(self.market.rows, ROUND_PASSES)
        yield from self._lower_free_cols()
        self.churn = np.count_nonzero(before != row_to_col) / len(before)

    def hand_over(self) -> None:
        """Give the exact market these prices, as nearly as its type and their bounds allow."""
        price = np.fmin(self.market.col_price, self.ceiling)
        price = np.rint(price).astype(np.int64) if self.problem.is_whole else price
        np.maximum(price, -self.exact.col_limit, out=self.exact.col_price)

    def _lower_free_cols(self) -> Steps:
        """Let the columns bid, if more of them wait than the waiting rows can take."""
        if self.market.count_waiting_cols() > self.n_left:
            yield from self._bid(self.market.cols, ROUND_PASSES)

    def _bid(self, side: Side, passes: int) -> Steps:
        one_pass, waiting = self.problem.pattern.one_pass, side.waiting()
        budget, rises = passes * one_pass, (self.step, MOST_STEPS * self.top_step)
        for few in (self.problem.few, 0):
            while len(waiting) > few and budget > 0:
                n_waiting, work = bid(*side, waiting, *rises, few, min(budget, SLICE))
                waiting, budget = waiting[:n_waiting], budget - work
                yield "auction"
            budget = min(budget, int(TAIL_PASSES * one_pass))
        self.n_left = len(waiting)
