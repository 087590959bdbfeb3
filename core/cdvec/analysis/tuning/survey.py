"""The distance matrices near their diagonals, where too long an L shows."""

from dataclasses import dataclass

import numpy as np

from cdvec.analysis.tuning.scan import Share, measure_share
from cdvec.method import neighbours
from cdvec.method.engines import choose_engine
from cdvec.model import wording
from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.signals.fitting import require_segments
from cdvec.signals.plan import Plan
from cdvec.signals.prepare import prepare

SUBDIAGONALS = 60
PATCH_SIZE = 120


@dataclass(frozen=True, eq=False)
class SignalSurvey:
    name: str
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
    """Both signals' distances at the L and decimation in force."""

    plan: Plan
    signals: tuple[SignalSurvey, ...]
    """x, then y."""
    share: Share

    @property
    def lags_s(self) -> Floats:
        return lags_s(self.plan)

    @property
    def assessment(self) -> str:
        return self.share.assessment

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


def survey(plan: Plan, engine: str = "auto", progress: Progress = SILENT) -> Survey:
    require_comparable(plan)
    prepared = prepare(plan, progress.part(0, 0.4))
    share = measure_share(plan, prepared, choose_engine(engine), progress.part(0.4, 1))
    segments = prepared.segments(plan.preset.segment_length)
    signals = tuple(
        SignalSurvey(
            name,
            neighbours.subdiagonal_means(series, plan.starts, plan.preset.decimation, SUBDIAGONALS),
            series,
            neighbours.matrix_mean(series),
        )
        for name, series in ((plan.names.x, segments.x), (plan.names.y, segments.y))
    )
    return Survey(plan, signals, share)


def lags_s(plan: Plan) -> Floats:
    """The time between the segments of each subdiagonal."""
    return np.arange(1, SUBDIAGONALS + 1) * plan.preset.decimation / plan.grid.rate_hz


def require_comparable(plan: Plan) -> None:
    require_segments(plan)
    if plan.segment_count < 3:
        raise CdvecError(
            f"Too few segments to compare: {wording.counted(plan.segment_count, 'segment')}. "
            "Lower L or the decimation, or remove some marks."
        )
