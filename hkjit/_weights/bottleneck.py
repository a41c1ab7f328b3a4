"""The maximum matching whose heaviest edge is lightest, by bisection on that edge's weight."""

from typing import Any

import numpy as np

from .._bipartite.solve import size_of, solve
from .._core.mates import copy_of, empty_mates
from .._core.pattern import Pattern
from .._inputs import read_graph
from .._kernels.graph import Array, Mates
from .._results.matching import Matching

_SAMPLE = 2**14  # weights from which a threshold is chosen


def bottleneck_matching(weights: Any, *, maximize: bool = False) -> Matching:
    """Find, among the matchings of maximum size, one whose heaviest edge is lightest.

    O(E √V log E).

    Parameters
    ----------
    weights
        As for `min_weight_matching`.
    maximize : bool
        Find one whose lightest edge is heaviest instead.

    Returns
    -------
    Matching
        Its `weight` is that edge's. With no edges it is -inf, or inf with `maximize`.

    Examples
    --------
    >>> import hkjit
    >>> best = hkjit.bottleneck_matching([[0, 4], [4, 6]])
    >>> best.to_dict(), best.weight
    ({0: 1, 1: 0}, 4)
    """
    pattern = read_graph(weights, weighted=True)
    assert pattern.weights is not None
    if maximize:
        pattern = Pattern(pattern.graph, pattern.shape, pattern.labels, _reverse(pattern.weights))
    mates, weight = _bisect(pattern)
    return Matching(*mates, pattern.labels, (_reverse(weight) if maximize else weight).item())


def _bisect(pattern: Pattern) -> tuple[Mates, Any]:
    """Return the best matching and its heaviest weight.

    A trial keeps the edges lighter than a threshold. The edges of `pattern` always suffice for a
    maximum matching, `best`, and each success shrinks it. The last trial that failed leaves a
    matching, `short`, that all later ones start from.
    """
    best, short = solve(pattern), empty_mates(pattern.shape)
    size, failed = size_of(best), None
    if size == 0:
        return best, np.float64(-np.inf)
    n_edges = 8 * size  # few light edges often suffice, so the first trials take few
    while True:
        assert pattern.weights is not None
        threshold = _next_threshold(pattern.weights, failed, n_edges)
        if threshold is None:
            return best, failed
        trial = pattern.subgraph(pattern.weights < threshold)
        mates = solve(trial, start=copy_of(short))
        if size_of(mates) == size:
            pattern, best = trial, mates
        else:
            short, failed, n_edges = mates, threshold, 4 * n_edges


def _next_threshold(weights: Array, failed: Any, n_edges: int) -> Any:
    """Return about the median of the weights above `failed`, or the `n_edges`-th if lower."""
    sample = weights
    if len(weights) > _SAMPLE:  # a fixed seed, so that every run gives the same pairs
        sample = weights[np.random.default_rng(0).integers(len(weights), size=_SAMPLE)]
    untried = sample if failed is None else sample[sample > failed]
    if len(untried) < 16 and sample is not weights:
        sample, untried = weights, weights[weights > failed]
    if not len(untried):
        return None
    rank = min(len(untried) // 2, n_edges * len(sample) // len(weights))
    return np.partition(untried, rank)[rank]


def _reverse(weights: Any) -> Any:
    """Reverse the order of numbers. Inverting an integer's bits, unlike negation, is safe."""
    return -weights if weights.dtype.kind == "f" else ~weights
