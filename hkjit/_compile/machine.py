"""Processor instructions that Numba does not expose, each with its meaning in plain Python."""

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, type_callable

from .jit import Function


def _instruction(result: Any, emit: Callable[..., Any]) -> Callable[[Function], Function]:
    """Have kernels run the code from `emit` in place of the decorated function's body."""

    def register(function: Function) -> Function:
        def typer(*arguments: Any) -> Any:
            return result

        typer.__wrapped__ = function  # type: ignore[attr-defined]
        type_callable(function)(lambda context: typer)
        lower_builtin(function, types.VarArg(types.Any))(emit)
        return function

    return register


def _emit_prefetch(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    address = builder.bitcast(builder.gep(array.data, [index]), cgutils.voidptr_t)
    int32 = ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [address.type, int32, int32, int32])
    function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
    builder.call(function, [address, int32(0), int32(3), int32(1)])  # read, keep, data
    return context.get_dummy_value()


def _emit_lowest_bit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.cttz(arguments[0], ir.IntType(1)(0))


def _emit_compare(lanes: int, context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    element = signature.args[0].dtype
    vector = ir.VectorType(ir.IntType(element.bitwidth), lanes)
    start = context.cast(builder, arguments[1], signature.args[1], types.intp)
    address = builder.bitcast(builder.gep(array.data, [start]), vector.as_pointer())
    value = context.cast(builder, arguments[2], signature.args[2], element)
    first = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    copies = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), lanes)(None))
    equal = builder.icmp_unsigned("==", builder.load(address, align=1), copies)
    return builder.zext(builder.bitcast(equal, ir.IntType(lanes)), ir.IntType(64))


def _compare(lanes: int, array: Any, start: Any, value: Any) -> Any:
    bits = sum(1 << lane for lane in range(lanes) if array[start + lane] == value)
    return np.uint64(bits).view(np.int64)


@_instruction(types.int64, functools.partial(_emit_compare, 16))
def compare_16(array: Any, start: Any, value: Any) -> Any:
    """Return 16 bits: bit i is `array[start + i] == value`. All must lie in a contiguous array."""
    return _compare(16, array, start, value)


@_instruction(types.int64, functools.partial(_emit_compare, 64))
def compare_64(array: Any, start: Any, value: Any) -> Any:
    """Return 64 bits, as `compare_16` returns 16."""
    return _compare(64, array, start, value)


@_instruction(types.none, _emit_prefetch)
def prefetch(array: Any, index: Any) -> None:
    """Hint that `array[index]` is needed soon. An index out of range is harmless."""


@_instruction(types.int64, _emit_lowest_bit)
def lowest_bit(word: Any) -> int:
    """Return the position of the lowest set bit of a 64-bit word that is not zero."""
    return (int(word) & -int(word)).bit_length() - 1
