"""Optional dependencies: imported when used, and never imported just to recognise an input."""

import importlib
import sys
from types import ModuleType


def require(module: str, purpose: str) -> ModuleType:
    """Import a module, or raise an ImportError that says what to install."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{purpose} needs {package}: pip install {package}") from error


def is_instance(value: object, module: str, name: str) -> bool:
    """Tell whether a value is a `module.name`. It cannot be if nobody has imported the module."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)
