"""One way in to every simulated system."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real

import numpy as np

from cdvec.model import checks
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Channel, Recording
from cdvec.model.wording import quoted_list
from cdvec.systems import cardiorespiratory, oscillators

MOST_SAMPLES = 25_000_000


@dataclass(frozen=True)
class System:
    """A system's usual values, which are the paper's, and the options that it has."""

    title: str
    coupling: float
    samples: int
    step: float
    noise: float = 0.0
    options: tuple[str, ...] = ("step",)
    step_limits: tuple[float, float] = (0.0001, 100.0)
    strongest_coupling: float = np.inf
    trajectory: Callable[[oscillators.Trajectory], Floats] | None = None
    """None for the cardiorespiratory model, which makes its own recording."""


SYSTEMS = {
    "harmonic": System("harmonic", 0.3, 10_000, 0.05, 0.01, trajectory=oscillators.harmonic),
    "henon": System("Hénon", 0.4, 20_000, 1.0, options=(), trajectory=oscillators.henon),
    "rossler": System("Rössler", 0.05, 20_000, 0.5, trajectory=oscillators.rossler),
    "duffing": System(
        "Duffing",
        0.1,
        50_000,
        0.5,
        options=("step", "back-coupling"),
        trajectory=oscillators.duffing,
    ),
    "cardiorespiratory": System(
        "cardiorespiratory",
        1.0,
        150_000,
        0.004,
        0.015,
        options=("step", "sinus arrhythmia", "amplitude modulation", "pulse"),
        step_limits=(0.0001, 0.02),
        strongest_coupling=5.0,
    ),
}


def simulate(
    system: str,
    *,
    coupling: float | None = None,
    back_coupling: float = 0.0,
    samples: int | None = None,
    noise: float | None = None,
    seed: int = 0,
    step: float | None = None,
    sinus_arrhythmia: bool | None = None,
    amplitude_modulation: bool | None = None,
    pulse: bool | None = None,
    progress: Progress = SILENT,
) -> Recording:
    """Simulate two signals, of which the second (y) drives the first (x).

    None stands for the system's usual value. An option that the system lacks is an error.

    Args:
        system: "harmonic", "henon", "rossler" or "duffing", from Brešar and Boškoski (arXiv
            2210.09000), with channels "x" and "y"; or "cardiorespiratory", with channels "ECG"
            and "Breathing".
        coupling: the strength of y → x; 0 for none.
        back_coupling: the strength of x → y (Duffing only).
        samples: the length of each signal.
        noise: the standard deviation of white Gaussian measurement noise on each signal, in the
            signal's own unit. It does not disturb the dynamics.
        seed: picks the starting point and the noise.
        step: the time between samples, read as seconds (not for Hénon, which is a map).
        sinus_arrhythmia: whether breathing changes the heart rate (usually on).
        amplitude_modulation: whether breathing changes the ECG's height (usually on).
        pulse: whether heartbeats show in the breathing trace (usually off).
        progress: receives reports and can cancel.

    Returns:
        A `Recording` with the two channels, ready for `analyse`.

    Example:
        >>> import cdvec
        >>> recording = cdvec.simulate("duffing", coupling=0.1, samples=1000)
        >>> [(channel.name, channel.sample_count) for channel in recording.channels]
        [('x', 1000), ('y', 1000)]
    """
    usual = _find(system)
    _refuse_foreign_options(
        usual,
        {
            "back-coupling": back_coupling or None,
            "step": step,
            "sinus arrhythmia": sinus_arrhythmia,
            "amplitude modulation": amplitude_modulation,
            "pulse": pulse,
        },
    )
    coupling = _number("coupling", coupling, usual.coupling, 0, usual.strongest_coupling)
    back_coupling = _number("back-coupling", back_coupling, 0, 0, np.inf)
    noise = _number("noise", noise, usual.noise, 0, 1e6)
    step = _number("step", step, usual.step, *usual.step_limits)
    samples = usual.samples if samples is None else samples
    checks.whole_number("The number of samples", samples, 2, MOST_SAMPLES)
    checks.whole_number("The seed", seed, 0, 2**64)

    progress.update(0)
    if usual.trajectory is None:
        person = cardiorespiratory.Person(
            coupling,
            sinus_arrhythmia=sinus_arrhythmia is None or bool(sinus_arrhythmia),
            amplitude_modulation=amplitude_modulation is None or bool(amplitude_modulation),
            pulse=bool(pulse),
        )
        return cardiorespiratory.record(
            person, samples * step, rate_hz=1 / step, noise=noise, seed=seed
        ).recording()

    random = np.random.default_rng(seed)
    run = oscillators.Trajectory(coupling, back_coupling, samples, step, random, progress)
    x, y = (usual.trajectory(run) + noise * random.standard_normal((samples, 2))).T
    channels = Channel.from_samples("x", x, 1 / step), Channel.from_samples("y", y, 1 / step)
    return Recording(channels, format="Simulation")


def _find(name: str) -> System:
    if name not in SYSTEMS:
        raise CdvecError(f"There is no system “{name}”. Choose from {quoted_list(SYSTEMS)}.")
    return SYSTEMS[name]


def _refuse_foreign_options(system: System, given: dict[str, object]) -> None:
    for option, value in given.items():
        if value is not None and option not in system.options:
            owners = quoted_list(name for name, other in SYSTEMS.items() if option in other.options)
            raise CdvecError(
                f"The {system.title} system has no {option} option. Leave it out, or choose a "
                f"system that has it: {owners}."
            )


def _number(name: str, value: object, usual: float, low: float, high: float) -> float:
    if value is None:
        return float(usual)
    if isinstance(value, Real) and low <= float(value) <= high and float(value) < np.inf:
        return float(value)
    allowed = f"from {low:g} to {high:g}" if high < np.inf else f"of {low:g} or more"
    raise CdvecError(f"The {name} is {value}. Give a number {allowed}.")
