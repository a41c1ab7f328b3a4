"""Arguments with one number a vertex: priorities and capacities."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core.index_arrays import MAX_SIDE
from .._core.labels import Side, label_of
from .._kernels.graph import Array
from .frames import series_as_dict
from .values import real_numbers


def read_per_vertex(
    values: Any, name: str, side: Side, length: int, *, exact: bool = True
) -> Array:
    """Return a scalar, a vector, or a dict or Series by label, as a vector in the graph's order.

    Labels that the graph does not have are ignored.
    """
    values = series_as_dict(values, name)
    if isinstance(values, Mapping):
        values = [
            _look_up(values, label, name) for label in (range(length) if side is None else side)
        ]
    vector = real_numbers(values, name, exact=exact)
    if vector.ndim and vector.shape != (length,):
        raise ValueError(f"{name} must have {length} entries, one a vertex; got {vector.shape}")
    vector = np.broadcast_to(vector, length)
    _refuse_any(np.isnan(vector), vector, f"{name} must not be missing", side)
    return vector


def read_capacity(values: Any, name: str, side: Side, length: int) -> Array:
    """Return whole numbers of zero or more, cut down to the most edges that a vertex can have."""
    vector = read_per_vertex(values, name, side, length, exact=False)
    _refuse_any(vector < 0, vector, f"{name} must not be negative", side)
    if vector.dtype.kind == "f":
        _refuse_any(vector != np.floor(vector), vector, f"{name} must be a whole number", side)
    capacity: Array = np.minimum(vector, MAX_SIDE).astype(np.int64)
    return capacity


def _refuse_any(faulty: Array, vector: Array, rule: str, side: Side) -> None:
    """Raise an error that names the first faulty vertex, if there is one."""
    if faulty.any():
        at = int(np.argmax(faulty))
        raise ValueError(f"{rule}, but is {vector[at]} for {label_of(side, at)!r}")


def _look_up(values: Mapping[Any, Any], label: Any, name: str) -> Any:
    try:
        return values[label]
    except KeyError:
        raise ValueError(
            f"{name} is missing for {label!r}; a dict or Series is read by label and must have "
            "every vertex, while a list or array is read by position"
        ) from None
