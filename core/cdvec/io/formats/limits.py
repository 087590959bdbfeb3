"""The largest recordings that we open. Readers check a claim here before they allocate it."""

import math

from cdvec.model import wording
from cdvec.model.errors import CdvecError

MAX_FILE_BYTES = 128 * 2**30
MAX_CHANNELS = 2048
MAX_SAMPLES = 1_000_000_000
"""In one channel: more than 11 days at 1 kHz."""
MIN_RATE_HZ = 1e-5
MAX_RATE_HZ = 1e7

MAX_UNPACKED_BYTES = 8 * 2**30
FREE_UNPACKED_BYTES = 256 * 2**20
MAX_PACKING_RATIO = 100
"""Measured signals shrink by 2 to 20 times. Only a small file may shrink by more than this."""

FREE_GAP_SAMPLES = 25_000_000
"""Gaps may fill this many samples of a channel, or as many as were recorded if that is more."""

_REMEDY = "If the file is not damaged, export a shorter part or fewer channels."


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise CdvecError(
            f"The file takes {_size(size)}, and the limit is {_size(MAX_FILE_BYTES)}. {_REMEDY}"
        )


def check_channels(count: int) -> None:
    if count > MAX_CHANNELS:
        raise CdvecError(
            f"The file describes {count} channels, and the limit is {MAX_CHANNELS}. {_REMEDY}"
        )


def check_samples(count: float) -> None:
    """Refuse a channel of `count` samples, gaps included, if it is too long."""
    if not count <= MAX_SAMPLES:
        raise CdvecError(
            f"The file describes {count:,.0f} samples in one channel, and the limit is "
            f"{MAX_SAMPLES:,}. {_REMEDY}"
        )


def check_rate(rate_hz: float) -> None:
    if not MIN_RATE_HZ <= rate_hz <= MAX_RATE_HZ:
        raise CdvecError(
            f"A sampling rate of {rate_hz:g} Hz is not possible. "
            "Check the rate, or export the recording again."
        )


def unpacked_limit(packed_size: int) -> int:
    """The most bytes that a compressed file of `packed_size` bytes may unpack to."""
    return min(MAX_UNPACKED_BYTES, max(FREE_UNPACKED_BYTES, MAX_PACKING_RATIO * packed_size))


def check_unpacked(size: int, packed_size: int) -> None:
    """Refuse a file that claims, or has so far unpacked to, too many bytes."""
    limit = unpacked_limit(packed_size)
    if size > limit:
        raise CdvecError(
            f"The file unpacks to more than {_size(limit)}, the limit for a compressed file of "
            f"{_size(packed_size)}. {_REMEDY}"
        )


def gap_fits(missing_s: float, recorded_s: float, rate_hz: float) -> bool:
    return missing_s <= max(FREE_GAP_SAMPLES / rate_hz, recorded_s)


def check_gap(missing_s: float, recorded_s: float, rate_hz: float) -> None:
    """Refuse a channel whose gaps, `missing_s` in all, are too long to fill."""
    if not gap_fits(missing_s, recorded_s, rate_hz):
        length = wording.duration(missing_s) if math.isfinite(missing_s) else "an endless time"
        raise CdvecError(
            f"The recording has gaps of {length} around {wording.duration(recorded_s)} of data, "
            "which is too much to fill with missing samples. Check the times in the file, or "
            "export each part as a file of its own."
        )


def _size(size: int) -> str:
    for unit, scale in (("GB", 2**30), ("MB", 2**20), ("kB", 2**10)):
        if size >= scale:
            return f"{size / scale:.3g} {unit}"
    return wording.counted(size, "byte")
