"""The view by which the segment length L is judged."""

from statistics import fmean

from cdvec.analysis.tuning.survey import Survey
from cdvec.model import palette
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.reports.figures.traces import longest_run

# A signal has the colour of the direction in which it is the driver.
COLOURS = (palette.X_TO_Y, palette.Y_TO_X)


def tuning_picture(survey: Survey) -> Picture:
    figure = style.new_figure(2.1)
    *maps, curves = figure.subplots(1, 3, width_ratios=(1, 1, 1.15))
    patch = survey.patch(fmean(longest_run(survey.plan)))
    extent = (0, patch.end_s - patch.start_s) * 2
    for axes, signal, matrix, colour in zip(
        maps, survey.signals, patch.matrices, COLOURS, strict=True
    ):
        name = style.label(signal.name, 18)
        image = axes.imshow(
            matrix,
            "viridis",
            vmin=0,
            vmax=2,
            origin="lower",
            extent=extent,
            interpolation="nearest",
        )
        axes.set_title(name, color=colour)
        axes.set_xlabel("Time (s)")
        axes.locator_params(nbins=3)
        curves.plot(survey.lags_s, signal.subdiagonals, color=colour, linewidth=1)
    maps[0].set_ylabel("Time (s)")
    figure.colorbar(image, ax=maps, shrink=0.7, aspect=25, ticks=[0, 1, 2])
    curves.axhline(1, color=palette.MISSING, linewidth=0.6, linestyle="--")
    curves.locator_params(nbins=4)
    curves.set_ylim(bottom=0)
    curves.set_xlabel("Separation in time (s)")
    curves.set_ylabel("Mean distance")
    caption = (
        f"Distances between segments at L = {survey.plan.preset.segment_length}, as shares of "
        "their overall mean. Left and middle: a piece of each distance matrix; white is left "
        "out. Right: the mean distance by separation in time, in the colours of the titles. "
        f"{survey.assessment}"
    )
    return Picture(caption, style.finished(figure))
