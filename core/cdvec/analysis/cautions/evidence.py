"""What the checks look at: the analysed stretch, and what is worked out from it once."""

from dataclasses import dataclass
from functools import cached_property

from cdvec.analysis.cautions.stretch import CheckedStretch
from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared
from cdvec.model.arrays import Floats
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.result import Coupling
from cdvec.model.roles import role_of
from cdvec.signals.plan import Plan
from cdvec.signals.rhythm import Rhythm, find_rhythm


@dataclass(frozen=True, eq=False)
class Evidence:
    plan: Plan
    prepared: Prepared
    recipe: Recipe
    engine: Engine
    stretch: CheckedStretch
    progress: Progress = SILENT
    coupling: Coupling | None = None
    """What was found, which decides whether a fault could change the answer."""

    @property
    def is_physiology(self) -> bool:
        return self.plan.pair.is_ecg_and_breathing or self.recipe.uses_beats

    @cached_property
    def analysed(self) -> Floats:
        """The time spans that segments were cut from."""
        return self.plan.grid.in_seconds(self.plan.clean_runs)

    @cached_property
    def rhythm(self) -> Rhythm | None:
        """None where the heart's channel is no ECG."""
        rhythm, heart, inputs = self.plan.rhythm, self.plan.pair.heart, self.plan.inputs
        if rhythm is None and role_of(heart) == "ecg":
            rhythm = find_rhythm(heart, inputs.marked, inputs.beat_edits, self.progress)
        return rhythm and rhythm.between(self.analysed[0, 0], self.analysed[-1, 1])
