"""Draw the picture in docs/method.md from the demo: python -m benchmarks.method_picture"""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.reproduction import plots
from benchmarks.validation_page import PAGE
from cdvec.analysis.run import run_analysis
from cdvec.method.prepared import Prepared
from cdvec.model import palette, wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark
from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.signals.plan import make_plan
from cdvec.signals.prepare import prepare
from cdvec.systems.demo import ARTEFACT_SPAN, demo_recording

TITLES = (
    "1  Take a piece of ECG and\n    find the five most like it",
    "2  Compare the breathing\n    at those moments",
    "3  Average over every piece,\n    in both directions",
)


def draw() -> Figure:
    recording = demo_recording()
    inputs = Inputs(settings=Settings(surrogates=0), marks=(Mark(*ARTEFACT_SPAN),))
    result = run_analysis(recording, inputs, whole=False)
    prepared = prepare(make_plan(recording, inputs))
    figure, (heart, breathing, vectors) = plots.panels(TITLES, columns=3)
    figure.set_size_inches(9.5, 3.4)

    length, rate_hz = result.recipe.segment_length, result.recipe.rate_hz
    moments = _moments(prepared, length, 5)
    _overlay(heart, prepared.x, moments, np.arange(length), rate_hz)
    _overlay(breathing, prepared.y, moments, np.arange(-length * 5, length * 6), rate_hz)
    breathing.axvspan(0, (length - 1) / rate_hz, color=palette.MISSING, alpha=0.2, linewidth=0)
    heart.set_ylabel("ECG (mV)")
    breathing.set_ylabel("Breathing")
    _vectors(vectors, result)
    plots.add_legend(figure)
    return figure


def _moments(prepared: Prepared, length: int, count: int) -> tuple[Ints, Ints, Ints]:
    """The starts of one segment with a tall T wave, of its nearest partners, and of random ones."""
    segments = prepared.segments(length)
    chosen = np.median(segments.x, axis=1).argsort()[-20]
    by_likeness = segments.starts[np.linalg.norm(segments.x - segments.x[chosen], axis=1).argsort()]
    others = np.random.default_rng(0).choice(segments.starts[10:-10], count)
    return by_likeness[:1], by_likeness[1 : count + 1], others


def _overlay(
    panel: Axes, series: Floats, moments: tuple[Ints, Ints, Ints], offsets: Ints, rate_hz: float
) -> None:
    styles = (
        ("The piece", "black", 2.0, 3),
        ("Its nearest partners in the ECG", palette.Y_TO_X, 0.9, 2),
        ("Moments taken at random", "0.8", 0.9, 1),
    )
    for starts, (label, colour, width, layer) in zip(moments, styles, strict=True):
        pieces = series.take(offsets[:, None] + starts, mode="clip")
        lines = panel.plot(offsets / rate_hz, pieces, color=colour, linewidth=width, zorder=layer)
        lines[0].set_label(label)
    panel.set_xlabel("Seconds")


def _vectors(panel: Axes, result: Result) -> None:
    for name, direction in result.directions.items():
        vector = direction.vector / direction.vector.mean()
        label = f"{result.names.arrow(name)}\nc = {wording.index(direction.c)}"
        ranks = np.arange(1, len(vector) + 1)
        panel.semilogx(ranks, vector, color=palette.DIRECTION[name], label=label)
    panel.set(xlabel="Rank of the partner", ylabel="Distance, relative to its mean", ylim=(0, None))
    panel.legend(frameon=False, fontsize="small", loc="lower right")


if __name__ == "__main__":
    plots.save(draw(), PAGE.parent / "images" / "method.png")
