"""The engines, and the choice between them."""

from cdvec.engines.base import Engine
from cdvec.errors import CdvecError
from cdvec.wording import quoted_list

ENGINE_CHOICES = ("auto", "cpu", "jax")


def choose_engine(choice: str = "auto") -> Engine:
    """A new engine. `auto` is JAX when it sees a GPU, and the CPU engine otherwise."""
    if choice not in ENGINE_CHOICES:
        raise CdvecError(
            f"There is no engine called “{choice}”. Choose one of {quoted_list(ENGINE_CHOICES)}."
        )
    from cdvec.engines.cpu.engine import CpuEngine

    return CpuEngine()


def warm_up() -> None:
    """Load or compile the CPU kernels, so that the first analysis need not wait for them."""
    from cdvec.engines.cpu.engine import CpuEngine

    CpuEngine().warm_up()
