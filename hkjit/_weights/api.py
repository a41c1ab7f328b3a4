"""The lightest of the maximum matchings.

A maximum matching uses only edges inside the Dulmage-Mendelsohn blocks, and matches every column of
the over-determined block and every row of the others. So with the over-determined block turned on
its side, the task is to match every row, which the Hungarian method does.
"""

import math
from typing import Any

import numpy as np

from .._bipartite.solve import solve
from .._core.mates import mates_of_pairs
from .._core.pattern import Pattern
from .._inputs import read_graph
from .._inputs.values import INT64_MAX
from .._kernels.graph import Array
from .._results.matching import Matching
from .._structure.dulmage_mendelsohn import decompose, lies_in_a_block
from .hungarian import cheapest_slots
from .problems import sorted_by_source


def min_weight_matching(weights: Any, *, maximize: bool = False) -> Matching:
    """Find the lightest among the matchings of maximum size, by the Hungarian method.

    The graph may have any shape, and need not have a matching that covers a side. O(V E log V) at
    worst.

    Parameters
    ----------
    weights : sparse matrix, 2-D array, DataFrame, dict of dicts, NetworkX graph or `from_edges`
        Real numbers of either sign. In a sparse matrix every stored entry is an edge, zero too, and
        in a dense one every entry is. An infinite or masked entry forbids the pair.
    maximize : bool
        Find the heaviest instead. Size still comes first.

    Returns
    -------
    Matching
        Its `weight` is the total: an exact int for integer weights, and otherwise a float that
        is the best up to rounding.

    Raises
    ------
    ValueError
        If a weight is NaN.
    OverflowError
        If integer weights are so far apart that int64 might not hold their sums.

    Examples
    --------
    >>> import numpy as np, hkjit
    >>> best = hkjit.min_weight_matching([[4, np.inf, np.inf], [3, np.inf, np.inf], [0, 2, 1]])
    >>> best.to_dict(), best.weight
    ({1: 0, 2: 2}, 4.0)
    """
    pattern = read_graph(weights, weighted=True)
    pattern, is_turned = _useful_edges(pattern)
    assert pattern.weights is not None
    costs = _as_costs(pattern.weights, maximize, sum(pattern.shape))
    if is_turned.any():
        problem, order = _turn(pattern, is_turned, costs)
        chosen = order[cheapest_slots(problem)]
    else:
        chosen = cheapest_slots(Pattern(pattern.graph, pattern.shape, weights=costs))
    indptr, indices = pattern.graph
    mates = mates_of_pairs(
        np.searchsorted(indptr, chosen, "right") - 1, indices[chosen], pattern.shape
    )
    return Matching(*mates, pattern.labels, _total(pattern.weights[chosen]))


def _useful_edges(pattern: Pattern) -> tuple[Pattern, Array]:
    """Return the edges that lie in some maximum matching, and flag the over-determined rows."""
    is_turned = np.zeros(pattern.shape[0], bool)
    n_rows, n_cols = pattern.shape
    if len(pattern.graph.indices) == n_rows * n_cols:  # a complete graph is one block
        return pattern, is_turned | (n_rows > n_cols)
    form = decompose(pattern, solve(pattern))
    is_turned[form.overdetermined.rows] = True
    return pattern.subgraph(lies_in_a_block(pattern, form)), is_turned


def _turn(pattern: Pattern, is_turned: Array, costs: Array) -> tuple[Pattern, Array]:
    """Exchange the ends of the flagged rows' edges. Returns that, and its slots' old numbers."""
    (rows, cols), (n_rows, n_cols) = pattern.edges(), pattern.shape
    turned = is_turned[rows]
    sources = np.where(turned, cols.astype(np.int64) + n_rows, rows)
    targets = np.where(turned, rows.astype(np.int64) + n_cols, cols)
    return sorted_by_source(sources, targets, costs, n_rows + n_cols)


def _as_costs(weights: Array, maximize: bool, n_vertices: int) -> Array:
    """Return numbers to minimise, small enough that no price or distance can overflow."""
    if not weights.size:
        return np.empty(0, weights.dtype)
    lightest, heaviest = weights.min().item(), weights.max().item()
    terms = 8 * (n_vertices + 1)  # a distance adds up this many weights at most
    if weights.dtype.kind == "f":
        scale = 1.0 if max(heaviest, -lightest) * terms < 1e308 else 0.5 ** (terms.bit_length() + 1)
        return weights * (-scale if maximize else scale)
    if (heaviest - lightest) * terms >= INT64_MAX:
        raise OverflowError(
            f"integer weights from {lightest} to {heaviest} could overflow int64 when summed over "
            f"{n_vertices} vertices; scale them down or convert them to floats"
        )
    costs: Array = heaviest - weights if maximize else weights - lightest
    spare_bits = 62 - ((heaviest - lightest) * terms).bit_length()
    # An auction's steps, one a vertex, should add up to less than the weights' unit.
    return costs << max(0, min(spare_bits, max(16, terms.bit_length())))


def _total(weights: Array) -> int | float:
    """Add up exactly, and for floats round once."""
    if weights.dtype.kind != "f":
        return sum(weights.tolist())
    try:
        return math.fsum(weights.tolist())
    except OverflowError:  # a partial sum is too large, though the total may not be
        return math.fsum((weights / 2.0**32).tolist()) * 2.0**32


def min_weight_full_bipartite_matching(biadjacency: Any, maximize: bool = False) -> Any:
    """Not written yet."""
    raise NotImplementedError
