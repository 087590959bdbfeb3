"""Keeping JAX's compiled code for the next launch."""

import tempfile
from contextlib import suppress
from functools import cache

import jax

from cdvec.model.folders import user_cache


@cache
def keep_compiled_code() -> None:
    """Use the user's cache folder, unless it is unwritable or JAX has been given another."""
    if jax.config.jax_compilation_cache_dir:  # type: ignore[attr-defined, unused-ignore]
        return
    folder = user_cache("jax")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
        jax.config.update("jax_compilation_cache_dir", str(folder))
        jax.config.update("jax_persistent_cache_min_compile_time_secs", 0)
