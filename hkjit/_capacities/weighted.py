"""From the user's weights to costs that are safe to add up, and from their prices back."""

from typing import Any, NamedTuple

import numpy as np

from .._core.pattern import Pattern
from .._inputs.per_vertex import Quotas
from .._inputs.values import INT64_MAX
from .._kernels.graph import Array
from .cheapest import cheapest_of_any_size, cheapest_of_most
from .problems import costs_of, with_costs
from .work import Work


class Priced(NamedTuple):
    """The best edges, and their proof in the user's units and signs."""

    used: Array
    row_price: Array | None
    col_price: Array | None
    threshold: int | float | None


class Units(NamedTuple):
    """A cost is `(weight - origin) * factor`. Integer costs are then clipped to the `limit`."""

    origin: Any
    factor: Any
    limit: int | None


def best_edges(pattern: Pattern, quotas: Quotas, maximize: bool, threshold: Any) -> Work[Priced]:
    """Return the edges of best weight: of the greatest number, unless there is a threshold."""
    weights, threshold = _in_one_type(costs_of(pattern), threshold)
    ends = (weights.min().item(), weights.max().item()) if len(weights) else (0, 0)
    units, is_free = _choose_units(weights, ends, sum(pattern.shape), maximize, threshold)
    problem = with_costs(pattern, _as_costs(weights, units, ends))
    if is_free:
        solution = yield from cheapest_of_any_size(problem, quotas)
    elif threshold is None:
        solution, _ = yield from cheapest_of_most(problem, quotas, 0)
    else:
        floor = min((threshold - units.origin) * units.factor, _most(units))
        solution, level = yield from cheapest_of_most(problem, quotas, floor)
        threshold = units.origin + _in_weights(level, units)
    _check_clipping(costs_of(problem), solution.used, units, ends)
    prices = _as_prices(solution.row_price, solution.col_price, units)
    return Priced(solution.used, *prices, threshold)


def _choose_units(
    weights: Array, ends: tuple[Any, Any], n_vertices: int, maximize: bool, threshold: Any
) -> tuple[Units, bool]:
    """Return the units, and whether the size is free.

    It is not under a threshold so lax that every further pair is worth having. Such a one is kept
    out of the costs, where it would swallow small weights, and only sets the prices' level.
    """
    terms = 32 * (n_vertices + 1)  # no price or distance adds up more costs
    is_float, sign = weights.dtype.kind == "f", -1 if maximize else 1
    origin = 0 if is_float or max(map(abs, ends)) < INT64_MAX // terms else ends[maximize]
    largest = max(abs(end - origin) for end in ends) or 1
    is_free = threshold is not None and sign * (threshold - origin) <= terms * largest
    if is_free:
        origin, largest = threshold, largest + abs(threshold)
    if not is_float:
        return Units(origin, sign, INT64_MAX // terms), is_free
    scale = 1.0 if largest * terms < 1e308 else 0.5 ** (terms.bit_length() + 2)
    return Units(origin, sign * scale, None), is_free


def _in_one_type(weights: Array, threshold: Any) -> tuple[Array, Any]:
    """Return integers if both are whole, and otherwise floats."""
    if threshold is None:
        return weights, None
    if weights.dtype.kind != "f" and threshold == int(threshold):
        return weights, int(threshold)
    return weights.astype(np.float64, copy=False), float(threshold)


def _most(units: Units) -> Any:
    return 1e307 if units.limit is None else INT64_MAX // 2


def _in_weights(cost: Any, units: Units) -> Any:
    return float(cost) / units.factor if units.limit is None else int(cost) * units.factor


def _as_costs(weights: Array, units: Units, ends: tuple[Any, Any]) -> Array:
    origin, factor, limit = units
    costs: Array
    if limit is None:
        costs = weights if factor == 1 else weights * factor
        return costs - origin * factor if origin else costs
    if _is_clipped(units, ends) or abs(origin) > INT64_MAX:
        costs = np.clip((weights.astype(object) - origin) * factor, -limit, limit).astype(np.int64)
        return costs
    if factor == 1 and not origin:
        return weights
    costs = weights - origin if factor == 1 else origin - weights
    return costs


def _is_clipped(units: Units, ends: tuple[Any, Any]) -> bool:
    return units.limit is not None and max(abs(end - units.origin) for end in ends) >= units.limit


def _check_clipping(costs: Array, used: Array, units: Units, ends: tuple[Any, Any]) -> None:
    """Clipping is harmless if the edges made cheaper are unused, and those made dearer are used."""
    if _is_clipped(units, ends) and np.any(np.where(used, costs, -costs) == units.limit):
        raise OverflowError(
            f"integer weights from {ends[0]} to {ends[1]} could overflow int64 when summed over "
            "this many vertices; forbid pairs with a mask or an infinity, not with a huge weight, "
            "or else scale the weights down or convert them to floats"
        )


def _as_prices(by_row: Array, by_col: Array, units: Units) -> tuple[Array | None, Array | None]:
    """Return prices that add up to a weight, or None if floats cannot hold them."""
    origin, factor, limit = units
    if limit is None:
        with np.errstate(over="ignore"):
            prices = by_row / factor + origin, 0.0 - by_col / factor
        return prices if all(np.isfinite(side).all() for side in prices) else (None, None)
    if abs(origin) + int(np.abs(by_row).max(initial=0)) > INT64_MAX:
        by_row = by_row.astype(object)
    return by_row * factor + origin, by_col * -factor
