"""Making channels of columns whose rows are beats at known times."""

import re
from collections.abc import Sequence

import numpy as np

from cdvec.io.formats.beats import appearance
from cdvec.io.formats.beats.series import BeatColumn
from cdvec.io.formats.beats.timing import BeatTimes
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.recording import Channel, Recording, Role
from cdvec.model.roles import GUESSED_ROLES, is_nameless

_KEPT = re.compile(r"kept|used|valid", re.IGNORECASE)
"""The heading of a column that holds 0 for each interval to leave out."""
_NOUNS = {"pressure": "systolic pressure", "breathing": "breathing"}


def recording_of(
    columns: Sequence[BeatColumn],
    intervals: BeatColumn,
    intervals_s: Floats,
    beats: BeatTimes,
    notes: Sequence[str] = (),
) -> Recording:
    """`intervals` is one of `columns`, and `intervals_s` its values in seconds."""
    values_ms = 1000 * intervals_s
    flags = [c for c in columns if _KEPT.fullmatch(c.name) and np.isin(c.values, (0, 1)).all()]
    for flag in flags:
        values_ms[flag.values == 0] = np.nan
    columns = [column for column in columns if column not in flags]
    roles = _guessed_roles([c for c in columns if c is not intervals], intervals_s)
    channels = tuple(
        Channel.from_beats(c.name, beats.times_s, beats.spread(values_ms), "ms", "intervals")
        if c is intervals
        else Channel.from_beats(c.name, beats.times_s, beats.spread(c.values), c.unit, roles.get(c))
        for c in columns
    )
    warnings = list(notes)
    if roles:
        taken = (f"channel {columns.index(c) + 1} as {_NOUNS[role]}" for c, role in roles.items())
        warnings.append(
            f"{GUESSED_ROLES} {' and '.join(taken)}. If that is wrong, set "
            "their roles (--role on the command line)."
        )
    if beats.gap_count:
        gaps = wording.counted(beats.gap_count, "gap")
        warnings.append(f"The times show {gaps} in the list of beats. Gaps are left out.")
    return Recording(channels, warnings=tuple(warnings))


def _guessed_roles(columns: Sequence[BeatColumn], intervals_s: Floats) -> dict[BeatColumn, Role]:
    """Roles for nameless columns. Beside intervals, the usual ones are pressure and breathing."""
    if not all(is_nameless(column.name) for column in columns):
        return {}
    pressures = [c for c in columns if appearance.looks_like_systolic(c.values, intervals_s)]
    others = [column for column in columns if column not in pressures]
    roles: dict[BeatColumn, Role] = {}
    if pressures:
        roles[max(pressures, key=lambda column: np.nanmean(column.values))] = "pressure"
    if len(others) == 1 and appearance.looks_like_breathing(others[0].values, intervals_s):
        roles[others[0]] = "breathing"
    return roles
