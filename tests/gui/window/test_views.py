"""Moving between the views, and the headline that keeps marking and analysing one loop."""

import csv

import pytest
from PySide6.QtGui import QAction

from cdvec_gui.commands import key_of
from tests.gui.window.user import write_person


def test_marking_and_analysing_again_stay_in_the_signals_view(user, person):
    user.open(person)
    views, headline = user.window.views, user.window.headline
    user.start_analysis()
    user.wait()
    assert views.current == "result"
    user.brush(10, 20)
    assert (headline.state.text(), headline.sentence.isEnabled()) == ("Out of date", False)
    user.click(headline.again)
    user.wait()
    assert (views.current, headline.state.isVisible()) == ("signals", False)
    assert headline.sentence.text() == user.window.analyser.shown.result.summary


def test_going_to_a_time_in_another_recording_waits_for_it_to_load(user, tmp_path):
    user.open(*(write_person(tmp_path / f"p{each}.csv", 120, seed=each) for each in range(3)))
    assert user.window.views.current == "cohort"
    last = user.workspace.document.study.entries[-1]
    user.workspace.go_to(last.id, 85)
    user.wait()
    assert (user.window.views.current, user.entry.id) == ("signals", last.id)
    assert user.workspace.view.centre_s == pytest.approx(85)


def test_the_traces_commands_have_plain_keys_only_while_they_have_the_focus(user):
    (smaller,) = (each for each in user.window.findChildren(QAction) if key_of(each) == "Down")
    assert smaller.shortcut().toString() == "Down"
    user.window.study.table.setFocus()
    assert (smaller.shortcuts(), smaller.isEnabled()) == ([], True)
    user.press("F6")
    assert smaller.shortcut().toString() == "Down"


def test_the_corrected_beats_of_a_lone_ecg_are_exported(user, tmp_path):
    user.open(write_person(tmp_path / "alone.csv", 30, columns=["ECG"]))
    state = user.window.traces.state
    beats_s = state.lanes.intervals.beats_s.tolist()
    state.navigator.place_cursor(beats_s.pop(10))
    user.press("Del")
    user.will_pick(path := tmp_path / "beats.csv")
    user.menu("Export", "Beats…")
    user.wait()
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["time_s"]) for row in rows] == pytest.approx(beats_s, abs=1e-5)
    assert rows[10]["kept"] == "0"
