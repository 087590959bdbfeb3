"""The samples of an AcqKnowledge file: interleaved, or compressed channel by channel."""

import copy
import math
from pathlib import Path
from typing import Any

import numpy as np

from cdvec.io.formats import limits, raw
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

_MAX_PATTERN_SAMPLES = 2**22


def count_samples(path: Path, reader: Any) -> list[int]:
    """How many samples the file really holds of each channel."""
    channels, size = reader.datafile.channels, path.stat().st_size
    claimed = [channel.point_count for channel in channels]
    claimed_bytes = sum(channel.data_length for channel in channels)
    if reader.is_compressed:
        limits.check_unpacked(claimed_bytes, size)
        packed = reader.channel_compression_headers
        if not packed or packed[-1].compressed_data_offset + packed[-1].compressed_data_len > size:
            raise CdvecError("The compressed file is cut short or damaged. Copy it again.")
        return claimed
    # The order in which the channels take turns repeats after this many ticks.
    ticks = math.lcm(*(channel.frequency_divider for channel in channels))
    if ticks * len(channels) > _MAX_PATTERN_SAMPLES:
        raise ValueError("the channels' rates do not fit together")
    if reader.data_start_offset + claimed_bytes <= size:
        return claimed
    turns = [ticks // channel.frequency_divider for channel in channels]
    pattern_bytes = sum(n * channel.sample_size for n, channel in zip(turns, channels, strict=True))
    patterns = min(
        (size - reader.data_start_offset) // pattern_bytes,
        *(count // n for count, n in zip(claimed, turns, strict=True)),
    )
    return [patterns * n for n in turns]


def read_samples(
    path: Path, reader: Any, counts: list[int], index: int, progress: Progress
) -> Floats:
    read = _read_compressed if reader.is_compressed else _read_interleaved
    with path.open("rb") as file:
        values = read(file, reader, counts, index, progress)
    channel = reader.datafile.channels[index]
    values *= channel.raw_scale_factor
    values += channel.raw_offset
    return values


def _read_compressed(
    file: raw.Stream, reader: Any, counts: list[int], index: int, progress: Progress
) -> Floats:
    # bioread unpacks without a bound.
    packed, dtype = reader.channel_compression_headers[index], reader.datafile.channels[index].dtype
    content = raw.Inflated(
        file, packed.compressed_data_offset, packed.compressed_data_len, progress
    )
    data = raw.exactly(content, counts[index] * dtype.itemsize)
    content.verify()
    return np.frombuffer(data, dtype).astype(np.float64)


def _read_interleaved(
    file: raw.Stream, reader: Any, counts: list[int], index: int, progress: Progress
) -> Floats:
    from bioread.data_reader import make_chunk_reader

    channels = [copy.copy(channel) for channel in reader.datafile.channels]
    for channel, count in zip(channels, counts, strict=True):
        channel.point_count = count
    values = np.full(counts[index], np.nan)
    file.seek(reader.data_start_offset)
    for buffers in make_chunk_reader(file, channels, [index]):
        values[buffers[index].channel_slice] = buffers[index].buffer
        progress.update(buffers[index].channel_slice.stop / counts[index])
    return values
