"""The physiological logs of Siemens MRI scanners, which count time in ticks."""

import re
from collections import defaultdict
from contextlib import closing
from functools import partial
from pathlib import Path

import numpy as np

from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import decoding
from cdvec.io.formats.timeline import Timeline, gap_warnings
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, OwnClock, Recording

TICKS_PER_S = 400
_HEADINGS = re.compile(r"ACQ_TIME_TICS\W+CHANNEL\W+VALUE")
_ROW = re.compile(r"(?m)^[ \t]*(\d+)[ \t,;]+([A-Z]\w*)[ \t,;]+(-?\d+)[ \t,;]*(\w*)[ \t]*$")


def _recognises(_path: Path, head: bytes) -> bool:
    return _HEADINGS.search(decoding.opening_text(head) or "") is not None


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    values_at: dict[str, dict[int, float]] = defaultdict(dict)
    triggers: list[tuple[str, int, float]] = []
    with closing(decoding.blocks(path, choices.encoding, progress)) as blocks:
        for block in blocks:
            for tick, name, value, trigger in _ROW.findall(block):
                if trigger:
                    triggers.append((name, int(tick), float(value)))
                else:
                    values_at[name][int(tick)] = float(value)
    ticks_of = {name: sorted(values) for name, values in values_at.items() if len(values) > 1}
    if not ticks_of:
        raise CdvecError("This scanner log holds no samples. Open the ECG, PULS or RESP log.")
    steps = {name: int(np.median(np.diff(ticks))) for name, ticks in ticks_of.items()}
    # A trigger is noted either beside a sample or on an extra row, whose value is no sample.
    for name, tick, value in triggers:
        if name in steps and (tick - ticks_of[name][0]) % steps[name] == 0:
            values_at[name].setdefault(tick, value)

    origin = min(ticks[0] for ticks in ticks_of.values())
    channels, timelines = [], []
    for name, step in steps.items():
        ticks, values = np.array(sorted(values_at[name].items())).T
        firsts = np.r_[0, np.flatnonzero(np.diff(ticks) > 1.5 * step) + 1]
        starts_s = (ticks[firsts] - ticks[0]) / TICKS_PER_S
        timeline = Timeline.of(starts_s, np.diff(firsts, append=len(ticks)), TICKS_PER_S / step)
        loader, start_s = partial(_load, timeline, values), float(ticks[0] - origin) / TICKS_PER_S
        channels.append(Channel(name, "", timeline.rate_hz, timeline.sample_count, loader, start_s))
        timelines.append(timeline)
    clock = OwnClock("scanner ticks", origin / TICKS_PER_S)
    return Recording(tuple(channels), warnings=gap_warnings(timelines), own_clock=clock)


def _load(timeline: Timeline, values: Floats, _progress: Progress) -> Floats:
    return timeline.fill(values)


FORMAT = Format(
    "Siemens physio log", ("_ecg.log", "_puls.log", "_resp.log"), _recognises, _read, 10
)
