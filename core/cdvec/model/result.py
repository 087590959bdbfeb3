"""What an analysis finds."""

from dataclasses import dataclass
from typing import Literal

from cdvec.model import sentences, wording
from cdvec.model.arrays import Floats
from cdvec.model.physiology import Physiology
from cdvec.model.recipe import Recipe

Verdict = Literal["y_to_x", "x_to_y", "both", "none", "synchronised"]
DIRECTIONS = ("y_to_x", "x_to_y")
OPPOSITE = {"y_to_x": "x_to_y", "x_to_y": "y_to_x"}

Reason = Literal[
    "accepted",
    "undirected",  # Linked, but either direction could be the other's echo.
    "chance",
    "regular",  # Not above chance, but a signal is too regular for the test to see coupling.
    "third",
    "echo",
    "pulse",
    "paced",
    "faint",
    "no_dip",
    "near_synchrony",
    "synchronised",
]
"""Why a direction was or was not accepted. `sentences.reason_line` puts it into words."""

Exclusion = Literal["missing", "marked", "implausible", "slivers", "equalised"]
"""Why some time was left out."""
EXCLUSION_TITLES: dict[Exclusion, str] = {
    "missing": "Missing data",
    "marked": "Marked",
    "implausible": "No plausible beat",
    "slivers": "Too short for a segment",
    "equalised": "Beyond the equal length",
}

Rank = Literal["headline", "check", "note"]
"""A caution changes the answer, or is worth checking, or only informs."""


@dataclass(frozen=True)
class Caution:
    """Something to know before relying on a result."""

    code: str
    """Names the kind of problem, such as "clipping". Studies store it, so it never changes."""
    text: str
    rank: Rank = "note"
    time_s: float | None = None
    """Where on the traces to look."""


@dataclass(frozen=True, eq=False)
class Null:
    """What a direction looks like by chance, from the surrogates of the test that gave its p."""

    low: Floats
    """With `high`, the band of chance over k2 ranks. A significant vector starts below it."""
    high: Floats
    c: Floats
    """The test's statistic for each surrogate."""
    likeness: float | None = None
    """The statistic of the real data, where that is the likeness and not c."""


@dataclass(frozen=True, eq=False, repr=False)
class Direction:
    """The evidence that one signal drives the other."""

    c: float
    m: float
    """NaN if no row of distances has any spread."""
    vector: Floats
    """The driver's mean distance, in its own unit, by rank of nearness in the driven signal."""
    p: float | None = None
    null: Null | None = None
    strength: float | None = None
    """Like c, but it does not grow with the length of the data."""
    strength_low: float | None = None
    """With `strength_high`, the strength's 95 % interval."""
    strength_high: float | None = None
    reason: Reason | None = None
    """None without a verdict, and in results of the method's first revision."""

    def __repr__(self) -> str:
        numbers = {"c": self.c, "m": self.m, "p": self.p, "strength": self.strength}
        known = (f"{name}={value:.3g}" for name, value in numbers.items() if value is not None)
        return f"Direction({', '.join(known)}, vector of {len(self.vector)})"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Coupling:
    """Both directions between two series."""

    y_to_x: Direction
    x_to_y: Direction
    segments: int
    engine: str
    device: str
    verdict: Verdict | None = None
    """None until the significance test has run."""
    cautions: tuple[Caution, ...] = ()
    share_of_rows: float = 1.0
    """Below 1, this is an estimate from a sample of the rows."""

    @property
    def directions(self) -> dict[str, Direction]:
        return {"y_to_x": self.y_to_x, "x_to_y": self.x_to_y}

    @property
    def warnings(self) -> tuple[str, ...]:
        """The cautions' texts."""
        return tuple(caution.text for caution in self.cautions)

    def __repr__(self) -> str:
        return f"Coupling of {self.segments} segments\n{self._direction_lines()}"

    def _direction_lines(self, prefix: str = "") -> str:
        return "\n".join(f"  {prefix}{key}: {each!r}" for key, each in self.directions.items())


@dataclass(frozen=True)
class Names:
    """What to call the two series in sentences and plots, and their units."""

    x: str
    y: str
    x_unit: str = ""
    y_unit: str = ""
    given: str = ""
    """The third signal, if the test allows for one."""

    def arrow(self, direction: str) -> str:
        return f"{self.y} → {self.x}" if direction == "y_to_x" else f"{self.x} → {self.y}"

    def driver_unit(self, direction: str) -> str:
        return self.y_unit if direction == "y_to_x" else self.x_unit


@dataclass(frozen=True)
class Link:
    """One arrow of the triangle of heart period, breathing and pressure."""

    driver: str
    driven: str
    kind: Literal["direct", "explained"]
    """A direct link remains once the third signal is allowed for, and an explained one does not."""
    strength: float
    p: float
    """With the third signal allowed for."""
    is_directed: bool = True
    """If not, the recording cannot tell which drives which, and the link has no arrowhead."""

    @property
    def title(self) -> str:
        return f"{self.driver} {'→' if self.is_directed else '–'} {self.driven}"


@dataclass(frozen=True)
class Triangle:
    """The links among three signals. A link that was not found is absent."""

    names: tuple[str, str, str]
    links: tuple[Link, ...]


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Result(Coupling):
    """The coupling in a recording, with how it was found.

    For an ECG and breathing under the default preset, this is about the ECG's shape, and
    `rhythm` is about the timing of beats. `summary` is the sentence to quote.
    """

    recipe: Recipe
    names: Names
    usable_seconds: float
    excluded_seconds: dict[Exclusion, float]
    """The rest of the analysed stretch, by cause."""
    inputs_key: str
    version: str
    rhythm: "Result | None" = None
    no_rhythm_reason: str = ""
    """Why there is no `rhythm`, where there should have been one."""
    physiology: Physiology | None = None
    triangle: Triangle | None = None

    @property
    def settings(self) -> Recipe:
        """The recipe, under the name that it has in the command's JSON."""
        return self.recipe

    @property
    def headline(self) -> "Result":
        """The answer to lead with: the rhythm's if there is one, and otherwise this."""
        return self.rhythm or self

    @property
    def answers(self) -> tuple["Result", ...]:
        """One answer or two, the headline first."""
        return (self.rhythm, self) if self.rhythm else (self,)

    @property
    def summary(self) -> str:
        """The headline sentence."""
        return sentences.summary(self)

    @property
    def is_quick(self) -> bool:
        """Whether either answer's c, M and vectors come from a sample of the rows."""
        return any(answer.recipe.quick for answer in self.answers)

    @property
    def is_finished(self) -> bool:
        """Whether this is neither an early estimate nor still waiting for its test."""
        is_tested = self.y_to_x.p is not None or self.recipe.surrogates == 0
        return (self.share_of_rows == 1 or self.recipe.quick) and is_tested

    def __repr__(self) -> str:
        lines = [f"Result: {self.summary}"]
        if self.rhythm:
            lines.append(self.rhythm._direction_lines("rhythm."))
        lines.append(self._direction_lines())
        lines.append(
            f"  {self.recipe.preset} preset, {wording.duration(self.usable_seconds)} usable, "
            f"{wording.counted(len(self.cautions), 'warning')}"
        )
        return "\n".join(lines)
