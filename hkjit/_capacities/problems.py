"""Patterns whose weights are costs, and their transposes."""

import numpy as np

from .._core.labels import Labels
from .._core.pattern import Pattern, from_scipy
from .._kernels.graph import Array


def transposed(pattern: Pattern) -> tuple[Pattern, Array]:
    """Return the transpose, with its weights and labels, and the old number of each slot."""
    numbers = np.arange(pattern.n_slots, dtype=pattern.graph.indptr.dtype)
    matrix = pattern.to_scipy(numbers).T.tocsr()
    weights = None if pattern.weights is None else pattern.weights[matrix.data]
    return from_scipy(matrix, Labels(*pattern.labels[::-1]), weights), matrix.data


def costs_of(problem: Pattern) -> Array:
    """Return the weight of each slot."""
    assert problem.weights is not None
    return problem.weights


def with_costs(pattern: Pattern, costs: Array) -> Pattern:
    """Return the same graph with other weights."""
    return Pattern(pattern.graph, pattern.shape, pattern.labels, costs)
