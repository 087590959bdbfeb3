import threading

import pandas as pd
import pytest
from PySide6.QtWidgets import QApplication

from cdvec.cli import main
from cdvec.model import wording
from cdvec.model.marks import Mark
from cdvec.model.sentences import strength_text, verdict_sentence
from cdvec.reports import recording_report
from cdvec_gui import analyser
from tests.core.reports.reading import pages_of, text_of
from tests.gui.traces import gestures
from tests.gui.window.user import write_person


def click_export(user):
    user.click(user.window.toolbar.widgetForAction(user.window.exports.action))


def wait_for(qtbot, user, text):
    qtbot.waitUntil(lambda: text in user.banner)
    user.wait()


@pytest.fixture
def held(monkeypatch):
    """Makes a function wait, until the returned event is set, before it runs."""
    release = threading.Event()

    def hold(module, name):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, **k: release.wait(60) and real(*a, **k))
        return release

    yield hold
    release.set()


@pytest.fixture
def several(user, tmp_path):
    user.open(*(write_person(tmp_path / f"p{seed}.csv", 100, seed=seed) for seed in (1, 2, 3)))


def test_analyse_export_and_save_give_the_demo_s_report(qtbot, user, tmp_path):
    user.workspace.document.edit_settings("Shorten", duration_s=240)
    result = user.analyse().result
    user.will_pick(tmp_path / "demo")
    click_export(user)
    wait_for(qtbot, user, "Saved “demo.pdf”")
    assert (
        verdict_sentence(result.headline, with_figures=False)[:-1]
        in pages_of(tmp_path / "demo.pdf")[0]
    )
    assert user.questions == []


@pytest.mark.usefixtures("blank_figures", "workers")
def test_a_stale_result_is_made_anew_and_the_saved_study_gives_it_again(
    qtbot, user, person, tmp_path
):
    user.open(person)
    stale = user.analyse().result
    user.brush(5, 25)
    user.answers = ["Analyse and Export"]
    user.will_pick(tmp_path / "window.pdf")
    user.press("Ctrl+E")
    wait_for(qtbot, user, "Number the Participants")
    first_page = pages_of(tmp_path / "window.pdf")[0]
    assert strength_text(user.window.analyser.shown.result.rhythm, "y_to_x") in first_page
    assert strength_text(stale.rhythm, "y_to_x") not in first_page

    user.will_pick(tmp_path / "study.cdvec")
    user.press("Ctrl+S")
    user.wait()
    again = ["batch", tmp_path / "study.cdvec", "-o", tmp_path, "--recompute"]
    assert main([*map(str, again), "--report", str(tmp_path / "again.pdf")]) == 0
    assert pages_of(tmp_path / "again.pdf")[0] == first_page
    assert wording.index(pd.read_csv(tmp_path / "results.csv").c_y_to_x[0]) in first_page


def test_declining_the_analysis_does_nothing(user, tmp_path):
    user.answers = ["Cancel"]
    user.will_pick(tmp_path / "r.pdf")
    click_export(user)
    user.wait()
    assert (user.window.analyser.shown, list(tmp_path.iterdir())) == (None, [])


@pytest.mark.usefixtures("blank_figures")
def test_a_mark_made_while_the_export_waits_is_in_the_report(qtbot, user, person, tmp_path, held):
    user.open(person)
    release = held(analyser, "run_analysis")
    user.start_analysis()
    user.will_pick(tmp_path / "r.pdf")
    click_export(user)
    user.workspace.document.edit_entry("Mark", marks=(Mark(5, 25),))
    release.set()
    wait_for(qtbot, user, "Saved")
    assert "Left out: marked 20.0" in text_of(tmp_path / "r.pdf")


@pytest.mark.parametrize("step", [(analyser, "run_analysis"), (recording_report, "survey")])
def test_cancel_leaves_no_file_then_or_later(qtbot, user, person, tmp_path, held, step):
    user.open(person)
    release = held(*step)
    user.answers = ["Analyse and Export"]
    user.will_pick(tmp_path / "r.pdf")
    click_export(user)
    label = "Analysing" if step[0] is analyser else "Writing the report"
    qtbot.waitUntil(lambda: label in [job.label for job in user.workspace.tasks.shown])
    user.workspace.tasks.cancel_shown()
    release.set()
    user.analyse()
    user.wait()
    assert list(tmp_path.iterdir()) == []


def test_settings_that_cannot_be_analysed_say_why_nothing_was_saved(qtbot, user, tmp_path):
    user.workspace.document.edit_settings("Lengthen", segment_length=10**6)
    user.answers = ["Analyse and Export"]
    user.will_pick(tmp_path / "r.pdf")
    click_export(user)
    wait_for(qtbot, user, "“r.pdf” was not saved. Too few segments")


def test_tables_and_vectors_name_files_only_when_asked(qtbot, user, person, tmp_path):
    user.open(person)
    result = user.analyse().result

    def exported(command, name):
        user.will_pick(tmp_path / name)
        user.menu("Export", command)
        wait_for(qtbot, user, f"Saved “{name}”")
        return pd.read_csv(tmp_path / name)

    first = exported("Vectors…", "v.csv").iloc[0]
    assert [first.rhythm_vector_y_to_x, first.vector_y_to_x] == pytest.approx(
        [answer.y_to_x.vector[0] for answer in result.answers]
    )
    assert "path" not in exported("Results Table…", "a.csv")
    user.menu("Export", "Include File Names, Folders and Dates")
    assert list(exported("Results Table…", "b.csv").path) == [str(person)]


def test_the_beats_of_an_ecg_without_breathing_are_exported_with_the_marks(qtbot, user, tmp_path):
    user.open(write_person(tmp_path / "alone.csv", 60, columns=("ECG",)))
    user.workspace.document.edit_entry("Mark", marks=(Mark(20, 30),))
    user.will_pick(tmp_path / "beats.csv")
    user.menu("Export", "Beats…")
    wait_for(qtbot, user, "Saved “beats.csv”")
    beats = pd.read_csv(tmp_path / "beats.csv")
    assert 40 < beats.kept.sum() < 70
    assert not beats.time_s.between(20, 30).any()


def test_windows_are_exported_only_while_they_are_current(qtbot, user, person, tmp_path):
    user.open(person)
    user.workspace.document.edit_settings("Quicker", surrogates=0)
    page = user.window.over_time.windows
    user.window.show_tab(user.window.over_time)
    page.length.setValue(160)
    user.click(page.button)
    user.wait()
    user.will_pick(tmp_path / "w.csv")
    user.menu("Export", "Sliding Windows…")
    wait_for(qtbot, user, "Saved “w.csv”")
    drawn = [
        each.readings["y_to_x"].strength for track in page.run.answers for each in track.windows
    ]
    assert pd.read_csv(tmp_path / "w.csv").strength_y_to_x.tolist() == pytest.approx(drawn)
    user.workspace.document.edit_entry("Mark", marks=(Mark(5, 25),))
    user.will_pick(tmp_path / "stale.csv")
    user.menu("Export", "Sliding Windows…")
    wait_for(qtbot, user, "no finished, current windows")
    assert not (tmp_path / "stale.csv").exists()


@pytest.mark.usefixtures("blank_figures")
def test_in_a_study_of_several_the_button_offers_the_cohort_report(qtbot, user, several, tmp_path):
    user.answers = ["Run All and Export"]
    user.will_pick(tmp_path / "c.html")
    click_export(user)
    gestures.pick(QApplication.activePopupWidget(), "Cohort Report…")
    wait_for(qtbot, user, "Saved “c.html”")
    assert "3 participants" in text_of(tmp_path / "c.html")
    user.will_pick(tmp_path / "c.xlsx")
    user.menu("Export", "Cohort Table…")
    wait_for(qtbot, user, "Saved “c.xlsx”")
    assert list(pd.read_excel(tmp_path / "c.xlsx").participant) == ["p1", "p2", "p3"]
    assert len(user.questions) == 1


def test_neither_a_table_nor_its_key_replaces_a_recording(qtbot, user, tmp_path):
    recording = write_person(tmp_path / "t-column-key.csv", 100)
    before = recording.read_bytes()
    user.open(recording)
    user.analyse()
    for target in (recording, tmp_path / "t.csv"):
        user.workspace.banner.dismiss()
        user.will_pick(target)
        user.menu("Export", "Results Table…")
        wait_for(qtbot, user, "never overwritten")
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [before]
