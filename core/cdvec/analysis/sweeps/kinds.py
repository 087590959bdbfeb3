"""The sweeps that there are, and their usual values."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cdvec.method.segments import fewest_partners
from cdvec.model.errors import CdvecError
from cdvec.signals.plan import Plan

SweptValues = tuple[float, ...]
MOST_VALUES = 200


@dataclass(frozen=True)
class Axis:
    column: str
    label: str
    is_whole: bool
    is_log: bool

    def checked(self, values: Sequence[float]) -> SweptValues:
        """The values in rising order, each once."""
        if not 0 < len(values) <= MOST_VALUES:
            raise CdvecError(f"{self.label} has {len(values)} values. Give 1 to {MOST_VALUES}.")
        for value in values:
            is_in_range = value > 0 if self.is_log else value >= 0
            if not (math.isfinite(value) and is_in_range) or (self.is_whole and value % 1):
                numbers = "whole numbers" if self.is_whole else "numbers"
                least = "above 0" if self.is_log else "of 0 or more"
                raise CdvecError(f"{self.label} cannot be {value:g}. Give {numbers} {least}.")
        return tuple(sorted({int(value) if self.is_whole else float(value) for value in values}))


LENGTH_L = Axis("segment_length", "Segment length L", is_whole=True, is_log=True)
DURATION = Axis("duration_s", "Length (s)", is_whole=False, is_log=True)
NOISE = Axis("noise", "Added noise (× SD)", is_whole=False, is_log=False)
K1 = Axis("k1", "k1", is_whole=True, is_log=True)
K2 = Axis("k2", "k2", is_whole=True, is_log=True)
COUPLING = Axis("coupling", "Coupling strength", is_whole=False, is_log=False)


@dataclass(frozen=True)
class SweepKind:
    name: str
    title: str
    axes: tuple[Axis, ...]


SWEEP_KINDS = {
    kind.name: kind
    for kind in (
        SweepKind("L", "Segment length L", (LENGTH_L,)),
        SweepKind("length", "Length of the recording", (DURATION,)),
        SweepKind("noise", "Added noise", (NOISE,)),
        SweepKind("k", "k1 × k2", (K1, K2)),
        SweepKind("first-entry", "First entry, length × L", (DURATION, LENGTH_L)),
        SweepKind("coupling", "Coupling strength", (COUPLING,)),
    )
}

# From none to about where each system synchronises.
_STRONGEST_COUPLING = {
    "harmonic": 1.0,
    "henon": 0.8,
    "rossler": 0.2,
    "duffing": 0.8,
    "cardiorespiratory": 2.0,
}


def usual_couplings(system: str) -> SweptValues:
    return tuple(round(_STRONGEST_COUPLING[system] * step / 8, 4) for step in range(9))


def usual_values(axis: Axis, plan: Plan) -> SweptValues:
    if axis is DURATION:
        whole = plan.grid.duration_s
        return (*(float(f"{whole / part:.2g}") for part in (16, 8, 4, 2)), whole)
    if axis is K2:
        most = fewest_partners(plan.starts, 0) / 3
        return tuple(k2 for k2 in (20, 50, 100, 200, 500, 1000, 2000) if k2 <= max(most, 20))
    return {
        LENGTH_L: (1, 2, 5, 10, 20, 30, 50, 80, 120),
        NOISE: tuple(np.round(np.linspace(0, 1, 6), 1).tolist()),
        K1: (1, 2, 5, 10, 20, 50),
    }[axis]
