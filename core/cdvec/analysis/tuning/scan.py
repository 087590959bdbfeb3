"""The adjacent-nearest share against L, and the largest L that passes."""

from dataclasses import dataclass, replace
from itertools import takewhile

from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared
from cdvec.method.neighbours import ADJACENT_LIMIT, adjacent_share
from cdvec.model.presets import preset_named
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording
from cdvec.signals.fitting import theiler_guards
from cdvec.signals.plan import Plan, make_plan

LENGTHS = (2, 3, 5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160)
FEWEST_SEGMENTS = 50
MOST_VALUES = 30_000_000
# Past the first failure, a little more of the curve shows that it was no fluke.
FAILURES_SHOWN = 2
BISECTIONS = 2


@dataclass(frozen=True)
class Share:
    """The share of segments whose nearest partner is the adjacent one, in each signal."""

    segment_length: int
    x: float
    y: float

    @property
    def passes(self) -> bool:
        return max(self.x, self.y) <= ADJACENT_LIMIT


@dataclass(frozen=True)
class Scan:
    decimation: int
    downsampling: int
    shares: tuple[Share, ...]
    """By rising L."""

    @property
    def l_max(self) -> int | None:
        """The last L before the first that fails; None if even the shortest fails."""
        passing = takewhile(lambda share: share.passes, self.shares)
        return max((share.segment_length for share in passing), default=None)

    @property
    def found_limit(self) -> bool:
        return not all(share.passes for share in self.shares)


def scan(
    recording: Recording, start: Plan, prepared: Prepared, engine: Engine, progress: Progress
) -> Scan:
    inputs, decimation = start.inputs, start.preset.decimation
    shares: list[Share] = []

    def add(length: int) -> bool:
        plan = make_plan(recording, inputs.with_settings(segment_length=length))
        count = plan.segment_count
        if count < FEWEST_SEGMENTS or (count * length > MOST_VALUES and length > 20):
            return False
        part = progress.step(len(shares), len(LENGTHS) + BISECTIONS)
        segments = replace(prepared, starts=plan.starts).segments(length)
        x, y = (
            adjacent_share(series, segments.starts, decimation, engine, part.step(index, 2))
            for index, series in enumerate((segments.x, segments.y))
        )
        shares.append(Share(length, x, y))
        shares.sort(key=lambda share: share.segment_length)
        return True

    # Behind a Theiler window the preset's L may be advised though it fails, so it is shown too.
    least_shown = preset_named(start.preset.name).segment_length if theiler_guards(start) else 0
    for length in LENGTHS:
        if not add(length):
            break
        if sum(not share.passes for share in shares) >= FAILURES_SHOWN and length >= least_shown:
            break
    for _ in range(BISECTIONS):
        failure = next((index for index, share in enumerate(shares) if not share.passes), 0)
        low, high = (
            (shares[i].segment_length for i in (failure - 1, failure)) if failure else (0, 0)
        )
        if high - low > 1:
            add((low + high) // 2)
    return Scan(decimation, inputs.settings.downsampling, tuple(shares))
