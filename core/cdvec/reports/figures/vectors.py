"""Both cross-distance vectors, with their null bands."""

import numpy as np
from matplotlib.axes import Axes

from cdvec.model import palette, sentences
from cdvec.model.result import Result
from cdvec.reports.content import Picture
from cdvec.reports.figures import style


def vector_picture(answer: Result) -> Picture:
    figure = style.new_figure(2.2)
    draw_vectors(list(figure.subplots(1, 2)), answer)
    return Picture(vector_caption(answer), style.finished(figure))


def vector_caption(answer: Result) -> str:
    caption = (
        "The cross-distance vectors, each on the same scale relative to its mean. Coupling shows "
        "as a dip at the first ranks."
    )
    if answer.y_to_x.null is not None:
        caption += f" {sentences.band_key(answer)}"
    return caption


def set_rank_axis(axes: Axes, last: int) -> None:
    axes.set_xscale("log")
    axes.set_xlim(1, last)
    # The usual labels are mathtext, whose parser is not safe on two threads.
    axes.xaxis.set_major_formatter("{x:.0f}")
    axes.xaxis.set_minor_formatter("")
    axes.set_xlabel("Rank of nearness")


def draw_vectors(panels: list[Axes], result: Result) -> None:
    used = result.recipe
    ranks = np.arange(1, used.k2 + 1)
    levels, relative = [], [1.02]
    for axes, (key, direction) in zip(panels, result.directions.items(), strict=True):
        curves, colour = [direction.vector[: used.k2]], palette.DIRECTION[key]
        if direction.null is not None:
            curves += [direction.null.low, direction.null.high]
            axes.fill_between(
                ranks, curves[1], curves[2], color=palette.MISSING, alpha=0.3, linewidth=0
            )
            if used.revision > 1:
                start = curves[0][: used.k1].mean()
                axes.plot([1, used.k1], [start, start], color=colour, alpha=0.45, linewidth=4)
        axes.plot(ranks, curves[0], color=colour, linewidth=1.2)
        axes.axvline(used.k1, color=palette.MISSING, linewidth=0.6, linestyle="--")
        axes.text(used.k1, 0.03, " k1", transform=axes.get_xaxis_transform(), color="0.35")
        set_rank_axis(axes, used.k2)
        axes.yaxis.set_major_formatter("{x:.5g}")
        axes.set_title(style.arrow(result.names, key), color=colour)
        axes.set_ylabel(style.with_unit("Distance", result.names.driver_unit(key)))
        levels.append(float(curves[0].mean()) or 1.0)
        relative += [np.min(curves) / levels[-1], np.max(curves) / levels[-1]]
    low, high = min(relative), max(relative)
    margin = 0.08 * (high - low)
    for axes, level in zip(panels, levels, strict=True):
        axes.set_ylim((low - margin) * level, (high + margin) * level)
