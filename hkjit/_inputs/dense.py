"""Dense arrays: read a block of rows at a time, into CSR or into words of 64 columns."""

import functools
from collections.abc import Sequence
from numbers import Number
from typing import Any, NoReturn

import numpy as np

from .._core.index_arrays import as_graph, check_shape
from .._core.labels import UNLABELLED, Labels, label_of
from .._core.pattern import Pattern
from .._kernels.bipartite.packing import pack_rows
from .._kernels.graph import Array, Graph
from .values import as_weights, exact_array, is_missing, without_infinities

_BLOCK_BYTES = 2**21  # small enough to stay in the cache between the passes over it
_WORTH_PACKING = 64 * 64  # entries; a smaller array goes to the CSR kernels


class DensePattern(Pattern):
    """An array of numbers whose non-zero entries are the edges. Its CSR form is made on demand."""

    def __init__(self, array: Array, labels: Labels) -> None:
        self.array, self.shape, self.labels = array, (array.shape[0], array.shape[1]), labels
        self.weights, self._checked = None, True

    @functools.cached_property
    def unchecked(self) -> Graph:  # type: ignore[override]
        n_rows, n_cols = self.shape
        indptr, parts = np.zeros(n_rows + 1, np.int64), [np.empty(0, np.uint32)]
        for rows in self._blocks():
            block = _edges_of(self.array[rows])
            flat = block.ravel().nonzero()[0]
            ends = flat.searchsorted(np.arange(1, len(block) + 1) * n_cols)
            indptr[1:][rows] = ends + indptr[rows.start]
            parts.append((flat % n_cols).astype(np.uint32))
        return as_graph(indptr, np.concatenate(parts))

    @property
    def worth_packing(self) -> bool:
        """Whether the word-at-a-time kernels would be quicker than the CSR ones."""
        return self.array.size >= _WORTH_PACKING

    @property
    def is_column_major(self) -> bool:
        """Whether the transpose is the quicker to read."""
        down, across = self.array.strides
        return min(self.shape) > 1 and abs(down) < abs(across)

    def transposed(self) -> "DensePattern":
        """Return the pattern with rows and columns exchanged, without a copy."""
        return DensePattern(self.array.T, Labels(self.labels.cols, self.labels.rows))

    def packed(self) -> Array:
        """Return int64 words in which bit c % 64 of `words[r, c // 64]` is the edge (r, c)."""
        n_rows, n_cols = self.shape
        words = np.empty((n_rows, (n_cols + 63) // 64), np.int64)
        for rows in self._blocks():
            flags = _edges_of(self.array[rows]).ravel().view(np.uint8)
            flags.setflags(write=False)
            pack_rows(flags, n_cols, words[rows])
        return words

    def _blocks(self) -> list[slice]:
        height = max(1, _BLOCK_BYTES // max(1, self.shape[1] * self.array.itemsize))
        return [slice(start, start + height) for start in range(0, self.shape[0], height)]


def _edges_of(block: Array) -> Array:
    if block.dtype.kind in "fc" and np.isnan(block).any():
        _refuse_missing()
    return block if block.dtype == bool else block != 0


def read_dense(graph: Any, weighted: bool, labels: Labels = UNLABELLED) -> Pattern:
    """Return the pattern of an array, or of anything that NumPy can make one of."""
    array, mask = _as_matrix(graph, weighted)
    if array.dtype.kind not in "biufcO":
        _refuse_entry(f"values of dtype {array.dtype}")
    if mask is not None:
        array = np.where(mask, np.zeros((), array.dtype), array)
    if array.dtype == object:
        _check_objects(array, labels, weighted)
    if not weighted:
        return DensePattern(array.astype(bool) if array.dtype == object else array, labels)
    n_rows, n_cols = array.shape
    indices = np.tile(np.arange(n_cols, dtype=np.uint32), n_rows)
    complete = as_graph(np.arange(n_rows + 1) * n_cols, indices)
    pattern = Pattern(complete, (n_rows, n_cols), labels, as_weights(array).ravel())
    return without_infinities(pattern if mask is None else pattern.subgraph(~mask.ravel()))


def _as_matrix(graph: Any, weighted: bool) -> tuple[Array, Array | None]:
    """Return a 2-D array, and the entries that are masked if any are."""
    if type(graph) is np.ndarray:
        check_shape(graph.shape)
        return graph, None
    try:
        if isinstance(graph, Sequence) and any(map(np.ma.isMaskedArray, graph)):
            graph = np.ma.array(graph)
        array = exact_array(graph) if weighted else np.asarray(graph)
    except ValueError as error:
        raise ValueError(
            "the rows of a nested list must have equal lengths; give lists of neighbours as a "
            "dict, as in dict(enumerate(lists)), or edges to hkjit.from_edges(rows, cols)"
        ) from error
    if array.ndim == 0:
        raise TypeError(
            "a graph must be a SciPy sparse matrix, a 2-D array, a DataFrame, a dict of "
            "neighbours, a NetworkX graph or the result of hkjit.from_edges; "
            f"got {type(graph).__name__}"
        )
    check_shape(array.shape)
    return array, np.asarray(np.ma.getmaskarray(graph)) if np.ma.is_masked(graph) else None


def _check_objects(array: Array, labels: Labels, weighted: bool) -> None:
    for at, value in enumerate(array.flat):
        if np.ndim(value) == 0 and is_missing(value):
            if not weighted:
                _refuse_missing()
        elif not isinstance(value, Number | np.bool_):
            row, col = divmod(at, array.shape[1])
            where = f"row {label_of(labels.rows, row)!r}, column {label_of(labels.cols, col)!r}"
            _refuse_entry(f"{value!r} in {where}")


def _refuse_missing() -> NoReturn:
    """Raise the error for NaN among the entries of an unweighted matrix."""
    raise ValueError(
        "the matrix holds NaN or another missing value, which is ambiguous: pass frame.notna() if "
        "every value present is an edge, or frame.fillna(0) if only the non-zero ones are "
        "(for an array, ~np.isnan(array) or np.nan_to_num(array))"
    )


def _refuse_entry(found: str) -> NoReturn:
    """Raise the error for an entry that is no number."""
    raise TypeError(
        f"a matrix must hold numbers or booleans, but this has {found}; if it is a list of edges, "
        "pass its two columns to hkjit.from_edges(rows, cols)"
    )
