"""Telling an ECG and a breathing trace by their names and units."""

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
# Derived measures and other sensors that borrow those words, such as "Resp rate" or "Chest EMG".
_OTHER = re.compile(
    r"\b(rate|frequenz|freq|hr|rr|bpm|peaks?|interval|quality|phase|amplitude|events?|markers?"
    r"|trigger|status|eeg|emg|eog|eda|gsr|ppg|pleth|blood|temp|acc\w*|rri|ibi|hrv|doppler"
    r"|limitation)\b|frequenz"
)
_NAMELESS = re.compile(r"^((channel|chan|ch|column|col|signal|input|analog|ai|a) ?)?\d*$")
_BREATHING_UNITS = ("l", "ml", "l/s", "l/min", "ml/s", "ohm", "ω")


def label_of(channel: Channel) -> str:
    """The name without a description after it, as in "ECG, recorded with a bedside monitor"."""
    return channel.name.split(",")[0] or channel.name


def role_of(channel: Channel) -> Role:
    if channel.kind is not None:
        return channel.kind
    label = _words(re.sub(r" \(file \d\)$", "", label_of(channel)))
    unit = channel.unit.strip().casefold()
    if _OTHER.search(label) or unit in ("bpm", "1/min", "/min"):
        return "other"
    if _ECG.search(label):
        return "ecg"
    if _BREATHING.search(label):
        return "respiration"
    if _LEAD.match(label) and (unit.endswith("v") or unit in ("", "adu", "nu")):
        return "ecg"
    if not _NAMELESS.match(label):
        return "other"
    return "ecg" if unit == "mv" else "respiration" if unit in _BREATHING_UNITS else "other"


def first_with_role(channels: Iterable[Channel], kind: Role) -> Channel | None:
    """The first channel that is named as this kind, or else the only one whose unit suggests it."""
    matches = [channel for channel in channels if role_of(channel) == kind]
    for channel in matches:
        if channel.kind or not _NAMELESS.match(_words(channel.name)):
            return channel
    return matches[0] if len(matches) == 1 else None


def _words(name: str) -> str:
    """Lower-case words, parted at punctuation, digits and camelCase humps."""
    name = unicodedata.normalize("NFKC", name)
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[^\W\d_])(?=\d)", " ", name)
    return " ".join(re.findall(r"[^\W_]+", name.casefold()))
