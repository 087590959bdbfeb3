"""A study's parts: each whole recording, and each of its periods."""

from dataclasses import dataclass, replace
from functools import lru_cache

from cdvec.analysis.over_time.periods import period_inputs
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Period
from cdvec.model.settings import Settings
from cdvec.study.model import Entry
from cdvec.study.outcomes import WHOLE

# Parts are cached because the window reads the cohort after every stroke, and their keys are slow.
CACHED_ENTRIES = 1024


@dataclass(frozen=True, eq=False)
class Part:
    """A whole recording or one of its periods, with the inputs for analysing it."""

    entry: Entry
    period: Period | None
    inputs: Inputs
    clipping: str = ""
    """Says so if only some of the period lies in the stretch that is analysed."""
    error: str = ""
    """Says so if none of it does."""

    @property
    def id(self) -> str:
        return self.period.id if self.period else WHOLE

    @property
    def place(self) -> tuple[str, str]:
        """The two ids under which the study keeps this part's outcomes."""
        return self.entry.id, self.id

    @property
    def occasion(self) -> str | None:
        """The period's name without case or outer spaces; None for a whole recording."""
        return None if self.period is None else self.period.name.strip().casefold()

    @property
    def title(self) -> str:
        within = ", ".join(
            filter(None, (self.entry.group, self.period.name if self.period else None))
        )
        return f"“{self.entry.label}”" + (within and f" ({within})")


@lru_cache(CACHED_ENTRIES)
def parts_of(entry: Entry, settings: Settings) -> tuple[Part, ...]:
    """List the whole recording, then its periods in time order, each at its full length."""
    inputs = entry.inputs(settings)

    def part(period: Period) -> Part:
        try:
            return Part(entry, period, *period_inputs(inputs, period, max(entry.offset_s or 0, 0)))
        except CdvecError as error:
            return Part(entry, period, inputs, error=str(error))

    periods = sorted(entry.periods, key=lambda period: (period.start_s, period.end_s))
    return Part(entry, None, inputs), *map(part, periods)


@lru_cache(4 * CACHED_ENTRIES)
def cut_to(part: Part, segments: int) -> Part:
    """Limit a part's c to its first so many segments."""
    return replace(part, inputs=part.inputs.with_settings(segment_limit=segments))
