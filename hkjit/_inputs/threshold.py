"""The `threshold` of the weighted solvers."""

import decimal
import math
import numbers
from typing import Any

import numpy as np


def read_threshold(threshold: Any, maximize: bool = False) -> int | float | None:
    """Return a plain int or a finite float, or None if there is no threshold.

    The infinity that every weight beats is no threshold.
    """
    if threshold is None:
        return None
    if isinstance(threshold, np.ndarray) and threshold.ndim == 0:
        threshold = threshold[()]
    if isinstance(threshold, bool) or not isinstance(threshold, numbers.Real | decimal.Decimal):
        raise TypeError(f"threshold must be one real number or None; got {threshold!r}")
    if isinstance(threshold, numbers.Integral):
        return int(threshold)
    value = float(threshold)
    if value == (-math.inf if maximize else math.inf):
        return None
    if not math.isfinite(value):
        raise ValueError(f"no weight can beat a threshold of {value}; pass a finite one, or None")
    return value
