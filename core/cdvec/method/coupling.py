"""Cross-distance vectors and indices (Brešar and Boškoski, arXiv 2210.09000).

The Theiler window and the rule for ties are our additions to the paper.
"""

import logging
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from cdvec.method.cost import long_run_notice, long_run_seconds
from cdvec.method.engines import choose_engine
from cdvec.method.engines.base import Engine, RowSums, Segments
from cdvec.method.indices import c_index
from cdvec.method.outliers import wild_warning, wildest
from cdvec.method.sampling import spread_rows
from cdvec.method.segments import cut_segments, fewest_partners, segment_starts
from cdvec.model import checks, spans
from cdvec.model.arrays import Ints
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.result import Caution, Coupling, Direction

# Up to this many pairs of segments, the exact answer comes about as soon as an estimate would.
PAIRS_AT_ONCE = 150_000_000
PAIRS_IN_FIRST_ESTIMATE = 8_000_000
PAIRS_BETWEEN_ESTIMATES = 1_000_000_000
# A row's c has a standard deviation of about 0.23, so this many give c within about 0.003.
QUICK_ROWS = 6000
# Ordering all partners would be most of a quick run's work, so its vectors end at this times k2.
QUICK_REACH = 4


def cross_distance(
    x: ArrayLike,
    y: ArrayLike,
    segment_length: int = 20,
    decimation: int = 1,
    k1: int = 10,
    k2: int = 100,
    theiler: int = 0,
    exclude: ArrayLike | None = None,
    engine: str = "auto",
) -> Coupling:
    """Compute the paper's whole vectors, c and M in both directions, with no preparation or test.

    Args:
        x: One series. A sample that is NaN in either series is left out.
        y: The other, of the same length and on the same clock.
        segment_length: The paper's L, in samples.
        decimation: The samples from one segment's start to the next; the paper's M.
        k1: How many ranks count as the dip.
        k2: How many ranks c looks at in all.
        theiler: Partners that start within this many samples are left out.
        exclude: True for each sample to leave out.
        engine: "auto" (JAX if it sees a GPU, and otherwise the CPU engine), "cpu" or "jax".

    Returns:
        A `Coupling`, whose `y_to_x` and `x_to_y` each have `c`, `m` and `vector`.

    Example:
        >>> import cdvec
        >>> x, y = (each.samples for each in cdvec.simulate("henon", samples=2000).channels)
        >>> coupling = cdvec.cross_distance(x, y, segment_length=10)
        >>> coupling.y_to_x.c > 0.2 > coupling.x_to_y.c
        True
    """
    checks.whole_number("The segment length L", segment_length, 1)
    checks.whole_number("The decimation", decimation, 1)
    checks.whole_number("k1", k1, 1)
    checks.whole_number("k2", k2, 1)
    checks.whole_number("The Theiler window", theiler, 0)
    checks.rank_order(k1, k2)
    series_x, series_y = checks.series("x", x), checks.series("y", y)
    if len(series_x) != len(series_y):
        raise CdvecError(
            f"x has {len(series_x)} samples and y has {len(series_y)}. "
            "Give two series on one clock, of equal length."
        )
    clean = np.isfinite(series_x) & np.isfinite(series_y)
    if exclude is not None:
        flags = np.asarray(exclude)
        if flags.shape != clean.shape or not np.isin(flags, (0, 1)).all():
            raise CdvecError(
                f"exclude has the shape {flags.shape} and the type {flags.dtype}. "
                f"Give True or False for each of the {len(clean)} samples."
            )
        clean &= flags == 0
    starts = segment_starts(spans.runs(clean), segment_length, decimation)
    require_partners(len(starts), fewest_partners(starts, theiler), k2)
    segments = cut_segments(series_x, series_y, starts, segment_length)
    if seconds := long_run_seconds(whole=[(len(starts), segment_length)]):
        logging.getLogger("cdvec").warning(long_run_notice(seconds))
    coupling = cross_vectors(segments, choose_engine(engine), k1=k1, k2=k2, theiler=theiler)
    wild = (
        Caution("wild_values", wild_warning(name, series[place], f"sample {place}"), "headline")
        for name, series in (("x", series_x), ("y", series_y))
        if (place := wildest(np.where(clean, series, np.nan))) is not None
    )
    return replace(coupling, cautions=(*coupling.cautions, *wild))


def require_partners(segments: int, partners: int, k2: int) -> None:
    if partners < k2:
        raise CdvecError(
            f"Too few segments: there are {segments}, each with as few as {partners} partners, "
            f"and k2 needs {k2}. Use more data or fewer marks, or lower k2, the decimation or "
            "the Theiler window."
        )


def cross_vectors(
    segments: Segments,
    engine: Engine,
    *,
    k1: int,
    k2: int,
    theiler: int,
    whole: bool = True,
    sampled_rows: int | None = None,
    progress: Progress = SILENT,
    on_early: Callable[[Coupling], None] | None = None,
) -> Coupling:
    """Both directions. `whole=False` stops the vectors at k2, which is much quicker.

    On a long run, `on_early` gets ever better estimates from a growing sample of rows.
    `sampled_rows` takes only so many rows, against all partners.
    """
    count = len(segments)
    depth = fewest_partners(segments.starts, theiler) if whole else k2
    if sampled_rows:
        depth, rounds = min(depth, QUICK_REACH * k2), [spread_rows(count, sampled_rows)]
    else:
        rounds = list(_rounds(count))
    wanted = sum(map(len, rounds))
    total: RowSums | None = None
    for rows in rounds:
        done = total.rows if total else 0
        if total and on_early:
            on_early(_estimate(total, segments, engine, k1, k2))
        part = progress.part(done / wanted, (done + len(rows)) / wanted)
        sums = engine.sum_rows(
            segments, rows, theiler=theiler, depth=depth, m_depth=k1, progress=part
        )
        total = total + sums if total else sums
    assert total is not None
    coupling = coupling_from(total, segments, engine, k1, k2)
    if wanted == count:
        return coupling
    note = (
        f"Quick analysis: c, M and the vectors come from a sample of {wanted} rows (segments, each "
        "compared with all others), so they may differ from the exact values by about 0.01."
    )
    return replace(coupling, cautions=(*coupling.cautions, Caution("sampled", note)))


def coupling_from(sums: RowSums, segments: Segments, engine: Engine, k1: int, k2: int) -> Coupling:
    """Read the vectors and indices from an engine's sums, which must reach k1 and k2."""
    coupling = _estimate(sums, segments, engine, k1, k2)
    if np.isnan([coupling.y_to_x.c, coupling.x_to_y.c]).any():
        raise CdvecError(
            f"The signals repeat so exactly that each segment's {k2} nearest partners are at no "
            "distance, which leaves c undefined. Mark any flat stretches, or raise k2."
        )
    return coupling


def _rounds(count: int) -> Iterator[Ints]:
    """All rows, once each, in rounds that are each a fair sample of the recording."""
    if count**2 <= PAIRS_AT_ONCE:
        yield np.arange(count)
        return
    order = np.random.default_rng(0).permutation(count)
    done, size = 0, max(PAIRS_IN_FIRST_ESTIMATE // count, 16)
    while done < count:
        yield np.sort(order[done : done + size])
        done += size
        size = max(min(4 * size, PAIRS_BETWEEN_ESTIMATES // count), 256)


def _estimate(sums: RowSums, segments: Segments, engine: Engine, k1: int, k2: int) -> Coupling:
    def direction(index: int, driver_scale: float) -> Direction:
        vector = sums.vectors[index] * (driver_scale / sums.rows)
        rows = sums.m_rows[index, k1 - 1]
        m = sums.m_terms[index, k1 - 1] / rows if rows else np.nan
        return Direction(c_index(vector, k1, k2), float(m), vector)

    return Coupling(
        y_to_x=direction(0, segments.y_scale),
        x_to_y=direction(1, segments.x_scale),
        segments=len(segments),
        engine=engine.name,
        device=engine.device,
        cautions=tuple(Caution("engine", notice) for notice in engine.notices),
        share_of_rows=sums.rows / len(segments),
    )
