"""The weight of a set of pairs."""

import math

from .._kernels.graph import Array


def total_of(weights: Array) -> int | float:
    """Add up exactly, and for floats round once."""
    if weights.dtype.kind != "f":
        return sum(weights.tolist())
    try:
        return math.fsum(weights.tolist())
    except OverflowError:  # a partial sum is too large, though the total may not be
        return math.fsum((weights.astype(float) / 2.0**32).tolist()) * 2.0**32
