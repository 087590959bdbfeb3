"""Linear Granger causality, as the field uses it, to put beside cdvec."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from cdvec.model.arrays import Floats
from cdvec.signals.plan import Plan

ORDER = 10
LEVEL = 0.05


def causes(driver: Floats, driven: Floats, given: Sequence[Floats] = ()) -> bool:
    """Whether the driver's past improves the forecast, by the F test. NaN marks a gap."""
    windows = np.stack([sliding_window_view(each, ORDER + 1) for each in (driver, driven, *given)])
    windows = windows[:, np.isfinite(windows).all(axis=(0, 2))]
    target = windows[1, :, -1]

    def error(pasts: Floats) -> float:
        design = np.column_stack([*pasts, np.ones(len(target))])
        return float(np.sum((target - design @ np.linalg.lstsq(design, target)[0]) ** 2))

    full, without = error(windows[..., :-1]), error(windows[1:, :, :-1])
    freedom = len(target) - len(windows) * ORDER - 1
    return bool(stats.f.sf((without / full - 1) * freedom / ORDER, ORDER, freedom) <= LEVEL)


def verdict(x: Floats, y: Floats, given: Sequence[Floats] = ()) -> str:
    forward, reverse = causes(y, x, given), causes(x, y, given)
    return ("both" if reverse else "y_to_x") if forward else ("x_to_y" if reverse else "none")


def rhythm_verdict(plan: Plan) -> str:
    """The verdict on the plan's heart periods, and on breathing at the beat that starts each."""
    assert plan.rhythm is not None
    rhythm, lungs = plan.rhythm.between(plan.grid.start_s, plan.grid.end_s), plan.pair.partner
    samples = np.rint((rhythm.beats_s[:-1] - lungs.start_s) * lungs.rate_hz).astype(int)
    periods = np.where(rhythm.plausible, rhythm.periods_s, np.nan)
    return verdict(periods, lungs.samples.take(samples, mode="clip"))
