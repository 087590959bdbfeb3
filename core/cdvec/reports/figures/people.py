"""A cohort's figures: each person's index, vectors and marks."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes

from cdvec.model import spans
from cdvec.model.marks import spans_of
from cdvec.model.result import Names, Result
from cdvec.reports import palette
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.reports.figures.vectors import set_rank_axis
from cdvec.study.cohort.rows import Row
from cdvec.study.cohort.summary import Cell, Sample

CELLS_TO_A_FIGURE = 12
RECORDINGS_TO_A_FIGURE = 55
RANKS_DRAWN = 150


def index_pictures(cells: Sequence[Cell], names: Names) -> Iterator[Picture]:
    caption = (
        "Each person's c. The bar is the median, with its 95 % interval from six people up. "
        "Grey: the control, one person's y (breathing) with another's x (heart)."
    )
    by_direction = {key: [c for c in cells if c.direction == key] for key in palette.DIRECTION}
    for first in range(0, len(by_direction["y_to_x"]), CELLS_TO_A_FIGURE):
        shown = {key: each[first:][:CELLS_TO_A_FIGURE] for key, each in by_direction.items()}
        titles = [style.label(cell.title) for cell in shown["y_to_x"]]
        figure = style.new_figure(max(0.8 + 0.45 * len(titles), 1.9))
        panels = figure.subplots(1, 2, sharex=True, sharey=True)
        for axes, (key, colour) in zip(panels, palette.DIRECTION.items(), strict=True):
            for place, cell in enumerate(shown[key]):
                _strip(axes, cell.own, place - 0.2, colour)
                if cell.control:
                    _strip(axes, cell.control, place + 0.2, palette.MISSING)
            axes.axvline(0, color="0.75", linewidth=0.6, zorder=0)
            axes.set_title(style.arrow(names, key), color=colour)
            axes.set_xlabel("c")
        panels[0].set_yticks(range(len(titles)), titles)
        panels[0].set_ylim(len(titles) - 0.45, -0.55)
        yield Picture(caption, style.finished(figure))


def _strip(axes: Axes, sample: Sample, place: float, colour: str) -> None:
    values = sorted(sample.values.values())
    # Steps of the golden ratio keep neighbouring values apart.
    scatter = ((0.5 + 0.618 * np.arange(len(values))) % 1 - 0.5) * 0.26
    axes.plot(values, place + scatter, "o", color=colour, alpha=0.6, markersize=3, mew=0)
    axes.plot([sample.median] * 2, [place - 0.16, place + 0.16], color=style.INK, linewidth=1.3)
    if sample.interval:
        axes.plot(sample.interval, [place] * 2, color=style.INK, linewidth=0.8)


def vectors_picture(results: Sequence[Result], names: Names) -> Picture:
    last = min(result.recipe.k2 for result in results)
    ranks = np.unique(np.geomspace(1, last, RANKS_DRAWN).round().astype(int))
    figure = style.new_figure(2.4)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (key, colour) in zip(panels, palette.DIRECTION.items(), strict=True):
        found = [result.directions[key] for result in results]
        levels = {each: each.vector[:last].mean() or 1.0 for each in found}
        curves = np.array([each.vector[ranks - 1] / levels[each] for each in found])
        bands = [
            np.array([each.null.low, each.null.high])[:, ranks - 1] / levels[each]
            for each in found
            if each.null
        ]
        if bands:
            band = np.median(bands, axis=0)
            axes.fill_between(ranks, *band, color=palette.MISSING, alpha=0.4, linewidth=0)
        axes.plot(ranks, curves.T, color=colour, alpha=0.25, linewidth=0.4)
        axes.plot(ranks, np.median(curves, axis=0), color=colour, linewidth=1.6)
        axes.set_title(style.arrow(names, key), color=colour)
        set_rank_axis(axes, last)
    panels[0].set_ylabel("Relative distance")
    caption = (
        "The cross-distance vectors of the whole recordings, each divided by its mean, and their "
        "median in bold. A dip at the first ranks shows coupling in that direction."
    )
    if bands:
        caption += " Grey: the median of the recordings' 95 % bands under time shifts."
    return Picture(caption, style.finished(figure))


def mark_pictures(rows: Sequence[Row]) -> Iterator[Picture]:
    caption = "Where the marks (orange) lie in the stretch chosen from each recording (grey)."
    analysed = [(row.entry, row.result.recipe) for row in rows if row.result]
    for first in range(0, len(analysed), RECORDINGS_TO_A_FIGURE):
        shown = analysed[first:][:RECORDINGS_TO_A_FIGURE]
        figure = style.new_figure(0.6 + 0.135 * len(shown))
        axes = figure.subplots()
        for place, (entry, used) in enumerate(shown):
            stretch = spans.as_spans([used.start_s, used.start_s + used.duration_s])
            marked = spans.union(np.clip(spans_of(entry.marks), *stretch[0]))
            for drawn, colour in ((stretch, "#dde1e6"), (marked, palette.MARK)):
                bars = [(start / 60, (end - start) / 60) for start, end in drawn]
                axes.broken_barh(bars, (place - 0.35, 0.7), color=colour, linewidth=0.2)
        axes.set_yticks(range(len(shown)), [style.label(entry.label) for entry, _ in shown])
        axes.set_ylim(len(shown) - 0.3, -0.7)
        axes.margins(x=0.005)
        axes.set_xlabel("Time (min)")
        yield Picture(caption, style.finished(figure))
