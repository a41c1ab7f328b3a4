"""Vector instructions on blocks of float64, which LLVM does not find in loops that compare floats.

Each reads the `BLOCK` numbers from `start` on, which must lie in a contiguous array and not be NaN.
"""

from typing import Any

from numba import types

from .machine import address_of, instruction, ir, lane_bits, load_lanes

BLOCK = 32


def _load(context: Any, builder: Any, signature: Any, arguments: Any, at: int = 0) -> Any:
    address = address_of(context, builder, signature, arguments, at)
    return load_lanes(builder, address, ir.VectorType(ir.DoubleType(), BLOCK), 8 * BLOCK)


def _pick(builder: Any, vector: Any, lanes: Any) -> Any:
    order = ir.VectorType(ir.IntType(32), len(lanes))(list(lanes))
    return builder.shuffle_vector(vector, vector, order)


def _copies(builder: Any, value: Any) -> Any:
    empty = ir.VectorType(value.type, BLOCK)(ir.Undefined)
    return _pick(builder, builder.insert_element(empty, value, ir.IntType(32)(0)), [0] * BLOCK)


def _lesser(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", left, right), left, right)


def _emit_least(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector = _load(context, builder, signature, arguments)
    while half := vector.type.count // 2:
        low, high = (_pick(builder, vector, range(at, at + half)) for at in (0, half))
        vector = _lesser(builder, low, high)
    return builder.extract_element(vector, ir.IntType(32)(0))


def _emit_at_most(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector, limit = _load(context, builder, signature, arguments), _copies(builder, arguments[2])
    return lane_bits(builder, builder.fcmp_ordered("<=", vector, limit))


def _emit_improving(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    values, rivals = (_load(context, builder, signature, arguments, at) for at in (0, 2))
    offset, floor, limit = (_copies(builder, argument) for argument in arguments[4:])
    sums = builder.fadd(values, offset)
    sums = builder.select(builder.fcmp_ordered(">", sums, floor), sums, floor)
    return lane_bits(builder, builder.fcmp_ordered("<", sums, _lesser(builder, rivals, limit)))


@instruction(types.float64, _emit_least)
def least_of_block(values: Any, start: int) -> Any:
    """Return the least number of a block."""
    least = values[start]
    for at in range(start + 1, start + BLOCK):
        least = min(least, values[at])
    return least


@instruction(types.int64, _emit_at_most)
def at_most(values: Any, start: int, limit: float) -> int:
    """Return a bit a lane, set where the value does not exceed the limit."""
    bits = 0
    for lane in range(BLOCK):
        if values[start + lane] <= limit:
            bits |= 1 << lane
    return bits


@instruction(types.int64, _emit_improving)
def improving(
    values: Any,
    start: int,
    rivals: Any,
    rival_start: int,
    offset: float,
    floor: float,
    limit: float,
) -> int:
    """Return a bit a lane, set where max(value + offset, floor) is below the rival and limit."""
    bits = 0
    for lane in range(BLOCK):
        if max(values[start + lane] + offset, floor) < min(rivals[rival_start + lane], limit):
            bits |= 1 << lane
    return bits
