"""The engines, and the choice between them."""

from cdvec.engines.base import Engine

ENGINE_CHOICES = ("auto", "cpu", "jax")


def choose_engine(choice: str = "auto") -> Engine:
    raise NotImplementedError
