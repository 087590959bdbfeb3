from dataclasses import replace

import numpy as np
import pytest

import cdvec
from cdvec.analysis.run import run_analysis
from cdvec.model.errors import CancelledError
from cdvec.model.marks import Mark, Period
from cdvec.model.progress import Progress
from cdvec.study.cohort.jobs import Analysis, ControlAnalysis
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.outcomes import Outcome
from cdvec.study.sources import open_entry
from tests.core.study.cohort.builders import QUICK, CountingWorkers, study_on_disk, write_recording


def rows_after_run(study):
    return cohort_of(run_cohort(study)).rows


def samples(entry):
    return [each.samples for each in cdvec.read(entry.sources[0].path).channels]


def test_each_row_is_the_recordings_own_analysis_at_the_common_length(tmp_path):
    study = study_on_disk(tmp_path, (400, 380, 440))
    rows = rows_after_run(study)
    assert [row.result.segments for row in rows] == [376] * 3
    assert [row.left_out_seconds for row in rows] == pytest.approx([2, 0, 6])
    for row in rows:
        x, y = samples(row.entry)
        alone = cdvec.cross_distance(x[:380], y[:380], segment_length=5, k1=3, k2=30)
        assert row.result.y_to_x.c == pytest.approx(alone.y_to_x.c, abs=1e-6)


def test_the_control_is_own_breathing_with_the_next_persons_heart(tmp_path):
    for row in rows_after_run(study_on_disk(tmp_path)):
        x, y = samples(row.partner)[0], samples(row.entry)[1]
        swapped = cdvec.cross_distance(x, y, segment_length=5, k1=3, k2=30)
        assert row.control.c == pytest.approx({k: d.c for k, d in swapped.directions.items()})
        assert abs(row.control.c["y_to_x"]) < 0.15 < row.result.y_to_x.c


def test_the_control_keeps_its_length_and_uses_nothing_that_either_person_marked(tmp_path):
    study = study_on_disk(tmp_path, (400, 400))
    first, second = study.entries
    study = study.with_entry(first.id, marks=(Mark(5, 10),))
    study = study.with_entry(second.id, marks=(Mark(20, 27),))
    clean = rows_after_run(study)
    assert {row.control.segments for row in clean} == {row.result.segments for row in clean}
    for entry, marked in ((first, slice(50, 100)), (second, slice(200, 270))):
        table = np.loadtxt(entry.sources[0].path, delimiter=",", skiprows=1)
        table[marked, 1:] *= 50
        np.savetxt(entry.sources[0].path, table, "%.4f", ",", header="time (s),x,y", comments="")
    assert [row.control for row in rows_after_run(study)] == [row.control for row in clean]


def test_periods_get_rows_of_one_length_and_a_bad_one_fails_alone(tmp_path):
    study = study_on_disk(tmp_path, (600, 600))
    periods = (Period(30, 60, "Tilt"), Period(0, 25, "Rest"), Period(100, 200, "Too late"))
    rows = rows_after_run(study.with_entry(study.entries[0].id, periods=periods))
    assert [row.title for row in rows] == ["p1", "p1, Rest", "p1, Tilt", "p1, Too late", "p2"]
    assert [row.result and row.result.segments for row in rows] == [596, 246, 246, None, 596]
    assert "holds no data" in rows[3].error


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "not found"),
        ("", "is empty"),
        ("time (s),x,y\n" + "".join(f"{at / 10},1,{at % 7}\n" for at in range(300)), "is flat"),
    ],
    ids=["missing", "empty", "flat"],
)
def test_a_bad_file_fails_its_own_row_shortens_nobody_and_can_be_mended(tmp_path, content, cause):
    study, path = study_on_disk(tmp_path), tmp_path / "p2.csv"
    path.unlink()
    if content is not None:
        path.write_text(content, encoding="utf-8")
    study = run_cohort(study)
    cohort = cohort_of(study)
    assert [row.result and row.result.segments for row in cohort.rows] == [396, None, 396]
    assert cause in cohort.rows[1].error
    assert cohort.is_complete
    write_recording(path, 2)
    assert {row.state for row in rows_after_run(study)} == {"analysed"}


def test_an_unforeseen_error_fails_a_row_without_quoting_paths(tmp_path, monkeypatch):
    def stumble(recording, *args, **options):
        if recording.files[0].name == "p1.csv":
            raise KeyError(str(recording.files[0]))
        return run_analysis(recording, *args, **options)

    monkeypatch.setattr("cdvec.study.cohort.jobs.run_analysis", stumble)
    rows = rows_after_run(study_on_disk(tmp_path))
    assert [row.state for row in rows] == ["failed", "analysed", "analysed"]
    assert "KeyError" in rows[0].error
    assert str(tmp_path) not in rows[0].error
    assert all(row.control for row in rows[1:])


def test_finished_work_is_not_repeated(tmp_path):
    study, workers = run_cohort(study_on_disk(tmp_path)), CountingWorkers()
    assert run_cohort(study, workers) == study
    assert workers.analysed(Analysis | ControlAnalysis) == []


def test_a_recording_is_not_opened_again_for_each_period_and_control(tmp_path, monkeypatch):
    study, opened = study_on_disk(tmp_path, (600, 600, 600)), []
    for entry in study.entries:
        study = study.with_entry(entry.id, periods=(Period(0, 30, "Rest"), Period(30, 60, "Tilt")))

    def counting(entry, progress):
        opened.append(entry.participant)
        return open_entry(entry, progress)

    monkeypatch.setattr("cdvec.study.cohort.jobs.open_entry", counting)
    assert cohort_of(run_cohort(study)).is_complete
    assert opened == ["p1", "p2", "p3", "p1", "p2", "p3", "p1"]


def test_a_result_from_the_window_is_used_as_it_is(tmp_path):
    study, workers = study_on_disk(tmp_path), CountingWorkers()
    entry, recording = open_entry(study.entries[0])
    result = run_analysis(recording, entry.inputs(QUICK))
    study = replace(study, entries=(entry, *study.entries[1:]))
    outcome = Outcome(entry.recording_key, result.inputs_key, result)
    study = study.with_outcomes(entry.id, analysis=outcome)
    assert cohort_of(run_cohort(study, workers)).rows[0].result is result
    assert workers.analysed(Analysis) == ["p2", "p3"]


def test_a_cancel_keeps_what_was_finished(tmp_path):
    studies = [study_on_disk(tmp_path)]

    def has_one_result():
        return any(row.result for row in cohort_of(studies[-1]).rows)

    with pytest.raises(CancelledError):
        run_cohort(
            studies[0],
            progress=Progress(is_cancelled=has_one_result),
            on_finding=lambda finding: studies.append(finding.applied_to(studies[-1])),
        )
    workers = CountingWorkers()
    assert cohort_of(run_cohort(studies[-1], workers)).is_complete
    assert workers.analysed(Analysis) == ["p2", "p3"]


def test_a_changed_file_is_noticed_and_only_its_work_is_redone(tmp_path):
    study, workers, findings = run_cohort(study_on_disk(tmp_path)), CountingWorkers(), []
    write_recording(tmp_path / "p2.csv", seed=9)
    after = run_cohort(study, workers, on_finding=findings.append)
    assert [each.found.participant for each in findings if each.file_changed] == ["p2"]
    assert workers.analysed(Analysis) == ["p2"]
    assert workers.analysed(ControlAnalysis) == ["p1", "p2"]
    before, now = (cohort_of(each).rows[1].result.y_to_x.c for each in (study, after))
    assert before != now


def test_progress_only_rises_and_counts_the_recordings(tmp_path):
    seen = []
    run_cohort(study_on_disk(tmp_path), progress=Progress(lambda *step: seen.append(step)))
    fractions, labels = zip(*seen, strict=True)
    assert np.diff(fractions).min() > -1e-9
    assert "Analysing 2 of 3" in labels
