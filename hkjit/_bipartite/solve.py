"""From a pattern to a maximum matching of it."""

import numpy as np

from .._core.dense_pattern import DensePattern
from .._core.mates import empty_mates, swapped
from .._core.pattern import Pattern
from .._core.steps import Steps, run, run_with_bar
from .._kernels.bipartite.small import match_small
from .._kernels.graph import FREE, Mates
from .._kernels.soundness import drop_non_edges
from .methods import METHODS
from .packed import as_sparse, packed_phases
from .solver import Solver

SMALL_GRAPH = 1024  # rows and slots, up to which "auto" is a single kernel call


def solve(
    pattern: Pattern, method: str = "auto", start: Mates | None = None, progress: bool = False
) -> Mates:
    """Return a maximum matching. `start` is grown in place, once its non-edges are dropped."""
    mates = empty_mates(pattern.shape) if start is None else start
    steps = steps_of(pattern, method, mates, start is not None)
    if progress:
        run_with_bar(steps, mates.row_to_col, min(pattern.shape))
    else:
        run(steps)
    return mates


def steps_of(pattern: Pattern, method: str, mates: Mates, warm: bool) -> Steps:
    """Return the steps, if any, by which a method grows `mates`. They are empty unless `warm`."""
    if (
        isinstance(pattern, DensePattern)
        and pattern.worth_packing
        and method in ("auto", "hopcroft_karp")
    ):
        if pattern.is_column_major:
            pattern, mates = pattern.transposed(), swapped(mates)
        words = pattern.packed()
        if (sparse := as_sparse(words, pattern.shape[1])) is None:
            return packed_phases(words, mates, shortest_only=method == "hopcroft_karp")
        pattern = sparse
    if warm:
        return METHODS[method](warm_solver(pattern, mates))
    n_rows, n_cols = pattern.shape
    if method == "auto" and n_rows + pattern.n_slots <= SMALL_GRAPH:
        free, queue = np.empty(n_rows, np.uint32), np.empty(n_rows, np.uint32)
        match_small(pattern.graph, *mates, free, np.empty(n_cols, np.int32), queue)
        return iter(())
    return METHODS[method](Solver(pattern, mates, 0))


def warm_solver(pattern: Pattern, mates: Mates) -> Solver:
    """Return a solver that starts from those of the pairs that are edges."""
    drop_non_edges(pattern.graph, mates)
    return Solver(pattern, mates, size_of(mates))


def size_of(mates: Mates) -> int:
    """Return the number of pairs."""
    return int(np.count_nonzero(mates.row_to_col != FREE))
