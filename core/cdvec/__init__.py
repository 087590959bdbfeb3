"""Which signal drives which: cross-distance vectors (Brešar and Boškoski, arXiv 2210.09000).

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cdvec.analysis.sweeps.table import Sweep
    from cdvec.analysis.tuning.advice import Advice
    from cdvec.api import analyse, sweep, sweep_coupling, tune
    from cdvec.io.opening import read
    from cdvec.method.coupling import cross_distance
    from cdvec.model.errors import CdvecError
    from cdvec.model.physiology import Physiology
    from cdvec.model.recipe import Recipe
    from cdvec.model.recording import Channel, Recording
    from cdvec.model.result import Coupling, Direction, Result
    from cdvec.systems import simulate

__version__ = "1.1.0"
__all__ = [
    "Advice",
    "CdvecError",
    "Channel",
    "Coupling",
    "Direction",
    "Physiology",
    "Recipe",
    "Recording",
    "Result",
    "Sweep",
    "analyse",
    "cross_distance",
    "read",
    "simulate",
    "sweep",
    "sweep_coupling",
    "tune",
]

# Imported on first use, so that the window and the command line start quickly.
_HOMES = {
    "analysis.sweeps.table": ["Sweep"],
    "analysis.tuning.advice": ["Advice"],
    "api": ["analyse", "sweep", "sweep_coupling", "tune"],
    "io.opening": ["read"],
    "method.coupling": ["cross_distance"],
    "model.errors": ["CdvecError"],
    "model.physiology": ["Physiology"],
    "model.recipe": ["Recipe"],
    "model.recording": ["Channel", "Recording"],
    "model.result": ["Coupling", "Direction", "Result"],
    "systems": ["simulate"],
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"cdvec.{home}"), name)
    raise AttributeError(f"module 'cdvec' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
