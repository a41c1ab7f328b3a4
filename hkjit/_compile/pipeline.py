"""Numba's compiler, adjusted so that every array index in a kernel is unsigned.

Numba makes `a[-1]` work by adjusting each signed index at run time. That takes three instructions
and a register for the array's length, which is much of a tight loop. No kernel counts from the end,
so they are compiled without it, and with bounds checking on a negative index is an error.
"""

from typing import Any

from numba import types
from numba.core import compiler, compiler_machinery, ir, typed_passes

from .shortcuts import take_shortcuts


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _UnsignedIndices(compiler_machinery.FunctionPass):
    _name = "hkjit_unsigned_indices"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        for node, signature in list(state.calltypes.items()):
            is_access = isinstance(node, ir.SetItem) or getattr(node, "op", None) == "getitem"
            if is_access and isinstance(signature.args[0], types.Array):
                array, index, *value = signature.args
                del state.calltypes[node]
                state.calltypes[node] = signature.replace(args=(array, _unsigned(index), *value))
        return True


def _unsigned(index: Any) -> Any:
    if isinstance(index, types.BaseTuple):
        return types.Tuple([_unsigned(part) for part in index])
    return types.uintp if isinstance(index, types.Integer) else index


class KernelCompiler(compiler.CompilerBase):
    """Numba's usual pipeline, with that pass after type inference."""

    def define_pipelines(self) -> list[Any]:
        take_shortcuts(self.state)
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.add_pass_after(_UnsignedIndices, typed_passes.NopythonTypeInference)
        pipeline.finalize()
        return [pipeline]
