"""A disk cache for compiled kernels that is never stale and never an error.

Numba's own cache misses an edit to a callee in another file, ignores settings, raises on a damaged
file, and does not read a folder that it cannot write, as in a container image. Here each variant of
a kernel is one file, replaced in one step. It starts with a digest of the kernel's stamp and of the
rest of the file, so stale and damaged files are both just misses.
"""

import contextlib
import hashlib
import os
import pickle
import re
import sys
import uuid
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np

from . import tricks
from .copies import PACKAGE
from .stamp import stamp

_HOME = Path(__file__).absolute().parents[1]
_DIGEST_LENGTH = 64
# Any other setting, and so any new one, is taken to change the machine code.
_HARMLESS = re.compile("^_|CACHE|THREAD|CUDA|DUMP|PRINT|WARN|HELP|COLOR|TRACEBACKS")


class KernelCache:
    """What Numba asks before it compiles a function, and tells afterwards.

    `recipe` is the function that says how to compile it, with the tricks in `used`.
    """

    def __init__(self, function: Any, recipe: Any, used: frozenset[str]) -> None:
        self._function, self._recipe, self._used = function, recipe, used

    @property
    def cache_path(self) -> str:
        return str(folders()[0])

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        with tricks.trying("cache"):
            if payload := self.read(signature, context):
                from numba.core.compiler import CompileResult

                return CompileResult._rebuild(context, *pickle.loads(payload))
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with tricks.trying("cache"):
            from numba.core.serialize import dumps

            name, current = self._identify(signature, result.target_context)
            if current and not result.library.has_dynamic_globals:
                payload = dumps(result._reduce())
                content = _digest(current, payload) + payload
                any(_write(folder / name, content) for folder in folders())

    def flush(self) -> None:
        """Do nothing: no file is ever read when it is stale."""

    def read(self, signature: Any, context: Any) -> bytes | None:
        """Return the stored form of the compiled code, if there is a sound and current one."""
        name, current = self._identify(signature, context)
        for folder in folders():
            with contextlib.suppress(OSError):
                content = (folder / name).read_bytes()
                payload = content[_DIGEST_LENGTH:]
                if current and content[:_DIGEST_LENGTH] == _digest(current, payload):
                    return payload
        return None

    def _identify(self, signature: Any, context: Any) -> tuple[str, str | None]:
        """Return the name of a variant's file, and the stamp that it must have."""
        kinds = tuple(getattr(signature, "args", signature))
        variant = str(kinds), sorted(self._used), context.codegen().magic_tuple(), _settings()
        suffix = hashlib.sha256(repr(variant).encode()).hexdigest()[:16]
        module = self._function.__module__.partition(".")[2]
        current = stamp(self._function, self._recipe, _layout(kinds))
        return f"{module}.{self._function.__name__}.{suffix}.nbc", current


def folders() -> list[Path]:
    """Return the folders that are read. The first that can be written to takes new files."""
    name = f"{PACKAGE}_{hashlib.sha256(os.fsencode(_HOME)).hexdigest()[:12]}"
    if chosen := getattr(numba.config, "CACHE_DIR", ""):
        return [Path(chosen, name)]
    user = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or "~/.cache"
    return [_HOME / "__pycache__", Path(os.path.expanduser(user), "numba", name)]


def writable_folder() -> Path:
    """Return the folder that takes new files, or raise an OSError that says why none does."""
    if numba.config.DISABLE_JIT or "cache" not in tricks.kept:
        raise OSError("compiling or caching is turned off, or fails with this version of Numba")
    for folder in folders():
        if _write(probe := folder / f"{uuid.uuid4().hex}.tmp", b""):
            probe.unlink()
            return folder
    raise OSError(f"{folders()[0]} is not writable; set NUMBA_CACHE_DIR to a folder that is")


def _settings() -> Any:
    chosen = sorted(n for n in vars(numba.config) if n.isupper() and not _HARMLESS.search(n))
    versions = sys.implementation.cache_tag, numba.__version__, llvmlite.__version__, np.__version__
    return versions, [(name, getattr(numba.config, name)) for name in chosen]


def _layout(kind: Any) -> Any:
    """Return the classes of the named tuples among some types, whose text omits the fields."""
    if not isinstance(kind, tuple | numba.types.BaseTuple):
        return None
    holder = getattr(kind, "instance_class", tuple)
    return holder.__module__, holder, *map(_layout, kind)


def _digest(current: str, payload: bytes) -> bytes:
    return hashlib.sha256(current.encode() + payload).hexdigest().encode()


def _write(path: Path, content: bytes) -> bool:
    draft = path.with_name(f"{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(content)
        draft.replace(path)
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()
        return False
    return True
