"""The interface of an engine, which ranks the partners of segments and sums their distances."""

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
    """One segment in each row: (n, L), C-contiguous."""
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


class Engine(Protocol):
    """Compares segments, in blocks with a `progress.update` between. Any thread may call it."""

    @property
    def name(self) -> str:
        """`cpu` or `jax`."""

    @property
    def device(self) -> str:
        """A description for the user, such as "CPU, 8 threads"."""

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

        A partner starts more than `theiler` samples from the row's segment. The caller ensures
        1 ≤ m_depth ≤ depth ≤ the fewest partners of any row.
        """

    def list_partners(
        self,
        series: Floats32,
        rows: Ints,
        ranks: Ints,
        *,
        ring_window: int = 0,
        progress: Progress = SILENT,
    ) -> Ints:
        """List each row's partners at the given ranks of nearness, as (rows, ranks).

        `series` is one signal's (n, L) segments, and rank 0 is the nearest. The segments form a
        ring, on which a partner lies more than `ring_window` places from its row. Ties go in
        partner order.
        """
