from cdvec.io.formats.choices import NO_CHOICES, ImportChoices
from cdvec.io.formats.tables import decoding
from cdvec.io.formats.tables.preview import is_table, likeness, preview
from cdvec.model.errors import RateNeededError, UnclearTableError
from tests.core.io.formats.tables.sheets import (
    COUNT,
    HEADER,
    assert_signals,
    cells,
    read,
    text,
    write,
)
from tests.core.io.formats.tables.software import labchart_block, workbook

SIGNALS = [row[1:] for row in cells()]


def test_the_reading_is_filled_in_and_gives_the_same_recording(tmp_path):
    content = "Title\n\n" + text(separator=";").replace(".", ",")
    seen = preview(write(tmp_path, content), NO_CHOICES)
    assert seen.reading == ImportChoices(None, None, "utf-8", ";", ",", 3, 1, "s", None, (2, 3))
    assert (seen.rows[2], seen.first_data_row, seen.is_whole) == (tuple(HEADER), 4, True)
    assert_signals(read(tmp_path, content, **vars(seen.reading)))


def test_only_the_start_of_a_long_file_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_CHARACTERS", 1000)
    seen = preview(write(tmp_path, text()), NO_CHOICES)
    assert not seen.is_whole
    assert seen.recording.channels[0].sample_count < COUNT / 4


def test_traces_come_before_the_rate(tmp_path):
    seen = preview(write(tmp_path, workbook(A=[["Notes"]], B=[HEADER[1:], *SIGNALS])), NO_CHOICES)
    assert isinstance(seen.problem, RateNeededError)
    assert (seen.sheets, seen.reading.sheet) == (("A", "B"), "B")
    assert_signals(seen.recording, rate=1)


def test_a_unit_of_time_is_asked_for_and_never_suggested(tmp_path):
    content = text(cells([str(4 * n) for n in range(COUNT)]), header=["Time", *HEADER[1:]])
    seen = preview(write(tmp_path, content), NO_CHOICES)
    assert isinstance(seen.problem, UnclearTableError)
    assert seen.suggestion is None


def test_files_are_alike_by_their_headings(tmp_path):
    first = likeness(write(tmp_path, "Subject 1\n" + text(SIGNALS, header=["ECG", "Resp"])))
    assert first == likeness(write(tmp_path, text(SIGNALS[99:], header=["ECG", "Resp"]), "b.csv"))
    assert first != likeness(write(tmp_path, text(SIGNALS, header=["EMG", "Resp"])))


def test_formats_that_describe_themselves_are_not_tables(tmp_path):
    assert is_table(write(tmp_path, text()))
    assert not is_table(write(tmp_path, labchart_block()))
