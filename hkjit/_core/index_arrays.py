"""Checks on the shape and the index arrays of a user's matrix, and their types for the kernels."""

import mmap
from typing import Any, NoReturn

import numpy as np

from .._kernels.graph import Array, Graph
from .._kernels.soundness import is_sound

MAX_SIDE = 2**31 - 1
_CHECK_AT_ONCE = 2**16  # up to this many slots, checking them all takes a few microseconds
_INT32, _UINT32 = np.dtype(np.int32), np.dtype(np.uint32)


def check_csr(indptr: Any, indices: Any, shape: tuple[int, int]) -> tuple[Graph, bool]:
    """Check a user's CSR arrays, without copying them where their type allows.

    Returns the graph, and whether its indices have been checked as well as its `indptr`.
    """
    indptr, indices = index_vector(indptr, "indptr"), index_vector(indices, "indices")
    if len(indptr) != shape[0] + 1:
        refuse_matrix(f"indptr has {len(indptr)} entries, but its shape needs {shape[0] + 1}")
    n_slots = indptr.item(-1)
    if indptr.item(0) != 0:
        refuse_matrix(f"indptr starts at {indptr[0]}, not at 0")
    if n_slots != len(indices):
        if not 0 <= n_slots < len(indices):
            refuse_matrix(f"indptr ends at {n_slots}, but there are {len(indices)} indices")
        indices = indices[:n_slots]
    if indptr.dtype != _INT32:
        if indptr.min() < 0 or indptr.max() > n_slots:
            explain_fault(indptr, indices, shape[1])
        indptr = indptr.astype(_UINT32 if n_slots <= MAX_SIDE else np.int64)
    if indices.dtype != _INT32 and not (indices.dtype == np.int64 and _stays_in_place(indices)):
        check_range(indices, shape[1], "index")
        indices = indices.astype(_UINT32)
    graph = Graph(_frozen(indptr), _frozen(indices))
    at_once = n_slots <= _CHECK_AT_ONCE
    if not is_sound(graph, shape[1], n_slots if at_once else 0):
        explain_fault(indptr, indices, shape[1])
    return graph, at_once


def as_graph(indptr: Array, indices: Array) -> Graph:
    """Give index arrays that are known to be sound the types that the kernels are compiled for."""
    if len(indices) <= MAX_SIDE:
        indptr = indptr.astype(_UINT32, copy=False)
    if indices.dtype != _INT32:
        indices = indices.astype(_UINT32, copy=False)
    return Graph(_frozen(indptr), _frozen(indices))


def check_shape(shape: tuple[int, ...]) -> tuple[int, int]:
    """Return a matrix's shape, which must have two sides that int32 can number."""
    if len(shape) != 2:
        raise ValueError(
            f"a graph must be a 2-D matrix, a dict of neighbours or the result of "
            f"hkjit.from_edges; got a {len(shape)}-D array of shape {shape}"
        )
    n_rows, n_cols = int(shape[0]), int(shape[1])
    if n_rows > MAX_SIDE or n_cols > MAX_SIDE:
        raise ValueError(
            f"the matrix is {n_rows} x {n_cols}, but the limit is 2**31 - 1 = {MAX_SIDE} a side; "
            f"if the coordinates are identifiers, pass them to hkjit.from_edges(rows, cols)"
        )
    return n_rows, n_cols


def index_vector(values: Any, name: str) -> Array:
    """Return one of a sparse matrix's index arrays, which must be a vector of integers."""
    array = np.asarray(values)
    if array.ndim != 1 or (array.dtype.kind not in "iu" and array.size):
        refuse_matrix(f"{name} must be a vector of integers, not {array.ndim}-D {array.dtype}")
    return array


def check_range(indices: Array, length: int, name: str) -> None:
    """Refuse indices outside `range(length)`, naming the first."""
    if indices.size and (indices.min() < 0 or indices.max() >= length):
        at = int(np.argmax((indices < 0) | (indices >= length)))
        refuse_matrix(
            f"stored entry {at} has the {name} {indices[at]}, out of range for a side of {length}"
        )


def refuse_matrix(fault: str) -> NoReturn:
    """Raise the error for a sparse matrix whose parts contradict each other."""
    raise ValueError(f"malformed sparse matrix: {fault}; rebuild it from its entries")


def explain_fault(indptr: Array, indices: Array, n_cols: int) -> NoReturn:
    falls = np.flatnonzero(indptr[:-1] > indptr[1:])
    if falls.size:
        at = falls[0]
        refuse_matrix(f"indptr falls from {indptr[at]} to {indptr[at + 1]} at position {at + 1}")
    check_range(signed(indices), n_cols, "index")
    refuse_matrix("its arrays changed during the call")


def _frozen(array: Array) -> Array:
    """Return a read-only, contiguous view, with int32 seen as uint32: a negative index is huge."""
    flags = array.flags
    if not (flags.c_contiguous and flags.aligned):
        array = array.copy()
    view = array.view(_UINT32) if array.itemsize == 4 else array.view()
    view.setflags(write=False)
    return view


def signed(array: Array) -> Array:
    """Undo the unsigned view, for SciPy and for messages."""
    return array.view(_INT32) if array.dtype == _UINT32 else array


def _stays_in_place(indices: Array) -> bool:
    """Tell whether int64 indices are too many to copy, or lie in a memory-mapped file."""
    owner: Any = indices
    while isinstance(owner, np.ndarray | memoryview):
        owner = owner.base if isinstance(owner, np.ndarray) else owner.obj
    return len(indices) > MAX_SIDE or isinstance(owner, mmap.mmap)
