"""Work that Numba's compiler need not do for a kernel, left out to shorten the first call."""

from types import SimpleNamespace
from typing import Any

from numba import types

_signatures: dict[Any, Any] = {}


def take_shortcuts(state: Any) -> None:
    """Adjust the state of one function's compilation, and nothing that other functions share."""
    state.typingctx = _RememberingContext(state.typingctx)
    state.library = _library_optimised_once(state)
    if state.flags.no_cpython_wrapper:
        _skip_machine_code(state.targetctx, state.library)


class _RememberingContext:
    """Numba's typing context, which would try dozens of templates anew for every `a < b`."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, named: Any) -> Any:
        if named or isinstance(function, types.Dispatcher):
            return self._context.resolve_function_type(function, arguments, named)
        key = function, *arguments
        if _signatures.get(key) is None:
            _signatures[key] = self._context.resolve_function_type(function, arguments, named)
        return _signatures[key]


def _library_optimised_once(state: Any) -> Any:
    """LLVM would optimise each function and then the whole module. The second round is enough."""
    library = state.targetctx.codegen().create_library(state.func_id.func_qualname)
    library.enable_object_caching()
    library._optimize_functions = lambda module: setattr(
        module, "data_layout", library.codegen._data_layout
    )
    return library


def _skip_machine_code(context: Any, library: Any) -> None:
    """An inlined function runs only as a part of its callers, so it needs no code of its own."""
    usual = context.get_executable
    no_code = SimpleNamespace(
        get_pointer_to_function=lambda name: 0,
        codegen=SimpleNamespace(set_env=lambda name, environment: None),
    )

    def get_executable(wanted: Any, *details: Any) -> Any:
        if wanted is not library:
            return usual(wanted, *details)
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        library.finalize()
        return usual(no_code, *details)

    context.get_executable = get_executable
