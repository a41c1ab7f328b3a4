"""Missing values, and what to do about one in each kind of container."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from .._core.optional import is_instance


class MissingEntry(ValueError):
    """An entry or a weight is missing. `read_graph` rewords this for the container that it had."""


class _Advice(NamedTuple):
    """Code that makes a hole a forbidden pair, every other entry an edge, or a hole a zero."""

    forbid: str
    present: str
    zero: str


_PANDAS = _Advice(
    "frame.astype(float).fillna(np.inf)", "frame.notna()", "frame.astype(float).fillna(0)"
)
_POLARS = _Advice(
    "frame.cast(pl.Float64).fill_nan(None).fill_null(np.inf)",
    "frame.cast(pl.Float64).fill_nan(None).select(pl.all().is_not_null())",
    "frame.cast(pl.Float64).fill_nan(None).fill_null(0)",
)
_ARROW = _Advice(*(code.replace("frame", "table.to_pandas()") for code in _PANDAS))
_XARRAY = _Advice("array.fillna(np.inf)", "array.notnull()", "array.fillna(0)")
_OBJECTS = _Advice(
    "np.ma.masked_invalid(np.array(array, float))",
    "~np.isnan(np.array(array, float))",
    "np.nan_to_num(np.array(array, float))",
)
_FLOATS = _Advice("np.ma.masked_invalid(array)", "~np.isnan(array)", "np.nan_to_num(array)")

_WEIGHT = "a weight is NaN or missing, which is ambiguous; fill it in, or to forbid such pairs "
MISSING_WEIGHT = _WEIGHT + "give them the weight np.inf"


def is_missing(value: Any) -> bool:
    """Tell whether a value is None, NaN, NaT, `pd.NA` or masked."""
    if value is None or value is np.ma.masked:
        return True
    try:
        return bool(value != value)
    except TypeError:  # pd.NA has no truth value
        return True


def explain_missing(graph: Any, weighted: bool) -> str:
    """Return the message for a hole in a graph, with advice that runs on its container."""
    if scipy.sparse.issparse(graph):
        return _WEIGHT + "run matrix = matrix.tocsr(); matrix.data[np.isnan(matrix.data)] = np.inf"
    advice = _advice_for(graph)
    if advice is None:
        return MISSING_WEIGHT
    if weighted:
        return f"{_WEIGHT}pass {advice.forbid}"
    message = (
        "the matrix holds NaN or another missing value, which is ambiguous: pass "
        f"{advice.present} if every value present is an edge, or {advice.zero} if only the "
        "non-zero ones are"
    )
    if advice in (_OBJECTS, _FLOATS):  # these may have come out of a frame
        message += f" (for a pandas frame, {_PANDAS.present} or {_PANDAS.zero})"
    return message


def _advice_for(graph: Any) -> _Advice | None:
    if isinstance(graph, np.ndarray) and graph.dtype.kind == "f":
        return _FLOATS
    if isinstance(graph, np.ndarray | list | tuple):
        return _OBJECTS
    for module, name, advice in (
        ("pandas", "DataFrame", _PANDAS),
        ("polars", "DataFrame", _POLARS),
        ("pyarrow", "Table", _ARROW),
        ("pyarrow", "RecordBatch", _ARROW),
        ("xarray", "DataArray", _XARRAY),
    ):
        if is_instance(graph, module, name):
            return advice
    return _OBJECTS if hasattr(graph, "__array__") and not hasattr(graph, "fill_value") else None
