from dataclasses import replace

import numpy as np
import pyedflib
import pytest
import wfdb
from hypothesis import given, settings
from hypothesis import strategies as st

from cdvec.model.errors import CdvecError
from cdvec.model.marks import Mark, Period
from cdvec.study.mark_transfer import (
    MARK_FILE_KINDS,
    export_stretches,
    read_stretches,
    with_stretches,
)
from cdvec.study.model import Entry, Source, Study
from cdvec.study.protection import refuse_to_overwrite_study
from tests.core.samples import recording_of

RECORDING = recording_of(250, ECG=np.zeros(250 * 4000))
EMPTY = Entry(())
MARKED = Entry(
    (),
    marks=(Mark(0, 2.5), Mark(130.125, 138.5, "=1+1"), Mark(3700, 3701, '<b>кашель, "咳"')),
    periods=(
        Period(0, 300, "bad posture"),
        Period(200, 3900.004, "Tilt, for as long as the participant could bear it"),
    ),
)


def spans(marks, periods):
    items = [(mark, mark.reason) for mark in marks] + [(each, each.name) for each in periods]
    return [(round(item.start_s, 4), round(item.end_s, 4), text) for item, text in items]


def imported(path, unsaid="mark", entry=EMPTY):
    return with_stretches(entry, RECORDING, read_stretches(path, RECORDING), unsaid)


@pytest.mark.parametrize("suffix", MARK_FILE_KINDS)
def test_marks_and_periods_come_back_as_they_went(tmp_path, suffix):
    path = tmp_path / f"Übung 記録{suffix}"
    assert export_stretches(MARKED, path) == []
    found = imported(path)
    assert spans(found.marks, found.periods) == spans(MARKED.marks, MARKED.periods)
    assert {mark.origin for mark in found.marks} == {"imported"}
    again = imported(path, entry=MARKED)
    assert spans(again.marks, again.periods) == spans(MARKED.marks, MARKED.periods)


@pytest.mark.parametrize("suffix", MARK_FILE_KINDS)
def test_thousands_of_marks_all_arrive(tmp_path, suffix):
    entry = replace(EMPTY, marks=tuple(Mark(second, second + 0.5) for second in range(3000)))
    export_stretches(entry, path := tmp_path / f"many{suffix}")
    assert len(imported(path).marks) == 3000
    if suffix == ".edf":
        with pyedflib.EdfReader(str(path)) as reader:
            assert reader.annotations_in_file == 3000


def test_the_formats_own_libraries_read_the_exports(tmp_path):
    export_stretches(MARKED, tmp_path / "marks.edf")
    with pyedflib.EdfReader(str(tmp_path / "marks.edf")) as reader:
        assert (reader.getStartdatetime().year, reader.readAnnotations()[2][2]) == (
            1985,
            "BAD: =1+1",
        )
    export_stretches(MARKED, tmp_path / "marks.ann")
    notes = wfdb.rdann(str(tmp_path / "marks"), "ann")
    assert (notes.fs, notes.sample[3], notes.aux_note[3]) == (1000, 130_125, "start BAD: =1+1")


def test_a_text_too_long_for_wfdb_is_cut_between_letters_and_reported(tmp_path):
    entry = replace(EMPTY, marks=(Mark(1, 2, "記" * 200),))
    (note,) = export_stretches(entry, path := tmp_path / "long.ann")
    assert ("cut" in note, set(imported(path).marks[0].reason)) == (True, {"記"})


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("onset\tduration\ttrial_type\n10.5\t2\tRuhe ä\n99\tn/a\tclick\n", "utf-8"),
        ("Export 7\r\n\r\nStart (s);End (s);Name\r\n10,5;12,5;Ruhe ä\r\n;;\r\n", "cp1252"),
        ("Label,Start_ms,Stop_ms\nRuhe ä,10500,12500\nlate,9e9,9.1e9", "utf-16"),
        ("from,to,note\n0:00:10.5,0:00:12.5,Ruhe ä", "utf-8-sig"),
        ("start,end,label\n[ms],[ms],\n10500,12500,Ruhe ä", "utf-8"),
    ],
)
def test_other_programs_tables_are_understood(tmp_path, text, encoding):
    (path := tmp_path / "events.txt").write_bytes(text.encode(encoding))
    found = imported(path, unsaid="period")
    assert spans(found.marks, found.periods) == [(10.5, 12.5, "Ruhe ä")]
    assert ("Left out 1" in found.summary) == ("click" in text or "late" in text)


def test_a_wfdb_noise_annotation_counts_in_the_recordings_frames(tmp_path):
    ticks, noise = np.array([2500, 5000]), np.array([1, 0])
    wfdb.wrann("r", "atr", ticks, symbol=["~", "~"], subtype=noise, write_dir=str(tmp_path))
    assert spans(imported(tmp_path / "r.atr").marks, ()) == [(10, 20, "Noise")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("10,20\n30,40", "Head one column"),
        ("start,end\n10,soon", "line 2, “soon”"),
        ("start;end\n1,500;2,500", "not clearly a time"),
        ("start,end\n20,10", "end is before the start"),
        ("start_sample,end_sample\n1,2", "counts samples"),
        ("start,end\n1700000000,1700000005", "outside the recording"),
        ("start,end\n", "no stretch"),
        ("label,start,end\na,1,2\nb,5,9\nTotal,6,11", "Line 4 seems to hold totals"),
    ],
)
def test_an_unclear_table_is_refused(tmp_path, text, cause):
    (path := tmp_path / "marks.csv").write_text(text, encoding="utf-8")
    with pytest.raises(CdvecError, match=cause):
        imported(path)


@pytest.mark.parametrize("suffix", MARK_FILE_KINDS)
@settings(max_examples=40)
@given(st.integers(0, 2000), st.binary(max_size=3), st.booleans())
def test_a_damaged_file_gives_marks_or_our_own_error(tmp_path_factory, suffix, place, junk, cut):
    export_stretches(MARKED, path := tmp_path_factory.mktemp("damaged") / f"marks{suffix}")
    content = path.read_bytes()
    place %= len(content)
    path.write_bytes(content[:place] + junk + (b"" if cut else content[place + len(junk) :]))
    try:
        found = imported(path)
    except CdvecError:
        return
    assert all(0 <= mark.start_s < mark.end_s <= 4000 for mark in found.marks)


def test_no_export_replaces_a_recording_or_its_data_file(tmp_path):
    wfdb.wrsamp("r", 250, ["mV"], ["ECG"], np.eye(9, 1), fmt=["16"], write_dir=str(tmp_path))
    study = Study((Entry((Source(tmp_path / "r.hea"),)),))
    for name in ("r.hea", "r.dat"):
        with pytest.raises(CdvecError, match="never overwritten"):
            refuse_to_overwrite_study(tmp_path / name, study)
