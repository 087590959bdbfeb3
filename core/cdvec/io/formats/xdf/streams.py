"""A stream's times on the recorder's clock, and its values."""

import logging
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from cdvec.io.formats import raw
from cdvec.io.formats.xdf.chunks import XdfStream, gather
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import Progress


def synchronised_stamps(stream: XdfStream) -> Floats:
    """One time for each sample, corrected for the sender's clock offset, drift and resets."""
    from pyxdf.pyxdf import _clock_sync

    logging.getLogger("pyxdf.pyxdf").disabled = True
    stamps = np.concatenate(stream.stamps)
    numbers = np.arange(len(stamps))
    is_given = ~np.isnan(stamps)
    # Samples before the first stamp count back from it.
    given = np.maximum.accumulate(np.where(is_given, numbers, np.argmax(is_given)))
    step_s = 1 / stream.nominal_hz if stream.nominal_hz else 0.0
    clock = SimpleNamespace(
        time_stamps=np.nan_to_num(stamps[given]) + (numbers - given) * step_s,
        clock_times=[time for time, _offset in stream.clock_offsets],
        clock_values=[offset for _time, offset in stream.clock_offsets],
        clock_segments=[],
    )
    _clock_sync({0: clock})
    return clock.time_stamps


def read_values(
    path: Path, positions: Ints, dtype: np.dtype[np.generic], progress: Progress
) -> Floats:
    """The numbers at these rising positions of the file."""
    values, done = np.empty(len(positions)), 0
    with path.open("rb") as file:
        while done < len(positions):
            progress.update(done / len(positions))
            stop = int(np.searchsorted(positions, positions[done] + raw.CHUNK_BYTES))
            wanted = positions[done:stop] - file.seek(int(positions[done]))
            data = np.frombuffer(raw.exactly(file, int(wanted[-1]) + dtype.itemsize), np.uint8)
            values[done:stop] = gather(data, wanted, dtype)
            done = stop
    return values
