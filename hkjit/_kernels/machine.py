"""Processor instructions that Numba does not expose, each with its meaning in plain Python."""

from collections.abc import Callable
from typing import Any, cast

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
        return cast(Function, function)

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


@_instruction(types.none, _emit_prefetch)
def prefetch(array: Any, index: Any) -> None:
    """Hint that `array[index]` is needed soon. An index out of range is harmless."""


@_instruction(types.int64, _emit_lowest_bit)
def lowest_bit(word: Any) -> int:
    """Return the position of the lowest set bit of a 64-bit word that is not zero."""
    return (int(word) & -int(word)).bit_length() - 1
