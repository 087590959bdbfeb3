"""The one figure for a paper: the headline's vectors, with the physiology beside them."""

import numpy as np
from matplotlib.axes import Axes

from cdvec.model import palette
from cdvec.model.physiology import PhaseCurve
from cdvec.model.result import Result, Triangle
from cdvec.reports.content import Picture
from cdvec.reports.figures import style
from cdvec.reports.figures.vectors import draw_vectors, vector_caption

CORNERS = np.array([(0.5, 0.9), (0.08, 0.1), (0.92, 0.1)])
THICKEST_ARROW = 4.0


def summary_picture(result: Result) -> Picture:
    curve = result.physiology.phase_curve if result.physiology else None
    count = 2 + bool(curve) + bool(result.triangle)
    figure = style.new_figure(2.1 if count < 4 else 3.3)
    panels = list(figure.subplots(*((2, 2) if count == 4 else (1, count))).flat)
    draw_vectors(panels[:2], result.headline)
    captions = [f"(a, b) {vector_caption(result.headline)}"]
    if curve:
        _draw_phase_curve(panels[2], curve)
        captions.append(
            "(c) Heart period over one average breath, with its 95 % interval. In and Out are "
            "read from the trace's shape, and are exchanged if the sensor was reversed unnoticed."
        )
    if result.triangle:
        _draw_triangle(panels[-1], result.triangle)
        captions.append(
            f"({'abcd'[count - 1]}) Links among the three signals, as thick as their strength. A "
            "solid link remains when the third signal is allowed for; a dashed one does not. "
            "A line with no head has no readable direction."
        )
    for letter, axes in zip("abcd", panels, strict=False):
        axes.set_title(f"({letter}) {axes.get_title()}", color=axes.title.get_color())
    return Picture(" ".join(captions), style.finished(figure))


def _draw_phase_curve(axes: Axes, curve: PhaseCurve) -> None:
    turn = curve.breathing_out_degrees
    axes.axvspan(0, turn, color=palette.MISSING, alpha=0.12, linewidth=0)
    axes.axhline(0, color=palette.MISSING, linewidth=0.6)
    band = curve.phase_degrees, curve.low_ms, curve.high_ms
    axes.fill_between(*band, color=palette.Y_TO_X, alpha=0.25, linewidth=0)
    axes.plot(curve.phase_degrees, curve.mean_ms, color=palette.Y_TO_X, linewidth=1.2)
    axes.set_xlim(0, 360)
    axes.set_xticks([turn / 2, (turn + 360) / 2], ["In", "Out"])
    axes.set(title="Heart period in a breath", xlabel="Phase of breathing")
    axes.set_ylabel("Change (ms)")


def _draw_triangle(axes: Axes, triangle: Triangle) -> None:
    places = dict(zip(triangle.names, CORNERS, strict=True))
    labels = {
        name: axes.text(x, y, style.label(name, 18), ha="center", va="center")
        for name, (x, y) in places.items()
    }
    strongest = max([0.01, *(link.strength for link in triangle.links)])
    for link in triangle.links:
        is_direct = link.kind == "direct"
        look = {
            "arrowstyle": "-|>" if link.is_directed else "-",
            "connectionstyle": "arc3,rad=0.15",
            "color": style.INK if is_direct else palette.MISSING,
            "linestyle": "-" if is_direct else "--",
            "linewidth": max(THICKEST_ARROW * link.strength / strongest, 0.6) if is_direct else 0.9,
            "patchA": labels[link.driver],
            "patchB": labels[link.driven],
            "shrinkA": 5,
            "shrinkB": 7,
        }
        axes.annotate("", places[link.driven], places[link.driver], arrowprops=look)
    axes.set(xlim=(-0.15, 1.15), ylim=(0, 1), title="Direct links")
    axes.set_axis_off()
