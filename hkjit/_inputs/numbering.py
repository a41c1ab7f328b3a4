"""Number hashable labels in the order of their first appearance."""

import itertools
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from .._kernels.graph import Array
from .values import is_missing


def number_labels(labels: list[Any], where: str) -> tuple[Array, tuple[Hashable, ...]]:
    """Return each label's number, and the distinct labels. Labels are equal as dict keys are."""
    first_at: dict[Hashable, int] = {}
    try:
        firsts = np.fromiter(map(first_at.setdefault, labels, itertools.count()), int, len(labels))
    except TypeError:
        _refuse_unusable(enumerate(labels), where)
        raise
    if not set(map(type, first_at)) <= {int, str, tuple}:
        _refuse_unusable(((at, label) for label, at in first_at.items()), where)
    numbers = np.cumsum(firsts == np.arange(len(labels)), dtype=np.int32) - 1
    return numbers[firsts], tuple(first_at)


def as_label_list(values: Any, name: str) -> list[Any]:
    """Return a list, array, Series or other ordered iterable of labels as a list."""
    if isinstance(values, str | bytes | set | frozenset | Mapping) or not isinstance(
        values, Iterable
    ):
        kind = type(values).__name__
        raise TypeError(
            f"{name} must be a list, array or Series with one label an edge; got {kind}"
        )
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(
            f"{name} must be 1-D, with one label an edge; got the shape {np.shape(values)}"
        )  # type: ignore[arg-type]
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
