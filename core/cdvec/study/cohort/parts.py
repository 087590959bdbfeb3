"""A cohort's parts, each a whole recording or one of its periods, and what is known of them."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from cdvec.model.inputs import Inputs
from cdvec.model.marks import Period
from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.study.model import WHOLE, Entry, Extent, Outcome, Study
from cdvec.study.period_rows import in_time_order, period_inputs

Step = Literal["extent", "cohort", "control"]
# The window reads the cohort after every stroke, and working out inputs' keys is most of that.
REMEMBERED = 1024


@dataclass(frozen=True, eq=False)
class Part:
    entry: Entry
    period: Period | None
    inputs: Inputs

    @property
    def occasion(self) -> str | None:
        """Equal for periods of one name, in any letter case; None for a whole recording."""
        return None if self.period is None else self.period.name.strip().casefold()

    @property
    def title(self) -> str:
        name = f"“{self.entry.label}”"
        return name if self.period is None else f"{name} ({self.period.name})"

    def scope(self, step: Step) -> str:
        """Where the study keeps this part's outcome of one step."""
        return f"{step}/{self.period.id if self.period else WHOLE}"


@lru_cache(REMEMBERED)
def parts_of(entry: Entry, settings: Settings) -> tuple[Part, ...]:
    """The whole recording, then its periods in time order, each at its full length."""
    inputs = entry.inputs(settings)
    periods = in_time_order(entry.periods)
    return (
        Part(entry, None, inputs),
        *(Part(entry, period, period_inputs(inputs, period)) for period in periods),
    )


@lru_cache(4 * REMEMBERED)
def cut_to(part: Part, segments: int) -> Part:
    return replace(part, inputs=part.inputs.with_settings(segment_limit=segments))


class Known:
    """A study's current outcomes. Nothing stale gets out of here."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._tested = {
            (entry_id, outcome.recording_key, outcome.result.inputs_key): outcome.result
            for (entry_id, _), outcome in study.outcomes.items()
            if outcome.result is not None and outcome.result.is_finished
        }

    def outcome(self, part: Part, step: Step, key: str | None = None) -> Outcome | None:
        """`key` stands in for the key of the part's inputs."""
        found = self._study.outcomes.get((part.entry.id, part.scope(step)))
        wanted = part.entry.recording_key, key or part.inputs.key
        return found if found and (found.recording_key, found.inputs_key) == wanted else None

    def result(self, part: Part) -> Result | None:
        """The cohort's own result, or else any other from the very same inputs."""
        own = self.outcome(part, "cohort")
        other = self._tested.get((part.entry.id, part.entry.recording_key, part.inputs.key))
        return (own and own.result) or other

    def extent(self, part: Part) -> Extent | None:
        if (measured := self.outcome(part, "extent")) and measured.extent:
            return measured.extent
        if result := self.result(part):
            preset = result.recipe.preset
            return Extent(result.segments, result.usable_seconds, preset, result.names)
        return None

    def error(self, part: Part, step: Step) -> str:
        outcome = self.outcome(part, step)
        return outcome.error if outcome else ""

    def had_result(self, part: Part) -> bool:
        scopes = [part.scope("cohort"), *([] if part.period else [WHOLE])]
        stored = (self._study.outcomes.get((part.entry.id, scope)) for scope in scopes)
        return any(outcome and outcome.result for outcome in stored)
