"""Ready-made recordings whose true direction is known. Studies store the keys: keep them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from cdvec.model.recording import Recording
from cdvec.model.settings import Settings
from cdvec.systems.demo import demo_recording
from cdvec.systems.pressure import common_driver
from cdvec.systems.simulation import simulate


@dataclass(frozen=True)
class Example:
    """A simulation with the settings to analyse it by."""

    title: str
    truth: str
    settings: Settings
    system: str
    make: Callable[..., Recording]
    """Always uses the same seed. The keyword `coupling` overrides the example's own."""


PAPER_SETTINGS = {
    "harmonic": Settings(preset="raw", segment_length=10, k1=100, k2=1000),
    "henon": Settings(preset="raw", segment_length=10, k1=10, k2=100),
    "rossler": Settings(preset="raw", segment_length=20, k1=10, k2=100),
    "duffing": Settings(preset="raw", segment_length=20, k1=10, k2=100),
}
"""How the paper analyses each of its systems."""


def _from_paper(title: str, truth: str, system: str, **options: Any) -> Example:
    make = partial(simulate, system, **options)
    return Example(title, truth, PAPER_SETTINGS[system], system, make)


EXAMPLES = {
    "demo": Example(
        "Demo: ECG and breathing",
        "Breathing drives the heart, and the heart does not drive breathing.",
        Settings(),
        "cardiorespiratory",
        demo_recording,
    ),
    "common-driver": Example(
        "Heart, breathing and pressure",
        "Breathing drives both the heart and blood pressure, which have no link of their own.",
        Settings(),
        "cardiorespiratory",
        common_driver,
    ),
    "harmonic": _from_paper(
        "Harmonic oscillators",
        "y drives x (coupling 0.3), as c shows, but y is too regular for the significance test.",
        "harmonic",
        coupling=0.3,
    ),
    "henon": _from_paper(
        "Hénon maps",
        "y drives x (coupling 0.4), and x does not drive y.",
        "henon",
        coupling=0.4,
    ),
    "rossler": _from_paper(
        "Rössler systems",
        "y drives x (coupling 0.05), and x does not drive y.",
        "rossler",
        coupling=0.05,
    ),
    "duffing": _from_paper(
        "Duffing oscillators",
        "y drives x (coupling 0.1), and x does not drive y.",
        "duffing",
        coupling=0.1,
    ),
    "duffing-two-way": _from_paper(
        "Duffing oscillators, two-way",
        "x and y drive each other (coupling 0.1 each way).",
        "duffing",
        coupling=0.1,
        back_coupling=0.1,
        samples=20_000,
    ),
    "synchronised": _from_paper(
        "Hénon maps, synchronised",
        "y drives x so strongly (coupling 0.8) that x copies it, and no direction can be read.",
        "henon",
        coupling=0.8,
    ),
    "uncoupled": _from_paper(
        "Hénon maps, uncoupled",
        "Neither signal drives the other.",
        "henon",
        coupling=0.0,
    ),
}
