"""A sweep as a publication figure."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cdvec.analysis.sweeps.table import QUANTITIES, Sweep
from cdvec.io.files import atomic_write
from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError

SUFFIXES = (".png", ".svg", ".pdf")
STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
}


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise CdvecError(f"“{path.name}” is no kind of figure. End it in {', '.join(SUFFIXES)}.")


def write_figure(sweep: Sweep, path: Path) -> None:
    with rc_context(STYLE), atomic_write(path) as partial:
        figure = _curves(sweep) if len(sweep.values) == 1 else _maps(sweep)
        figure.savefig(partial, dpi=200)


def _curves(sweep: Sweep) -> Figure:
    figure = Figure((9, 3), layout="constrained")
    panels, (axis,), (values,) = figure.subplots(1, 3), sweep.kind.axes, sweep.values
    for panel, quantity, style in zip(panels, ("c", "m"), ("o-", "s--"), strict=False):
        for index, (key, colour) in enumerate(palette.DIRECTION.items()):
            curve, name = sweep.grid(quantity)[:, index], sweep.names.arrow(key)
            panel.plot(values, curve, "o-", color=colour, markersize=3, label=f" {name}")
        panel.axhline(0, color="0.8", linewidth=0.8, zorder=0)
        panel.set_ylabel(QUANTITIES[quantity])
        ratio, name = sweep.ratio(quantity), QUANTITIES[quantity]
        panels[2].plot(values, ratio, style, color="0.2", markersize=3, label=name)
    panels[2].set_yscale("symlog", linthresh=1)
    panels[2].yaxis.set_major_formatter("{x:g}")
    panels[2].set_ylabel("Direction ratio")
    for panel in panels:
        panel.set_xlabel(axis.label)
        if axis.is_log:
            panel.set_xscale("log")
            panel.set_xticks([], minor=True)
            panel.set_xticks(values[:: -(-len(values) // 6)])
            panel.xaxis.set_major_formatter("{x:.4g}")
    for panel in (panels[0], panels[2]):
        panel.legend(frameon=False)
    return figure


def _maps(sweep: Sweep) -> Figure:
    quantities = ["first_entry"] if sweep.kind.name == "first-entry" else ["c", "m"]
    columns = 2 if quantities == ["first_entry"] else 3
    figure = Figure((3.6 * columns, 3 * len(quantities)), layout="constrained")
    rows = figure.subplots(len(quantities), columns, squeeze=False)
    for panels, quantity in zip(rows, quantities, strict=True):
        grid, name = sweep.grid(quantity), QUANTITIES[quantity]
        # The two first entries are in different units, so they share no scale.
        limits = (None, None) if columns == 2 else (np.nanmin(grid), np.nanmax(grid))
        for index, key in enumerate(palette.DIRECTION):
            title = f"{name}, {sweep.names.arrow(key)}"
            _map(panels[index], sweep, grid[..., index], title, limits)
        if columns == 3:
            _map(panels[2], sweep, sweep.ratio(quantity), f"{name}, direction ratio", (None, None))
    return figure


def _map(
    panel: Axes,
    sweep: Sweep,
    grid: Floats,
    title: str,
    limits: tuple[float | None, float | None],
) -> None:
    image = panel.imshow(grid.T, origin="lower", aspect="auto", vmin=limits[0], vmax=limits[1])
    panel.figure.colorbar(image)
    panel.set_title(title, fontsize=9)
    sides = (panel.xaxis, panel.yaxis)
    for side, axis, values in zip(sides, sweep.kind.axes, sweep.values, strict=True):
        places = range(0, len(values), -(-len(values) // 9))
        side.set_ticks(places, [f"{values[place]:.5g}" for place in places])
        side.set_label_text(axis.label)
