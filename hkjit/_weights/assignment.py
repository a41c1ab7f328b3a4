"""The strategy for a sparse assignment problem."""

import numpy as np

from .._core.mates import empty_mates
from .._core.steps import SMALL_CHANGE, UNLIMITED, Steps, run, run_with_bar
from . import auction as A
from .auction import Auction
from .hungarian import Hungarian
from .market import Market, Problem, Solution

ROUGH = 2.0**-8
FINER = 2.0**-4
FIRST = 0.25
OPEN=1
CALM=.1
FINE=.25
RADIUS=8
TIGHT=False

def assign(problem: Problem, progress: bool) -> Solution:
    """Return the cheapest matching. All rows without a limit must be matchable at once."""
    market = Market(problem, problem.costs.dtype, empty_mates(problem.pattern.shape))
    if progress:
        run_with_bar(_steps(market), market.mates.row_to_col, min(problem.pattern.shape))
    else:
        run(_steps(market))
    return Solution(market.mates, market.row_price, market.col_price)


def _steps(market: Market) -> Steps:
    searches = Hungarian(market)
    yield from _search_while_quick(searches, FIRST)
    if searches.done:
        return
    raised = market.col_price[market.col_price > 0]
    if not len(raised):
        yield from searches.search(UNLIMITED)
        return
    typical = float(np.median(raised))
    auction = Auction(market, typical * OPEN)
    yield from auction.climb(1e300)
    isf = market.col_price.dtype.kind == "f"
    calm, fine = CALM, FINE
    while True:
        yield from auction.descend()
        p = auction.market.col_price
        floor = 2.0**-47 * max(np.abs(p).max(), np.abs(auction.market.row_price).max())
        last = auction.step <= (floor if isf else max(floor, 0.25 / len(p)))
        if not (last or auction.churn < calm or (not isf and auction.step < fine)):
            continue
        calm, fine = auction.churn / 4, min(fine, auction.step / 16)
        market.col_price[:] = np.maximum(p if isf else np.rint(p), -market.col_limit)
        searches = Hungarian(market, RADIUS * auction.step + (not isf), 2 * auction.step * (last and isf))
        yield from _search_while_quick(searches, 2, TIGHT or not isf and auction.step < 1)
        if searches.done:
            return
        if last:
            break
    yield from searches.search(50 * market.problem.pattern.one_pass)
    assert searches.done


def _search_while_quick(searches: Hungarian, passes, tight=True) -> Steps:
    n0 = searches.n_waiting
    if tight:
        yield from searches.match_tight_edges()
    budget = int(passes * searches.market.problem.pattern.one_pass) + SMALL_CHANGE
    L = [n0, searches.n_waiting]
    while not searches.done:
        before = searches.n_waiting
        yield from searches.search(budget)
        L.append(searches.n_waiting)
        if searches.n_waiting > max(before * 0.6, 8):
            break
    if A.LOG is not None: A.LOG.append(f"S{L}")
