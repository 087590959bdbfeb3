"""What a study keeps of its analyses. The file's format follows from these types."""

from dataclasses import dataclass, field
from typing import Generic, Literal, TypedDict, TypeVar

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model.recipe import REVISION, Recipe
from cdvec.model.result import Names, Result

WHOLE = "whole"
"""Takes the place of a period's id, for the whole recording."""

Value = TypeVar("Value")


@dataclass(frozen=True)
class Outcome(Generic[Value]):
    """A value, or why there is none. It is current while both keys match the study's."""

    recording_key: str
    inputs_key: str
    value: Value | None = None
    error: str = ""


@dataclass(frozen=True)
class Extent:
    """How much there is to analyse, from which a cohort chooses its common length."""

    segments: int
    usable_seconds: float
    preset: str
    names: Names
    revision: int = REVISION


@dataclass(frozen=True)
class Control:
    """The indices, by direction, of one person's breathing with another's heart."""

    segments: int
    c: dict[str, float]
    m: dict[str, float]
    strength: dict[str, float] = field(default_factory=dict)
    rhythm: "Control | None" = None
    share_in_step: float | None = None
    """The share of the time for which the two people breathe in step."""
    recipe: Recipe | None = None
    """None in a control from format 1."""

    @property
    def answers(self) -> tuple["Control", ...]:
        """One control or two, in the order of `Result.answers`."""
        return (self.rhythm, self) if self.rhythm else (self,)

    @property
    def is_quick(self) -> bool:
        return any(each.recipe and each.recipe.quick for each in self.answers)

    @property
    def is_older_method(self) -> bool:
        return any(not each.recipe or each.recipe.is_older_method for each in self.answers)


RESULT_KINDS: tuple[Literal["analysis", "cohort"], ...] = ("analysis", "cohort")
"""The keys of `Outcomes` that hold a result."""


class Outcomes(TypedDict, total=False):
    """The latest outcome of each kind for a whole recording, or for one of its periods."""

    file: Outcome[None]
    """Why the recording could not be opened, whatever the inputs."""
    analysis: Outcome[Result]
    """From analysing it by itself."""
    windows: Outcome[SlidingWindows]
    extent: Outcome[Extent]
    cohort: Outcome[Result]
    """From analysing it with the others. Its key is that of the inputs before any cut."""
    control: Outcome[Control]
