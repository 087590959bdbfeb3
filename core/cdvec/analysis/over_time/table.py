"""Sliding windows as a table, for export."""

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model.result import DIRECTIONS

_INDICES = ("strength", "strength_low", "strength_high", "c", "p", "reason")


def window_table(sliding: SlidingWindows) -> tuple[list[str], list[list[str | float | None]]]:
    """Make the column names, and a row for each window of each answer. None is an empty cell."""
    by_direction = [(name, key) for key in DIRECTIONS for name in _INDICES]
    columns = ["x", "y", "start_s", "centre_s", "end_s", "segments"]
    columns += [*(f"{name}_{key}" for name, key in by_direction), "verdict", "gap"]
    reach_s = sliding.window_s / 2
    return columns, [
        [
            track.names.x,
            track.names.y,
            *(round(window.centre_s + side * reach_s, 6) for side in (-1, 0, 1)),
            window.segments or None,
            *(getattr(window.readings.get(key), name, None) for name, key in by_direction),
            window.verdict,
            window.gap or None,
        ]
        for track in sliding.answers
        for window in track.windows
    ]
