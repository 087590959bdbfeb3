import gzip
import re

import numpy as np
import pytest

from cdvec.io.formats.tables import decoding
from cdvec.model.errors import CdvecError, RateNeededError, UnclearTableError
from cdvec.model.recording import Annotation
from tests.core.io.formats.tables.sheets import (
    COUNT,
    ECG,
    HEADER,
    RATE,
    RESP,
    assert_signals,
    cells,
    missing_rows,
    read,
    text,
)

PLAIN = text()
BODY = text(header=None)
SIGNALS = [row[1:] for row in cells()]


def each_cell(change, separator=","):
    return text([[change(cell) for cell in row] for row in cells()], separator)


def with_line(content, number, line):
    lines = content.splitlines(keepends=True)
    return "".join([*lines[: number - 1], line + "\n", *lines[number - 1 :]])


def with_cell(row, column, cell):
    rows = cells()
    rows[row][column] = cell
    return text(rows)


SPELLINGS = {
    "plain": PLAIN,
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "doubled line ends": PLAIN.replace("\n", "\r\r\n"),
    "no last line end": PLAIN.rstrip(),
    "ctrl-z": PLAIN + "\x1a",
    "zero padding": PLAIN + "\0" * 4000,
    "gzip": gzip.compress(PLAIN.encode()),
    **{name: PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    "utf-32": PLAIN.encode("utf-32"),
    **{f"separator {s!r}": text(separator=s) for s in (";", "\t", "|", ", ", " ; ", " ", "   ")},
    **{f"commas, {s!r}": text(separator=s).replace(".", ",") for s in (";", "\t", "  ")},
    "quoted commas": each_cell(lambda cell: f'"{cell.replace(".", ",")}"'),
    "points for time only": re.sub(r"(;-?\d)\.", r"\1,", text(separator=";")),
    "quoted": re.sub(r"[^,\n]+", r'"\g<0>"', PLAIN),
    "declared separator": "sep=~\n" + text(separator="~"),
    "exponents": each_cell(lambda cell: f"{float(cell):.6E}"),
    "no padding zeros": each_cell(lambda cell: f"{float(cell):g}"),
    "no leading zero": each_cell(lambda cell: re.sub(r"^(-?)0", r"\1", cell)),
    "true minus": PLAIN.replace("-", "−"),
    "brackets": each_cell(lambda cell: re.sub("-(.*)", r"(\1)", cell)),
    "trailing separators": PLAIN.replace("\n", ",,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,', 1)}" for line in PLAIN.splitlines(True)),
    "empty rows": with_line(with_line(PLAIN, 300, ",,"), 2, "  ") + "\n,,\n",
    "titles": "Resting study\n2024-05-14\n17\nSubject,4,left\n\n" + PLAIN,
    "numbers among titles": "Gain,1000,500\n1,2\nRoom 2\n" + PLAIN,
    "unclosed quote": '"Resting study\n' + PLAIN,
    "commented header": "# made today\n# " + PLAIN,
    "rule under header": with_line(PLAIN, 2, "-----,-----,-----"),
    "group row": "Clock,Heart,Chest\n" + PLAIN,
    "units row": "Time,ECG,Resp\ns,mV,V\n" + BODY,
    "bracketed units row": "Time,ECG,Resp\n[s],[mV],[V]\n\n" + BODY,
    "wrapped headings": '"Time\n(s)","ECG\n(mV)","Resp\n(V)"\n' + BODY,
    "square brackets": "TIME [S],ECG [mV],Resp [V]\n" + BODY,
    "units in cells": "t,ECG,Resp\n" + re.sub(r"(.*),(.*)", r"\1 mV,\2V", BODY),
    "footer": PLAIN + "\nEnd of export\n",
    "time last": text([[*row[1:], row[0]] for row in cells()], header=[*HEADER[1:], HEADER[0]]),
    "pandas index": text([[str(n), *row] for n, row in enumerate(cells())], header=["", *HEADER]),
    "R row names": text([[f'"{n}"', *row] for n, row in enumerate(cells(), 1)]),
}  # fmt: skip


@pytest.fixture(params=[decoding.BLOCK_CHARACTERS, 700], ids=["one block", "many blocks"])
def block_size(request, monkeypatch):
    """Blocks after the first take a quicker path, which must give the same."""
    monkeypatch.setattr(decoding, "BLOCK_CHARACTERS", request.param)


def test_hundreds_of_title_rows(tmp_path):
    assert_signals(read(tmp_path, "".join(f"Setting {n},{n}\n" for n in range(300)) + PLAIN))


@pytest.mark.usefixtures("block_size")
@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_recording(tmp_path, spelling):
    recording = read(tmp_path, SPELLINGS[spelling])
    assert_signals(recording)
    assert recording.warnings == ()


@pytest.mark.parametrize("above", ["", "Resting study\n", "Room 2, seated\n\n", "0,1,2\n"])
def test_a_table_without_headings(tmp_path, above):
    assert_signals(read(tmp_path, above + BODY), ("Channel 1", "Channel 2"), ("", ""))


@pytest.mark.parametrize("names", [("1", "2"), ("1st", "2nd"), ("ECG (left)", "<b>=1+1")])
def test_odd_headings_stay_headings(tmp_path, names):
    assert_signals(read(tmp_path, text(header=["Time", *names])), names, None)


def test_spaces_between_cells_do_not_group_thousands(tmp_path):
    rows = [[str(4 * n), f"{500 + n % 9},25"] for n in range(COUNT)]
    (channel,) = read(tmp_path, text(rows, " ", ["time_ms", "Resp"])).channels
    assert channel.samples[:2].tolist() == [500.25, 501.25]


@pytest.mark.parametrize("header", [["ECG"], None])
@pytest.mark.parametrize("mark", ".,")
def test_one_column(tmp_path, header, mark):
    content = text([[row[0].replace(".", mark)] for row in SIGNALS], header=header)
    (channel,) = read(tmp_path, content, rate_hz=RATE).channels
    np.testing.assert_array_equal(channel.samples, ECG)


def test_one_decimal_after_a_comma_is_no_second_column(tmp_path):
    values = np.round(ECG * 937.13, 1)
    content = text([[f"{value:.1f}".replace(".", ",")] for value in values + 2000], header=None)
    (channel,) = read(tmp_path, content, rate_hz=RATE).channels
    np.testing.assert_allclose(channel.samples, values + 2000)


@pytest.mark.parametrize("first", [0, 1, 5001])
def test_row_names_without_a_heading_may_start_anywhere(tmp_path, first):
    rows = (f'"{first + row}" {row / RATE} {value} {-value}' for row, value in enumerate(ECG))
    channels = read(tmp_path, "\n".join(['"Time" "ECG" "Resp"', *rows])).channels
    assert [(each.name, each.rate_hz) for each in channels] == [("ECG", RATE), ("Resp", RATE)]
    np.testing.assert_array_equal(channels[0].samples, ECG)


def test_counts_beside_a_trigger_stay_two_columns(tmp_path):
    rows = [[f"{value * 900 + 2000:.0f}", f"{row // 50 % 2}"] for row, value in enumerate(ECG)]
    assert len(read(tmp_path, text(rows, header=None), rate_hz=RATE).channels) == 2


@pytest.mark.usefixtures("block_size")
class TestThousands:
    COUNTS = np.rint(ECG * 3000)

    @pytest.mark.parametrize(("group", "mark"), [",.", ".,", " ,", "\u202f,", "'."])
    def test_the_other_columns_show_the_decimal_mark(self, tmp_path, group, mark):
        rows = [
            [row[0].replace(".", mark), f"{count:,.0f}".replace(",", group)]
            for row, count in zip(cells(), self.COUNTS, strict=True)
        ]
        (channel,) = read(tmp_path, text(rows, ";", HEADER[:2])).channels
        np.testing.assert_array_equal(channel.samples, self.COUNTS)

    @pytest.mark.parametrize(("group", "mark"), [",.", ".,"])
    def test_alone_they_are_asked_about(self, tmp_path, group, mark):
        rows = [[f"{count:,.0f}".replace(",", group)] * 2 for count in self.COUNTS]
        content = text(rows, "\t", HEADER[1:])
        with pytest.raises(UnclearTableError, match="Choose the decimal mark"):
            read(tmp_path, content, rate_hz=RATE)
        channel = read(tmp_path, content, rate_hz=RATE, decimal_mark=mark).channels[0]
        np.testing.assert_array_equal(channel.samples, self.COUNTS)

    @pytest.mark.parametrize("header", [HEADER, None])
    def test_commas_inside_and_between_numbers(self, tmp_path, header):
        with pytest.raises(UnclearTableError, match="commas seem to serve both"):
            read(tmp_path, text(header=header).replace(".", ","), rate_hz=RATE)

    def test_a_title_says_nothing_about_the_decimal_mark(self, tmp_path):
        rows = [[str(4 * n), f"{2.5 + y / 4:.3f}"] for n, y in enumerate(RESP)]
        content = "Room 2, gain 0,5\n" + text(rows, "  ", ["time_ms", "Resp"])
        assert read(tmp_path, content).channels[0].samples[0] == 2.71

    def test_points_in_a_table_of_decimal_commas_are_asked_about(self, tmp_path):
        rows = [[t.replace(".", ","), f"{2.5 + float(y) / 4:.3f}"] for t, _, y in cells()]
        with pytest.raises(UnclearTableError, match="three decimals or one in the thousands"):
            read(tmp_path, text(rows, ";", HEADER[:2]))

    def test_unquoted_thousands_between_commas(self, tmp_path):
        rows = [[t, f"{n:,.0f}", y] for (t, _, y), n in zip(cells(), self.COUNTS, strict=True)]
        with pytest.raises(UnclearTableError):
            read(tmp_path, text(rows))


@pytest.mark.usefixtures("block_size")
class TestDamage:
    @pytest.mark.parametrize(
        "cell", ["", " ", "NaN", "n/a", "NA", "null", "-", "#N/A", "#DIV/0!", "inf", "-1.#IND"]
    )
    @pytest.mark.parametrize("row", [0, 300, COUNT - 1])
    def test_missing_values_keep_their_rows(self, tmp_path, cell, row):
        ecg, resp = read(tmp_path, with_cell(row, 1, cell)).channels
        assert missing_rows(ecg) == [row]
        np.testing.assert_array_equal(resp.samples, RESP)

    @pytest.mark.parametrize("cell", ["lead off", "1.2.3", "0.5x", "1_000"])
    @pytest.mark.parametrize("row", [0, 300])
    def test_text_among_numbers_is_missing_and_named(self, tmp_path, cell, row):
        recording = read(tmp_path, with_cell(row, 1, cell))
        assert missing_rows(recording.channels[0]) == [row]
        assert recording.warnings == (
            f"In “ECG”, text in place of a number is treated as missing: line {row + 2}.",
        )

    def test_a_row_without_its_time_keeps_its_place(self, tmp_path):
        assert_signals(read(tmp_path, with_cell(300, 0, "")))

    def test_two_rows_run_together(self, tmp_path):
        recording = read(tmp_path, PLAIN.replace("\n1.204,", ",1.204,"))
        assert missing_rows(recording.channels[0]) == [300, 301]
        assert "line 302" in recording.warnings[0]

    def test_a_value_lost_between_spaces_moves_no_other(self, tmp_path):
        rows = cells()
        del rows[300][1]
        ecg, _ = read(tmp_path, text(rows, "  ")).channels
        assert missing_rows(ecg) == [300]

    @pytest.mark.parametrize("cut", [2, 5, 9, 15])
    def test_a_last_row_that_is_cut_off(self, tmp_path, cut):
        recording = read(tmp_path, PLAIN[:-cut])
        np.testing.assert_array_equal(recording.channels[1].samples, RESP[:-1])
        assert "middle of a row" in recording.warnings[0]

    @pytest.mark.parametrize("below", ["Total,12.5,3\nMean,0.1,0.2\n", "\n,12.5,3\n"])
    def test_totals_are_not_samples(self, tmp_path, below):
        recording = read(tmp_path, PLAIN + below)
        assert_signals(recording)
        assert "left out" in recording.warnings[0]

    def test_a_repeated_header(self, tmp_path):
        recording = read(tmp_path, with_line(PLAIN, 300, ",".join(HEADER)))
        assert_signals(recording)
        assert recording.warnings == ("Lines of text among the data were skipped: line 300.",)

    def test_a_doubled_row(self, tmp_path):
        recording = read(tmp_path, with_line(PLAIN, 300, ",".join(cells()[298])))
        assert_signals(recording)
        assert "repeat the time" in recording.warnings[0]

    def test_absent_rows_become_missing_samples(self, tmp_path):
        recording = read(tmp_path, text(cells()[:100] + cells()[350:]))
        assert missing_rows(recording.channels[1]) == list(range(100, 350))
        np.testing.assert_array_equal(recording.channels[1].samples[350:], RESP[350:])
        assert "1 gap, with 1 s missing" in recording.warnings[0]

    def test_an_empty_column_is_named(self, tmp_path):
        recording = read(tmp_path, text(header=[*HEADER, "Pulse"]))
        assert_signals(recording)
        assert "“Pulse”" in recording.warnings[0]

    def test_empty_rows_without_a_time_column_are_reported(self, tmp_path):
        content = with_line(text(SIGNALS, header=HEADER[1:]), 300, ",")
        recording = read(tmp_path, content, rate_hz=RATE)
        assert_signals(recording)
        assert "1 row without numbers" in recording.warnings[0]


@pytest.mark.usefixtures("block_size")
def test_empty_rows_among_missing_values_keep_their_time(tmp_path):
    rows = [
        ["" if 100 <= n < 103 else x, "" if 101 <= n < 110 else y]
        for n, (x, y) in enumerate(SIGNALS)
    ]
    ecg, resp = read(tmp_path, text(rows, header=HEADER[1:]), rate_hz=RATE).channels
    assert (missing_rows(ecg), missing_rows(resp)) == ([100, 101, 102], list(range(101, 110)))


@pytest.mark.usefixtures("block_size")
def test_a_slower_signal_keeps_its_own_rate(tmp_path):
    rows = [[t, x, y if n % 10 == 3 else ""] for n, (t, x, y) in enumerate(cells())]
    ecg, resp = read(tmp_path, text(rows)).channels
    assert (ecg.rate_hz, resp.rate_hz, resp.start_s) == (RATE, RATE / 10, 3 / RATE)
    np.testing.assert_array_equal(resp.samples, RESP[3::10])


@pytest.mark.usefixtures("block_size")
def test_text_and_marker_columns_become_annotations(tmp_path):
    rows = [[*row, "rest" if n < 250 else "task", ""] for n, row in enumerate(cells())]
    rows[500][-1] = "7"
    recording = read(tmp_path, text(rows, header=[*HEADER, "Phase", "Marker"]))
    assert_signals(recording)
    assert recording.annotations == (
        Annotation(0, 1, "rest"),
        Annotation(1, pytest.approx(1.4), "task"),
        Annotation(2, 0, "Marker 7"),
    )


def test_choices_overrule_the_reader(tmp_path):
    content = "a,b,c\n" + PLAIN
    recording = read(tmp_path, content, header_row=1, time_column=0, rate_hz=9, signal_columns=(3,))
    (channel,) = recording.channels
    assert (channel.name, channel.rate_hz) == ("c", 9)
    np.testing.assert_array_equal(channel.samples, RESP)


@pytest.mark.parametrize(
    "choices",
    [
        {"time_column": 9},
        {"signal_columns": ()},
        {"separator": "ab"},
        {"decimal_mark": "x"},
        {"encoding": "zip"},
        {"time_unit": "weeks"},
    ],
)
def test_impossible_choices_are_named(tmp_path, choices):
    with pytest.raises(CdvecError, match="Choose"):
        read(tmp_path, PLAIN, **choices)


@pytest.mark.parametrize("content", ["Notes\nThe belt slipped at 10.\n", ",".join(HEADER), "\n\n"])
def test_a_file_without_numbers(tmp_path, content):
    with pytest.raises(CdvecError, match="no numeric signal data"):
        read(tmp_path, content)


@pytest.mark.parametrize("names", [[], ["ECG"]])
def test_signals_along_the_rows(tmp_path, names):
    rows = [[*names, *column] for column in zip(*cells(), strict=True)]
    with pytest.raises(CdvecError, match="along the rows"):
        read(tmp_path, text(rows, header=None), rate_hz=RATE)


def test_the_rate_is_never_taken_from_the_name(tmp_path):
    with pytest.raises(RateNeededError):
        read(tmp_path, text(SIGNALS, header=HEADER[1:]), name="rest_250Hz.csv")


def test_a_huge_gap_is_refused(tmp_path):
    with pytest.raises(CdvecError, match="too much to fill"):
        read(tmp_path, PLAIN + "900000000.000,1.000,1.000\n")
