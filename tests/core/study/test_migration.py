"""Release 1 wrote tests/samples/study-1 and study-1-ecg. They must open for ever: keep them."""

import csv
import hashlib
import json
import shutil
from dataclasses import fields
from pathlib import Path

import pytest

from cdvec.io.formats.choices import ImportChoices
from cdvec.model.marks import BeatEdits, Mark, Period
from cdvec.model.recipe import Band, Preparation, Recipe
from cdvec.model.result import Names
from cdvec.model.sentences import BREATHING, OLDER_METHOD, RHYTHM, SHAPE
from cdvec.model.settings import Settings
from cdvec.reports.findings import current_findings
from cdvec.study.cohort.columns import record_of
from cdvec.study.cohort.problems import problems_in
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Entry, Source, Study
from cdvec.study.outcomes import Control, Extent
from cdvec.study.storage import load_study, save_study

SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "study-1"
RECORDINGS = SAMPLE / "recordings"
ECG_SAMPLE = SAMPLE.with_name("study-1-ecg")


@pytest.fixture(scope="module")
def study():
    return load_study(SAMPLE / "study.cdvec").study


@pytest.fixture(scope="module")
def ecg_study():
    return load_study(ECG_SAMPLE / "study.cdvec").study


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
    result = study.outcomes_of("e1")["cohort"].value
    assert (result.version, result.engine, result.device) == ("1.0.0", "cpu", "CPU, 2 threads")
    assert result.inputs_key == study.entries[0].inputs(study.settings).key
    used = [getattr(result.recipe, each.name) for each in fields(Recipe)[:13]]
    assert used == ["raw", "x", "y", 10, 1, 5, 1, 3, 12, 0.2, 19, 0, 24]
    assert set(result.recipe.preparations.values()) == {Preparation("other")}
    assert result.recipe.revision == 1
    assert (result.names, result.verdict, result.share_of_rows) == (Names("x", "y"), "y_to_x", 1)
    assert (result.segments, result.usable_seconds) == (209, 21.7)
    assert result.excluded_seconds == {"marked": 2.0, "slivers": 0.3}
    assert result.warnings == ("The signals cover only 24 s of the 25 s that were asked for.",)
    forward, null = result.y_to_x, result.y_to_x.null
    assert (forward.c, forward.m, forward.p) == (0.38451266806313567, 0.5467625965687866, 0.05)
    assert (result.x_to_y.c, result.x_to_y.p) == (0.014393513065332415, 0.4)
    assert (forward.vector[0], null.c[0]) == (0.5460516769510979, 0.001233201937508412)
    assert [len(each) for each in (forward.vector, null.low, null.high, null.c)] == [12, 12, 12, 19]
    assert (null.low < null.high).all()
    assert study.outcomes_of("e1")["extent"].value == Extent(209, 21.7, "raw", Names("x", "y"), 1)
    assert study.outcomes_of("e1")["control"].value == Control(
        209,
        c={"y_to_x": 0.008309306017341459, "x_to_y": -0.050903785599278585},
        m={"y_to_x": 0.03758473402799389, "x_to_y": -0.06308387330612614},
    )


def test_its_results_stay_visible_as_an_older_methods(study):
    cohort = cohort_of(study)
    assert [row.state for row in cohort.rows] == ["older"] * 3 + ["failed"]
    assert "not found" in cohort.rows[3].error
    assert (cohort.is_complete, cohort.is_older_method) == (True, True)
    assert OLDER_METHOD in cohort.rows[0].warnings


def test_its_indices_come_out_the_same_today(study):
    afresh = cohort_of(run_cohort(study)).rows
    for stored, now in zip(cohort_of(study).rows[:3], afresh, strict=False):
        assert now.state == "analysed"
        assert now.result.y_to_x.c == pytest.approx(stored.result.y_to_x.c, abs=1e-6)
        assert now.result.x_to_y.vector == pytest.approx(stored.result.x_to_y.vector, rel=1e-5)


def test_the_first_save_keeps_the_old_file_and_overwrites_no_other_copy(tmp_path):
    moved = shutil.copytree(SAMPLE, tmp_path / "moved") / "study.cdvec"
    (taken := moved.with_stem("study (format 1)")).write_bytes(b"mine")
    stored = load_study(moved)
    save_study(stored.study, moved, over=save_study(stored.study, moved, over=stored.stamp))
    copy = moved.with_stem("study (format 1, 2)")
    assert set(moved.parent.glob("*.cdvec")) == {moved, taken, copy}
    assert (taken.read_bytes(), copy.read_bytes()) == (b"mine", (SAMPLE / moved.name).read_bytes())
    assert json.loads(moved.read_bytes())["version"] == 2
    assert load_study(moved).study.entries == stored.study.entries


def test_an_ecg_study_gives_release_1s_table_also_after_a_save(ecg_study, tmp_path):
    save_study(ecg_study, tmp_path / "new.cdvec")
    with (ECG_SAMPLE / "results.csv").open(encoding="utf-8", newline="") as file:
        table = list(csv.DictReader(file))
    for study in (ecg_study, load_study(tmp_path / "new.cdvec").study):
        for row, then in zip(cohort_of(study).rows, table, strict=True):
            now = {
                name: "" if value is None else str(value) for name, value in record_of(row).items()
            }
            for name in then.keys() - {"status", "warnings"}:
                assert now[name] == then[name] or float(now[name]) == pytest.approx(
                    float(then[name])
                )
            assert now["status"] == "older"
            assert then["warnings"] in now["warnings"]


def test_no_outcome_mark_or_beat_edit_is_lost(ecg_study):
    old = json.loads((ECG_SAMPLE / "study.cdvec").read_bytes())
    for entry, then in zip(ecg_study.entries, old["recordings"], strict=True):
        kept = [each for part in ecg_study.outcomes[entry.id].values() for each in part.values()]
        assert len([each for each in kept if each.value]) == len(old["outcomes"][entry.id])
        assert [*map(vars, entry.marks), *map(vars, entry.periods)] == then["marks"] + then[
            "periods"
        ]
        assert entry.beat_edits == BeatEdits(*map(tuple, then["beat_edits"].values()))


def test_release_1s_cautions_have_a_title_in_the_cohort(ecg_study):
    titles = [each.title for each in problems_in(cohort_of(ecg_study).rows)]
    assert "Cautions of version 1.0" in titles
    assert all(titles)


def test_recipes_have_release_1s_filters_with_the_heart_on_its_side(ecg_study):
    shape, rhythm = (ecg_study.outcomes_of(each)["analysis"].value for each in ("e1", "e2"))
    assert (shape.names.x, shape.names.y) == (SHAPE, BREATHING)
    assert shape.recipe.preparations == {
        "ECG": Preparation("ecg", band=Band(0.5, None, 2)),
        "Resp": Preparation("breathing", band=Band(0.05, 2, 2)),
    }
    assert (rhythm.names.x, rhythm.names.y) == (BREATHING, RHYTHM)
    assert rhythm.recipe.x_preparation == Preparation("breathing", band=Band(0.05))
    assert rhythm.recipe.y_preparation == Preparation("ecg", "heart_period", Band(0.05))


def test_a_recordings_own_older_results_can_be_exported_without_a_cohort_run(ecg_study):
    own = {key: {"analysis": each["analysis"]} for key, each in ecg_study.outcomes["e1"].items()}
    study = Study(ecg_study.entries[:1], ecg_study.settings, {"e1": own})
    findings = current_findings(study, study.entries[0])
    assert findings.result is own["whole"]["analysis"].value
    assert [row.result for row in findings.periods] == [
        own[key]["analysis"].value for key in ("r1", "t1")
    ]
    assert [row.state for row in findings.rows()] == ["older"] * 3


def test_a_run_replaces_every_older_result_and_control(ecg_study):
    cohort = cohort_of(run_cohort(ecg_study))
    assert (cohort.is_complete, cohort.has_older) == (True, False)
    assert all(row.result.rhythm and row.control.rhythm.strength for row in cohort.rows)
