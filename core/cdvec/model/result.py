"""What an analysis finds."""

from dataclasses import dataclass
from typing import Literal

from cdvec.model.arrays import Floats

Verdict = Literal["y_to_x", "x_to_y", "both", "none", "synchronised"]


@dataclass(frozen=True, eq=False)
class Null:
    """What a direction looks like with the two signals shifted apart in time."""

    low: Floats
    """The 2.5th percentile of the shifted vectors at each of the first k2 ranks."""
    high: Floats
    """The 97.5th percentile."""
    c: Floats
    """The index under each shift."""


@dataclass(frozen=True, eq=False)
class Direction:
    """The evidence that one signal drives the other."""

    c: float
    m: float
    """NaN if no row of distances has any spread."""
    vector: Floats
    """The driver's mean distance, in its own unit, by rank of nearness in the driven signal."""
    p: float | None = None
    null: Null | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Coupling:
    """Both directions between two series."""

    y_to_x: Direction
    x_to_y: Direction
    segments: int
    engine: str
    device: str
    verdict: Verdict | None = None
    """None until the significance test has run."""
    warnings: tuple[str, ...] = ()
    share_of_rows: float = 1.0
    """Below 1, this is an estimate from a sample of the rows."""

    @property
    def directions(self) -> dict[str, Direction]:
        return {"y_to_x": self.y_to_x, "x_to_y": self.x_to_y}


@dataclass(frozen=True)
class Recipe:
    """The settings as they were applied, with nothing left to a preset or a guess."""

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


@dataclass(frozen=True)
class Names:
    """What to call the two signals: "Heart" and "Breathing", or else their channels' names."""

    x: str
    y: str
    x_unit: str = ""
    y_unit: str = ""

    def arrow(self, direction: str) -> str:
        return f"{self.y} → {self.x}" if direction == "y_to_x" else f"{self.x} → {self.y}"

    def driver_unit(self, direction: str) -> str:
        return self.y_unit if direction == "y_to_x" else self.x_unit


@dataclass(frozen=True, eq=False, kw_only=True)
class Result(Coupling):
    """The coupling in a recording, with where it came from."""

    settings: Recipe
    names: Names
    usable_seconds: float
    excluded_seconds: dict[str, float]
    """The rest of the analysed stretch, by cause."""
    inputs_key: str
    version: str

    @property
    def is_finished(self) -> bool:
        """Neither an estimate, nor still waiting for its test."""
        is_tested = self.y_to_x.p is not None or self.settings.surrogates == 0
        return self.share_of_rows == 1 and is_tested
