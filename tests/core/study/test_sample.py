"""tests/samples/study-1 is a file of format version 1. It must open for ever: never rewrite it."""

import hashlib
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from cdvec.io.formats.choices import ImportChoices
from cdvec.model.marks import BeatEdits, Mark, Period
from cdvec.model.recipe import Recipe
from cdvec.model.result import Names
from cdvec.model.settings import Settings
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Control, Entry, Extent, Source
from cdvec.study.storage import load_study, save_study

SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "study-1"
RECORDINGS = SAMPLE / "recordings"


@pytest.fixture(scope="module")
def study():
    return load_study(SAMPLE / "study.cdvec").study


def source(name, **choices):
    checksum = hashlib.sha256((RECORDINGS / name).read_bytes()).hexdigest()
    return Source(RECORDINGS / name, checksum, ImportChoices(**choices))


def test_the_users_work(study):
    assert study.settings == Settings("raw", 5, 1, 3, 12, 0.2, 1, 19, 0.0, 25.0, 500)
    assert study.equal_length
    table = {"rate_hz": 10, "encoding": "utf-8", "separator": ";", "decimal_mark": ","}
    table |= {"header_row": 1, "time_column": 0, "signal_columns": (1,)}
    sheet = ImportChoices(sheet="Data", time_unit="ms", day_first=True)
    assert study.entries == (
        Entry(
            (source("first.csv"),),
            participant="Žiga <b>",
            group="=1+1",
            x="x",
            y="y",
            marks=(
                Mark(3, 4.25, "Cough; 咳", "drawn", "m1"),
                Mark(0.1 + 0.2, 1, "", "suggested", "m2"),
            ),
            periods=(Period(5, 20, "Tilt", "t1"),),
            beat_edits=BeatEdits(added=(1.5,), removed=(2.5, 3.5)),
            reviewed=True,
            id="e1",
        ),
        Entry(
            (source("second-x.txt", **table), source("second-y.txt", **table)),
            participant="P02",
            group="Controls",
            offset_s=0.5,
            x="x",
            y="y",
            marks=(Mark(7, 8, "Lead off", "imported", "m3"),),
            id="e2",
        ),
        Entry((Source(RECORDINGS / "lost.xlsx", choices=sheet),), participant="P03", id="e3"),
    )


def test_the_results_and_their_provenance(study):
    result = study.outcomes["e1", "cohort/whole"].result
    assert (result.version, result.engine, result.device) == ("1.0.0", "cpu", "CPU, 2 threads")
    assert result.inputs_key == study.entries[0].inputs(study.settings).key
    assert result.recipe == Recipe("raw", "x", "y", 10, 1, 5, 1, 3, 12, 0.2, 19, 0, 24)
    assert (result.names, result.verdict, result.share_of_rows) == (Names("x", "y"), "y_to_x", 1)
    assert (result.segments, result.usable_seconds) == (209, 21.7)
    assert result.excluded_seconds == {"Marked": 2.0, "Too short for a segment": 0.3}
    assert result.warnings == ("The signals cover only 24 s of the 25 s that were asked for.",)
    forward, null = result.y_to_x, result.y_to_x.null
    assert (forward.c, forward.m, forward.p) == (0.38451266806313567, 0.5467625965687866, 0.05)
    assert (result.x_to_y.c, result.x_to_y.p) == (0.014393513065332415, 0.4)
    assert (forward.vector[0], null.c[0]) == (0.5460516769510979, 0.001233201937508412)
    assert [len(each) for each in (forward.vector, null.low, null.high, null.c)] == [12, 12, 12, 19]
    assert (null.low < null.high).all()
    assert study.outcomes["e1", "extent/whole"].extent == Extent(209, 21.7, "raw", Names("x", "y"))
    assert study.outcomes["e1", "control/whole"].control == Control(
        209,
        c={"y_to_x": 0.008309306017341459, "x_to_y": -0.050903785599278585},
        m={"y_to_x": 0.03758473402799389, "x_to_y": -0.06308387330612614},
    )


def test_its_results_are_still_current(study):
    cohort = cohort_of(study)
    assert [row.state for row in cohort.rows] == ["analysed"] * 3 + ["failed"]
    assert "not found" in cohort.rows[3].error
    assert cohort.is_complete


def test_its_indices_come_out_the_same_today(study):
    afresh = cohort_of(run_cohort(replace(study, outcomes={}))).rows
    for stored, now in zip(cohort_of(study).rows[:3], afresh, strict=False):
        assert now.result.y_to_x.c == pytest.approx(stored.result.y_to_x.c, abs=1e-6)
        assert now.result.x_to_y.vector == pytest.approx(stored.result.x_to_y.vector, rel=1e-5)


def test_saving_it_after_a_move_changes_nothing_in_it(tmp_path):
    moved = shutil.copytree(SAMPLE, tmp_path / "moved") / "study.cdvec"
    study = load_study(moved).study
    assert study.entries[0].sources[0].path == moved.parent / "recordings" / "first.csv"
    save_study(study, moved)
    before, after = (json.loads(each.read_bytes()) for each in (SAMPLE / "study.cdvec", moved))
    assert after | {"cdvec": ""} == before | {"cdvec": ""}
