"""The two signals as recorded, with what was left out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from cdvec.model import palette, spans, wording
from cdvec.model.arrays import Floats
from cdvec.model.marks import Period
from cdvec.model.recording import Channel
from cdvec.model.roles import label_of
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.signals.grid import Grid
from cdvec.signals.plan import Plan

COLUMNS = 1000
CLOSE_UP_S = 10.0
CLOSE_UP_SEGMENTS = 8
SHADE = 0.5
TRACE = "#66788c"
OTHER = "Left out otherwise"


def trace_picture(plan: Plan, periods: Sequence[Period]) -> Picture:
    grid, channels = plan.grid, [plan.pair.x, plan.pair.y]
    if plan.rhythm is not None:
        heart_period = Channel.from_samples(
            "Heart period", plan.rhythm.periods_at(grid.times()), grid.rate_hz, "s"
        )
        channels.append(replace(heart_period, start_s=grid.start_s))
    figure = style.new_figure(0.6 + 0.95 * len(channels))
    rows = figure.subplots(len(channels), 2, sharex="col", width_ratios=(3, 1))
    clean, close_up = grid.in_seconds(plan.clean_runs), _close_up(plan)
    marked = spans.union(np.clip(plan.inputs.marked, grid.start_s, grid.end_s))
    other = spans.complement(np.concatenate([clean, marked]), grid.start_s, grid.end_s)
    # A mark is widened to whole samples, which is no second cause.
    other = other[other[:, 1] - other[:, 0] > 1.5 / grid.rate_hz]
    shades = {OTHER: (other, "#c9ccd1"), "Marked": (marked, palette.MARK)}
    for (whole, near), channel in zip(rows, channels, strict=True):
        _draw(whole, channel, (grid.start_s, grid.end_s), clean)
        _draw(near, channel, close_up, clean)
        for shaded, colour in shades.values():
            _shade(whole, shaded, colour, (0, 1)).set(linewidth=0)
            _shade(whole, shaded, colour, (0, 0.07)).set(alpha=1, zorder=3)
        whole.set_ylabel(style.with_unit(style.label(label_of(channel), 16) + "\n", channel.unit))
    name_periods(rows[0][0], periods, grid.start_s, grid.end_s)
    _label_time(whole, near, grid)
    keys = [
        Patch(color=colour, alpha=SHADE, linewidth=0, label=name)
        for name, (shaded, colour) in shades.items()
        if len(shaded)
    ]
    if keys:
        figure.legend(handles=keys, loc="outside lower left", ncols=2, frameon=False)
    caption = (
        "The signals as recorded. Left: the analysed stretch, scaled to its usable data. "
        f"Right: a close-up from {wording.clock(close_up[0])}."
    )
    return Picture(caption, style.finished(figure))


def longest_run(plan: Plan) -> tuple[float, float]:
    start_s, end_s = plan.grid.in_seconds(plan.clean_runs[np.diff(plan.clean_runs).argmax()])
    return float(start_s), float(end_s)


def _close_up(plan: Plan) -> tuple[float, float]:
    start_s, end_s = longest_run(plan)
    length_s = CLOSE_UP_SEGMENTS * plan.preset.segment_length / plan.grid.rate_hz
    length_s = min(CLOSE_UP_S if plan.pair.is_ecg_and_breathing else length_s, end_s - start_s)
    first = (start_s + end_s - length_s) / 2
    return first, first + length_s


def _draw(axes: Axes, channel: Channel, stretch: tuple[float, float], clean: Floats) -> None:
    """As the lowest and highest value in each column, so that no spike is lost."""
    grid = Grid.of(channel)
    first, stop = grid.touched_by(spans.as_spans(stretch))[0]
    step = -(-(stop - first) // COLUMNS)
    edges, values = np.arange(0, stop - first, step), channel.samples[first:stop]
    lows, highs = np.fmin.reduceat(values, edges), np.fmax.reduceat(values, edges)
    columns = grid.in_seconds(first + np.column_stack([edges, edges + step]))
    axes.plot(
        columns[:, 0].repeat(2), np.column_stack([lows, highs]).ravel(), TRACE, linewidth=0.35
    )
    axes.set_xlim(stretch)
    axes.locator_params(axis="y", nbins=4)
    axes.yaxis.set_major_formatter("{x:.6g}")
    usable = ~spans.overlapping(columns, spans.complement(clean, *stretch)) & ~np.isnan(lows)
    if usable.any() and (low := lows[usable].min()) < (high := highs[usable].max()):
        axes.set_ylim(low - 0.2 * (high - low), high + 0.1 * (high - low))


def _shade(axes: Axes, shaded: Floats, colour: str, heights: tuple[float, float]) -> Collection:
    """The outline keeps the shortest stretch visible."""
    return axes.broken_barh(
        [(start, end - start) for start, end in shaded],
        heights,
        transform=axes.get_xaxis_transform(),
        color=colour,
        alpha=SHADE,
        linewidth=0.2,
        clip_on=False,
    )


def name_periods(axes: Axes, periods: Sequence[Period], start_s: float, end_s: float) -> None:
    for period in periods:
        start, end = np.clip([period.start_s, period.end_s], start_s, end_s)
        if end > start:
            _shade(axes, spans.as_spans([start, end]), palette.PERIOD, (1.02, 0.17))
        if (room := int(60 * (end - start) / (end_s - start_s))) >= 3:
            place = axes.get_xaxis_transform()
            name = style.label(period.name, room)
            axes.text((start + end) / 2, 1.1, name, transform=place, ha="center", va="center")


def _label_time(whole: Axes, near: Axes, grid: Grid) -> None:
    units = (("h", 3600), ("min", 60), ("s", 1))
    unit, size = next((each for each in units if grid.duration_s >= 4 * each[1]), units[-1])
    ticks = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(grid.start_s / size, grid.end_s / size)
    shown = [tick for tick in ticks if grid.start_s <= tick * size <= grid.end_s]
    whole.set_xticks([tick * size for tick in shown], [f"{tick:g}" for tick in shown])
    whole.set_xlabel(f"Time ({unit})")
    near.locator_params(axis="x", nbins=3)
    near.xaxis.set_major_formatter("{x:.7g}")
    near.set_xlabel("Time (s)")
