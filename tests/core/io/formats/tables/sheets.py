"""A small recording, and ways to write it as a table."""

import numpy as np

from cdvec.io.formats import read_file
from cdvec.io.formats.choices import ImportChoices

RATE = 250
COUNT = 600
TIMES = np.arange(COUNT) / RATE
ECG = np.round(np.random.default_rng(1).normal(0, 0.7, COUNT), 3)
RESP = np.round(np.sin(3 * TIMES + 1), 3)
HEADER = ["Time (s)", "ECG (mV)", "Resp (V)"]


def cells(times=None):
    """The data rows, with `times` in place of seconds if given."""
    times = [f"{time:.3f}" for time in TIMES] if times is None else times
    return [[t, f"{x:.3f}", f"{y:.3f}"] for t, x, y in zip(times, ECG, RESP, strict=True)]


def text(rows=None, separator=",", header=HEADER):
    rows = [*([header] if header else []), *(cells() if rows is None else rows)]
    return "".join(separator.join(row) + "\n" for row in rows)


def write(folder, content, name="table.csv"):
    path = folder / name
    path.write_bytes(content.encode("utf-8") if isinstance(content, str) else content)
    return path


def read(folder, content, name="table.csv", **choices):
    return read_file(write(folder, content, name), ImportChoices(**choices))


def assert_signals(recording, names=("ECG", "Resp"), units=("mV", "V"), rate=RATE):
    assert [channel.rate_hz for channel in recording.channels] == [rate, rate]
    np.testing.assert_array_equal(recording.channels[0].samples, ECG)
    np.testing.assert_array_equal(recording.channels[1].samples, RESP)
    if names:
        assert tuple(channel.name for channel in recording.channels) == names
    if units:
        assert tuple(channel.unit for channel in recording.channels) == units


def missing_rows(channel):
    return np.flatnonzero(np.isnan(channel.samples)).tolist()
