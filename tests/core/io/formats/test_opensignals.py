from datetime import datetime

import pytest

from cdvec.model.errors import CdvecError
from tests.core.io.formats.tables.sheets import missing_rows, read
from tests.core.io.formats.tables.software import device, opensignals

ROWS = [[n % 16, 0, 500 + n % 7, 300 - n % 5] for n in range(200)]
BITALINO = device(["A1", "A2"], ["ECGBIT", "RESPBIT"])


@pytest.mark.parametrize("title", ["", "Rest, seated\n\n"])
def test_sensors_name_their_ports_and_stay_in_counts(tmp_path, title):
    recording = read(tmp_path, title + opensignals(ROWS, BITALINO))
    assert [(c.name, c.unit, c.role, c.rate_hz) for c in recording.channels] == [
        ("ECGBIT", "counts", "ecg", 100),
        ("RESPBIT", "counts", "breathing", 100),
    ]
    assert recording.channels[1].samples.tolist() == [row[3] for row in ROWS]
    assert recording.start_time == datetime(2024, 5, 4, 9, 5, 7, 250_000)
    assert recording.warnings == ()


def test_the_users_labels_are_kept(tmp_path):
    recording = read(tmp_path, opensignals(ROWS, device(["Hand", "CH2"], ["EDA", "RAW"])))
    assert [(c.name, c.role) for c in recording.channels] == [("Hand", "other"), ("CH2", None)]


def test_the_counter_shows_lost_rows_across_its_wrap(tmp_path):
    recording = read(tmp_path, opensignals(ROWS[:30] + ROWS[35:], BITALINO))
    assert missing_rows(recording.channels[0]) == [30, 31, 32, 33, 34]
    assert "1 gap" in recording.warnings[0]


def test_devices_lie_side_by_side_by_position(tmp_path):
    rows = [[n, 0, x, n, 0, y] for n, _, x, y in ROWS]
    second, first = device(["A1"], ["PZT"], position=1), device(["A1"], ["ECG"], position=0)
    recording = read(tmp_path, opensignals(rows, second, first))
    assert [(c.name, c.samples[0]) for c in recording.channels] == [("ECG", 500), ("PZT", 300)]


def test_a_damaged_header(tmp_path):
    with pytest.raises(CdvecError, match=r"header.* is damaged"):
        read(tmp_path, opensignals(ROWS, BITALINO).replace('"label"', '"label'))


def test_columns_that_the_header_does_not_describe(tmp_path):
    with pytest.raises(CdvecError, match="describes 4 columns, but the rows have 3"):
        read(tmp_path, opensignals([row[1:] for row in ROWS], BITALINO))
