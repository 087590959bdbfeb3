"""Polar's .hrm files, when they hold the intervals between beats."""

import re
from contextlib import closing, suppress
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np

from cdvec.io.formats import beats
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import decoding
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording

_BEAT_BY_BEAT = "238"
"""The value of `Interval` in a file of beats. Others are the seconds between mean heart rates."""


def _recognises(path: Path, head: bytes) -> bool:
    text = (decoding.opening_text(head) or "").lower()
    is_named = path.suffix.lower() == ".hrm"
    return "[hrdata]" in text or (is_named and "[params]" in text)


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with closing(decoding.blocks(path, choices.encoding, progress)) as blocks:
        _, *parts = re.split(r"(?m)^\s*\[([\w -]+)\]\s*$", "".join(blocks).lower())
    sections = dict(zip(parts[::2], parts[1::2], strict=True))
    settings = dict(re.findall(r"(\w+) *= *(\S+)", sections.get("params", "")))
    if settings.get("interval", _BEAT_BY_BEAT) != _BEAT_BY_BEAT:
        raise CdvecError(
            "This Polar file holds mean heart rates, not the intervals between beats. "
            "Record with the watch set to R-R, or export the R-R data."
        )
    rows = [line.split()[0] for line in sections.get("hrdata", "").splitlines() if line.strip()]
    values = np.array([float(row) if row.isdecimal() else np.nan for row in rows])
    recording = beats.read_beats([beats.BeatColumn("RR", "ms", values)], None, None)
    if recording is None:
        raise CdvecError("This Polar file holds no intervals under [HRData]. Export it again.")
    with suppress(KeyError, ValueError):
        moment = f"{settings['date']} {settings['starttime']}" + ".0" * (
            "." not in settings["starttime"]
        )
        return replace(recording, start_time=datetime.strptime(moment, "%Y%m%d %H:%M:%S.%f"))
    return recording


FORMAT = Format("Polar HRM", (".hrm",), _recognises, _read, precedence=10)
