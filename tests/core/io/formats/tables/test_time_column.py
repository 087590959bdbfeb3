from datetime import datetime, timedelta

import numpy as np
import pytest

from cdvec.model.errors import RateNeededError, UnclearTableError
from tests.core.io.formats.tables.sheets import (
    COUNT,
    HEADER,
    RATE,
    TIMES,
    assert_signals,
    cells,
    missing_rows,
    read,
    text,
)

START = datetime(2024, 5, 14, 22, 41, 7)
UNIX_S = 1_715_726_467


def table(times, heading="Time", separator=";"):
    return text(cells([str(time) for time in times]), separator, [heading, *HEADER[1:]])


def stamped(form, start=START):
    moments = (start + timedelta(milliseconds=4 * row) for row in range(COUNT))
    return [m.strftime(form.replace("%3", f"{m.microsecond // 1000:03d}")) for m in moments]


@pytest.mark.parametrize(
    ("heading", "per_second"),
    [
        *(
            (heading, 1)
            for heading in ("t", "TIME", "Zeit", "Temps (s)", "X_Value", "Elapsed time")
        ),
        *((heading, 1e3) for heading in ("time_ms", "Time [msec]", "timeMs", "t / ms", "millis")),
        ("Time (µs)", 1e6),
        ("sensor timestamp [ns]", 1e9),
        ("Time (min)", 1 / 60),
        ("hours", 1 / 3600),
    ],
)
def test_headings_give_the_unit(tmp_path, heading, per_second):
    assert_signals(read(tmp_path, table((f"{t * per_second:.9g}" for t in TIMES), heading)))


@pytest.mark.parametrize("per_second", [10**3, 10**6, 10**9])
@pytest.mark.parametrize("heading", ["timestamp", ""])
def test_a_count_since_1970_shows_its_unit(tmp_path, per_second, heading):
    times = (UNIX_S * per_second + row * per_second // RATE for row in range(COUNT))
    recording = read(tmp_path, table(times, heading))
    assert_signals(recording)
    assert recording.start_time == START


def test_excel_days(tmp_path):
    days = 45426 + (22 * 3600 + 41 * 60 + 7 + TIMES) / 86400
    recording = read(tmp_path, table(days.tolist()))
    assert_signals(recording)
    assert recording.start_time == START


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S.%f",
        "%Y-%m-%d %H:%M:%S.%3Z",
        "%Y-%m-%d %H:%M:%S.%f000+02:00",
        "%Y/%m/%d %H:%M:%S:%3",
        "%d.%m.%Y %H:%M:%S,%3",
        "%d/%m/%y %H:%M:%S.%3",
        "%m/%d/%Y %I:%M:%S.%3 PM",
        "%d-May-%Y %H:%M:%S.%3",
        "May %d, %Y %H:%M:%S.%3",
        "%Y%m%dT%H%M%S.%3",
        "'[%H:%M:%S.%3 %d/%m/%Y]'",
    ],
)
def test_dates_with_times(tmp_path, form):
    recording = read(tmp_path, table(stamped(form)))
    assert_signals(recording)
    assert (recording.start_time, recording.warnings) == (START, ())


@pytest.mark.parametrize(
    "form",
    ["%H:%M:%S.%3", "%I:%M:%S.%3", "%M:%S.%3", "%H.%M.%S,%3", "%Y-%m-%d %H:%M:%S.%3"],
)
@pytest.mark.parametrize("hour", [12, 23])
def test_clocks_that_turn_over(tmp_path, form, hour):
    start = datetime(2024, 12, 31, hour, 59, 59)
    assert_signals(read(tmp_path, table(stamped(form, start))))


def test_pandas_durations(tmp_path):
    times = (f"0 days 0{timedelta(milliseconds=4 * row)}" for row in range(COUNT))
    assert_signals(read(tmp_path, table(times)))


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("heading", ["Date{}Time", "Timestamp"])
def test_date_and_time_apart(tmp_path, separator, heading):
    times = stamped(f"%d.%m.%Y{separator}%H:%M:%S.%3")
    recording = read(tmp_path, table(times, heading.format(separator), separator))
    assert_signals(recording)
    assert recording.start_time == START


def test_the_end_of_summer_time_is_no_jump(tmp_path):
    summer = stamped("%Y-%m-%dT%H:%M:%S.%3+02:00", datetime(2024, 10, 27, 2, 59, 59))
    winter = stamped("%Y-%m-%dT%H:%M:%S.%3+01:00", datetime(2024, 10, 27, 1, 59, 59))
    assert_signals(read(tmp_path, table(summer[:250] + winter[250:])))


def test_a_date_that_reads_both_ways_gives_no_start(tmp_path):
    content = table(stamped("03/04/2024 %H:%M:%S.%3"))
    recording = read(tmp_path, content)
    assert_signals(recording)
    assert recording.start_time is None
    assert "day or the month" in recording.warnings[0]
    assert read(tmp_path, content, day_first=True).start_time.month == 4
    assert read(tmp_path, content, day_first=False).start_time.month == 3


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y"])
def test_midnight_shows_which_is_the_day(tmp_path, form):
    start = datetime(2024, 4, 3, 23, 59, 59)
    recording = read(tmp_path, table(stamped(f"{form} %H:%M:%S.%3", start)))
    assert_signals(recording)
    assert recording.start_time == start


def test_the_finer_of_two_time_columns_gives_the_rate(tmp_path):
    times = (f"{at};{4 * row}" for row, at in enumerate(stamped("%Y-%m-%d %H:%M:%S")))
    recording = read(tmp_path, table(times, "Phone timestamp;timestamp [ms]"))
    assert_signals(recording)
    assert recording.start_time == START


def test_a_time_column_for_each_signal_is_asked_about(tmp_path):
    rows = [[t, x, f"{2 * float(t):.3f}", y] for t, x, y in cells()]
    content = text(rows, header=["Time", "ECG", "Time", "Resp"])
    with pytest.raises(UnclearTableError, match="Columns 1 and 3"):
        read(tmp_path, content)
    (resp,) = read(tmp_path, content, time_column=3, signal_columns=(4,)).channels
    assert resp.rate_hz == RATE / 2


class TestUnstatedUnit:
    @pytest.mark.parametrize("step", [0.5, 0.05, 0.001])
    def test_fractions_are_seconds(self, tmp_path, step):
        recording = read(tmp_path, table((np.arange(COUNT) * step).tolist(), "time"))
        assert_signals(recording, rate=1 / step)
        assert recording.warnings == ()

    def test_ones_are_seconds_unless_a_rate_is_given(self, tmp_path):
        recording = read(tmp_path, table(range(COUNT), "time"))
        assert_signals(recording, rate=1)
        assert "read as seconds" in recording.warnings[0]
        assert_signals(read(tmp_path, table(range(COUNT), "time"), rate_hz=RATE))

    @pytest.mark.parametrize("heading", ["Time", ""])
    def test_larger_steps_are_asked_about(self, tmp_path, heading):
        content = table(range(0, 4 * COUNT, 4), heading)
        with pytest.raises(UnclearTableError, match=r"rises by 4 a row\. Choose its unit"):
            read(tmp_path, content)
        assert_signals(read(tmp_path, content, time_unit="ms"))
        assert_signals(read(tmp_path, content, rate_hz=RATE))

    def test_minutes_are_not_taken_for_seconds(self, tmp_path):
        with pytest.raises(UnclearTableError, match="has no unit"):
            read(tmp_path, table((TIMES / 60).tolist()))

    def test_hours_and_minutes_are_not_taken_for_minutes_and_seconds(self, tmp_path):
        times = [f"10:{41 + row // 100}" for row in range(COUNT)]
        with pytest.raises(UnclearTableError, match="hours and minutes"):
            read(tmp_path, table(times))
        assert_signals(read(tmp_path, table(times), rate_hz=RATE))


class TestNotTime:
    @pytest.mark.parametrize("heading", ["Sample", "index", "#", "", "Nr.", "Time (samples)"])
    def test_a_counter_gives_no_rate(self, tmp_path, heading):
        content = table(range(1, COUNT + 1), heading)
        with pytest.raises(RateNeededError):
            read(tmp_path, content)
        assert_signals(read(tmp_path, content, rate_hz=RATE))

    @pytest.mark.parametrize("period", [16, 256, 10**6])
    def test_a_counter_shows_lost_rows(self, tmp_path, period):
        rows = cells([str(row % period) for row in range(COUNT)])
        content = text(rows[:254] + rows[259:], header=["Sample", *HEADER[1:]])
        ecg, _ = read(tmp_path, content, rate_hz=RATE).channels
        assert missing_rows(ecg) == list(range(254, 259))

    def test_a_ramp_under_an_unknown_heading_is_asked_about(self, tmp_path):
        content = table(TIMES.tolist(), "Ramp")
        with pytest.raises(UnclearTableError, match="rises evenly"):
            read(tmp_path, content)
        assert_signals(read(tmp_path, content, time_column=1))
        assert read(tmp_path, content, rate_hz=5).channels[0].name == "Ramp"

    @pytest.mark.parametrize(
        ("heading", "values"),
        [
            ("Volume (L)", TIMES),
            ("Volume", TIMES**2),
            ("HR", 60 + np.sin(TIMES / 2)),
            ("T", 36 + np.sin(9 * TIMES)),
            ("Inspiratory time (s)", 2 + np.sin(9 * TIMES)),
        ],
    )
    def test_signals_that_resemble_time(self, tmp_path, heading, values):
        content = table(values.tolist(), heading)
        with pytest.raises(RateNeededError):
            read(tmp_path, content)
        assert len(read(tmp_path, content, rate_hz=RATE).channels) == 3

    def test_a_rising_signal_without_a_heading_stays_a_signal(self, tmp_path):
        content = text(cells([f"{value:.5f}" for value in np.sin(TIMES / 2)]), header=None)
        with pytest.raises(UnclearTableError):
            read(tmp_path, content)
        assert len(read(tmp_path, content, rate_hz=RATE).channels) == 3


class TestRateAboveTheTable:
    SIGNALS = text([row[1:] for row in cells()], header=HEADER[1:])

    @pytest.mark.parametrize(
        "title", ["Sampling rate: 250 Hz", "# fs=250", "Sample Rate (Hz),250.00", "4 msec/sample"]
    )
    def test_it_is_used(self, tmp_path, title):
        assert_signals(read(tmp_path, f"{title}\n{self.SIGNALS}"))

    @pytest.mark.parametrize("title", ["Sampling rate: 1.000 Hz", "fs=250, fs=25", "Filter 50 Hz"])
    def test_a_doubtful_one_is_not(self, tmp_path, title):
        with pytest.raises(RateNeededError):
            read(tmp_path, f"{title}\n{self.SIGNALS}")

    def test_a_given_rate_does_not_overrule_it(self, tmp_path):
        recording = read(tmp_path, f"fs=250\n{self.SIGNALS}", rate_hz=100)
        assert_signals(recording)
        assert "100 Hz, was not used" in recording.warnings[0]

    def test_the_time_column_overrules_it_aloud(self, tmp_path):
        recording = read(tmp_path, "Sampling rate: 1000 Hz\n" + text())
        assert_signals(recording)
        assert "1000 Hz" in recording.warnings[0]

    def test_acqknowledge_export(self, tmp_path):
        rows = cells([f"{time / 60:.6g}" for time in TIMES])
        titles = "rest.acq\n4 msec/sample\n2 channels\nECG\nmV\nResp\nV\n"
        content = titles + text([["", "600", "600"], *rows], "\t", ["min", "CH1", "CH2"])
        recording = read(tmp_path, content)
        assert_signals(recording)
        assert recording.warnings == ()
