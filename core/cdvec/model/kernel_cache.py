"""Keeping compiled kernels in the user's cache folder, which works in a read-only install too.

This builds on numba's private classes, so `compiling` carries on without it if it fails.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching
from numba.core.registry import cpu_target

from cdvec.model.folders import user_cache


@cache
def _build(folder: Path) -> str:
    """A digest of all that the code compiled from a folder's modules depends on.

    numba's own check would miss a change to a subroutine in another file.
    """
    processor = cpu_target.target_context.codegen().magic_tuple()
    digest = hashlib.sha256(repr((sys.version, numba.__version__, processor)).encode())
    if getattr(sys, "frozen", False):
        bundle = Path(sys.executable).stat()
        digest.update(repr((bundle.st_size, bundle.st_mtime)).encode())
    for source in sorted(folder.glob("*.py")):
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


class _UserLocator(caching._CacheLocator):
    """Points at the user's cache folder, whether or not the source files exist."""

    def __init__(self, source: str) -> None:
        self._py_file = source
        self._build = _build(Path(source).parent)

    @classmethod
    def from_function(cls, function: Callable[..., Any], source: str) -> "_UserLocator":
        return cls(source)

    def get_cache_path(self) -> str:
        return str(user_cache("numba") / self._build)

    def get_source_stamp(self) -> str:
        return self._build

    def get_disambiguator(self) -> str:
        return "kernel"


class _UserStore(caching.CompileResultCacheImpl):
    _locator_classes = (_UserLocator,)


class ForgivingCache(caching.FunctionCache):
    """Compiles again, without an error, when the cache is unwritable or damaged."""

    _impl_class = _UserStore

    def __init__(self, function: Callable[..., Any], *, counts_references: bool) -> None:
        super().__init__(function)
        self._needs_runtime = counts_references

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            if self._needs_runtime:
                return super().load_overload(signature, context)
            # The same, without first importing the whole compiler, which takes a third of a second.
            return self._load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
