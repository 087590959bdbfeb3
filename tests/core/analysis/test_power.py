import re

import pytest

from cdvec.analysis.power import length_cautions
from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import inputs_from
from cdvec.systems import simulate
from cdvec.systems.cardiorespiratory import Person, record
from tests.core.samples import recipe_of


def warnings_on_length(recording, **choices):
    result = run_analysis(recording, inputs_from(**choices), whole=False, cautions=False)
    return [each for each in result.warnings if each.startswith("Too short")]


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
def test_it_is_the_usable_time_that_must_be_long_enough(preset):
    recording = record(Person(), 300).recording()
    assert warnings_on_length(recording, preset=preset) == []
    (warning,) = warnings_on_length(recording, preset=preset, marks=[(30, 150)])
    assert re.search(r"only (3|2\.9) min of usable data", warning)
    assert "at least 5 min" in warning


def test_other_signals_are_judged_by_segments_and_only_when_tested():
    recording = simulate("henon", samples=2500)
    assert warnings_on_length(recording) == []
    assert "only 481 segments" in warnings_on_length(recording, duration_s=500)[0]
    assert warnings_on_length(recording, duration_s=500, surrogates=0) == []


def test_finding_nothing_in_the_shape_takes_ten_minutes_to_mean_much():
    (caution,) = length_cautions(recipe_of(), 1440, 300, "none")
    assert (caution.rank, "at least 10 min" in caution.text) == ("headline", True)
    assert length_cautions(recipe_of(), 1440, 300, "y_to_x") == []
    assert length_cautions(recipe_of(), 2880, 600, "none") == []
