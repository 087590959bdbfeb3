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
    thresholds: Thresholds = Thresholds()
    revision: int = REVISION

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
    def is_older_method(self) -> bool:
        """Whether running the same analysis again could give another answer."""
        return self.revision < REVISION


def whole_samples(seconds: float, rate_hz: float) -> int:
    # The tolerance keeps 0.29 s at 100 Hz from rounding down to 28 samples.
    return int(seconds * rate_hz + 1e-6)
