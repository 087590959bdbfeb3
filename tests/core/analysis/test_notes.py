import numpy as np
import pytest

import cdvec
from cdvec.analysis.notes import notes_on_roles
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import inputs_from
from cdvec.signals.plan import make_plan
from cdvec.systems.examples import EXAMPLES
from tests.core.signals.hearts import PULSE, beat_times, drawn, with_breathing
from tests.core.signals.people import person


def named(ecg, breathing):
    return cdvec.Recording.from_arrays({ecg: person().ecg, breathing: person().breathing}, 250)


def notes(recording, **choices):
    return notes_on_roles(recording, make_plan(recording, inputs_from(**choices)))


def test_true_names_need_no_note():
    assert notes(named("ECG", "RSP")) == notes(named("ECG", "RSP"), x="ECG", y="RSP") == []


@pytest.mark.parametrize("choices", [{}, {"x": "RSP", "y": "ECG"}])
def test_crossed_cables_reach_the_headline_with_the_remedy(choices):
    (note,) = notes(named("RSP", "ECG"), **choices)
    assert (note.code, note.rank) == ("crossed", "headline")
    assert '--role "RSP=ecg" --role "ECG=breathing"' in note.text


def test_the_users_roles_settle_crossed_cables():
    assert notes(named("RSP", "ECG"), roles={"RSP": "ecg", "ECG": "breathing"}) == []


def test_names_that_decide_against_x_and_y_are_noted():
    (note,) = notes(named("ECG", "RSP"), x="RSP", y="ECG")
    assert "y (“ECG”) was treated as the heart" in note.text


def test_nameless_channels_stay_raw_and_get_a_suggestion():
    (note,) = notes(named("1", "2"))
    assert "“1” looks like an ECG and “2” like breathing" in note.text
    assert notes(named("1", "2"), preset="raw") == []


def test_a_preset_finds_the_heart_among_nameless_channels_and_says_so():
    (note,) = notes(named("1", "2"), x="2", y="1", preset="heart-period")
    assert "“1” was taken for an ECG" in note.text


def test_a_pulse_wave_named_as_an_ecg_is_doubted():
    (note,) = notes(with_breathing(drawn(beat_times(), lambda _: PULSE)), preset="heart-period")
    assert "looks more like a pulse wave" in note.text


@pytest.mark.parametrize("system", ["harmonic", "henon", "rossler", "duffing"])
@pytest.mark.parametrize("preset", [None, "paper"])
def test_the_papers_systems_are_taken_for_no_person(system, preset):
    assert notes(EXAMPLES[system].make(), preset=preset) == []


def test_other_signals_get_no_advice_on_belts_or_ecgs():
    first, second = np.random.default_rng(0).normal(size=(2, 6000))
    recording = cdvec.Recording.from_arrays({"Wind": first, "Rain": second}, 50)
    said = " ".join(cdvec.analyse(recording, preset="waveform", surrogates=0).warnings)
    with pytest.raises(CdvecError, match="needs a signal from the heart") as refusal:
        cdvec.analyse(recording, preset="heart-period")
    assert not any(word in f"{said} {refusal.value}" for word in ("ECG", "belt"))
