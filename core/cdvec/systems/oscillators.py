"""The four test systems of Brešar and Boškoski (arXiv 2210.09000), free of noise.

Each returns an (n, 2) array of x and y, where `coupling` is the strength of y → x.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

INTEGRATION_STEP = 0.01
TRANSIENT_TIME = 1000
TRANSIENT_ITERATIONS = 1000
STEPS_BETWEEN_REPORTS = 500_000
# The attractors lie within ±100, so a trajectory out here has left for good.
ESCAPED = 1e6


@dataclass(frozen=True)
class Trajectory:
    """What is asked of a system."""

    coupling: float
    back_coupling: float
    samples: int
    step: float
    random: np.random.Generator
    progress: Progress


def harmonic(run: Trajectory) -> Floats:
    own, driving = 0.83, 2.11
    detuning = own**2 - driving**2
    if abs(run.coupling + detuning) < 1e-6:
        raise _diverged(run)  # Resonance: the swing grows without limit.
    time = np.arange(run.samples) * run.step
    y = np.cos(driving * time)
    free = np.cos(math.sqrt(run.coupling + own**2) * time)
    return np.column_stack([(run.coupling * y + detuning * free) / (run.coupling + detuning), y])


def henon(run: Trajectory) -> Floats:
    from cdvec.systems.kernels import iterate_henon

    advance = partial(iterate_henon, run.random.uniform(0, 0.1, 4), run.coupling)
    advance(np.empty((TRANSIENT_ITERATIONS, 2)))
    return _trajectory(advance, STEPS_BETWEEN_REPORTS, run)


def rossler(run: Trajectory) -> Floats:
    start = run.random.uniform([-5, -5, 0] * 2, [5, 5, 0.1] * 2)
    return _flow(start, run, is_duffing=False)


def duffing(run: Trajectory) -> Floats:
    # Start gently and at time 0: a hard push reaches a wide periodic orbit instead of the chaos.
    start = run.random.uniform(-0.1, 0.1, 6) * [1, 1, 0, 1, 1, 0]
    return _flow(start, run, is_duffing=True)


def _flow(state: Floats, run: Trajectory, *, is_duffing: bool) -> Floats:
    from cdvec.systems.kernels import integrate_flow

    integrate = partial(integrate_flow, state, is_duffing, (run.coupling, run.back_coupling))
    integrate(INTEGRATION_STEP, round(TRANSIENT_TIME / INTEGRATION_STEP), np.empty((1, 2)))
    steps = max(1, math.ceil(run.step / INTEGRATION_STEP - 1e-9))
    advance = partial(integrate, run.step / steps, steps)
    return _trajectory(advance, STEPS_BETWEEN_REPORTS // steps, run)


def _trajectory(advance: Callable[[Floats], None], block_size: int, run: Trajectory) -> Floats:
    series = np.empty((run.samples, 2))
    for first in range(0, run.samples, block_size):
        run.progress.update(first / run.samples)
        block = series[first : first + block_size]
        advance(block)
        if not (np.abs(block) < ESCAPED).all():
            raise _diverged(run)
    return series


def _diverged(run: Trajectory) -> CdvecError:
    back = f" and a back-coupling of {run.back_coupling:g}" if run.back_coupling else ""
    return CdvecError(
        f"The trajectory diverges with a coupling of {run.coupling:g}{back}: it grows without "
        "limit. Choose a weaker coupling."
    )
