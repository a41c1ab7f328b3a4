"""A maximum matching, and what alternating paths reach from its free vertices."""

from typing import Any, NamedTuple

import numpy as np

from .._bipartite.solve import solve
from .._bipartite.solver import transpose_of
from .._inputs.matchings import InvalidMatching, is_weighted, read_matching, swapped
from .._inputs.pattern import Pattern
from .._kernels.alternating import reach
from .._kernels.graph import FREE, Array, Graph, Mates
from .._verify.bipartite import check_maximum


class Reached(NamedTuple):
    """Flags by row and by column. They are the same for every maximum matching."""

    rows: Array
    cols: Array


def maximum_mates(pattern: Pattern, matching: Any) -> Mates:
    """Return the user's matching, once it is proved maximum, or else find one."""
    if matching is None:
        return solve(pattern)
    mates = read_matching(matching, pattern)
    try:
        check_maximum(pattern, mates)
    except InvalidMatching as error:
        if not is_weighted(matching):
            raise
        raise InvalidMatching(
            f"{error}. This function does not read entries as weights, so give it the allowed "
            "pairs, such as np.isfinite(weights)"
        ) from None
    return mates


def from_free_rows(pattern: Pattern, mates: Mates) -> Reached:
    """Return the over-determined part: the rows that can be left free, and their neighbours."""
    return _search(pattern.graph, mates)


def from_free_cols(pattern: Pattern, mates: Mates) -> Reached:
    """Return the under-determined part: the columns that can be left free, and their neighbours."""
    if not np.any(mates.col_to_row == FREE):  # spare the transpose
        return _nothing(mates)
    cols, rows = _search(transpose_of(pattern), swapped(mates))
    return Reached(rows, cols)


def _search(graph: Graph, mates: Mates) -> Reached:
    reached = _nothing(mates)
    reach(graph, mates, *reached, np.empty(len(reached.rows), np.uint32))
    return reached


def _nothing(mates: Mates) -> Reached:
    return Reached(np.zeros(len(mates.row_to_col), bool), np.zeros(len(mates.col_to_row), bool))
