"""What a sliding window finds: indices without their vectors, small enough to store."""

from dataclasses import dataclass, field

from cdvec.method.chance import chance_range
from cdvec.method.verdict import FEWEST_SHIFTS, SIGNIFICANCE_LEVEL, is_significant
from cdvec.model import wording
from cdvec.model.recipe import Recipe
from cdvec.model.result import Direction, Names, Reason, Verdict


@dataclass(frozen=True)
class TestedIndex:
    """One direction's indices, with what its test found."""

    c: float
    p: float | None
    null_range: tuple[float, float] | None
    """What chance gives of the statistic that was tested: the likeness if set, and else c."""
    is_significant: bool
    strength: float | None = None
    strength_low: float | None = None
    strength_high: float | None = None
    likeness: float | None = None
    reason: Reason | None = None

    @classmethod
    def of(cls, direction: Direction) -> "TestedIndex":
        null = direction.null
        has_range = null is not None and len(null.c) >= FEWEST_SHIFTS
        return cls(
            direction.c,
            direction.p,
            chance_range(null.c, SIGNIFICANCE_LEVEL) if null and has_range else None,
            is_significant(direction),
            direction.strength,
            direction.strength_low,
            direction.strength_high,
            null.likeness if null else None,
            direction.reason,
        )

    @property
    def is_accepted(self) -> bool:
        """Whether the verdict claims this direction, which takes more than a small p."""
        return self.reason == "accepted"

    @property
    def figures(self) -> str:
        strength = "" if self.strength is None else f"strength {wording.index(self.strength)}, "
        tested = "" if self.p is None else f", p {wording.p_value(self.p)}"
        return f"{strength}c {wording.index(self.c)}{tested}"


@dataclass(frozen=True)
class Window:
    """One answer at one position of the sliding window."""

    centre_s: float
    readings: dict[str, TestedIndex] = field(default_factory=dict)
    """By direction; empty in a gap."""
    gap: str = ""
    """Why there are no readings."""
    verdict: Verdict | None = None
    segments: int = 0
    """How many segments c and p are from."""


@dataclass(frozen=True)
class Track:
    """One answer, such as that on rhythm, in each window so far."""

    names: Names
    recipe: Recipe
    segments: int
    """How many segments c is from in a typical window."""
    windows: tuple[Window, ...] = ()


@dataclass(frozen=True, eq=False)
class SlidingWindows:
    """The coupling along a recording."""

    window_s: float
    step_s: float
    centres_s: tuple[float, ...]
    answers: tuple[Track, ...]
    """One or two, the headline first."""
    no_rhythm_reason: str = ""
    is_short: bool = False
    """Whether windows of this length often miss coupling."""

    @property
    def is_finished(self) -> bool:
        return all(len(track.windows) == len(self.centres_s) for track in self.answers)

    @property
    def sentence(self) -> str:
        """Describe the windows, for a caption."""
        length, step = wording.duration(self.window_s), wording.duration(self.step_s)
        ending = ": short enough to miss coupling." if self.is_short else "."
        missing = (
            self.no_rhythm_reason and f" There is no answer on rhythm. {self.no_rhythm_reason}"
        )
        return f"A window of {length} every {step}{ending}{missing}"
