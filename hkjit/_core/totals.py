"""The weight of a set of pairs, and what a threshold does to its precision."""

import math

import numpy as np

from .._kernels.graph import Array

_DWARFS = 2**16  # a ratio of magnitudes that still leaves eleven digits


def total_of(weights: Array) -> int | float:
    """Add up exactly, and for floats round once."""
    if weights.dtype.kind != "f":
        return sum(weights.tolist())
    try:
        return math.fsum(weights.tolist())
    except OverflowError:  # a partial sum is too large, though the total may not be
        return math.fsum((weights.astype(float) / 2.0**32).tolist()) * 2.0**32


def swallowed_rivals(
    weights: Array, chosen: Array, maximize: bool, threshold: float
) -> Array | None:
    """Flag the edges that could better some `chosen` float weights, if a threshold dwarfs those.

    Taking such a threshold from the weights rounds away their differences, though not the best
    number of pairs. Returns None if it is harmless.
    """
    sign, size = -1 if maximize else 1, len(chosen)
    with np.errstate(over="ignore"):
        if not size or sign * threshold <= _DWARFS * np.abs(chosen).mean():
            return None
        most = 2 * (np.abs(chosen).sum() + size * max(0, -(sign * weights).min()))
    rivals: Array = sign * weights <= most
    return rivals


def is_better(weights: Array, than: Array, maximize: bool) -> bool:
    """Tell whether some pairs are as many as others, and have the better total."""
    one, other = total_of(weights), total_of(than)
    return len(weights) == len(than) and (one > other if maximize else one < other)


def halved(price: Array, threshold: float) -> Array:
    """Return prices for integer weights, from those for their doubles and an odd threshold.

    All thresholds between two integers have the same best pairs, so their midpoint stands for them.
    The odd prices move with the threshold.
    """
    whole = math.floor(threshold)
    moved = np.asarray((price >> 1) + (price & 1) * (threshold - whole), float)
    return np.where(price == 2 * whole + 1, threshold, moved)
