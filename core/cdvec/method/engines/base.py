"""The interface of an engine: segments in, sums out. Engines only count."""

from dataclasses import dataclass
from typing import Protocol

from cdvec.model.arrays import Floats, Floats32, Ints
from cdvec.model.progress import SILENT, Progress

EQUAL_MEANS = 1e-12
"""R and Rs closer than this share of R differ only by the order of their sums."""


@dataclass(frozen=True, eq=False)
class Segments:
    """The kept segments of both series, centred and scaled so that float32 loses nothing.

    Quantised series arrive as whole numbers times a power of two, so their ties are exact.
    """

    x: Floats32
    """(n, L), C-contiguous."""
    y: Floats32
    starts: Ints
    """Each segment's first sample, rising."""
    x_scale: float = 1.0
    """Multiplies a distance of `x` back into the series' own unit."""
    y_scale: float = 1.0

    def __len__(self) -> int:
        return len(self.starts)


@dataclass(frozen=True, eq=False)
class RowSums:
    """Sums over rows of the distance matrices. Along axis 0, y→x comes first, then x→y.

    y→x orders a row's partners by their distance in x, ties in partner order, and reads their
    root-mean-square distance in y, in the unit of the segments: `y_scale` is left to the caller.
    """

    rows: int
    vectors: Floats
    """(2, depth): the driver's distance to the partner of each rank."""
    m_terms: Floats
    """(2, m_depth): column k − 1 sums (R − Rc) / (R − Rs) for k1 = k."""
    m_rows: Ints
    """(2, m_depth): how many rows those sums hold; a row with R = Rs is left out."""

    def __add__(self, other: "RowSums") -> "RowSums":
        return RowSums(
            self.rows + other.rows,
            self.vectors + other.vectors,
            self.m_terms + other.m_terms,
            self.m_rows + other.m_rows,
        )


@dataclass(frozen=True, eq=False)
class LagBaseline:
    """What is usual for a distance between two segments that lie so many places apart in time."""

    places: Ints
    """Each segment's place in time: rising from 0, with holes where segments were dropped."""
    x: Floats
    """By lag, from 0 to the last place; in the unit of the segments."""
    y: Floats


class Engine(Protocol):
    """Works in blocks, and calls `progress.update` between them. Safe to call from any thread."""

    @property
    def name(self) -> str:
        """`cpu` or `jax`."""

    @property
    def device(self) -> str:
        """For people, such as "CPU, 8 threads"."""

    @property
    def notices(self) -> tuple[str, ...]:
        """What the user should know about the work so far, such as a GPU that failed."""

    def sum_rows(
        self,
        segments: Segments,
        rows: Ints,
        *,
        theiler: int,
        depth: int,
        m_depth: int,
        progress: Progress = SILENT,
    ) -> RowSums:
        """Sum the given rows over their `depth` nearest partners.

        A partner starts more than `theiler` samples from the row's segment. The caller sees to
        1 ≤ m_depth ≤ depth ≤ the fewest partners of any row.
        """

    def sum_shifted(
        self,
        segments: Segments,
        shifts: Ints,
        *,
        ring_window: int,
        depth: int,
        baseline: LagBaseline | None = None,
        progress: Progress = SILENT,
    ) -> Floats:
        """Vector sums over all rows, (2, shifts, depth), with the driver turned around the ring.

        Under shift s, x's segment i is paired with y's segment (i + s) mod n for y→x, and y's
        segment i with x's segment (i + s) mod n for x→y. Partners lie more than `ring_window`
        places apart on the ring, and are ranked once, in the driven series' own order. The
        caller sees to depth ≤ n − 1 − 2·ring_window.

        With a baseline, each of the driver's distances is summed less the baseline at the lag
        between its own two segments.
        """

    def sum_by_lag(self, series: Floats32, places: Ints, progress: Progress = SILENT) -> Floats:
        """Entry d sums the distances of all pairs of segments whose places differ by d."""

    def nearest_partners(self, series: Floats32, rows: Ints, progress: Progress = SILENT) -> Ints:
        """For each given row of one series' (n, L) segments, the first nearest other segment."""
