import numpy as np
import pytest

from cdvec import Recording
from cdvec.model.inputs import inputs_from
from cdvec.signals.plan import make_plan
from cdvec.systems.cardiorespiratory import Person, record


@pytest.mark.parametrize("preset", ["waveform", "heart-period", "paper", "raw"])
@pytest.mark.parametrize("third", ["Skin temperature", "Abdomen", "ECG 2"])
def test_a_third_signal_is_never_named_as_one_of_the_pair(preset, third):
    person = record(Person(), 30, rate_hz=250)
    arrays = {"ECG": person.ecg, "Resp": person.breathing, third: person.ecg}
    inputs = inputs_from(x="ECG", y="Resp", given=third, preset=preset)
    assert make_plan(Recording.from_arrays(arrays, 250), inputs).names.given == third


def test_channels_that_differ_only_in_their_descriptions_keep_them():
    arrays = dict.fromkeys(("EMG, left", "EMG, right"), np.arange(100.0))
    names = make_plan(Recording.from_arrays(arrays, 10), inputs_from()).names
    assert (names.x, names.y) == tuple(arrays)
