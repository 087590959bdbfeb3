"""How kernels are compiled, and where the compiled code is kept."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import caching
from numba.core.registry import cpu_target

from cdvec.model.folders import user_cache

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without numba's reference counts (`_nrt`), which
# threads would contend for.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep its code for the next launch."""
    compiled = numba.njit(**_OPTIONS)(function)
    compiled._cache = _ForgivingCache(function)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


@cache
def _build(folder: Path) -> str:
    """Names what the code compiled from a folder's modules depends on.

    numba itself would miss a change to a subroutine in another file.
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


class _ForgivingCache(caching.FunctionCache):
    """A cache that is unwritable or damaged costs a compilation, and nothing else."""

    _impl_class = _UserStore

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(Exception):
            super().save_overload(signature, compiled)
