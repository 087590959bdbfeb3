"""A cohort's figures: each person's index, vectors and marks."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from cdvec.model import palette, spans
from cdvec.model.marks import spans_of
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.reports.figures.vectors import set_rank_axis
from cdvec.study.cohort.rows import Row
from cdvec.study.cohort.summary import Cell, Sample, Summary
from cdvec.study.cohort.variables import CouplingVariable

CELLS_TO_A_FIGURE = 12
MOST_CELLS_SIDE_BY_SIDE = 4
MOST_CELLS_WITH_P = 8
LETTERS_ACROSS_A_PAGE = 104
RECORDINGS_TO_A_FIGURE = 55
RANKS_DRAWN = 150
GROUP_DASHES = ("-", "--", ":", "-.")


def people_pictures(
    summary: Summary, directions: Sequence[CouplingVariable], *, in_periods: bool
) -> Iterator[Picture]:
    """Each person's value in both directions, by group and period."""
    by_direction = [summary.cells_of(each, in_periods=in_periods) for each in directions]
    for first in range(0, len(by_direction[0]), CELLS_TO_A_FIGURE):
        shown = [cells[first:][:CELLS_TO_A_FIGURE] for cells in by_direction]
        is_stacked = len(shown[0]) > MOST_CELLS_SIDE_BY_SIDE
        figure = style.new_figure(3.3 if is_stacked else 1.9)
        panels = figure.subplots(
            *((2, 1) if is_stacked else (1, 2)), sharex=is_stacked, sharey=True
        )
        letters = LETTERS_ACROSS_A_PAGE // (len(shown[0]) * (1 if is_stacked else 2))
        for letter, axes, variable, cells in zip("ab", panels, directions, shown, strict=True):
            colour = palette.DIRECTION[variable.direction]
            _draw_cells(axes, summary, cells, colour)
            axes.set_xticks(range(len(cells)), [_cell_label(cell, letters) for cell in cells])
            axes.set_title(
                f"({letter}) {style.label(summary.title_of(variable), 54)}", color=colour
            )
            axes.set_ylabel(variable.axis if is_stacked or letter == "a" else "")
        low, high = panels[0].get_ylim()
        panels[0].set_ylim(low, high + 0.16 * (high - low))
        yield Picture(_people_caption(shown[0]), style.finished(figure))


def _people_caption(cells: Sequence[Cell]) -> str:
    where = "each period" if cells[0].period else "the whole recording"
    parts = {
        f"Each person's {cells[0].variable.noun} in {where}. Black: the median, with its 95 % "
        "interval from six people up.": True,
        "Lines join one person's values.": any(map(_people_in_both, cells, cells[1:])),
        "Grey rings: the control, in which the two signals come from different people.": any(
            cell.control for cell in cells
        ),
        "A link one way raises both directions, so only the verdicts say which drives.": True,
    }
    return " ".join(text for text, applies in parts.items() if applies)


def _draw_cells(axes: Axes, summary: Summary, cells: Sequence[Cell], colour: str) -> None:
    # Steps of the golden ratio spread any number of people evenly.
    jitter = {who: 0.16 * ((0.5 + 0.618 * at) % 1 - 0.5) for at, who in enumerate(summary.people)}
    axes.axhline(0, color="0.8", linewidth=0.6, zorder=0)
    for place, (first, second) in enumerate(pairwise(cells)):
        for who in _people_in_both(first, second):
            across, values = place + jitter[who], [first.own.values[who], second.own.values[who]]
            axes.plot([across, across + 1], values, color=colour, alpha=0.25, linewidth=0.5)
        if len(cells) <= MOST_CELLS_WITH_P and (test := summary.between(first, second)):
            above = axes.get_xaxis_transform()
            axes.plot(
                [place + 0.04, place + 0.96], [0.9] * 2, color=style.INK, lw=0.5, transform=above
            )
            axes.text(place + 0.5, 0.91, test.p_label, ha="center", va="bottom", transform=above)
    for place, cell in enumerate(cells):
        _strip(axes, cell.own, place, jitter, color=colour, alpha=0.75, markersize=3.6, mew=0)
        if cell.control:
            look = {"color": palette.MISSING, "fillstyle": "none", "markersize": 2.8, "mew": 0.5}
            _strip(axes, cell.control, place + 0.3, jitter, **look)
    axes.set_xlim(-0.45, len(cells) - 0.45)


def _cell_label(cell: Cell, letters: int) -> str:
    names = [style.label(name, letters) for name in (cell.period, cell.group) if name]
    return "\n".join([*names, f"n = {len(cell.own.values)}"])


def _people_in_both(first: Cell, second: Cell) -> list[str]:
    is_comparable = first.group == second.group or first.period == second.period
    return [who for who in first.own.values if is_comparable and who in second.own.values]


def _strip(
    axes: Axes, sample: Sample, place: float, jitter: Mapping[str, float], **look: Any
) -> None:
    axes.plot(
        [place + jitter[who] for who in sample.values], [*sample.values.values()], "o", **look
    )
    axes.plot([place - 0.11, place + 0.11], [sample.median] * 2, color=style.INK, linewidth=1.2)
    if sample.interval:
        axes.plot([place] * 2, sample.interval, color=style.INK, linewidth=0.7)


def vectors_pictures(summary: Summary, directions: Sequence[CouplingVariable]) -> Iterator[Picture]:
    """Everyone's cross-distance vectors for one answer, with each group's median."""
    names, cells = directions[0].names, summary.cells_of(directions[0], in_periods=False)
    answers = [(cell, directions[0].answer(row)) for cell in cells for row in cell.rows]
    results = [answer for _, answer in answers if answer]
    if not results:
        return
    last = min(result.recipe.k2 for result in results)
    ranks = np.unique(np.geomspace(1, last, RANKS_DRAWN).round().astype(int))
    figure = style.new_figure(2.1)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (key, colour) in zip(panels, palette.DIRECTION.items(), strict=True):
        found = [result.directions[key] for result in results]
        levels = {each: each.vector[:last].mean() or 1.0 for each in found}
        curves = np.array([each.vector[ranks - 1] / levels[each] for each in found])
        axes.plot(ranks, curves.T, color=colour, alpha=0.25, linewidth=0.4)
        for cell, dashes in zip(cells, GROUP_DASHES, strict=False):
            middle = np.median(curves[[each is cell for each, _ in answers]], axis=0)
            axes.plot(
                ranks, middle, dashes, color=colour, lw=1.4, label=style.label(f" {cell.title}")
            )
        axes.set_title(style.arrow(names, key), color=colour)
        set_rank_axis(axes, last)
    panels[0].set_ylabel("Relative distance")
    if len(cells) > 1:
        panels[1].legend(frameon=False, loc="lower right")
    caption = (
        "The cross-distance vectors of the whole recordings, each divided by its mean. Medians "
        "are bold. A dip at the first ranks shows a link, or the echo of the opposite one."
    )
    yield Picture(caption, style.finished(figure))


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
