"""What the checks look at: the analysed stretch, and what is worked out from it once."""

from dataclasses import dataclass
from functools import cached_property

from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared
from cdvec.model import spans
from cdvec.model.arrays import Floats
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Channel
from cdvec.model.result import Coupling
from cdvec.model.roles import role_of
from cdvec.signals.grid import Grid
from cdvec.signals.pair import Pair
from cdvec.signals.plan import Plan
from cdvec.signals.rhythm import Rhythm, find_rhythm


@dataclass(frozen=True, eq=False)
class Evidence:
    plan: Plan
    prepared: Prepared
    recipe: Recipe
    engine: Engine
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
    def pair(self) -> Pair:
        """The channels from the first analysed sample to the last."""
        return Pair(self._cropped(self.plan.pair.x), self._cropped(self.plan.pair.y))

    @cached_property
    def rhythm(self) -> Rhythm | None:
        """None where the heart's channel is no ECG."""
        rhythm, heart, inputs = self.plan.rhythm, self.plan.pair.heart, self.plan.inputs
        if rhythm is None and role_of(heart) == "ecg":
            rhythm = find_rhythm(heart, inputs.marked, inputs.beat_edits, self.progress)
        return rhythm and rhythm.between(self.analysed[0, 0], self.analysed[-1, 1])

    def _cropped(self, channel: Channel) -> Channel:
        if channel.per_beat is not None:
            return channel
        extent = spans.as_spans([self.analysed[0, 0], self.analysed[-1, 1]])
        first, stop = Grid.of(channel).touched_by(extent)[0].tolist()
        return Channel(
            channel.name,
            channel.unit,
            channel.rate_hz,
            stop - first,
            loader=lambda _progress: channel.samples[first:stop],
            start_s=channel.start_s + first / channel.rate_hz,
            role=channel.role,
            label=channel.label,
        )
