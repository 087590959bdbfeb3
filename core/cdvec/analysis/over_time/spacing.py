"""Where the sliding windows lie, and which of their segments they use."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cdvec.analysis.power import ENOUGH_SEGMENTS, length_cautions
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recipe import Recipe
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import Plan

USUAL_WINDOW_S = 300
# Raw signals can have any rate, so their windows are kept within these counts.
USUAL_SEGMENTS = (ENOUGH_SEGMENTS, 3000)
WINDOWS_AIMED_AT = 60
# A window is a gap with less than this share of a typical window's segments, or of a clean one's.
LEAST_SHARE_OF_TYPICAL = 0.8
LEAST_SHARE_OF_CLEAN = 0.5


@dataclass(frozen=True, eq=False)
class WindowSpacing:
    """Every window that is no gap uses one segment count and one k2, since c depends on both."""

    window_s: float
    step_s: float
    centres_s: Floats
    starts: tuple[Ints | None, ...]
    """The first samples of each window's segments; None for a window with too little data."""
    segments: int
    recipe: Recipe

    @property
    def sentence(self) -> str:
        used = self.recipe
        usable_s = self.segments * used.decimation / used.rate_hz
        is_short = bool(length_cautions(used, self.segments, usable_s))
        return (
            f"A window every {wording.duration(self.step_s)}, each using "
            f"{wording.duration(usable_s)} ({self.segments} segments, k2 {used.k2})"
            + (": short enough to miss coupling." if is_short else ".")
        )


def default_window_s(plan: Plan) -> float:
    """Five minutes, or about a third of a short recording."""
    segment_step_s = plan.preset.decimation / plan.grid.rate_hz
    fewest, most = (count * segment_step_s for count in USUAL_SEGMENTS)
    usual = USUAL_WINDOW_S if plan.preset.rate_hz else min(max(USUAL_WINDOW_S, fewest), most)
    window_s = min(usual, plan.grid.duration_s / 3)
    unit = 30 if window_s >= 60 else 10 ** math.floor(math.log10(window_s))
    return float(math.floor(window_s / unit + 0.01) * unit)


def lay_out(plan: Plan, window_s: float, progress: Progress = SILENT) -> WindowSpacing:
    grid = plan.grid
    if not 0 < window_s <= grid.duration_s:
        raise CdvecError(
            f"A window of {window_s:g} s does not fit into the {wording.duration(grid.duration_s)} "
            "being analysed. Choose a shorter window, above 0."
        )
    width = round(window_s * grid.rate_hz)
    clean = (width - plan.preset.segment_length) // plan.preset.decimation + 1
    if clean <= plan.preset.k1:
        raise _too_short(window_s)
    firsts = _first_samples(grid.count, width)
    low = np.searchsorted(plan.starts, firsts)
    counts = (
        np.searchsorted(plan.starts, firsts + width - plan.preset.segment_length, "right") - low
    )
    count = _common_count(counts, clean, window_s)
    # The middle of a window stands for it best.
    middles = low + (counts - count) // 2
    starts = tuple(
        plan.starts[first : first + count] if each >= count else None
        for first, each in zip(middles, counts, strict=True)
    )
    fitted = []
    for index, each in enumerate(starts):
        progress.update(index / len(starts))
        if each is not None:
            fitted.append(_fitted(plan, each, window_s))
    step = firsts[1] - firsts[0] if len(firsts) > 1 else width
    return WindowSpacing(
        window_s=window_s,
        step_s=float(step / grid.rate_hz),
        centres_s=grid.start_s + (firsts + width / 2) / grid.rate_hz,
        starts=starts,
        segments=count,
        recipe=min(fitted, key=lambda recipe: recipe.k2),
    )


def _first_samples(samples: int, width: int) -> Ints:
    """Evenly from the start to the very end, overlapping by up to nine tenths."""
    room = samples - width
    step = min(max(room / WINDOWS_AIMED_AT, width / 10), width)
    return np.linspace(0, room, math.ceil(room / step) + 1).round().astype(np.int64)


def _common_count(counts: Ints, clean: int, window_s: float) -> int:
    filled = counts[counts >= LEAST_SHARE_OF_CLEAN * clean]
    if len(filled) == 0:
        raise CdvecError(
            f"No window of {wording.duration(window_s)} is at least half usable. "
            "Remove some marks, or choose a shorter window."
        )
    return int(filled[filled >= LEAST_SHARE_OF_TYPICAL * np.median(filled)].min())


def _fitted(plan: Plan, starts: Ints, window_s: float) -> Recipe:
    runs = np.clip(plan.clean_runs, starts[0], starts[-1] + plan.preset.segment_length)
    try:
        return fit_recipe(replace(plan, clean_runs=runs[runs[:, 1] > runs[:, 0]]))[0]
    except CdvecError as error:
        raise _too_short(window_s) from error


def _too_short(window_s: float) -> CdvecError:
    return CdvecError(
        f"A window of {wording.duration(window_s)} holds too few segments. Choose a longer "
        "window, or lower k1, k2, the decimation or the Theiler window."
    )
