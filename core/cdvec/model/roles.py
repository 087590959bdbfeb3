"""The roles that channels' names and units suggest."""

import re
import unicodedata
from collections.abc import Iterable

from cdvec.model.recording import Channel, Role

# Not "cardiac": in BIDS that is mostly a pulse wave.
_ECG = re.compile(
    r"\b(e[ck]g|[eé]l[ei][ckt]tro[ck]ardio|экг)|\w(ecg|ekg)\b|心電|心电"
    r"|^(heart|herz)( signal| raw| \d)?$|^lead [123]$"
)
_LEAD = re.compile(r"^(lead |ableitung )?(ml ?)?(i{1,3}|av[rlf]|v ?[1-9]?|mcl ?[1-6]?|cm ?5)( 2)?$")
_BREATHING = re.compile(
    r"\b(resp(?!ons)|rsp|breath|atem|atmung|adem|thor|chest|abdo|abd\b|air ?flow|flow|nasal|rip\b"
    r"|pzt|pneumo|spiro|belt|tidal|ribcage|cannula|tho\b|brustgurt|lung|andning|hengitys"
    r"|oddech|dihanje|дых)|呼吸"
)
# Sensors that usually measure breathing, but may serve for something else.
_BREATHING_SENSOR = re.compile(
    r"\b([ck]apno\w*|co 2|impedan\w+)\b"
    r"|^(signal |data set \d+ |run \d+ |latest )?(ip|imp|force)( \d)?$"
)
_PULSE = re.compile(r"\b(ppg|pleth|bvp|photopleth|puls(e|welle)?\b(?! pressure))")
_PRESSURE = re.compile(
    r"\b(abp|art|arterial|bp|sap|sbp|sys|re ?bap|fi ?ap|finapres|systolic"
    r"|(blood|finger) pressure|blutdruck)\b"
)
_INTERVALS = re.compile(
    r"^((rri?s?|r r|r to r|ibis?|nni?|n n|bbi|ppi?|hp|(heart|cardiac) period|herzperiode|tachogram"
    r"|inter ?beat|beat to beat)( ?(interval\w*|abstand|data|series|values?))?"
    r"|((beat|pulse|heart ?beat) )?intervals?)( in)?( ?(m?s|m?secs?|(milli)?seconds))?$"
)
_BEAT_TIMES = re.compile(
    r"^((time|t|times) (of )?)?((heart ?)?beats?|(r ?)?peaks?|qrs|r ?waves?|r(?= time))"
    r"( ?(times?|timestamps?|locs?|locations?|positions?|samples?|index|indices|idx))?"
    r"( in)?( (m?s|m?secs?|(milli)?seconds))?$"
)
# Sensor makers put the module's name first, as in Shimmer's "ECG_RESP".
_BREATHING_FROM_ECG = re.compile(r"\be[ck]g (derived )?resp(iration)?\b|\bresp\w* from e[ck]g")
_DERIVED = re.compile(r"\b(rate|freq\w*|hr|bpm|peaks?|quality|status|amplitude|mean|map|dia\w*)\b")
# Derived measures and other sensors that borrow those words, such as "Resp rate" or "Chest EMG".
_OTHER = re.compile(
    r"\b(rate|frequenz|freq|hr|rr|bpm|peaks?|interval|quality|phase|amplitude|events?|markers?"
    r"|trigger|status|eeg|emg|eog|eda|gsr|ppg|pleth|blood|temp|acc\w*|rri|ibi|hrv|doppler"
    r"|limitation|p?et|tc|end tidal|electrode|skin)\b|frequenz"
)
_NAMELESS = re.compile(r"^((channel|chan|ch|column|col|signal|input|analog|ai|a) ?)?\d*$")
_BREATHING_UNITS = ("l", "ml", "l/s", "l/min", "ml/s", "ohm", "ω")

ROLE_NOUNS: dict[Role, str] = {
    "ecg": "an ECG",
    "pulse": "a pulse wave",
    "pressure": "blood pressure",
    "intervals": "beat intervals",
    "breathing": "breathing",
    "other": "another signal",
}
GUESSED_ROLES = "Going by their values, cdvec took"
"""How a reader's warning on the roles that it guessed begins."""


def label_of(channel: Channel) -> str:
    """What to call a channel: the user's label, or its name without any description after it."""
    return channel.label or _short_name(channel)


def role_of(channel: Channel) -> Role:
    return named_role(channel) or "other"


def named_role(channel: Channel) -> Role | None:
    """The role that is settled or that the name and unit suggest; None if they say nothing."""
    return channel.role or role_of_heading(_short_name(channel), channel.unit)


def role_of_heading(name: str, unit: str) -> Role | None:
    name, unit = _words(re.sub(r" \(file \d\)$", "", name)), unit.strip().casefold()
    if unit in ("bpm", "1/min", "/min"):
        return "other"
    # Without a unit, "RR" may be the respiratory rate and "PP" the pulse pressure.
    is_certain = (
        unit in ("ms", "s", "msec")
        or name.endswith(" ms")
        or name.startswith(("ibi", "nn", "heart period", "rri"))
    )
    if _INTERVALS.match(name) and is_certain:
        return "intervals"
    if not (_DERIVED.search(name) or _ECG.search(name) or _BREATHING.search(name)):
        if _PRESSURE.search(name):
            return "pressure"
        if _PULSE.search(name):
            return "pulse"
    if _OTHER.search(name):
        return "other"
    if _ECG.search(name) and not _BREATHING_FROM_ECG.search(name):
        return "ecg"
    if _BREATHING.search(name) or _BREATHING_SENSOR.search(name):
        return "breathing"
    if _LEAD.match(name) and (unit.endswith("v") or unit in ("", "adu", "nu")):
        return "ecg"
    if not _NAMELESS.match(name):
        return None
    return "ecg" if unit == "mv" else "breathing" if unit in _BREATHING_UNITS else None


def first_with_role(channels: Iterable[Channel], role: Role) -> Channel | None:
    """The first channel settled or named as this, or else the only one whose unit suggests it."""
    matches = [channel for channel in channels if role_of(channel) == role]
    for channel in sorted(matches, key=_doubtfulness):
        if channel.role or not _NAMELESS.match(_words(channel.name)):
            return channel
    return matches[0] if len(matches) == 1 else None


def _doubtfulness(channel: Channel) -> tuple[bool, bool]:
    """A sort key: the user's choice comes first, and a name such as "CO2" after "Resp"."""
    name = _words(_short_name(channel))
    names_only_sensor = _BREATHING_SENSOR.search(name) and not _BREATHING.search(name)
    return not channel.is_role_chosen, bool(names_only_sensor)


def names_intervals(name: str) -> bool:
    """Whether a column of this name holds beat intervals, if its values fit."""
    words = _words(name)
    return bool(_INTERVALS.match(words) or re.search(r"\b(rri|ibi|rr (ms|intervals?))\b", words))


def names_beat_times(name: str) -> bool:
    return _BEAT_TIMES.match(_words(name)) is not None


def is_nameless(name: str) -> bool:
    """Whether the name is blank, or says no more than "Channel 2" or "data"."""
    return _NAMELESS.match(words := _words(name)) is not None or words in (
        "data",
        "value",
        "values",
    )


def _short_name(channel: Channel) -> str:
    return channel.name.split(",")[0] or channel.name


def _words(name: str) -> str:
    """Lower-case words, parted at punctuation, digits and camelCase humps."""
    name = unicodedata.normalize("NFKC", name)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d_])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))
