"""A sweep's findings, and their table."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cdvec.analysis.sweeps.kinds import SweepKind, SweptValues
from cdvec.io.csv_files import write_csv
from cdvec.model.arrays import Floats
from cdvec.model.result import Names

Both = tuple[float, float]
"""y→x, then x→y."""
UNKNOWN = (math.nan, math.nan)
QUANTITIES = {"c": "c", "m": "M index", "first_entry": "First entry"}


@dataclass(frozen=True)
class Point:
    at: SweptValues
    segments: int = 0
    k2: int | None = None
    c: Both = UNKNOWN
    m: Both = UNKNOWN
    first_entry: Both = UNKNOWN
    problem: str = ""
    """Why this point has no indices."""


@dataclass(frozen=True)
class Sweep:
    kind: SweepKind
    values: tuple[SweptValues, ...]
    """For each of the kind's axes."""
    names: Names
    points: tuple[Point, ...]
    engine: str
    device: str

    @property
    def rows(self) -> list[dict[str, object]]:
        """One dictionary for each point, with NaN for what is unknown."""
        return [self._row(point) for point in self.points]

    def grid(self, quantity: str) -> Floats:
        """A quantity over the axes, with the two directions along the last one."""
        grid = np.full((*map(len, self.values), 2), np.nan)
        for point in self.points:
            place = (values.index(at) for values, at in zip(self.values, point.at, strict=True))
            grid[tuple(place)] = getattr(point, quantity)
        return grid

    def ratio(self, quantity: str) -> Floats:
        return _ratio(self.grid(quantity))

    def _row(self, point: Point) -> dict[str, object]:
        row: dict[str, object] = {
            axis.column: value for axis, value in zip(self.kind.axes, point.at, strict=True)
        }
        row.setdefault("k2", point.k2)
        row["segments"] = point.segments
        for quantity in QUANTITIES:
            both = getattr(point, quantity)
            row[f"{quantity}_y_to_x"], row[f"{quantity}_x_to_y"] = both
            if quantity != "first_entry":
                row[f"{quantity}_ratio"] = float(_ratio(np.array(both)))
        return row | {"problem": point.problem}


def write_sweep_table(sweep: Sweep, path: Path) -> None:
    rows = sweep.rows
    write_csv(path, list(rows[0]), (row.values() for row in rows))


def _ratio(both: Floats) -> Floats:
    """Divide y→x by the size of x→y. The sign of x→y is dropped, since near 0 it is noise."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = both[..., 0] / np.abs(both[..., 1])
    return np.where(np.isfinite(ratio), ratio, np.nan)
