"""The look that the figures share."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.reproduction.runs import c_pair, m_pair
from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec.model.result import Result

LABELS = {"y_to_x": "y → x", "x_to_y": "x → y"}


def panels(titles: Sequence[str], columns: int = 2) -> tuple[Figure, list[Axes]]:
    rows = len(titles) // columns
    figure = Figure(figsize=(8, 2.7 * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False).flat)
    for panel, title in zip(axes, titles, strict=True):
        panel.set_title(title, loc="left", fontsize="medium")
        panel.spines[["top", "right"]].set_visible(False)
    return figure, axes


def plot_indices(panel: Axes, label: str, at: Sequence[float], results: Sequence[Result]) -> None:
    c, m = (np.array([of(result) for result in results]) for of in (c_pair, m_pair))
    plot_pairs(panel, label, at, c, m)


def plot_pairs(panel: Axes, label: str, at: Sequence[float], c: Floats, m: Floats) -> None:
    """c as solid lines and the M index as dotted ones; the columns are the two directions."""
    panel.axhline(0, color=palette.MISSING, linewidth=0.6)
    for column, (name, colour) in enumerate(palette.DIRECTION.items()):
        panel.plot(at, c[:, column], ".-", color=colour, label=f"c, {LABELS[name]}")
        panel.plot(at, m[:, column], ":", color=colour, label=f"M, {LABELS[name]}")
    panel.set_xlabel(label)
    panel.locator_params(axis="x", nbins=6)


def add_legend(figure: Figure) -> None:
    """One legend, from the first panel, under them all."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)


def save(figure: Figure, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=100, metadata={"Software": None}, pil_kwargs={"optimize": True})
