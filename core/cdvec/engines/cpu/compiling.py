"""How kernels are compiled, and where the compiled code is kept."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from cdvec.folders import user_cache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    numba.config.CACHE_DIR = str(user_cache("numba"))
    return cast(Function, numba.njit(nogil=True, cache=True, error_model="numpy")(function))
