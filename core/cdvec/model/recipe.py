"""The recipe: everything that was done to the signals, with no choice left open."""

from dataclasses import dataclass
from typing import Literal

from cdvec.model.recording import Role

REVISION = 2
"""Raise this whenever the same data and settings would give other numbers or another verdict."""

Quantity = Literal["samples", "heart_period", "systolic"]
"""What is compared of a channel: its own samples, or one value for each beat."""


@dataclass(frozen=True)
class Band:
    """Butterworth filters, run forwards and backwards. None leaves that side open."""

    high_pass_hz: float | None = None
    low_pass_hz: float | None = None
    order: int = 2


UNFILTERED = Band()


@dataclass(frozen=True)
class Preparation:
    """How one channel becomes the series that is compared."""

    role: Role
    quantity: Quantity = "samples"
    band: Band = UNFILTERED
    is_detrended: bool = False
    """Whether a fitted straight line is subtracted."""


@dataclass(frozen=True)
class Thresholds:
    """The limits by which beats and directions are accepted."""

    significance_level: float = 0.05
    least_share_of_other: float = 0.2
    synchronised_m: float = 0.7
    widening: float = 1.07
    shortest_period_s: float = 0.22
    longest_period_s: float = 2.5

    # Revision 1 used none of the limits below.
    least_share_near_synchrony: float = 0.5
    tested_rows: int = 2000
    least_echo_spread: float = 0.015
    """The least standard deviation of the likeness among the echo test's surrogates."""
    lone_widening: float = 1.5
    """For the echo test of a link into breathing, when the likelier link was not found."""
    least_third_spread: float = 0.02
    third_widening: float = 1.2
    """Both signals share the errors of a fit from a third, which their shifts do not show."""
    most_echo: float = 2.0
    """A likeness this many times the opposite one has its echo fitted without squared terms."""
    most_regularity: float = 0.5
    """A shift in time changes a more regular signal too little for a large p to mean anything."""
    pulse_cutoff_share: float = 0.6
    """Breathing is low-passed at this share of the heart rate."""
    most_slow_pulse: float = 0.05
    """How large the pulse may be below that cut-off, as a share of the breathing."""
    fastest_heart_bpm: float = 230
    bridged_ecg_s: float = 0.025
    """Missing data up to this long are bridged and used, except in the presets paper and raw."""
    bridged_pulse_s: float = 0.05
    bridged_breathing_s: float = 0.25


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """The settings as they were applied, with the filters, thresholds and method's revision.

    A result keeps its recipe, and its Methods text is written from the recipe alone.
    """

    preset: str
    x: str
    y: str
    rate_hz: float
    downsampling: int
    segment_length: int
    decimation: int
    k1: int
    k2: int
    theiler_s: float
    surrogates: int
    start_s: float
    duration_s: float
    x_preparation: Preparation
    y_preparation: Preparation
    given: str | None = None
    """The channel of a third signal that the test allows for."""
    given_preparation: Preparation | None = None
    sampled_rows: int | None = None
    """How many rows c, M and the vectors come from, if a quick analysis took only a sample."""
    thresholds: Thresholds = Thresholds()
    revision: int = REVISION

    @property
    def quick(self) -> bool:
        return self.sampled_rows is not None

    @property
    def theiler_samples(self) -> int:
        return whole_samples(self.theiler_s, self.rate_hz)

    @property
    def preparations(self) -> dict[str, Preparation]:
        """By the channel's name, x first."""
        return {self.x: self.x_preparation, self.y: self.y_preparation}

    @property
    def uses_beats(self) -> bool:
        return any(each.quantity != "samples" for each in self.preparations.values())

    @property
    def is_noisy(self) -> bool:
        """Whether the signals are tested as the body's noisy ones are, by likeness and not by c."""
        has_roles = any(each.role != "other" for each in self.preparations.values())
        is_bodily = self.preset != "raw" and (has_roles or self.uses_beats)
        return self.revision > 1 and (is_bodily or self.given is not None)

    @property
    def favoured(self) -> str | None:
        """The direction that leads from breathing, which physiology makes the likelier one."""
        from_x, from_y = (
            each.role == "breathing" for each in (self.x_preparation, self.y_preparation)
        )
        if not self.is_noisy or from_x == from_y:
            return None
        return "y_to_x" if from_y else "x_to_y"

    @property
    def tests_echo(self) -> bool:
        """Whether a direction must exceed its echo. An ECG's shape is no copy of anything."""
        roles = {each.role for each in self.preparations.values()}
        is_of_rhythm = self.uses_beats or "intervals" in roles
        return self.is_noisy and (is_of_rhythm or (bool(self.given) and "ecg" not in roles))

    @property
    def removes_pulse(self) -> bool:
        return self.uses_beats and self.favoured is not None

    @property
    def is_older_method(self) -> bool:
        """Whether running the same analysis again could give another answer."""
        from cdvec.model.presets import PRESETS  # That module imports this one.

        if self.revision < REVISION or self.preset not in PRESETS:
            return True
        return not PRESETS[self.preset].could_give(self.x_preparation, self.y_preparation)


def whole_samples(seconds: float, rate_hz: float) -> int:
    # The tolerance keeps 0.29 s at 100 Hz from rounding down to 28 samples.
    return int(seconds * rate_hz + 1e-6)
