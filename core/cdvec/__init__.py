"""Which signal drives which: cross-distance vectors (Brešar and Boškoski, arXiv 2210.09000).

The names in `__all__` are the public interface. Every submodule is private and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cdvec.analysis.run import analyse
    from cdvec.analysis.sweeps.running import sweep, sweep_coupling
    from cdvec.analysis.tuning.advice import tune
    from cdvec.io.opening import read
    from cdvec.method.coupling import cross_distance
    from cdvec.model.errors import CdvecError
    from cdvec.systems import simulate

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
    "CdvecError": "cdvec.model.errors",
    "analyse": "cdvec.analysis.run",
    "cross_distance": "cdvec.method.coupling",
    "read": "cdvec.io.opening",
    "simulate": "cdvec.systems",
    "sweep": "cdvec.analysis.sweeps.running",
    "sweep_coupling": "cdvec.analysis.sweeps.running",
    "tune": "cdvec.analysis.tuning.advice",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'cdvec' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
