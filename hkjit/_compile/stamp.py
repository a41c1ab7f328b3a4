"""A digest of the code that a kernel is compiled from, taken from memory and not from files.

It covers the kernel's bytecode and, in turn, every function and constant that the bytecode names.
So it describes what was really imported, also from a zip, after an upgrade under a running
notebook or after a reload, and an edit outdates only the kernels that it reaches.
"""

import functools
import hashlib
import inspect
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

_PACKAGE = __name__.partition(".")[0]
_CONSTANTS = (int, float, str, bytes, range, type(None), np.generic, np.dtype)
_first_seen: dict[FunctionType, list[str]] = {}


class ChangedError(Exception):
    """A function's constants have changed since it was first used, so its compiled code may mix."""


def stamp(*roots: Any) -> str:
    """Return a digest of some functions and of all that they reach."""
    functions: list[FunctionType] = []
    parts = list(_describe(roots, (), functions))
    for function in functions:  # which grows meanwhile
        own = list(_describe_function(function, functions))
        if _first_seen.setdefault(function, own) != own:
            raise ChangedError(function.__qualname__)
        parts += own
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _describe_function(function: FunctionType, functions: list[FunctionType]) -> Iterator[str]:
    names = tuple(dict.fromkeys(_names(function.__code__)))
    scope = function.__globals__
    used = [(name, scope[name]) for name in names if name in scope]
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    how = getattr(function, "compiled_as", None)
    parts = (function.__code__, function.__defaults__, how, *used, *cells)
    return _describe(parts, names, functions)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _describe(value: Any, names: tuple[str, ...], functions: list[FunctionType]) -> Iterator[str]:
    """Yield a value as text. A function of ours is only named, and is added to `functions`."""
    value = inspect.getattr_static(value, "py_func", value)
    if isinstance(value, _CONSTANTS):
        yield repr(value)
    elif isinstance(value, FunctionType) and _is_ours(value.__module__):
        yield f"{value.__module__}.{value.__qualname__}"
        if value not in functions:
            functions.append(value)
    else:
        yield str(getattr(value, "__name__", type(value).__name__))
        for part in _parts(value, names):
            yield from _describe(part, names, functions)
        yield "end"


def _parts(value: Any, names: tuple[str, ...]) -> Any:
    """Return what matters inside a value. Lists, dicts and sets are state, and never compiled."""
    if isinstance(value, tuple):
        return value
    if isinstance(value, frozenset):
        return sorted(map(repr, value))
    if isinstance(value, CodeType):
        return value.co_code, value.co_consts, value.co_names, value.co_varnames
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    if isinstance(value, functools.partial):
        return value.func, value.args, *value.keywords.items()
    if isinstance(value, ModuleType) and _is_ours(value.__name__):
        return [vars(value).get(name) for name in names if name != "__name__"]
    if isinstance(value, type) and _is_ours(value.__module__):
        methods = [part for part in vars(value).values() if isinstance(part, FunctionType)]
        return getattr(value, "_fields", methods)
    return ()


def _is_ours(module: str | None) -> bool:
    return str(module).partition(".")[0] == _PACKAGE
