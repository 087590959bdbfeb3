"""The strength in a window that slides along the recording."""

from collections.abc import Sequence

import numpy as np

from cdvec.analysis.over_time.readings import SlidingWindows
from cdvec.model import palette
from cdvec.model.marks import Period
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.reports.figures.traces import name_periods


def windows_picture(sliding: SlidingWindows, periods: Sequence[Period]) -> Picture:
    figure = style.new_figure(0.5 + 1.4 * len(sliding.answers))
    panels = figure.subplots(len(sliding.answers), sharex=True, squeeze=False)[:, 0]
    times = np.array(sliding.centres_s)
    for axes, track in zip(panels, sliding.answers, strict=True):
        for key, colour in palette.DIRECTION.items():
            readings = [window.readings.get(key) for window in track.windows]
            value, low, high = (
                np.array([getattr(each, name, None) for each in readings], dtype=float)
                for name in ("strength", "strength_low", "strength_high")
            )
            accepted = np.array([window.verdict in (key, "both") for window in track.windows])
            axes.fill_between(times, low, high, color=colour, alpha=0.15, linewidth=0)
            axes.plot(
                times, value, color=colour, linewidth=1, label=f" {style.arrow(track.names, key)}"
            )
            axes.plot(times[accepted], value[accepted], "o", color=colour, markersize=2.5)
        axes.axhline(0, color=palette.MISSING, linewidth=0.6)
        axes.set_ylabel("Strength")
        axes.legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    start_s, end_s = times[0] - sliding.window_s / 2, times[-1] + sliding.window_s / 2
    name_periods(panels[0], periods, start_s, end_s)
    panels[-1].set(xlim=(start_s, end_s), xlabel="Middle of the window (s)")
    caption = (
        f"Strength over time, with its 95 % interval. {sliding.sentence} A dot marks a window in "
        "which the direction was accepted. Windows that overlap are not independent tests."
    )
    return Picture(caption, style.finished(figure))
