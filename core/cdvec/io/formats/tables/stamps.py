"""Dates and clock readings, in the many ways that they are written."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import lru_cache

import numpy as np

from cdvec.io.formats.tables import numbers
from cdvec.io.formats.tables.sampling import UnevenTimeError
from cdvec.model.arrays import Floats
from cdvec.model.errors import UnclearTableError

DAY_S = 86400.0
DATE, SECONDS, ZONE = range(3)
"""The parts of a stamp. A date is yyyymmdd, or −yyyyaabb if day and month may be swapped."""

_TWO_FIELDS = np.inf
"""In place of a date: the reading is one such as 10:41."""
_MONTH_NAMES = (
    "jan|ene|gen", "f[eé][bv]", "m[aä]r|mrz|mrt", "a[pbv]r", "ma[yig]|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|ago|ao[uû]", "se[pt]", "o[ckut]t", "nov", "de[cz]|d[éi]c",
)  # fmt: skip
_MONTH = rf"(?P<name>(?:{'|'.join(_MONTH_NAMES)})[^\W\d]{{0,7}})\.?"
_DATES = (
    r"(?P<year>0000)(?P<by>[-/.])(?P<month>00?)(?P=by)(?P<day>00?)",
    r"(?P<day>00?)\.(?P<month>00?)\.(?P<year>0000|00)",
    r"(?P<first>00?)(?P<by>[-/])(?P<second>00?)(?P=by)(?P<year>0000|00)",
    rf"(?:\w{{3}},? )?(?P<day>00?)\.?[- /]{_MONTH}[- /](?P<year>0000|00)",
    rf"(?:\w{{3}},? )?{_MONTH} (?P<day>00?),? (?P<year>0000)",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?=[t _])",
)
_FRACTION = r"(?:[.,:](?P<fraction>0{1,12}))?"
_ZONE = r"(?: ?(?:z|utc|gmt|[a-z]{1,3}t))?(?: ?(?P<sign>[-+])(?P<zone_h>00?):?(?P<zone_m>00)?)?"
_CLOCK = (
    rf"(?P<h>0{{1,3}}):(?P<m>00?)(?::(?P<s>00?){_FRACTION})?(?: ?(?P<half>[ap])\.? ?m\.?)?{_ZONE}"
)
_DOTTED_CLOCK = rf"(?P<h>00?)(?P<dot>[.-]?)(?P<m>00)(?P=dot)(?P<s>00){_FRACTION}{_ZONE}"
_FORMS = (
    r"(?P<m>0{1,4}):(?P<s>00?)(?:[.,](?P<fraction>0{1,12}))?",
    rf"(?:(?P<days>0{{1,3}}) days?,? )?{_CLOCK}",
    r"(?P<h>00?)\.(?P<m>00)\.(?P<s>00)[.,](?P<fraction>0{1,12})",
    *_DATES,
    *(rf"{day}(?:t|_|,? +){clock}" for day in _DATES for clock in (_CLOCK, _DOTTED_CLOCK)),
    *(rf"{_CLOCK},? +{day}" for day in _DATES),
)
_PATTERN = r"[\s'\[]*(?P<minus>-)?{}[\s'\]]*"
_HINT = re.compile(r"0:0|0([-/.])00?\1[0]|[a-z]{3}\S* ?0.*00|0\W+[^\W\d]{3}.*00|0{8}[t _]0", re.I)
"""Spares compiling all the forms for a table without stamps."""
_ZEROED = str.maketrans("123456789\u00a0\u202f", "000000000  ")


@dataclass(frozen=True, eq=False)
class Clock:
    """A column of stamps as seconds on one scale."""

    seconds: Floats
    start: datetime | None
    """The first stamp, as it is written, when it has a date that is clear."""
    warnings: tuple[str, ...] = ()


def is_stamp(cell: str) -> bool:
    return _match(cell.translate(_ZEROED)) is not None


def read(cells: Sequence[str]) -> tuple[Floats, list[int]]:
    """An (n, 3) array of each cell's parts, and the positions of cells that hold other text."""
    parts = np.full((len(cells), 3), np.nan)
    texts: list[int] = []
    # Cells that differ only in their digits are read together.
    shapes = "\n".join(cells).translate(_ZEROED).split("\n")
    if shapes.count(shapes[0]) == len(shapes) and (match := _match(shapes[0])):
        return _parts(match, "".join(cells)), []
    rows_by_shape = defaultdict(list)
    for row, shape in enumerate(shapes):
        rows_by_shape[shape].append(row)
    for shape, rows in rows_by_shape.items():
        if match := _match(shape):
            parts[rows] = _parts(match, "".join([cells[row] for row in rows]))
        elif shape.strip() and not numbers.is_missing(shape):
            texts += rows
    return parts, sorted(texts)


def clock(parts: Floats, day_first: bool | None) -> Clock:
    """Elapsed time from stamps that each have a clock reading, and perhaps a date."""
    if (parts[:, DATE] == _TWO_FIELDS).sum() > 0.99 * np.isfinite(parts[:, SECONDS]).sum():
        raise UnevenTimeError(
            "Times such as 10:41 can be hours and minutes, or minutes and seconds. "
            "Enter the rate (--rate HZ on the command line)."
        )
    dated = np.isfinite(parts[:, DATE] + parts[:, SECONDS])
    if 2 * dated.sum() <= np.isfinite(parts[:, SECONDS]).sum():
        return Clock(_unwrapped(parts[:, SECONDS] - parts[:, ZONE]), None)
    days, is_clear = _days(parts[dated, DATE], day_first)
    seconds = np.full(len(parts), np.nan)
    seconds[dated] = (days - days[0]) * DAY_S + parts[dated, SECONDS] - parts[dated, ZONE]
    if not is_clear:
        warning = (
            "The dates can be read with the day or the month first, so the recording has no "
            "start time. The rate and the samples are not affected."
        )
        return Clock(seconds, None, (warning,))
    first = timedelta(seconds=parts[dated.argmax(), SECONDS])
    return Clock(seconds, datetime.fromordinal(int(days[0])) + first)


@lru_cache(maxsize=1024)
def _match(shape: str) -> re.Match[str] | None:
    if len(shape) > 60 or not _HINT.search(shape):
        return None
    matches = (re.fullmatch(_PATTERN.format(form), shape, re.IGNORECASE) for form in _FORMS)
    return next(filter(None, matches), None)


def _parts(match: re.Match[str], joined: str) -> Floats:
    letters = np.frombuffer(joined.encode("utf-32-le"), "<u4").reshape(-1, len(match.string))
    found = {name: text for name, text in match.groupdict().items() if text}

    def field(name: str) -> Floats:
        value = np.zeros(len(letters))
        for place in range(*match.span(name)) if name in found else ():
            value = 10 * value + (letters[:, place] - ord("0"))
        return value

    parts = np.full((len(letters), 3), np.nan)
    if "m" in found:
        hours = field("h")
        if "half" in found:
            hours = hours % 12 + 12 * (found["half"].lower() == "p")
        seconds = (field("days") * 24 + hours) * 3600 + field("m") * 60 + field("s")
        seconds += field("fraction") / 10 ** len(found.get("fraction", ""))
        parts[:, SECONDS] = -seconds if "minus" in found else seconds
        zone = field("zone_h") * 3600 + field("zone_m") * 60
        parts[:, ZONE] = -zone if found.get("sign") == "-" else zone
        if "h" not in found and "fraction" not in found:
            parts[:, DATE] = _TWO_FIELDS
    if "year" in found:
        year = field("year")
        if len(found["year"]) == 2:
            year += np.where(year < 70, 2000, 1900)
        if "first" in found:
            parts[:, DATE] = -(year * 10000 + field("first") * 100 + field("second"))
        else:
            month = _month(found["name"]) if "name" in found else field("month")
            parts[:, DATE] = year * 10000 + month * 100 + field("day")
    return parts


def _month(name: str) -> int:
    return next(n for n, start in enumerate(_MONTH_NAMES, 1) if re.match(start, name, re.I))


def _days(codes: Floats, day_first: bool | None) -> tuple[Floats, bool]:
    """Each row's day number, and whether day and month could be told apart."""
    distinct, which = np.unique(codes.astype(np.int64), return_inverse=True)
    orders = (True, False) if day_first is None else (day_first,)
    readings = [days for order in orders if (days := _ordinals(distinct.tolist(), order))]
    if not readings:
        raise UnclearTableError(
            "The time column holds a date that does not exist. Check the order of day and "
            "month, or correct the date in the file."
        )
    # A recording that passes midnight moves on by a day, not by a month.
    readings.sort(key=np.ptp)
    best, other = readings[0], readings[-1]
    return np.array(best, np.float64)[which], best == other or np.ptp(best) < np.ptp(other)


def _ordinals(codes: list[int], day_first: bool) -> list[int]:
    days = []
    for code in codes:
        year, month, day = abs(code) // 10000, abs(code) // 100 % 100, abs(code) % 100
        if code < 0 and day_first:
            month, day = day, month
        try:
            days.append(date(year, month, day).toordinal())
        except ValueError:
            return []
    return days


def _unwrapped(seconds: Floats) -> Floats:
    """Carry on past midnight, past 12:59 without AM or PM, and past 59:59 without hours."""
    known = np.isfinite(seconds)
    steps = np.diff(seconds[known], prepend=np.nan)
    turns = np.zeros(len(steps))
    for period, longest_pause in ((DAY_S, DAY_S / 4), (DAY_S / 2, 60), (3600, 10)):
        turns[(steps + period > 0) & (steps + period < longest_pause)] = period
    unwrapped = seconds.copy()
    unwrapped[known] += np.cumsum(turns)
    return unwrapped
