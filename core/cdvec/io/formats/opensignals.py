"""OpenSignals text, from BITalino and PLUX devices: a JSON header, then converter counts."""

import json
import re
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import chain
from pathlib import Path
from typing import Any

from cdvec.io.formats import limits
from cdvec.io.formats.base import Format
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.formats.tables import body, channels, counters, decoding, dialect
from cdvec.io.formats.tables.layout import TableLayout
from cdvec.io.formats.tables.sampling import Sampling
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording, Role

_OPENING = re.compile(r"[#\s]*OpenSignals Text File", re.IGNORECASE)
_HEADER = re.compile(r"(?:.*\n){0,20}?[# \t]*OpenSignals Text File.*\n(?:\s*#.*\n)*", re.IGNORECASE)
_PORT = re.compile(r"A\d|(PORT\d+_)?CHN?\d+", re.IGNORECASE)
_ROLES: dict[str, Role | None] = {
    "ECG": "ecg",
    "RESP|PZT|RIP": "breathing",
    "RAW|CUSTOM|UNKNOWN|$": None,
    "": "other",
}

Device = dict[str, Any]


@dataclass(frozen=True)
class _Sensor:
    name: str
    unit: str
    role: Role | None


def _recognises(_path: Path, head: bytes) -> bool:
    lines = (decoding.opening_text(head) or "").splitlines()[:20]
    return any(_OPENING.match(line[:200]) for line in lines)


def _read(path: Path, choices: ImportChoices, progress: Progress) -> Recording:
    with closing(decoding.blocks(path, choices.encoding, progress)) as blocks:
        text = next(blocks)
        header = match[0] if (match := _HEADER.match(text)) else ""
        devices = _devices(header)
        sensors = [sensor for device in devices for sensor in _sensors(device)]
        rows = text[len(header) :]
        table = body.read_body(chain([rows], blocks), _layout(sensors, header, rows))
    sampling = Sampling(_rate(devices, choices), counters.slots(table.columns[0].values))
    found = [(c, sensor) for c, sensor in zip(table.columns, sensors, strict=True) if sensor]
    recording = channels.recording_of(table, [column for column, _ in found], (), sampling)
    roles = (sensor.role for _, sensor in found)
    return replace(
        recording,
        channels=tuple(replace(c, role=k) for c, k in zip(recording.channels, roles, strict=True)),
        start_time=_start(devices[0]),
    )


def _devices(header: str) -> list[Device]:
    """The devices that the header describes, in the order of their columns."""
    try:
        described = json.loads(header[header.index("{") : header.rindex("}") + 1])
        devices = sorted(described.values(), key=lambda device: device.get("position", 0))
        if devices and all(device["column"] and device["label"] for device in devices):
            return devices
    except (ValueError, KeyError, AttributeError, TypeError):
        pass
    raise CdvecError(
        "The OpenSignals header, which names the columns, is damaged or cut short. "
        "Copy the file again."
    )


def _sensors(device: Device) -> list[_Sensor | None]:
    """Describe the sensor behind each of a device's columns.

    One for each column. The counter and the digital lines come first, and are not signals.
    """
    labels = [str(label) for label in device["label"]]
    types = [str(sensor) for sensor in device.get("sensor", [])] + [""] * len(labels)
    unit = "" if device.get("convertedValues") else "counts"
    sensors: list[_Sensor | None] = [None] * (len(device["column"]) - len(labels))
    for label, sensor in zip(labels, types, strict=False):
        role = next(role for start, role in _ROLES.items() if re.match(start, sensor.upper()))
        sensors.append(_Sensor(sensor if role and _PORT.fullmatch(label) else label, unit, role))
    return sensors


def _layout(sensors: list[_Sensor | None], header: str, rows: str) -> TableLayout:
    limits.check_channels(len(sensors))
    lines = rows.split("\n", 20)[:20]
    separator = dialect.find_separator(lines)
    widths = [sum(map(dialect.is_value, row)) for row in dialect.split(lines, separator)]
    if any(widths) and len(sensors) not in widths:
        raise CdvecError(
            f"The OpenSignals header describes {len(sensors)} columns, but the rows have "
            f"{max(widths)}. Open the file as OpenSignals saved it."
        )
    return TableLayout(
        separator,
        names=tuple(sensor.name if sensor else "" for sensor in sensors),
        units=tuple(sensor.unit if sensor else "" for sensor in sensors),
        first_line=header.count("\n"),
    )


def _rate(devices: list[Device], choices: ImportChoices) -> float:
    rates = {float(device.get("sampling rate") or 0) for device in devices}
    if len(rates) > 1:
        raise CdvecError(
            "The devices in this OpenSignals file have different rates. Save one file for each."
        )
    rate = rates.pop() or choices.rate_hz
    if rate is None:
        raise RateNeededError
    return rate


def _start(device: Device) -> datetime | None:
    # No field is padded with zeros, so the last one counts milliseconds: 7:3:47.29 is 47.029.
    clock, _, fraction = str(device.get("time")).partition(".")
    try:
        start = datetime.strptime(f"{device.get('date')} {clock}", "%Y-%m-%d %H:%M:%S")
        return start + timedelta(seconds=float(f"0.{fraction.zfill(3)}"))
    except (ValueError, OverflowError):
        return None


FORMAT = Format("OpenSignals", (".txt",), _recognises, _read, precedence=10)
