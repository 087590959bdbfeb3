"""WAV files, in which some wearables and sound cards store their signals."""

from functools import partial
from pathlib import Path

import numpy as np

from cdvec.io.formats import limits
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.model.arrays import Floats
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording

_BLOCK_VALUES = 2**20
_COUNTS_AT_FULL_SCALE = {"PCM_U8": 2**7, "PCM_16": 2**15, "PCM_24": 2**23, "PCM_32": 2**31}


def _recognises(_path: Path, head: bytes) -> bool:
    return head[:4] in (b"RIFF", b"RIFX", b"RF64") and head[8:12] == b"WAVE"


def _read(path: Path, _choices: ImportChoices, _progress: Progress) -> Recording:
    import soundfile

    with path.open("rb") as file, soundfile.SoundFile(file) as sound:
        count, rate_hz, width = sound.frames, float(sound.samplerate), sound.channels
    limits.check_channels(width)
    channels = (Channel("", "", rate_hz, count, partial(_load, path, n)) for n in range(width))
    with path.open("rb") as file:
        head = file.read(8)
    stated_bytes = int.from_bytes(head[4:], "little")
    # A recorder that streams to the file leaves the largest possible size in the header.
    is_cut = head.startswith(b"RIFF") and path.stat().st_size < stated_bytes < 2**31 - 1
    warning = "The file is cut short. The samples up to the cut were read."
    return Recording(tuple(channels), warnings=(warning,) if is_cut else ())


def _load(path: Path, index: int, progress: Progress) -> Floats:
    """One channel, in converter counts unless the file holds floating-point values."""
    import soundfile

    with path.open("rb") as file, soundfile.SoundFile(file) as sound:
        values, step = np.empty(sound.frames), max(_BLOCK_VALUES // sound.channels, 1)
        for first in range(0, len(values), step):
            progress.update(first / len(values))
            values[first : first + step] = sound.read(step, always_2d=True)[:, index]
        values *= _COUNTS_AT_FULL_SCALE.get(sound.subtype, 1)
    return values


FORMAT = Format("WAV", (".wav",), _recognises, _read)
