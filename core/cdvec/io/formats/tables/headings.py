"""What the words above a table say: names, units, which column is time, a stated rate."""

import re
from collections.abc import Iterable

from cdvec.io.formats.tables import numbers

SECONDS_IN = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}

_SECOND = r"(?:s|se[ckg]s?|se[ck][ou]nd[a-z]{0,2}|segundos?)"
_TIME_UNITS = {
    "ns": rf"(?:n|nano){_SECOND}|nanos",
    "us": rf"(?:[uµμ]|mi[ck]ro){_SECOND}|micros",
    "ms": rf"(?:m|milli){_SECOND}|millis|мс",
    "s": rf"{_SECOND}|с|сек|秒",
    "min": r"mins?|minut[a-z]{1,2}",
    "h": r"h|(?-i:hr)|hrs|hours?|stunden",
    "d": r"d|days?",
}
_SIGNAL_UNIT = re.compile(
    r"[numµμk]?(v|volts?|a|s|ohms?|ω|pa|g|n|l|m|hz)|(milli|micro)volts?|a\.? ?u\.?|n\.?u\.?|%|bpm"
    r"|mm ?hg|cm ?h2o|cm|°[cf]|deg ?[cf]?|counts?|adu|adc|lsb|bits?|raw|units?|no_units"
    r"|arb\.?( units?)?|\w{1,5}/\w{1,4}|[hms]{1,2}(:[hms]{1,2})+([.,]\w+)?( .*)?",
    re.IGNORECASE,
)
_LONGEST_NAME = 500
_NARROW = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.*?)[\s_]*[(\[{]([^()\[\]{}]{1,24})[)\]}]")
_TIME = (
    r"time|times|timestamps?|datetime|zeit|zeitstempel|uhrzeit|temps|tiempo|tempo|tijd|tid|aika"
    r"|czas|[čc]as|idő|zaman|hora|heure|elapsed|clock|время|時間|时间|時刻|시간"
)
_ABOUT_TIME = r"date|stamp|unix|epoch|utc|local|in|rel|relative|abs|absolute|system|device|sample"
_COUNTER = re.compile(
    r"(sample|frame|row|packet|seq|sequence)?s? ?(#|n|no|nr|num|number|id|idx|index|count|counter)?"
    r"|i|nseq|unnamed 0|(time|t) (in )?(samples|frames|points)"
)
_EVENTS = re.compile(r"\b(event|mark|marker|comment|note|annotation|label|remark)s?\b")
_RATE = re.compile(
    r"(?:sampl(?:e|ing)[ _]?(?:rate|freq\w*)|\bfs|\bsrate|abtastrate)"
    r"\W{0,3}(?P<before>k?hz)?[^\w.-]{0,6}(?P<number>\d+(?:[.,]\d+)?)(?![.,]?\d)"
    r"[\s,;]*(?P<after>[^\W\d]*)",
    re.IGNORECASE,
)
_PERIOD = re.compile(
    r"\b(?P<number>\d{1,9}(?:[.,]\d{1,20})?) ?(?P<unit>[^\W\d]{1,12})/sample", re.IGNORECASE
)


def name_and_unit(heading: str) -> tuple[str, str]:
    """Split “ECG (mV)” into ECG and mV. Brackets without a unit, as in “ECG (left)”, stay."""
    heading = " ".join(heading[:_LONGEST_NAME].translate(_NARROW).split()).strip("'")
    match = _BRACKETED.fullmatch(heading) or re.fullmatch(r"(.+?)(?: / | in |, )(\S+)", heading)
    if match and match[1] and is_unit(match[2]):
        return match[1], bare_unit(match[2])
    return heading, ""


def bare_unit(cell: str) -> str:
    unit = numbers.tidy(cell).strip("()[]{} ")
    return "" if unit == "-" else unit


def is_unit(cell: str) -> bool:
    text = bare_unit(cell)
    return bool(not text or _SIGNAL_UNIT.fullmatch(text) or _time_unit(text))


def time_unit(name: str, unit: str) -> str | None:
    """The key in `SECONDS_IN` that a column's unit or name states."""
    words = [unit] if unit else _words(name)[::-1]
    return next(filter(None, map(_time_unit, words)), None)


def is_time(name: str) -> bool:
    """Whether the name can only mean time. A bare unit is not enough: “HR” is not hours."""
    words = [word for word in _words(name) if not re.fullmatch(rf"{_ABOUT_TIME}|\d", word)]
    others = [word for word in words if not re.fullmatch(_TIME, word)]
    return len(others) < len(words) and all(map(_time_unit, others))


def may_be_time(name: str, unit: str) -> bool:
    """Whether a column of this name is time if it rises: “T” can also be a temperature."""
    if time_unit(name, unit) and (unit or not {"hr", "h", "d"} & {*_words(name)}):
        return True
    if name.lower() == "x_value":  # LabVIEW's heading
        return True
    if unit or is_counter(name):
        return False
    return any(re.search(f"^(t|ts|epoch|unix|date|{_TIME})$|time|zeit", w) for w in _words(name))


def is_counter(name: str) -> bool:
    return _COUNTER.fullmatch(" ".join(_words(name))) is not None


def is_events(name: str) -> bool:
    return _EVENTS.search(" ".join(_words(name))) is not None


def stated_rate(titles: Iterable[str]) -> float | None:
    """The rate that lines such as “Sampling rate: 250 Hz” give, if they all agree."""
    rates: set[float | None] = set()
    for title in titles:
        for match in _RATE.finditer(title):
            unit = (match["after"] or match["before"] or "hz").lower()
            scale = {"hz": 1, "hertz": 1, "sps": 1, "samples": 1, "khz": 1000}.get(unit)
            number = _unmistakable(match["number"])
            rates.add(number * scale if number and scale else None)
        for match in _PERIOD.finditer(title):
            number, key = _unmistakable(match["number"]), _time_unit(match["unit"])
            rates.add(1 / (number * SECONDS_IN[key]) if number and key else None)
    return rates.pop() if len(rates) == 1 else None


def _unmistakable(text: str) -> float | None:
    number = numbers.spelling(text)
    # “1.000” may mean 1 or 1000, whereas “250.000” can only be 250 Hz.
    if number is None or (number.value(".") != number.value(",") and len(text) < 6):
        return None
    return float(text.replace(",", "."))


def _time_unit(word: str) -> str | None:
    return next((key for key, form in _TIME_UNITS.items() if re.fullmatch(form, word, re.I)), None)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())
