"""Where the sliding windows lie, and which of their segments they use."""

import math
from dataclasses import dataclass, replace

import numpy as np

from cdvec.analysis.power import ENOUGH_SEGMENTS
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
# A window with less than this share of a clean one's segments is a gap.
LEAST_SHARE_OF_CLEAN = 0.5
# A window with less than this share of a typical one's segments does not shorten the others' c.
LEAST_SHARE_OF_TYPICAL = 0.8


@dataclass(frozen=True, eq=False)
class Placement:
    """The segments of one window, by their first samples, and the recipe that fits them."""

    starts: Ints
    compared: Ints
    """Those that c uses."""
    recipe: Recipe


def default_window_s(plan: Plan) -> float:
    """Suggest a window's length: five minutes, or about a third of a short recording."""
    segment_step_s = plan.preset.decimation / plan.grid.rate_hz
    fewest, most = (count * segment_step_s for count in USUAL_SEGMENTS)
    usual = USUAL_WINDOW_S if plan.preset.rate_hz else min(max(USUAL_WINDOW_S, fewest), most)
    window_s = min(usual, plan.grid.duration_s / 3)
    unit = 30 if window_s >= 60 else 10 ** math.floor(math.log10(window_s))
    return float(math.floor(window_s / unit + 0.01) * unit)


def window_centres(plan: Plan, window_s: float) -> Floats:
    """Spread windows evenly from the start to the very end, overlapping by up to nine tenths."""
    grid = plan.grid
    if not 0 < window_s <= grid.duration_s:
        raise CdvecError(
            f"A window of {window_s:g} s does not fit into the {wording.duration(grid.duration_s)} "
            "being analysed. Choose a shorter window, above 0."
        )
    width = _width(plan, window_s)
    room = grid.count - width
    step = min(max(room / WINDOWS_AIMED_AT, width / 10), width)
    firsts = np.linspace(0, room, math.ceil(room / step) + 1).round()
    return grid.start_s + (firsts + width / 2) / grid.rate_hz


def place_windows(
    plan: Plan, centres_s: Floats, window_s: float, *, equal: bool, progress: Progress = SILENT
) -> list[Placement | None]:
    """Find each window's segments; None for a window that is less than half usable.

    With `equal`, c uses one segment count and one k2 in all but unusually empty windows.
    """
    grid, length, width = plan.grid, plan.preset.segment_length, _width(plan, window_s)
    clean = (width - length) // plan.preset.decimation + 1
    firsts = np.round((centres_s - grid.start_s) * grid.rate_hz - width / 2)
    lows = np.searchsorted(plan.starts, firsts)
    highs = np.searchsorted(plan.starts, firsts + width - length, "right")
    common = _common_count(highs - lows, clean, window_s) if equal else clean + 1

    def placement(index: int, starts: Ints) -> Placement | None:
        progress.update(index / len(lows))
        if len(starts) < LEAST_SHARE_OF_CLEAN * clean:
            return None
        # The middle of a window stands for it best.
        compared = starts[max(len(starts) - common, 0) // 2 :][:common]
        try:
            return Placement(starts, compared, _fitted(plan, compared))
        except CdvecError:
            return None

    found = [placement(index, plan.starts[lows[index] : high]) for index, high in enumerate(highs)]
    if not any(found):
        raise _too_short(window_s)
    alike = {each for each in found if each and len(each.compared) == common}
    recipe = min((each.recipe for each in alike), key=lambda recipe: recipe.k2, default=None)
    return [
        replace(each, recipe=recipe) if each and recipe and each in alike else each
        for each in found
    ]


def _width(plan: Plan, window_s: float) -> int:
    width = round(window_s * plan.grid.rate_hz)
    if (width - plan.preset.segment_length) // plan.preset.decimation < plan.preset.k1:
        raise _too_short(window_s)
    return width


def _common_count(counts: Ints, clean: int, window_s: float) -> int:
    filled = counts[counts >= LEAST_SHARE_OF_CLEAN * clean]
    if len(filled) == 0:
        raise CdvecError(
            f"No window of {wording.duration(window_s)} is at least half usable. "
            "Remove some marks, or choose a shorter window."
        )
    return int(filled[filled >= LEAST_SHARE_OF_TYPICAL * np.median(filled)].min())


def _fitted(plan: Plan, starts: Ints) -> Recipe:
    runs = np.clip(plan.clean_runs, starts[0], starts[-1] + plan.preset.segment_length)
    return fit_recipe(replace(plan, clean_runs=runs[runs[:, 1] > runs[:, 0]]))[0]


def _too_short(window_s: float) -> CdvecError:
    return CdvecError(
        f"A window of {wording.duration(window_s)} holds too few usable segments. Choose a longer "
        "window, or lower k1, k2, the decimation or the Theiler window."
    )
