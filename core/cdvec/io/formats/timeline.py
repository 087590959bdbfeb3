"""Blocks of samples placed on one timeline, with missing samples in the gaps."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cdvec.io.formats import limits
from cdvec.model import wording
from cdvec.model.arrays import Floats, Ints
from cdvec.model.errors import CdvecError

SHORTENED_PAUSE_S = 60.0


@dataclass(frozen=True, eq=False)
class Timeline:
    """Where one channel's blocks lie. Making one allocates nothing for the samples."""

    rate_hz: float
    firsts: Ints
    counts: Ints
    sample_count: int

    @classmethod
    def of(
        cls,
        starts_s: ArrayLike,
        counts: ArrayLike,
        rate_hz: float,
        end_s: float = 0.0,
        recorded_s: float = 0.0,
    ) -> "Timeline":
        """Blocks of `counts` samples, in order, on a clock from 0 to at least `end_s`.

        `recorded_s` is how long any channel was recorded: one sensor may be off for most of it.
        """
        limits.check_rate(rate_hz)
        starts, sizes = np.asarray(starts_s, dtype=np.float64), np.asarray(counts, dtype=np.int64)
        starts, sizes = starts[sizes > 0], sizes[sizes > 0]
        recorded_s = max(recorded_s, float(sizes.sum()) / rate_hz)
        last_s = float(np.max(starts + sizes / rate_hz, initial=end_s))
        limits.check_gap(last_s - recorded_s, recorded_s, rate_hz)
        limits.check_samples(last_s * rate_hz)

        before = np.cumsum(sizes) - sizes
        wanted = starts * rate_hz - before
        missing = np.maximum.accumulate(np.maximum(np.rint(wanted), 0))
        # Rounded start times can make neighbours overlap by a sample.
        overlaps = np.flatnonzero(missing - wanted > 2)
        if len(overlaps):
            raise CdvecError(
                "Time runs backwards in the recording: the part that starts at "
                f"{wording.clock(starts[overlaps[0]], 3)} overlaps the one before. "
                "Export each part as a file of its own."
            )
        firsts = before + missing.astype(np.int64)
        count = int(np.max(firsts + sizes, initial=round(end_s * rate_hz)))
        return cls(rate_hz, firsts, sizes, count)

    def fill(self, samples: Floats) -> Floats:
        """The whole channel, given its blocks' samples end to end."""
        if len(samples) == self.sample_count:
            return samples
        placed = np.full(self.sample_count, np.nan)
        taken = 0
        for first, count in zip(self.firsts.tolist(), self.counts.tolist(), strict=True):
            placed[first : first + count] = samples[taken : taken + count]
            taken += count
        return placed

    @property
    def warnings(self) -> tuple[str, ...]:
        """One sentence about the gaps, or none."""
        gaps = np.r_[self.firsts, self.sample_count] - np.r_[0, self.firsts + self.counts]
        if not gaps.any():
            return ()
        return (
            f"The recording has {wording.counted(int(np.count_nonzero(gaps)), 'gap')}, with "
            f"{wording.duration(gaps.sum() / self.rate_hz)} missing in all. "
            "Gaps are treated as missing samples.",
        )


def gap_warnings(timelines: Iterable[Timeline]) -> tuple[str, ...]:
    """One warning for all channels, on the gaps of the most complete (then the fastest)."""
    fullest = max(
        timelines, key=lambda t: (round(t.counts.sum() / t.rate_hz), t.rate_hz), default=None
    )
    return fullest.warnings if fullest else ()


def shorten_pauses(
    starts_s: ArrayLike, lengths_s: ArrayLike, rate_hz: float
) -> tuple[Floats, tuple[str, ...]]:
    """Block starts that fit on a timeline, and a warning if any had to move.

    For software that keeps sittings from different days in one file. `rate_hz` is the highest.
    """
    starts, lengths = np.asarray(starts_s, np.float64), np.asarray(lengths_s, np.float64)
    pauses = starts[1:] - (starts + lengths)[:-1]
    if not np.isfinite(pauses).all() or limits.gap_fits(pauses.sum(), lengths.sum(), rate_hz):
        return starts, ()
    removed = np.maximum(pauses - SHORTENED_PAUSE_S, 0)
    warning = (
        f"The pauses between blocks last {wording.duration(pauses.sum())} in all, which is too "
        f"long to show. Each was cut to at most {wording.duration(SHORTENED_PAUSE_S)}, so times "
        "after the first pause are not the true times."
    )
    return starts - np.r_[0, np.cumsum(removed)], (warning,)
