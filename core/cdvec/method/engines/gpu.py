"""Finding out whether JAX is there and sees a GPU, importing it only if it might."""

import os
import sys
from functools import cache
from importlib.util import find_spec
from typing import Any

from cdvec.model.errors import CdvecError
from cdvec.model.wording import quoted_list


@cache
def has_gpu_plugin() -> bool:
    """Whether a package is installed in either of the two places where JAX looks for GPUs."""
    from importlib.metadata import entry_points

    return find_spec("jax_plugins") is not None or bool(entry_points(group="jax_plugins"))


def is_bundle_without_jax() -> bool:
    """Whether this is the ready-made application, to which no package can be added."""
    return getattr(sys, "frozen", False) and find_spec("jax") is None


def find_gpu() -> Any | None:
    """JAX's first GPU, if it has one."""
    if not has_gpu_plugin() and sys.modules.get("jax") is None:
        return None
    try:
        device = require_jax()
    except CdvecError:
        return None
    return None if device.platform == "cpu" else device


def require_jax() -> Any:
    """JAX's default device: its first GPU, or else the CPU."""
    # Left to itself, JAX claims three quarters of a GPU's memory on start.
    os.environ.setdefault("XLA_PYTHON_CLIENT_PREALLOCATE", "false")
    remedy = "Choose the engine “auto” or “cpu”, which give the same results"
    try:
        import jax

        return jax.devices()[0]
    except ModuleNotFoundError as error:
        raise CdvecError(
            f"The JAX engine needs the package {error.name or 'jaxlib'}, which is not installed. "
            f"{remedy}, or install JAX (pip install jax)."
        ) from error
    # A plug-in that does not match its driver fails in many ways.
    except Exception as error:
        raise CdvecError(f"JAX could not start ({first_line(error)}). {remedy}.") from error


def advice() -> str:
    """Say which GPU is in use, or what it would take to use one."""
    if find_gpu() is not None:
        import jax

        kinds = quoted_list(device.device_kind for device in jax.devices())
        return f"JAX sees {kinds}, and the first is used. CUDA_VISIBLE_DEVICES picks another."
    if is_bundle_without_jax():
        return "This application uses the CPU, and needs no GPU."
    if has_gpu_plugin():
        return (
            "JAX has a GPU plug-in but sees no GPU. Check that nvidia-smi lists the card, that "
            "its driver is recent, and that JAX_PLATFORMS and CUDA_VISIBLE_DEVICES do not hide it."
        )
    if sys.platform == "darwin":
        return "JAX has no GPU support on macOS. The CPU engine needs none."
    install = 'pip install ".[gpu]" in its folder'
    if sys.platform == "win32":
        how = f"JAX reaches an NVIDIA GPU only through WSL 2: install cdvec there with {install}."
    else:
        how = f"To use an NVIDIA GPU, install its driver, then install cdvec with {install}."
    return f"No GPU is in use, and none is needed. {how}"


def first_line(error: BaseException) -> str:
    """Shorten a driver's error, which can run to pages."""
    return str(error).strip().partition("\n")[0][:160].rstrip(".") or type(error).__name__
