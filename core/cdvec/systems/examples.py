"""Ready-made recordings whose true direction is known. Studies store the keys: keep them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from cdvec.inputs import Settings
from cdvec.recording import Recording
from cdvec.systems.demo import demo_recording
from cdvec.systems.simulation import simulate


@dataclass(frozen=True)
class Example:
    """A simulation with the settings to analyse it by. `make` always uses the same seed."""

    title: str
    truth: str
    settings: Settings
    make: Callable[[], Recording]


PAPER_SETTINGS = {
    "harmonic": Settings(preset="raw", segment_length=10, k1=100, k2=1000),
    "henon": Settings(preset="raw", segment_length=10, k1=10, k2=100),
    "rossler": Settings(preset="raw", segment_length=20, k1=10, k2=100),
    "duffing": Settings(preset="raw", segment_length=20, k1=10, k2=100),
}
"""How the paper analyses each of its systems."""

EXAMPLES = {
    "demo": Example(
        "Demo: ECG and breathing",
        "Breathing drives the heart, and the heart does not drive breathing.",
        Settings(),
        demo_recording,
    ),
    "harmonic": Example(
        "Harmonic oscillators",
        "y drives x (coupling 0.3), as c shows, but y is too regular for the significance test.",
        PAPER_SETTINGS["harmonic"],
        partial(simulate, "harmonic", coupling=0.3),
    ),
    "henon": Example(
        "Hénon maps",
        "y drives x (coupling 0.4), and x does not drive y.",
        PAPER_SETTINGS["henon"],
        partial(simulate, "henon", coupling=0.4),
    ),
    "rossler": Example(
        "Rössler systems",
        "y drives x (coupling 0.05), and x does not drive y.",
        PAPER_SETTINGS["rossler"],
        partial(simulate, "rossler", coupling=0.05),
    ),
    "duffing": Example(
        "Duffing oscillators",
        "y drives x (coupling 0.1), and x does not drive y.",
        PAPER_SETTINGS["duffing"],
        partial(simulate, "duffing", coupling=0.1),
    ),
    "duffing-two-way": Example(
        "Duffing oscillators, two-way",
        "x and y drive each other (coupling 0.1 each way).",
        PAPER_SETTINGS["duffing"],
        partial(simulate, "duffing", coupling=0.1, back_coupling=0.1, samples=20_000),
    ),
    "synchronised": Example(
        "Hénon maps, synchronised",
        "y drives x so strongly (coupling 0.8) that x copies it, and no direction can be read.",
        PAPER_SETTINGS["henon"],
        partial(simulate, "henon", coupling=0.8),
    ),
    "uncoupled": Example(
        "Hénon maps, uncoupled",
        "Neither signal drives the other.",
        PAPER_SETTINGS["henon"],
        partial(simulate, "henon", coupling=0.0),
    ),
}
