"""Which signal drives which: cross-distance vectors (Brešar and Boškoski, arXiv 2210.09000).

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cdvec.analysis import analyse
    from cdvec.errors import CdvecError
    from cdvec.method.coupling import cross_distance
    from cdvec.reading import read
    from cdvec.sweeps.running import sweep, sweep_coupling
    from cdvec.systems import simulate
    from cdvec.tuning.advice import tune

__version__ = "1.0.0"
__all__ = [
    "CdvecError",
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
    "CdvecError": "cdvec.errors",
    "analyse": "cdvec.analysis",
    "cross_distance": "cdvec.method.coupling",
    "read": "cdvec.reading",
    "simulate": "cdvec.systems",
    "sweep": "cdvec.sweeps.running",
    "sweep_coupling": "cdvec.sweeps.running",
    "tune": "cdvec.tuning.advice",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'cdvec' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
