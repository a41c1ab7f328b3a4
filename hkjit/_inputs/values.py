"""Arrays of numbers from whatever holds them, with no silent rounding of integers."""

import numbers
from typing import Any

import numpy as np

from .._core.pattern import Pattern
from .._kernels.graph import Array

INT64_MAX = 2**63 - 1
_WHOLE_FLOATS = 2**53  # from here on, floats skip some integers


def is_missing(value: Any) -> bool:
    """Tell whether a value is None, NaN, NaT, `pd.NA` or masked."""
    if value is None or value is np.ma.masked:
        return True
    try:
        return bool(value != value)
    except TypeError:  # pd.NA has no truth value
        return True


def exact_array(values: Any) -> Array:
    """Convert to an array, keeping as objects the large integers that NumPy would make floats."""
    array = np.asarray(values)
    if isinstance(values, list | tuple) and array.dtype.kind == "f":
        largest = float(np.abs(array[np.isfinite(array)]).max(initial=0))
        return np.array(values, object) if largest >= _WHOLE_FLOATS else array
    return array


def _unbox(array: Array, what: str, exact: bool) -> Array:
    """Turn an array of objects into one of numbers. Missing values become NaN."""
    kinds = set(map(type, array.flat))
    if all(issubclass(kind, numbers.Integral | np.bool_) for kind in kinds):
        try:
            return array.astype(np.int64)
        except OverflowError:
            if exact:
                raise OverflowError(f"{what} must fit in int64; scale them or use floats") from None
    values = [
        np.nan if np.ndim(value) == 0 and is_missing(value) else value for value in array.flat
    ]
    for value in values:
        if not isinstance(value, numbers.Number | np.bool_):
            raise TypeError(f"{what} must be numbers; got {value!r}")
    if exact and _integers_would_round(values):
        raise OverflowError(
            f"the infinities among the {what} would make floats of integers above 2**53; leave "
            "those entries out or mask them, or use floats throughout"
        )
    is_complex = any(issubclass(kind, complex | np.complexfloating) for kind in kinds)
    return np.array(values, complex if is_complex else float).reshape(array.shape)


def _integers_would_round(values: list[Any]) -> bool:
    """Tell whether the finite values are all integers, and not all of them fit in a float."""
    finite = [value for value in values if value not in (np.inf, -np.inf)]
    are_integers = all(isinstance(value, numbers.Integral) for value in finite)
    return are_integers and any(int(float(value)) != int(value) for value in finite)


def real_numbers(values: Any, what: str, *, exact: bool = True) -> Array:
    """Return values as int64 if they are integers and as float64 otherwise. NaN is let through.

    Integers too large for int64 are an error if they must stay `exact`, and otherwise floats.
    """
    array = exact_array(values)
    if np.ma.is_masked(values):
        array = np.where(values.mask, np.array(None), array.astype(object))
    if array.dtype == object or (array.dtype.kind == "u" and int(array.max(initial=0)) > INT64_MAX):
        array = _unbox(array.astype(object), what, exact)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{what} must be real numbers; got the dtype {array.dtype}")
    return np.asarray(array, np.float64 if array.dtype.kind == "f" else np.int64, order="C")


def as_weights(values: Any) -> Array:
    """Return weights as int64 or float64, none of them missing."""
    weights = real_numbers(values, "weights")
    if weights.dtype.kind == "f" and np.isnan(weights.min(initial=0)):
        raise ValueError(
            "a weight is NaN or missing, which is ambiguous; to forbid such pairs give them an "
            "infinite weight, as in frame.fillna(np.inf), or else fill in their weights"
        )
    return weights


def without_infinities(pattern: Pattern) -> Pattern:
    """Drop the edges of infinite weight."""
    assert pattern.weights is not None
    finite = np.isfinite(pattern.weights)
    return pattern if finite.all() else pattern.subgraph(finite)
