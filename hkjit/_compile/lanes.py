"""Vector instructions on blocks of float64, which LLVM does not find in loops that compare floats.

Each reads the `BLOCK` numbers from `start` on, which must lie in a contiguous array and not be NaN.
"""

import functools
from typing import Any

from numba import types

from .machine import address_of, cgutils, instruction, ir, lane_bits, load_lanes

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


def _emit_fold(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    least = cgutils.alloca_once_value(builder, _load(context, builder, signature, arguments, 2))
    step = cgutils.intp_t(BLOCK)
    with cgutils.for_range_slice(builder, arguments[3], arguments[4], step) as (start, _):
        block = _load(context, builder, signature, [*arguments[:3], start], 2)
        builder.store(_lesser(builder, builder.load(least), block), least)
    target = address_of(context, builder, signature, arguments)
    cgutils.raw_memcpy(builder, target, least, cgutils.intp_t(8 * BLOCK), 1)
    return context.get_dummy_value()


def _emit_compare(sign: str, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    vector, limit = _load(context, builder, signature, arguments), _copies(builder, arguments[2])
    return lane_bits(builder, builder.fcmp_ordered(sign, vector, limit))


def _emit_count(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.ctpop(_emit_compare("<", context, builder, signature, arguments))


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


@instruction(types.none, _emit_fold)
def fold_blocks(least: Any, at: int, values: Any, start: int, stop: int) -> None:
    """Write a block that has each lane's least value in the blocks from `start` up to `stop`."""
    for lane in range(BLOCK):
        lowest = values[start + lane]
        for place in range(start + lane + BLOCK, stop, BLOCK):
            lowest = min(lowest, values[place])
        least[at + lane] = lowest


@instruction(types.int64, functools.partial(_emit_compare, "<"))
def below(values: Any, start: int, limit: float) -> int:
    """Return a bit a lane, set where the value is less than the limit."""
    bits = 0
    for lane in range(BLOCK):
        if values[start + lane] < limit:
            bits |= 1 << lane
    return bits


@instruction(types.int64, functools.partial(_emit_compare, "=="))
def equal(values: Any, start: int, value: float) -> int:
    """Return a bit a lane, set where that holds the value."""
    bits = 0
    for lane in range(BLOCK):
        if values[start + lane] == value:
            bits |= 1 << lane
    return bits


@instruction(types.int64, _emit_count)
def count_below(values: Any, start: int, limit: float) -> int:
    """Return how many values of a block are less than the limit."""
    count = 0
    for lane in range(BLOCK):
        if values[start + lane] < limit:
            count += 1
    return count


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
