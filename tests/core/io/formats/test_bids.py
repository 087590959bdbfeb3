import gzip
import json

import pytest

from cdvec.io.formats import recordings_in
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.recording import Annotation
from tests.core.io.formats.tables.sheets import (
    assert_signals,
    cells,
    missing_rows,
    read,
    text,
    write,
)

STEM = "sub-01_task-rest_run-1"
NAME = f"{STEM}_physio.tsv.gz"
NAMES = ("cardiac", "respiratory")
ROWS = [row[1:] for row in cells()]
TABLE = gzip.compress(text(ROWS, "\t", None).encode())


def describe(folder, name=f"{STEM}_physio.json", **facts):
    return write(folder, json.dumps({"SamplingFrequency": 250, "Columns": NAMES, **facts}), name)


def test_the_sidecar_gives_rate_names_and_units(tmp_path):
    sidecar = describe(tmp_path, cardiac={"Units": "mV"})
    recording = read(tmp_path, TABLE, NAME)
    assert_signals(recording, NAMES, ("mV", ""))
    assert recording.channels[0].role is None
    assert recording.files == (tmp_path / NAME, sidecar)


def test_nearer_sidecars_overrule_inherited_ones(tmp_path):
    folder = tmp_path / "sub-01" / "func"
    folder.mkdir(parents=True)
    write(tmp_path, "{}", "dataset_description.json")
    describe(tmp_path, "task-rest_physio.json", SamplingFrequency=50)
    describe(tmp_path, "task-other_physio.json", Columns=["a", "b"])
    assert_signals(read(folder, TABLE, NAME), NAMES, None, rate=50)
    write(folder, '{"SamplingFrequency": 250}', f"{STEM}_physio.json")
    assert_signals(read(folder, TABLE, NAME), NAMES, None)


def test_a_folder_outside_the_data_set_is_not_searched(tmp_path):
    describe(tmp_path, "physio.json")
    (tmp_path / "copies").mkdir()
    with pytest.raises(RateNeededError):
        read(tmp_path / "copies", TABLE, NAME)


def test_a_sidecar_without_a_rate(tmp_path):
    describe(tmp_path, SamplingFrequency="n/a")
    with pytest.raises(RateNeededError):
        read(tmp_path, TABLE, NAME)
    assert_signals(read(tmp_path, TABLE, NAME, rate_hz=250), NAMES, None)


def test_a_row_that_is_all_missing_keeps_its_place(tmp_path):
    describe(tmp_path)
    content = gzip.compress(text([["n/a", "n/a"], *ROWS], "\t", None).encode())
    assert missing_rows(read(tmp_path, content, NAME).channels[0]) == [0]


def test_events_are_moved_onto_the_recordings_clock(tmp_path):
    describe(tmp_path, StartTime=-1.5)
    write(tmp_path, "onset\tduration\ttrial_type\n0.25\tn/a\thold\n", f"{STEM}_events.tsv")
    assert read(tmp_path, TABLE, NAME).annotations == (Annotation(1.75, 0, "hold"),)
    assert recordings_in(tmp_path) == [tmp_path / NAME]


def test_a_sidecar_that_does_not_fit(tmp_path):
    describe(tmp_path, Columns=["cardiac"])
    with pytest.raises(CdvecError, match="names 1 column, but the table has 2"):
        read(tmp_path, TABLE, NAME)


def test_a_damaged_sidecar(tmp_path):
    write(tmp_path, '{"SamplingFrequency": 250,', f"{STEM}_physio.json")
    with pytest.raises(CdvecError, match="not valid JSON"):
        read(tmp_path, TABLE, NAME)
