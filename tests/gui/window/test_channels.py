"""Choosing, showing and naming channels, and each recording's own stretch."""

import numpy as np
import pytest
from PySide6.QtTest import QTest

from cdvec.model.roles import role_of
from cdvec.systems.cardiorespiratory import Person, record
from tests.gui.window.user import write_person


@pytest.fixture(scope="module")
def signals():
    """A minute of an ECG, breathing and a pulse wave, at 100 Hz."""
    person = record(Person(), 60, rate_hz=100)
    beats = np.bincount(np.rint(person.beat_times * 100).astype(int), minlength=6000)[:6000]
    pulse = np.convolve(beats, np.hanning(60), "same")
    return {"ecg": person.ecg, "breathing": person.breathing, "pulse": pulse}


@pytest.fixture
def open_named(user, signals, tmp_path):
    """Opens a file whose columns have these names, and hold these signals."""

    def open_file(**columns):
        table = np.transpose([np.arange(6000) / 100, *(signals[each] for each in columns.values())])
        header = ",".join(["time (s)", *columns])
        np.savetxt(tmp_path / "named.csv", table, "%.4f", ",", header=header, comments="")
        user.open(tmp_path / "named.csv")
        return user.window.settings

    return open_file


def analysed(user):
    plan = user.workspace.signals.plan
    roles = [(each.name, role_of(each)) for each in (plan.pair.heart, plan.pair.partner)]
    return plan.preset.name, dict(roles)


def titles(user):
    return [lane.title for lane in user.window.traces.state.lanes.shown]


def type_into(user, field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    user.press("Return")
    user.wait()


def test_showing_another_channel_leaves_the_analysis_and_a_tall_ecg(user, open_named):
    settings = open_named(ECG="ecg", Resp="breathing", PPG="pulse")
    inputs = user.workspace.document.inputs
    user.click(settings.channel_list.rows["PPG"].shown)
    user.wait()
    assert titles(user) == ["ECG", "Heart period (s)", "Resp", "PPG"]
    assert user.workspace.document.inputs is inputs
    ecg = user.window.traces.plot.places.lanes[0][1]
    assert ecg.bottom - ecg.top >= 150


def test_the_heart_box_uncrosses_cables_in_one_step(user, open_named):
    settings = open_named(ECG="breathing", RSP="ecg")
    assert "“RSP” looks like an ECG" in settings.offer.sentence.text()
    user.choose(settings.channels.choices["x"], "RSP")
    assert analysed(user) == ("waveform", {"RSP": "ecg", "ECG": "breathing"})
    assert not settings.offer.isVisible()
    assert user.workspace.document.undo_stack.count() == 1


def test_a_pulse_wave_in_the_heart_box_stays_a_pulse_wave(user, open_named):
    settings = open_named(ECG="ecg", Resp="breathing", Finger="pulse")
    user.choose(settings.channels.choices["x"], "Finger")
    assert analysed(user) == ("heart-period", {"Finger": "pulse", "Resp": "breathing"})
    user.choose(settings.channels.choices["x"], "ECG")
    assert analysed(user) == ("waveform", {"ECG": "ecg", "Resp": "breathing"})


def test_systolic_values_that_follow_the_breath_stay_a_pressure(user, open_named):
    settings = open_named(ECG="ecg", Resp="breathing", SAP="breathing")
    user.choose(settings.channels.choices["y"], "SAP")
    assert analysed(user) == ("heart-period", {"ECG": "ecg", "SAP": "pressure"})


def test_choosing_the_channel_that_is_there_changes_nothing(user):
    user.choose(user.window.settings.channels.choices["x"], "ECG")
    assert user.workspace.document.undo_stack.count() == 0


def test_a_pulse_wave_with_breathing_opens_by_its_heart_period(user, open_named):
    open_named(PPG="pulse", Resp="breathing")
    assert analysed(user) == ("heart-period", {"PPG": "pulse", "Resp": "breathing"})
    assert len(user.window.traces.state.lanes.intervals.beats_s) > 50


def test_roles_are_offered_for_nameless_channels(user, open_named):
    settings = open_named(ch1="breathing", ch2="ecg")
    assert analysed(user)[0] == "raw"
    user.click(settings.offer.accept)
    user.wait()
    assert analysed(user) == ("waveform", {"ch2": "ecg", "ch1": "breathing"})


def test_the_papers_examples_stay_raw_when_their_signals_are_swapped(user):
    user.menu("Examples", "Duffing Oscillators")
    user.wait()
    user.choose(user.window.settings.channels.choices["x"], "y")
    assert (user.entry.x, user.entry.y, user.entry.channels) == ("y", "x", ())
    assert (analysed(user)[0], user.window.settings.offer.isVisible()) == ("raw", False)


def test_a_channel_is_renamed_given_a_role_and_allowed_for(user, open_named):
    settings = open_named(ECG="ecg", Resp="breathing", Aux="pulse")
    row = settings.channel_list.rows["Aux"]
    type_into(user, row.label, "<b>Finger</b>")
    user.choose(row.role, "Pulse")
    user.choose(settings.channels.given, "<b>Finger</b>")
    (choice,) = user.entry.channels
    assert (choice.role, user.entry.given, titles(user)[-1]) == ("pulse", "Aux", "<b>Finger</b>")
    user.workspace.document.undo_stack.setIndex(0)
    user.wait()
    assert (row.label.text(), row.role.currentIndex(), len(titles(user))) == ("Aux", -1, 3)


def test_a_stretch_is_one_recordings_and_channels_are_shared_on_request(user, tmp_path):
    user.open(*(write_person(tmp_path / f"p{each}.csv", 30, seed=each) for each in range(3)))
    user.show("signals")
    user.wait()
    settings, document = user.window.settings, user.workspace.document
    type_into(user, settings.stretch.fields["start_s"], "10")
    starts = [
        each.inputs(document.study.settings).settings.start_s for each in document.study.entries
    ]
    assert starts == [10, None, None]
    user.choose(settings.channels.given, "Spare")
    user.click(settings.share)
    assert [entry.given for entry in document.study.entries] == ["Spare"] * 3
