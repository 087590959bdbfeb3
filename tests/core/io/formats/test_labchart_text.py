from datetime import datetime, timedelta

import numpy as np
import pytest

from cdvec.io.formats.tables import decoding
from cdvec.model.errors import CdvecError
from cdvec.model.recording import Annotation
from tests.core.io.formats.tables.sheets import ECG, RESP, assert_signals, cells, missing_rows, read
from tests.core.io.formats.tables.software import labchart_block as block

START = datetime(2024, 5, 14, 12)


@pytest.mark.parametrize(
    "content",
    [
        block(),
        block().replace(".", ","),
        block().replace("\n", "\r"),
        block().replace("\n", " \r\n"),
        block().encode("utf-16"),
        block([row[1:] for row in cells()]),
        block([["14/05/2024", *row] for row in cells()]),
        block(cells([f"0:{row[0]:0>6}" for row in cells()])),
        block(interval="4 ms"),
    ],
    ids=["plain", "commas", "cr", "spaces", "utf-16", "no time", "date", "clock", "ms"],
)
def test_export_options(tmp_path, content):
    recording = read(tmp_path, content)
    assert_signals(recording)
    assert (recording.format, recording.start_time) == ("LabChart text", START)
    assert recording.warnings == ()


def test_a_rounded_interval_gives_the_whole_rate(tmp_path):
    content = block([row[1:] for row in cells()], interval="0.00333333 s")
    assert_signals(read(tmp_path, content), rate=300)


def test_converted_units(tmp_path):
    assert_signals(read(tmp_path, block(more="UnitName=\t*\tL/s\n")), units=("mV", "L/s"))


def test_comments_become_annotations(tmp_path):
    rows = cells()
    rows[0].append('#* "Rest", 5 min ')
    rows[250] += ["#1 Lead off ", "#* Übung "]
    recording = read(tmp_path, block(rows).encode("cp1252"))
    assert_signals(recording)
    assert recording.annotations == (
        Annotation(0, 0, '"Rest", 5 min'),
        Annotation(1, 0, "Lead off"),
        Annotation(1, 0, "Übung"),
    )


@pytest.mark.parametrize("block_size", [100, 2**18])
def test_blocks_lie_at_their_start_times(tmp_path, monkeypatch, block_size):
    monkeypatch.setattr(decoding, "BLOCK_CHARACTERS", block_size)
    commented = [[*cells()[0], "#* Again"], *cells()[1:]]
    recording = read(tmp_path, block() + block(commented, after_s=4))
    ecg = recording.channels[0]
    assert missing_rows(ecg) == list(range(600, 1000))
    np.testing.assert_array_equal(ecg.samples[1000:], ECG)
    assert recording.annotations == (Annotation(4, 0, "Again"),)
    assert len(recording.warnings) == 1
    assert "1.6 s missing" in recording.warnings[0]


def test_a_selection_starts_later_than_its_block(tmp_path):
    assert read(tmp_path, block(cells()[250:])).start_time == START + timedelta(seconds=1)


def test_a_change_of_range_is_converted(tmp_path):
    recording = read(tmp_path, block() + block(after_s=2.4, ranges="2 mV\t500 mV"))
    np.testing.assert_allclose(recording.channels[1].samples, np.r_[RESP, RESP / 1000])


def test_a_change_of_rate_makes_new_channels(tmp_path):
    untimed = [row[1:] for row in cells()]
    recording = read(tmp_path, block() + block(untimed, after_s=10, interval="0.01 s"))
    assert [(c.rate_hz, c.start_s) for c in recording.channels[::2]] == [(250, 0), (100, 10)]
    assert "listed twice" in recording.warnings[0]


@pytest.mark.parametrize(("after_s", "said"), [(0, "out of order"), (90 * 86400, "cut to")])
def test_blocks_without_usable_start_times(tmp_path, after_s, said):
    recording = read(tmp_path, block() + block(after_s=after_s))
    np.testing.assert_array_equal(recording.channels[0].samples[-600:], ECG)
    assert missing_rows(recording.channels[0])[0] == 600
    assert said in recording.warnings[0]


def test_times_that_contradict_the_header_win(tmp_path):
    recording = read(tmp_path, block(interval="0.001 s"))
    assert_signals(recording)
    assert "1000 Hz" in recording.warnings[0]


def test_too_few_columns(tmp_path):
    with pytest.raises(CdvecError, match="2 channel titles"):
        read(tmp_path, block([row[:1] for row in cells()]))
