"""The sparse solver's prices, checked in exact arithmetic, for every shape and kind of weight."""

import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse as sp

import hkjit

KINDS = {
    "ties": lambda random, n: random.integers(-2, 3, n),
    "integers": lambda random, n: random.integers(-1000, 1000, n),
    "all of int64": lambda random, n: random.integers(-(2**63), 2**63 - 1, n),
    "forbidding": lambda random, n: random.choice([1, 2, 7, sys.maxsize, -sys.maxsize - 1], n),
    "eighths": lambda random, n: random.integers(-50, 50, n) / 8,
}


def random_weights(random, kind, longest):
    shape = random.integers(0, longest, 2)
    shape = shape[[0, 0]] if random.random() < 0.4 else shape
    rows, cols = np.nonzero(random.random(shape) < random.choice([1.5, 3, 8]) / max(*shape, 1))
    return sp.coo_array((KINDS[kind](random, len(rows)), (rows, cols)), shape=tuple(shape))


def assert_proved(weights, maximize=False, threshold=None):
    best = hkjit.min_weight_matching(weights, maximize=maximize, threshold=threshold)
    sign, edges = -1 if maximize else 1, weights.tocoo()
    exact = np.frompyfunc(lambda x: sign * (x if isinstance(x, int) else Fraction(x)), 1, 1)
    u, v, w = (exact(x.astype(object)) for x in (best.row_price, best.col_price, edges.data))
    slack, is_pair = w - u[edges.row] - v[edges.col], best.row_to_col[edges.row] == edges.col
    assert is_pair.sum() == best.size
    assert np.array_equal(best.col_to_row[best.pairs[1]], best.pairs[0])
    assert all(slack >= 0)
    assert all(slack[is_pair] == 0)
    assert best.weight == sign * sum(w[is_pair])
    if threshold is None:
        assert best.size == hkjit.maximum_matching(weights).size
    tops = (max(u, default=0), max(v, default=0)) if threshold is None else (sign * threshold, 0)
    for prices, free, top in zip((u, v), (best.free_rows, best.free_cols), tops, strict=True):
        assert all(prices <= top)
        assert all(prices[free] == top)
    return best


@pytest.mark.parametrize("kind", KINDS)
def test_prices_prove_the_weight(kind):
    random = np.random.default_rng(0)
    thresholds = [None, None, 0, 3, -1.0, 2**40]
    thresholds += [] if kind == "eighths" else [10**30, -(10**30), sys.maxsize]
    thresholds += [] if kind in ("all of int64", "forbidding") else [0.25, -1.75]
    for trial in range(150):
        weights = random_weights(random, kind, 25)
        assert_proved(weights, random.random() < 0.5, thresholds[trial % len(thresholds)])
