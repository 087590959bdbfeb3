"""The engines, and the choice between them. numba and JAX are imported only when needed."""

import numpy as np

from cdvec.method.engines.base import Engine, Segments
from cdvec.method.engines.fallback import FallbackEngine
from cdvec.method.engines.gpu import find_gpu, is_bundle_without_jax, require_jax
from cdvec.model.errors import CdvecError
from cdvec.model.wording import quoted_list

ENGINE_CHOICES = ("auto", "cpu", "jax")


def choose_engine(choice: str = "auto") -> Engine:
    """A new engine. `auto` is JAX when it sees a GPU, and the CPU engine otherwise."""
    if choice not in ENGINE_CHOICES:
        raise CdvecError(
            f"There is no engine called “{choice}”. Choose one of {quoted_list(ENGINE_CHOICES)}."
        )
    if choice == "jax" and is_bundle_without_jax():
        return _cpu_engine(
            "This application comes without JAX, so the CPU engine did the work. "
            "The results are the same."
        )
    if choice == "jax":
        return _jax_engine()
    if choice == "auto" and find_gpu() is not None:
        return FallbackEngine(_jax_engine(), _cpu_engine)
    return _cpu_engine()


def warm_up() -> None:
    """Load or compile the CPU kernels, so that the first analysis need not wait for them."""
    engine, rows = _cpu_engine(), np.arange(4)
    series = np.eye(4, dtype=np.float32)
    segments = Segments(series, series, rows)
    engine.sum_rows(segments, rows, theiler=0, depth=2, m_depth=1)
    engine.list_partners(series, rows, rows[:2])


def _cpu_engine(*notices: str) -> Engine:
    from cdvec.method.engines.cpu.engine import CpuEngine

    return CpuEngine(notices=notices)


def _jax_engine() -> Engine:
    device = require_jax()
    from cdvec.method.engines.jax.engine import JaxEngine

    return JaxEngine(device)
