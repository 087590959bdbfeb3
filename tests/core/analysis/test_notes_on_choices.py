from dataclasses import replace

import numpy as np
import pytest

from cdvec import Recording
from cdvec.analysis.notes import notes_on_data, notes_on_roles
from cdvec.model.inputs import inputs_from
from cdvec.model.recording import Channel
from cdvec.model.roles import GUESSED_ROLES
from cdvec.signals.plan import make_plan
from cdvec.systems.cardiorespiratory import Person, record


@pytest.mark.parametrize("roles", [{"RSP": "ecg"}, {"ECG": "breathing"}])
def test_putting_only_one_crossed_cable_right_does_not_fall_to_raw_silently(roles):
    person = record(Person(), 60, rate_hz=250)
    crossed = Recording.from_arrays({"ECG": person.breathing, "RSP": person.ecg}, 250)
    (note,) = notes_on_roles(crossed, make_plan(crossed, inputs_from(roles=roles)))
    assert note.rank == "headline"
    assert '"RSP=ecg"' in note.text
    assert '"ECG=breathing"' in note.text


def test_the_warning_on_guessed_roles_goes_once_the_user_has_set_them():
    times = np.arange(100) * 0.9
    table = Recording(
        (
            Channel.from_beat_times("1", times),
            Channel.from_beats("2", times, np.sin(times), "", "breathing"),
            Channel.from_beats("3", times, 120 + np.cos(times), "", "pressure"),
        )
    )
    table = replace(table, warnings=(f"{GUESSED_ROLES} channel 2 as breathing.", "Another."))

    def warnings(roles):
        notes = notes_on_data(table, make_plan(table, inputs_from(roles=roles)))
        return tuple(note.text for note in notes if note.code == "file")

    assert warnings({"2": "breathing"}) == table.warnings
    assert warnings({"2": "breathing", "3": "pressure"}) == ("Another.",)


@pytest.mark.parametrize(("rate_hz", "is_doubted"), [(250, False), (100, True), (625, True)])
def test_a_mistyped_rate_of_arrays_is_doubted(rate_hz, is_doubted):
    person = record(Person(), 60, rate_hz=250)
    arrays = Recording.from_arrays({"ECG": person.ecg, "Resp": person.breathing}, rate_hz)
    codes = {note.code for note in notes_on_data(arrays, make_plan(arrays, inputs_from()))}
    assert codes == ({"doubtful_rate"} if is_doubted else set())
