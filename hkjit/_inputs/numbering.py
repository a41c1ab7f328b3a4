"""Number hashable labels in the order of their first appearance."""

import itertools
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._kernels.graph import Array
from .values import is_missing

_MANY = 2**16


def number_labels(labels: list[Any] | Array, where: str) -> tuple[Array, tuple[Hashable, ...]]:
    """Return each label's number, and the distinct labels. Labels are equal as dict keys are."""
    if len(labels) >= _MANY and (numbered := _number_by_sorting(labels)):
        return numbered
    labels = labels.tolist() if isinstance(labels, np.ndarray) else labels
    first_at: dict[Hashable, int] = {}
    try:
        firsts = np.fromiter(map(first_at.setdefault, labels, itertools.count()), int, len(labels))
    except TypeError:
        _refuse_unusable(enumerate(labels), where)
        raise
    if not set(map(type, first_at)) <= {int, str, tuple}:
        _refuse_unusable(((at, label) for label, at in first_at.items()), where)
    return _ranks(firsts)[0], tuple(first_at)


def _ranks(firsts: Array) -> tuple[Array, Array]:
    """From where each label first occurs, return its number, and flag the first occurrences."""
    is_first = firsts == np.arange(len(firsts))
    return (np.cumsum(is_first, dtype=np.int32) - 1)[firsts], is_first


def _number_by_sorting(labels: list[Any] | Array) -> tuple[Array, tuple[Hashable, ...]] | None:
    """Number many integers or strings by sorting their hashes, which misses the cache less than a
    dict does. Returns None for other labels, or if two hashes collide.
    """
    if isinstance(labels, np.ndarray):
        values, hashes = labels, labels.astype(np.int64)
    elif set(map(type, labels)) <= {int, str}:
        values = np.fromiter(labels, object, len(labels))
        hashes = np.fromiter(map(hash, labels), np.int64, len(labels))
    else:
        return None
    shift = len(labels).bit_length()
    keys = np.sort(hashes << shift | np.arange(len(labels)))
    at, hashes = keys & (1 << shift) - 1, keys >> shift
    starts = np.flatnonzero(np.concatenate([[True], hashes[1:] != hashes[:-1]]))
    firsts = np.empty(len(labels), np.int64)
    firsts[at] = np.repeat(at[starts], np.diff(starts, append=len(labels)))
    if np.any(values != values[firsts]):
        return None
    numbers, is_first = _ranks(firsts)
    return numbers, tuple(values[is_first].tolist())


def as_edge_ends(values: Any, name: str) -> list[Any] | Array:
    """Return one end of every edge, as an array if the labels are plain integers."""
    dtype = getattr(values, "dtype", None)
    is_integers = isinstance(dtype, np.dtype) and dtype.kind in "iu" and not np.ma.is_masked(values)
    return np.asarray(values) if is_integers and values.ndim == 1 else as_label_list(values, name)


def as_label_list(values: Any, name: str) -> list[Any]:
    """Return a list, array, Series or other ordered iterable of labels as a list."""
    if isinstance(values, str | bytes | set | frozenset | Mapping) or not isinstance(
        values, Iterable
    ):
        kind = type(values).__name__
        raise TypeError(f"{name} must be a list, array or Series of labels; got {kind}")
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{name} must be 1-D; got {getattr(values, 'ndim', 1)} dimensions")
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        return list(values)  # tolist() would turn nanosecond dates into integers
    return list(values.tolist() if hasattr(values, "tolist") else values)


def repeatable_order(label: Any) -> tuple[Any, ...]:
    """Return a sort key for any label that does not depend on PYTHONHASHSEED."""
    kind = type(label).__name__
    if isinstance(label, frozenset):
        return kind, 0, sorted(map(repeatable_order, label))
    if isinstance(label, tuple):
        return kind, 1, list(map(repeatable_order, label))
    return (kind, 2, label) if isinstance(label, int | str) else (kind, 3, repr(label))


def _refuse_unusable(labels: Iterable[tuple[int, Any]], where: str) -> None:
    for at, label in labels:
        try:
            hash(label)
        except TypeError:
            if label is not np.ma.masked:
                raise TypeError(
                    f"the label {label!r} at position {at} of {where} is not hashable; "
                    "use a number, a string or a tuple"
                ) from None
        if is_missing(label):
            raise ValueError(
                f"the label at position {at} of {where} is missing ({label!r}); "
                "drop it, as with dropna(), or give it a name"
            ) from None
