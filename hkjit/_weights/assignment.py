"""The strategy for a sparse assignment problem."""

from .._core.steps import UNLIMITED, Steps, run, run_with_bar
from .hungarian import Hungarian
from .market import Market, Problem, Solution


def assign(problem: Problem, progress: bool) -> Solution:
    """Return the cheapest matching. All rows without a limit must be matchable at once."""
    market = Market(problem, problem.costs.dtype)
    if progress:
        run_with_bar(_steps(market), market.mates.row_to_col, min(problem.pattern.shape))
    else:
        run(_steps(market))
    return Solution(market.mates, market.row_price, market.col_price)


def _steps(market: Market) -> Steps:
    searches = Hungarian(market)
    yield from searches.match_tight_edges()
    yield from searches.search(UNLIMITED)
