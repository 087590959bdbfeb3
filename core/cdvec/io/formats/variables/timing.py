"""A signal's rate and gaps, from a rate, a sample interval or a time vector beside it."""

import math
import re
from dataclasses import dataclass

import numpy as np

from cdvec.io.formats import stamps
from cdvec.io.formats.tables import sampling
from cdvec.io.formats.variables.lookup import (
    INTERVAL,
    INTERVAL_UNIT,
    RATE,
    Lookup,
    Name,
    simplified,
)
from cdvec.io.formats.variables.values import Array, Texts
from cdvec.model import wording
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT

_SECONDS = {"us": 1e-6, "µs": 1e-6, "ms": 1e-3, "msec": 1e-3, "milliseconds": 1e-3}
_SECONDS |= {"s": 1.0, "sec": 1.0, "seconds": 1.0, "min": 60.0, "minutes": 60.0}
_DAY_S = 86400.0
_DATE_NUMBERS = (7e5, 8e5)
"""MATLAB counts days from the year 0."""
_LONGEST_BARE_STEP = 0.2
"""A longer step without a unit may be in milliseconds or in samples, so it gives no rate."""
_RATE_TOLERANCE = 0.01


@dataclass(frozen=True)
class TimeAxis:
    array: Array
    index: int
    label: str

    @property
    def unit_s(self) -> float | None:
        unit = re.search(r"(?:time|stamps?|zeit|^t)(us|ms|min|s|sec)$", simplified(self.label))
        is_plural = simplified(self.label) in ("times", "timestamps", "ts")
        return _SECONDS[unit[1]] if unit and not is_plural else None


def rises(array: Array, index: int, *, strictly: bool) -> bool:
    """Whether a line climbs as time does. `strictly` tells it from a slow signal on its way up."""
    steps = np.diff(array.line(index, SILENT, count=1024))
    if not (np.mean(steps >= 0) > 0.95 and np.nansum(steps) > 0):
        return False
    if not strictly:
        return True
    steps = np.diff(array.line(index, SILENT))
    return bool(np.mean(steps >= 0) > 0.999 and np.mean(steps > 0) > 0.9)


def stated_rate(lookup: Lookup, signal: str, position: int, count: int) -> float | None:
    """The rate of signal number `position` of `count`, from the variables that give one."""
    for rates, intervals in zip(
        lookup.find(signal, RATE), lookup.find(signal, INTERVAL), strict=True
    ):
        found = {name: _pick(value, position, count) for name, value in rates}
        found = found or {
            name: _rate_of_interval(lookup, name, _pick(value, position, count))
            for name, value in intervals
        }
        usable = {name: rate for name, rate in found.items() if 0 < rate < math.inf}
        if usable and not math.isclose(min(usable.values()), max(usable.values()), rel_tol=1e-6):
            raise CdvecError(
                f"The variables {wording.quoted_list(usable)} give different sampling rates. "
                "Save the file again with one, or name each after its signal, as in fs_ecg."
            )
        if usable:
            return next(iter(usable.values()))
    return None


def _pick(value: Array | Texts, position: int, count: int) -> float:
    if isinstance(value, tuple):
        number = re.fullmatch(r"(\d+(?:\.\d+)?) ?(?:Hz)?", value[0]) if len(value) == 1 else None
        return float(number[1]) if number else math.nan
    if value.size not in (1, count):
        return math.nan
    return float(value.whole().ravel()[position if value.size > 1 else 0])


def _rate_of_interval(lookup: Lookup, name: str, interval: float) -> float:
    units = (v for group in lookup.find(name, INTERVAL_UNIT) for _, v in group)
    unit = next((value[0] for value in units if isinstance(value, tuple) and value), None)
    if unit is not None:
        interval *= _SECONDS.get(unit.lower(), math.nan)
    elif interval > _LONGEST_BARE_STEP or Name.of(name).leaf == "isi":
        return math.nan
    return 1 / interval if interval > 0 else math.nan


def fit_axis(axis: TimeAxis, times: Floats, rate_hz: float | None) -> stamps.ClockFit | None:
    """The timeline that a time axis gives, or None if its unit is open and there is no rate."""
    step = sampling.typical_step(times)
    unit_s = axis.unit_s
    if unit_s is None and rate_hz is not None:
        for known in (1.0, 1e-3, 1e-6, 1e-9, 60.0, _DAY_S, 1 / rate_hz):
            if math.isclose(step * known * rate_hz, 1, rel_tol=_RATE_TOLERANCE):
                return stamps.fit(times * known)
    if unit_s is None and _DATE_NUMBERS[0] < times[0] < _DATE_NUMBERS[1] and step < 1e-5:
        unit_s = _DAY_S
    if unit_s is None and step > _LONGEST_BARE_STEP:
        return None
    return stamps.fit(times * (unit_s or 1.0))
