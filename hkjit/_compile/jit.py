"""How kernels are compiled: lazily, without the GIL, without allocating, and cached if possible.

A kernel allocates nothing. Its driver owns every array, so a search can stop after bounded work,
let Python see Ctrl-C, and go on. That also lets Numba leave out reference counts, which would
otherwise make a call to a small helper cost more than the helper.
"""

import contextlib
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from .cache import KernelCache
from .pipeline import KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {
    "_nrt": False,
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
    "pipeline_class": KernelCompiler,
}
_HELPER_OPTIONS: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile, on first use, a function that a driver calls."""
    compiled = numba.njit(nogil=True, **_OPTIONS)(function)
    if compiled is not function:  # they are the same under NUMBA_DISABLE_JIT
        with contextlib.suppress(RuntimeError, OSError):  # no directory is writable
            compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def allocating(function: Function) -> Function:
    """Compile a function that may allocate and raise, for Python or a user's own compiled code."""
    compiled = numba.njit(nogil=True, error_model="numpy")(function)
    if compiled is not function:
        with contextlib.suppress(RuntimeError, OSError):
            compiled._cache = KernelCache(function)
    return cast(Function, compiled)


def inlined(function: Function) -> Function:
    """Compile a function into the kernels that call it. Python must not call it.

    Its integer arguments arrive as int64. Numba would otherwise compile it again for each width,
    and for each constant that it is called with.
    """
    compiled = numba.njit(**_OPTIONS, **_HELPER_OPTIONS)(function)
    if compiled is not function:
        template = compiled.get_call_template
        compiled.get_call_template = lambda args, kws: template(tuple(map(_widened, args)), kws)
    return cast(Function, compiled)


def _widened(kind: Any) -> Any:
    return numba.int64 if isinstance(kind, numba.types.Integer) else numba.types.unliteral(kind)
