"""Compiling kernels with numba.

Two speed-ups rest on names that numba does not promise to keep. Without either, kernels still
give the same results.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep its code for the next launch if possible."""
    options = _options("no_cfunc_wrapper", "_nrt")
    compiled = numba.njit(**options)(function)
    with suppress(Exception):
        from cdvec.model.kernel_cache import ForgivingCache

        compiled._cache = ForgivingCache(function, counts_references="_nrt" not in options)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a function that only kernels call."""
    options = _options("no_cpython_wrapper", "no_cfunc_wrapper", "_nrt")
    return cast(Function, numba.njit(**options)(function))


@cache
def _options(*unofficial: str) -> dict[str, object]:
    """The options for `njit`, with those of the unofficial ones that this numba knows."""
    options: dict[str, object] = {"nogil": True, "error_model": "numpy"}
    # Kernels allocate nothing, so they need no reference counts (`_nrt`), which slow threads down.
    values = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    with suppress(ImportError):
        from numba.core.cpu import CPUTargetOptions

        options |= {name: values[name] for name in unofficial if hasattr(CPUTargetOptions, name)}
    return options
