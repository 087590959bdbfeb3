import io
import zipfile
from datetime import datetime, timedelta

import pytest

from cdvec.io.formats import limits, read_file
from cdvec.model.errors import CancelledError, CdvecError, UnclearTableError
from cdvec.model.progress import Progress
from tests.core.io.formats.tables.sheets import (
    ECG,
    HEADER,
    RESP,
    TIMES,
    assert_signals,
    cells,
    missing_rows,
    read,
    text,
    write,
)
from tests.core.io.formats.tables.software import workbook

START = datetime(2024, 5, 14, 23, 59, 59)
STEPS = [timedelta(milliseconds=4 * row) for row in range(len(TIMES))]


def rows(times=TIMES, heading=HEADER[0]):
    return [[heading, *HEADER[1:]], *map(list, zip(times, ECG, RESP, strict=True))]


@pytest.mark.parametrize(
    "sheet",
    [
        rows(),
        [["Rest\tstudy", None, "Room\n2"], [], *([None, *row] for row in rows())],
        [HEADER, *cells()],
        [HEADER, *([cell.replace(".", ",") for cell in row] for row in cells())],
        [[line] for line in text().splitlines()],
        rows(STEPS, "Time"),
        rows([(START + step).time() for step in STEPS], "Time"),
    ],
    ids=["numbers", "offset", "text", "text with commas", "unsplit", "durations", "clock"],
)
def test_ways_to_fill_a_sheet(tmp_path, sheet):
    recording = read(tmp_path, workbook(Data=sheet), "named wrongly.csv")
    assert_signals(recording)
    assert (recording.format, recording.warnings) == ("Excel", ())


def test_date_cells_give_the_start(tmp_path):
    recording = read(tmp_path, workbook(Data=rows([START + step for step in STEPS], "Time")))
    assert_signals(recording)
    assert recording.start_time == START


def test_error_cells_are_missing(tmp_path):
    sheet = rows()
    sheet[8][1] = "#DIV/0!"
    assert missing_rows(read(tmp_path, workbook(Data=sheet)).channels[0]) == [7]


def test_notes_and_summaries_are_passed_over(tmp_path):
    summary = [["Age", "Weight"], *[[30 + n, 70] for n in range(12)]]
    recording = read(tmp_path, workbook(Notes=[["Belt slipped"]], Summary=summary, Data=rows()))
    assert_signals(recording)
    assert recording.warnings == ()


def test_a_second_sheet_of_signals_is_mentioned_and_can_be_chosen(tmp_path):
    content = workbook(Rest=rows(), Task=rows(2 * TIMES))
    assert "only sheet 1 was read" in read(tmp_path, content).warnings[0]
    assert_signals(read(tmp_path, content, sheet="Task"), rate=125)
    with pytest.raises(UnclearTableError, match="“Rest”, “Task”"):
        read(tmp_path, content, sheet="Gone")


def test_a_workbook_that_unpacks_too_far(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 2**20)
    content = io.BytesIO(workbook(Data=rows()))
    with zipfile.ZipFile(content, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 2**24)
    with pytest.raises(CdvecError, match="unpacks to more than"):
        read(tmp_path, content.getvalue())


def test_a_workbook_that_is_cut_short(tmp_path):
    with pytest.raises(CdvecError, match="damaged, cut short"):
        read(tmp_path, workbook(Data=rows())[:5000], "cut.xlsx")


def test_reading_can_be_cancelled(tmp_path):
    shares = []
    progress = Progress(lambda share, _: shares.append(share), lambda: len(shares) > 10)
    with pytest.raises(CancelledError):
        read_file(write(tmp_path, workbook(Data=rows())), progress=progress)
    assert max(shares) < 0.95
