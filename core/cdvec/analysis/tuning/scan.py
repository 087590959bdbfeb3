"""How often a segment's nearest partner is its neighbour in time, at each segment length L."""

from dataclasses import dataclass, replace
from itertools import takewhile

from cdvec.method.engines.base import Engine
from cdvec.method.measuring import Prepared
from cdvec.method.neighbours import ADJACENT_LIMIT, adjacent_share
from cdvec.model.progress import Progress
from cdvec.model.recipe import whole_samples
from cdvec.signals.plan import Plan

LENGTHS = (2, 3, 5, 7, 10, 14, 20, 28, 40, 56, 80, 112, 160)
FEWEST_SEGMENTS = 50
MOST_VALUES = 30_000_000
# A second failure shows that the first was no fluke.
FAILURES_SHOWN = 2
BISECTIONS = 2


@dataclass(frozen=True)
class Share:
    """The share of segments whose nearest partner is their neighbour in time, in each signal."""

    segment_length: int
    x: float
    """As the paper measures it, with no Theiler window."""
    y: float
    x_counted: float
    """Among the partners that the analysis uses: the first beyond any Theiler window."""
    y_counted: float

    @property
    def worst(self) -> float:
        return max(self.x_counted, self.y_counted)

    @property
    def passes(self) -> bool:
        return self.worst <= ADJACENT_LIMIT

    @property
    def finding(self) -> str:
        """The measurement and its limit, as part of a sentence."""
        return (
            f"a neighbour in time is the best match for {self.worst:.1%} of segments, "
            f"{'within' if self.passes else 'over'} the limit of {ADJACENT_LIMIT:.0%}"
        )

    @property
    def assessment(self) -> str:
        verdict = "passes" if self.passes else "is too long and can fake coupling"
        return f"L {self.segment_length} {verdict}: {self.finding}."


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

    def at(self, length: int) -> Share | None:
        return next((each for each in self.shares if each.segment_length == length), None)


def scan(plan: Plan, prepared: Prepared, engine: Engine, progress: Progress) -> Scan:
    """Measure at rising L until it fails, then narrow down where that begins."""
    found = Scan(plan.preset.decimation, plan.inputs.settings.downsampling, ())

    def extended(length: int) -> Scan:
        part = progress.step(len(found.shares), len(LENGTHS) + BISECTIONS)
        return with_length(found, length, plan, prepared, engine, part)

    for length in LENGTHS:
        found = extended(length)
        failures = sum(not share.passes for share in found.shares)
        if found.at(length) is None or failures >= FAILURES_SHOWN:
            break
    for _ in range(BISECTIONS):
        if found.l_max is not None and found.found_limit:
            failing = next(share.segment_length for share in found.shares if not share.passes)
            found = extended((found.l_max + failing) // 2)
    return found


def with_length(
    found: Scan, length: int, plan: Plan, prepared: Prepared, engine: Engine, progress: Progress
) -> Scan:
    """Add one L to a scan, unless that leaves too few segments or takes too much memory."""
    plan = plan.with_settings(segment_length=length)
    count = plan.segment_count
    if found.at(length) or count < FEWEST_SEGMENTS or count * (length - 20) > MOST_VALUES:
        return found
    shares = [*found.shares, measure_share(plan, prepared, engine, progress)]
    return replace(found, shares=tuple(sorted(shares, key=lambda share: share.segment_length)))


def measure_share(plan: Plan, prepared: Prepared, engine: Engine, progress: Progress) -> Share:
    length, step = plan.preset.segment_length, plan.preset.decimation
    segments = replace(prepared, starts=plan.starts).segments(length)

    def both(window: int, part: Progress) -> list[float]:
        return [
            adjacent_share(series, segments.starts, step, engine, part.step(index, 2), window)
            for index, series in enumerate((segments.x, segments.y))
        ]

    window = theiler_segments(plan)
    plain = both(0, progress.part(0, 0.5 if window else 1))
    return Share(length, *plain, *(both(window, progress.part(0.5, 1)) if window else plain))


def theiler_segments(plan: Plan) -> int:
    """How many segments on either side the Theiler window leaves out."""
    samples = whole_samples(plan.preset.theiler_s, plan.grid.rate_hz)
    return min(samples // plan.preset.decimation, plan.segment_count // 4)
