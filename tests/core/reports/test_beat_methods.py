from dataclasses import replace

import pytest

from cdvec.model.inputs import inputs_from
from cdvec.model.recipe import Preparation
from cdvec.reports.beat_methods import beat_sentences, bridging_sentences
from cdvec.signals.fitting import fit_recipe
from cdvec.signals.plan import make_plan
from tests.core.signals.people import person


def recipe(role, **changes):
    made, _ = fit_recipe(make_plan(person().recording(), inputs_from(preset="heart-period")))
    return replace(made, x_preparation=Preparation(role, "heart_period"), **changes)


@pytest.mark.parametrize(
    ("role", "words"),
    [
        ("ecg", "mean normal complex"),
        ("pulse", "upstrokes of the pulse wave"),
        ("pressure", "arterial pressure wave"),
        ("intervals", "recorded intervals"),
    ],
)
def test_the_source_of_beats_is_described(role, words):
    text = " ".join(beat_sentences(recipe(role), 2))
    assert words in text
    assert "2 manual corrections" in text
    assert ("[2]" in text) == (role == "ecg")


def test_an_older_result_is_described_as_it_was_made():
    text = " ".join(beat_sentences(recipe("pulse", revision=1), 0))
    assert "R peaks" in text
    assert "shape" not in text


def test_bridging_quotes_the_recipes_own_limits():
    made = recipe("ecg")
    made = replace(made, thresholds=replace(made.thresholds, bridged_ecg_s=0.01))
    assert "10 ms in the ECG and 250 ms in breathing" in next(bridging_sentences(made))
