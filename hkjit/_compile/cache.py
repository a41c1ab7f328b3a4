"""A disk cache for compiled kernels that is never stale and never an error.

Numba's own cache misses an edit to a callee in another file, ignores bounds checking, raises on a
damaged file, and lets two processes that save different signatures claim the same file name.
"""

import contextlib
import hashlib
from typing import Any

from numba.core import caching, config

from .pipeline import KernelCompiler
from .stamp import stamp


class KernelCache(caching.FunctionCache):
    """One index file for each signature, processor and set of flags. Any fault is a miss."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            self._select_file(sig, target_context.codegen())
            return super().load_overload(sig, target_context)
        except Exception:  # unpickling a damaged file can raise nearly anything
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):  # a full disk, or a damaged index that is read-only
            self._select_file(sig, data.codegen)
            super().save_overload(sig, data)

    def _select_file(self, sig: Any, codegen: Any) -> None:
        variant = repr((str(sig), codegen.magic_tuple(), vars(config).get("BOUNDSCHECK")))
        suffix = hashlib.sha256(variant.encode()).hexdigest()[:12]
        name = f"{self._impl.filename_base}.{suffix}"
        self._cache_file = caching.IndexDataCacheFile(
            self._cache_path, name, stamp(self._py_func, KernelCompiler)
        )
