"""The best matching of a full matrix, which is read where it lies.

The shorter side plays the rows. A threshold caps every cost, and a pair at the cap is then dropped.
All arithmetic is in float64, which is exact for integers while the numbers that matter stay small.
"""

import math

import numpy as np

from ..._core.mates import mates_of_pairs, swapped
from ..._core.steps import Steps, run, run_counting
from ..._kernels.graph import Array, Mates
from ..._kernels.weights.full.market import HUGE, Costs
from .solver import FullSolver, Unsolved

WHOLE = 2.0**50  # sums of a few integers below this are exact as floats
PRICE_ROOM = 2.0**10  # how much an auction's prices may exceed the costs that they must tell apart
NEARLY_SQUARE = 2  # the ratio of the sides up to which fillers cost less than reading across lines


def solve_full(
    array: Array, maximize: bool, threshold: float | None, progress: bool
) -> tuple[Mates, Array, Array] | None:
    """Return the pairs and both prices, or None to leave the matrix to the sparse solver.

    That has the matrices which are empty, hold NaN, cannot match their shorter side, or whose best
    pairs have weights too large for floats to add exactly (integers) or at all.
    """
    is_whole = array.dtype.kind != "f"
    if not array.size or abs(threshold or 0) >= (WHOLE if is_whole else HUGE):
        return None
    task = _Task(array, -1.0 if maximize else 1.0, threshold)
    try:
        if progress:
            run_counting(task.steps(), lambda: task.solver.count_pairs(), min(array.shape))
        else:
            run(task.steps())
    except Unsolved:
        return None
    if is_whole and np.abs(task.solver.paid).max() + np.abs(task.solver.price).max() >= WHOLE:
        return None
    mates, row_price, col_price = task.answer()
    dtype = np.int64 if is_whole and float(threshold or 0).is_integer() else np.float64
    row_price, col_price = (task.sign * price + 0.0 for price in (row_price, col_price))
    return mates, row_price.astype(dtype, copy=False), col_price.astype(dtype, copy=False)


class _Task:
    """A matrix, and the solver at work on it or, if `is_turned`, on its transpose."""

    def __init__(self, array: Array, sign: float, threshold: float | None) -> None:
        if not array.flags.aligned:
            array = array.copy()
        self.array, self.sign = array, sign
        self.limit = math.inf if threshold is None else sign * threshold
        (n_rows, n_cols), (row_stride, col_stride) = array.shape, map(abs, array.strides)
        self.lies_turned = row_stride < col_stride
        self._start(self.lies_turned if n_rows == n_cols else n_rows > n_cols)

    def _start(self, is_turned: bool, filler: float = 0.0) -> None:
        matrix = self.array.T if is_turned else self.array
        costs = Costs(
            *_flattened(matrix), matrix.shape[1], max(matrix.shape), self.sign, self.limit, filler
        )
        self.is_turned, self.solver = is_turned, FullSolver(costs, len(matrix))

    def steps(self) -> Steps:
        """Search; if that is slow find better prices; and if those lose digits, do without."""
        plain, was_turned = self.solver, self.is_turned
        yield from plain.list_rows()
        if (yield from plain.search_rows(while_quick=True)):
            return
        needed = float(plain.price.sum())
        yield from self._with_better_prices()
        price, paid = np.abs(self.solver.price), self.solver.paid[: self.solver.costs.n_stored]
        is_exact = self.array.dtype.kind != "f" and price.max() < WHOLE / 2
        if not is_exact and price.sum() > PRICE_ROOM * (np.abs(paid).sum() + needed):
            self._start(was_turned)
            yield from self.solver.list_rows()
            yield from self.solver.search_rows()

    def _with_better_prices(self) -> Steps:
        first, shape = self.solver, self.array.shape
        if self.is_turned != self.lies_turned and max(shape) <= NEARLY_SQUARE * min(shape):
            typical_cost = float(np.sort(first.lists.costs.min(axis=1))[min(shape) // 2])
            self._start(self.lies_turned, self.limit if self.limit < math.inf else typical_cost)
            self.solver.typical_rise = first.typical_rise
            yield from self.solver.list_rows()
        if first.rows_agree() or self.solver.rows_agree():
            yield from self.solver.level_columns(self._least_costs())
            if (yield from self.solver.search_rows(while_quick=True)):
                return
        yield from self.solver.hold_auction(whole=self.array.dtype.kind != "f")
        yield from self.solver.search_rows()

    def _least_costs(self) -> Array:
        """Return the least cost in each of the solver's columns."""
        costs = self.solver.costs
        best = (np.min if self.sign > 0 else np.max)(self.array, axis=int(self.is_turned))
        least = np.minimum(self.sign * best.astype(np.float64), self.limit)
        return np.append(least, np.full(costs.n_cols - costs.n_stored, costs.filler))

    def answer(self) -> tuple[Mates, Array, Array]:
        """Return the pairs, and the prices that prove their costs the least."""
        solver, n_stored = self.solver, self.solver.costs.n_stored
        price, held = solver.price - solver.price.min(), np.flatnonzero(solver.owner >= 0)
        by_row, by_col = np.empty(solver.n_rows), -price[:n_stored]
        by_row[solver.owner[held]] = solver.paid[held] + price[held]
        cols = held[(held < n_stored) & (solver.paid[held] < self.limit)]
        mates = mates_of_pairs(solver.owner[cols], cols, (solver.n_rows, n_stored))
        if not self.is_turned:
            return mates, by_row, by_col
        if self.limit < math.inf:  # the threshold belongs in the rows' prices
            shift = self.limit if len(cols) < n_stored else by_row.max()
            by_row, by_col = by_row - shift, by_col + shift
        return swapped(mates), by_col, by_row


def _flattened(matrix: Array) -> tuple[Array, int, int, int]:
    """Return a read-only vector over a matrix's memory, and the origin and steps that index it."""
    steps = [stride // matrix.itemsize for stride in matrix.strides]
    if matrix.flags.forc:
        flat, origin = matrix.ravel("K").view(), 0
    else:
        spans = [step * (length - 1) for step, length in zip(steps, matrix.shape, strict=True)]
        lowest = matrix[tuple(slice(None, None, -1 if span < 0 else 1) for span in spans)]
        flat = np.lib.stride_tricks.as_strided(
            lowest, [sum(map(abs, spans)) + 1], [matrix.itemsize]
        )
        origin = -sum(span for span in spans if span < 0)
    flat.flags.writeable = False
    return flat, origin, steps[0], steps[1]
