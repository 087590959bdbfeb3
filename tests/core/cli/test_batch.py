import csv
import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from cdvec.model.marks import Mark, Period
from cdvec.study.cohort.jobs import Analysis, ControlAnalysis
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.storage import load_study, save_study
from cdvec.systems.demo import ARTEFACT_SPAN, demo_recording
from tests.core.study.cohort.builders import (
    QUICK_OPTIONS,
    study_on_disk,
    write_recording,
)


@pytest.fixture
def data(tmp_path):
    study_on_disk(tmp_path / "data")
    return tmp_path / "data"


@pytest.fixture
def out(tmp_path):
    return tmp_path / "new" / "out"


@pytest.fixture
def batch(cdvec_command, out):
    def run(*arguments, options=QUICK_OPTIONS, folder=out):
        ran = cdvec_command("batch", *arguments, "-o", folder, *options)
        assert ran.code == 0, ran.err
        with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    return run


def column(table, name):
    return [row[name] for row in table]


def contents(folder):
    return {path: path.read_bytes() for path in folder.iterdir()}


def test_processes_give_the_numbers_of_analyse_and_a_bad_file_fails_alone(
    batch, cdvec_command, data, out
):
    (data / "p0.edf").write_bytes(b"nonsense")
    before = contents(data)
    table = batch(data, "--jobs", "2")
    assert column(table, "recording") == ["p0.edf", "p1.csv", "p2.csv", "p3.csv"]
    assert column(table, "status") == ["failed"] + ["analysed"] * 3
    assert [bool(error) for error in column(table, "error")] == [True, False, False, False]
    alone = cdvec_command("analyse", data / "p2.csv", *QUICK_OPTIONS, "--json").json
    assert int(table[2]["segments"]) == alone["segments"]
    for key in ("y_to_x", "x_to_y"):
        assert float(table[2][f"c_{key}"]) == pytest.approx(alone[key]["c"], abs=1e-12)
        assert float(table[2][f"p_{key}"]) == alone[key]["p"]
    assert contents(data) == before
    assert str(data.parent) not in (out / "results.csv").read_text(encoding="utf-8")


def test_a_rerun_repeats_only_what_changed(batch, workers, data):
    first = batch(data)
    workers.jobs.clear()
    assert batch(data) == first
    assert workers.analysed(Analysis | ControlAnalysis) == []
    write_recording(data / "p4.csv", seed=4)
    write_recording(data / "p1.csv", seed=5)
    assert batch(data)[0]["c_y_to_x"] != first[0]["c_y_to_x"]
    assert workers.analysed(Analysis) == ["p1", "p4"]
    (data / "p2.csv").write_bytes(b"")
    assert [batch(data)[1][name] for name in ("status", "c_y_to_x")] == ["failed", ""]
    assert column(batch(data, options=[*QUICK_OPTIONS, "-L", "4"]), "segment_length")[0] == "4"


def test_an_interrupted_run_keeps_its_work(batch, cdvec_command, workers, data, out, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(ControlAnalysis, "run", interrupt)
        assert cdvec_command("batch", data, "-o", out, *QUICK_OPTIONS).code == 130
    assert not (out / "results.csv").exists()
    workers.jobs.clear()
    batch(data)
    assert workers.analysed(Analysis) == ["p2", "p3"]


def test_a_saved_study_gives_its_own_numbers_also_when_recomputed(batch, workers, tmp_path):
    study = study_on_disk(tmp_path / "data", (500, 420))
    study = study.with_entry(
        study.entries[0].id, marks=(Mark(3, 5),), periods=(Period(10, 40, "Tilt"),)
    )
    study, path = run_cohort(study), tmp_path / "data" / "study.cdvec"
    save_study(study, path)
    before = contents(path.parent)
    table = batch(path, options=[])
    assert workers.analysed(Analysis) == []
    assert column(table, "period") == ["", "Tilt", ""]
    assert [*map(float, column(table, "c_y_to_x"))] == [
        row.result.y_to_x.c for row in cohort_of(study).rows
    ]
    assert batch(path, options=["--recompute"]) == table
    assert len(workers.analysed(Analysis)) == 3
    assert contents(path.parent) == before


def test_the_study_left_behind_is_never_overwritten_once_it_is_the_users(batch, workers, data, out):
    batch(data)
    left = out / "results.cdvec"
    stored = left.read_bytes()
    batch(left, options=["--k1", "4"])
    assert left.read_bytes() == stored
    study = load_study(left).study
    assert cohort_of(study).is_complete
    save_study(study.with_entry(study.entries[0].id, marks=(Mark(1, 2),)), left)
    stored = left.read_bytes()
    batch(data)
    assert left.read_bytes() == stored


def test_the_table_is_no_recording_and_overwrites_none(batch, cdvec_command, workers, data):
    assert batch(data, folder=data) == batch(data, folder=data)
    recording = write_recording(data / "results.csv", seed=7).read_bytes()
    assert "would overwrite" in cdvec_command("batch", data, "-o", data).refusal
    assert (data / "results.csv").read_bytes() == recording


def test_lengths_are_equal_unless_turned_off_and_a_short_one_is_named(
    batch, cdvec_command, workers, data, out
):
    write_recording(data / "p2.csv", seed=2, samples=300)
    assert column(batch(data), "segments") == ["296"] * 3
    assert "“p2” has only 30 s" in cdvec_command("batch", data, "-o", out, *QUICK_OPTIONS).err
    assert column(batch(data, "--full-length"), "segments") == ["396", "296", "396"]


def test_choices_reach_every_file(cdvec_command, workers, tmp_path, out):
    files = [write_recording(tmp_path / f"{seed}.csv", seed, timed=False) for seed in (1, 2)]
    choices = ["--rate", "10", "--x", "y", "--y", "x", "--mark", "0:10", "--json"]
    ran = cdvec_command("batch", *files, "-o", out, *QUICK_OPTIONS, *choices)
    for row in ran.json["rows"]:
        assert (row["x"], row["usable_seconds"]) == ("y", 30)
        assert row["c_x_to_y"] > row["c_y_to_x"]


def test_auto_mark_marks_each_recording_as_analyse_does(
    batch, cdvec_command, workers, tmp_path, out
):
    channels, path = demo_recording().channels, tmp_path / "demo.npz"
    np.savez(path, ECG=channels[0].samples, Resp=channels[1].samples, fs=channels[0].rate_hz)
    choices = ["--auto-mark", "--surrogates", "0", "--duration", "120"]
    (row,) = batch(path, options=choices)
    alone = json.loads(cdvec_command("analyse", path, *choices, "--json").out)
    assert float(row["c_y_to_x"]) == pytest.approx(alone["y_to_x"]["c"], abs=1e-12)
    marks = load_study(out / "results.cdvec").study.entries[0].marks
    assert any(mark.start_s < np.mean(ARTEFACT_SPAN) < mark.end_s for mark in marks)


def test_wildcards_are_expanded_and_brackets_are_not(batch, cdvec_command, workers, tmp_path, out):
    folder = tmp_path / "[2024]"
    study_on_disk(folder)
    write_recording(folder / "other.csv", seed=4)
    assert column(batch(folder / "p?.c*"), "participant") == ["p1", "p2", "p3"]
    assert "matches" in cdvec_command("batch", folder / "*.edf", "-o", out).refusal


def test_paired_files_become_one_person_only_when_asked(
    batch, cdvec_command, workers, tmp_path, out
):
    folder = tmp_path / "tilt"
    for seed, name in enumerate(["s-01", "s-02", "s-03", "t-01", "t-02", "t-03"]):
        write_recording(folder / f"{name}.csv", seed)
    assert "--groups-from-names" in cdvec_command("batch", folder, "-o", out, *QUICK_OPTIONS).err
    assert set(column(batch(folder), "group")) == {""}
    table = batch(folder, "--groups-from-names")
    assert (len(set(column(table, "participant"))), column(table, "group")[::3]) == (6, ["s", "t"])
    table = batch(folder, "--conditions-from-names")
    assert column(table, "participant") == ["01", "02", "03"] * 2
    assert column(table, "group") == ["s"] * 3 + ["t"] * 3


def test_a_stretch_on_the_command_replaces_each_recordings_own(batch, workers, tmp_path):
    study = study_on_disk(tmp_path, (400, 400))
    save_study(study.with_entry(study.entries[0].id, start_s=5), path := tmp_path / "a.cdvec")
    assert [*map(float, column(batch(path), "start_s"))] == [5, 0]
    assert [*map(float, column(batch(path, "--start", "2"), "start_s"))] == [2, 2]


def test_release_1s_folder_is_run_again_and_the_rhythm_comes_first(
    cdvec_command, workers, tmp_path
):
    folder = shutil.copytree(
        Path(__file__).parents[2] / "samples" / "study-1-ecg", tmp_path / "old"
    )
    before = (folder / "study.cdvec").rename(folder / "results.cdvec").read_bytes()
    ran = cdvec_command("batch", folder, "-o", folder, "--k1", "3", "--k2", "12")
    assert ran.out.index("Strength Breathing → Heart rhythm") < ran.out.index(
        "Strength Breathing → ECG"
    )
    assert "rhythm" in ran.out.splitlines()[0]
    assert (folder / "results (format 1).cdvec").read_bytes() == before
    rows = cohort_of(load_study(folder / "results.cdvec").study).rows
    assert [row.state for row in rows] == ["analysed"] * 2


def test_refusals(cdvec_command, workers, data, out, tmp_path):
    def refusal(*arguments, folder=out):
        return cdvec_command("batch", *arguments, "-o", folder).refusal

    (empty := tmp_path / "empty").mkdir()
    assert "no file or folder" in refusal(tmp_path / "absent")
    assert "no recording" in refusal(empty)
    assert "at least 1" in refusal(data, "--jobs", "0")
    assert "runs by itself" in refusal(data, tmp_path / "a.cdvec")
    assert "cannot be made" in refusal(data, folder=data / "p1.csv")
    assert "show no pairs" in refusal(data, "--conditions-from-names")
    assert workers.jobs == []
    assert "There is no channel “ECG”" in refusal(data, "--x", "ECG")
