"""Writing the corrected beats and intervals for other programs, such as Kubios HRV."""

from collections.abc import Iterable
from pathlib import Path

from cdvec.io.csv_files import write_csv
from cdvec.io.files import atomic_write, refuse_to_overwrite
from cdvec.model.errors import CdvecError
from cdvec.signals.rhythm import Rhythm

BEAT_FORMATS = {".csv": "Every beat, as a table", ".txt": "Kept intervals, for Kubios HRV"}
"""The title of each format by its extension."""


def write_beats(path: Path, rhythm: Rhythm, recordings: Iterable[Path] = ()) -> None:
    """Write the format that the extension names. None of `recordings` is ever overwritten."""
    check_beats_path(path, recordings)
    if path.suffix.lower() == ".csv":
        _write_table(path, rhythm)
    else:
        _write_kept_intervals(path, rhythm)


def check_beats_path(path: Path, recordings: Iterable[Path]) -> None:
    refuse_to_overwrite(path, recordings)
    if path.suffix.lower() not in BEAT_FORMATS:
        raise CdvecError(
            f"Beats cannot be written as “{path.name}”. End the name in .csv for a table of every "
            "beat, or in .txt for the kept intervals alone."
        )


def _write_table(path: Path, rhythm: Rhythm) -> None:
    """One row a beat. Across a mark or a gap the interval is unknown, and is left blank."""
    intervals_ms = [
        round(1000 * period, 3) if is_known else None
        for period, is_known in zip(rhythm.periods_s.tolist(), rhythm.unbroken, strict=True)
    ]
    times_s, kept = rhythm.beats_s.round(6).tolist(), rhythm.kept.astype(int).tolist()
    rows = zip(times_s, [None, *intervals_ms], kept, strict=False)
    write_csv(path, ("time_s", "rr_ms", "kept"), rows)


def _write_kept_intervals(path: Path, rhythm: Rhythm) -> None:
    """Two columns in seconds with no header. The times show where intervals were left out."""
    if not rhythm.plausible.any():
        raise CdvecError(
            "No interval was kept, so there is none to write. End the name in .csv for a table "
            "of every beat."
        )
    ends_s, periods_s = rhythm.beats_s[rhythm.kept], rhythm.periods_s[rhythm.plausible]
    lines = (f"{end:.5f}\t{period:.5f}\n" for end, period in zip(ends_s, periods_s, strict=True))
    with atomic_write(path) as partial:
        partial.write_text("".join(lines), encoding="ascii")
