"""The distance matrices near their diagonals, at the L and decimation in force."""

from dataclasses import dataclass

import numpy as np

from cdvec.method import neighbours
from cdvec.method.engines import choose_engine
from cdvec.model import wording
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.fitting import require_segments, theiler_guards
from cdvec.signals.plan import Plan
from cdvec.signals.prepare import prepare

SUBDIAGONALS = 60
PATCH_SIZE = 120


@dataclass(frozen=True, eq=False)
class SignalSurvey:
    name: str
    adjacent_share: float
    subdiagonals: Floats
    """The mean distance at 1, 2, … steps apart, as a share of the matrix's mean."""
    segments: Floats32
    matrix_mean: float


@dataclass(frozen=True, eq=False)
class Patch:
    """Both matrices among consecutive segments, as shares of their means; NaN where excluded."""

    start_s: float
    end_s: float
    matrices: tuple[Floats, ...]


@dataclass(frozen=True, eq=False)
class Survey:
    plan: Plan
    signals: tuple[SignalSurvey, ...]
    """x, then y."""

    @property
    def lags_s(self) -> Floats:
        return np.arange(1, SUBDIAGONALS + 1) * self.plan.preset.decimation / self.plan.grid.rate_hz

    @property
    def is_worrying(self) -> bool:
        return self._worst.adjacent_share > neighbours.ADJACENT_LIMIT and not self._is_guarded

    @property
    def assessment(self) -> str:
        limit, length = f"{neighbours.ADJACENT_LIMIT:.0%}", self.plan.preset.segment_length
        shares = " and ".join(f"{each.adjacent_share:.1%} in {each.name}" for each in self.signals)
        found = f"The nearest partner is the adjacent segment for {shares} (limit {limit})."
        if self.is_worrying:
            return f"L {length} is too large and can fake coupling. {found}"
        if self._worst.adjacent_share > neighbours.ADJACENT_LIMIT:
            return f"{found} The Theiler window leaves those partners out, so they do no harm."
        return f"L {length} passes. {found}"

    def patch(self, centre_s: float) -> Patch:
        grid, step, starts = self.plan.grid, self.plan.preset.decimation, self.plan.starts
        first = round((centre_s - grid.start_s) * grid.rate_hz / step) - PATCH_SIZE // 2
        first = max(min(first, int(starts[-1]) // step + 1 - PATCH_SIZE), 0)
        wanted: Ints = (first + np.arange(PATCH_SIZE)) * step
        start_s, end_s = grid.in_seconds(np.array([wanted[0], wanted[-1] + step]))
        matrices = tuple(
            neighbours.diagonal_patch(each.segments, starts, wanted) / each.matrix_mean
            for each in self.signals
        )
        return Patch(float(start_s), float(end_s), matrices)

    @property
    def _worst(self) -> SignalSurvey:
        return max(self.signals, key=lambda each: each.adjacent_share)

    @property
    def _is_guarded(self) -> bool:
        return theiler_guards(self.plan)


def survey(plan: Plan, engine: str = "auto", progress: Progress = SILENT) -> Survey:
    require_segments(plan)
    if plan.segment_count < 3:
        raise CdvecError(
            f"Too few segments to compare: {wording.counted(plan.segment_count, 'segment')}. "
            "Lower L or the decimation, or remove some marks."
        )
    chosen_engine = choose_engine(engine)
    segments = prepare(plan, progress.part(0, 0.4)).segments(plan.preset.segment_length)
    starts, step = segments.starts, plan.preset.decimation

    def of_signal(name: str, series: Floats32, part: Progress) -> SignalSurvey:
        return SignalSurvey(
            name,
            neighbours.adjacent_share(series, starts, step, chosen_engine, part),
            neighbours.subdiagonal_means(series, starts, step, SUBDIAGONALS),
            series,
            neighbours.matrix_mean(series),
        )

    x = of_signal(plan.names.x, segments.x, progress.part(0.4, 0.7))
    return Survey(plan, (x, of_signal(plan.names.y, segments.y, progress.part(0.7, 1))))
