"""A stream's times on the recorder's clock, and its values."""

import io
import logging
import struct
from pathlib import Path

import numpy as np

from cdvec.io.formats import raw, stamps
from cdvec.io.formats.xdf.chunks import (
    CLOCK_OFFSET,
    MAGIC,
    SAMPLES,
    STREAM_HEADER,
    XdfStream,
    gather,
)
from cdvec.model.arrays import Floats, Ints
from cdvec.model.progress import Progress

_STAMPS_PER_PROBE = 50
_JUMP_S = 0.5
_HEADER = (
    b"<info><name>-</name><channel_count>1</channel_count><nominal_srate>0</nominal_srate>"
    b"<channel_format>int8</channel_format></info>"
)


def synchronised_stamps(stream: XdfStream) -> tuple[Floats, tuple[str, ...]]:
    """Each sample's time on the recorder's clock, and a warning if stamps had to be mended."""
    times = np.concatenate(stream.stamps)
    numbers, is_given = np.arange(len(times)), ~np.isnan(times)
    warnings: tuple[str, ...] = ()
    if stream.nominal_hz and stream.dtype is not None:
        times[is_given], warnings = stamps.mended(times[is_given])
    # Samples before the first stamp count back from it.
    given = np.maximum.accumulate(np.where(is_given, numbers, np.argmax(is_given)))
    step_s = 1 / stream.nominal_hz if stream.nominal_hz else 0.0
    times = np.nan_to_num(times[given]) + (numbers - given) * step_s
    return times + _corrections(times, stream.clock_offsets), warnings


def _corrections(times: Floats, clock_offsets: list[tuple[float, float]]) -> Floats:
    """What pyxdf adds to each time for the sender's clock offset, drift and resets.

    It changes slowly between jumps, so pyxdf gets a small file with only some of the stamps.
    """
    import pyxdf

    jumps = np.flatnonzero(np.abs(np.diff(times)) > _JUMP_S)
    probes = np.unique(np.r_[0 : len(times) : _STAMPS_PER_PROBE, jumps, jumps + 1, len(times) - 1])
    samples = b"".join(struct.pack("<Bdb", 8, time, 0) for time in times[probes])
    chunks = [
        (STREAM_HEADER, _HEADER),
        (SAMPLES, struct.pack("<BQ", 8, len(probes)) + samples),
        *((CLOCK_OFFSET, struct.pack("<dd", *measured)) for measured in clock_offsets),
    ]
    content = (struct.pack("<BQHI", 8, len(body) + 6, tag, 1) + body for tag, body in chunks)
    logging.getLogger("pyxdf").setLevel(logging.CRITICAL)
    (loaded,), _ = pyxdf.load_xdf(io.BytesIO(MAGIC + b"".join(content)), dejitter_timestamps=False)
    added = loaded["time_stamps"] - times[probes]
    return np.asarray(np.interp(np.arange(len(times)), probes, added))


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
