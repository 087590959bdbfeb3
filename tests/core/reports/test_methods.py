from dataclasses import fields, replace

import pytest

from cdvec.model.marks import Mark
from cdvec.model.recipe import Recipe
from cdvec.model.recording import Recording
from cdvec.model.settings import Settings
from cdvec.reports.methods import Procedure, methods
from cdvec.reports.provenance import settings_table
from cdvec.systems.cardiorespiratory import Person, record
from tests.core.reports.reading import findings_of


@pytest.fixture(scope="module")
def person() -> Recording:
    return record(Person(), 120, rate_hz=125).recording()


def written(*results, beat_edits=0):
    blocks = methods(Procedure(results, "the ECG", "the belt", beat_edits))
    return " ".join(block.text for block in blocks)


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        (
            Settings("waveform"),
            ["to 96 Hz", "ECG (high-pass 0.5 Hz)", "belt (high-pass 0.05 Hz, low-pass 2 Hz)"],
            ["R peaks", "[2]", "bridged"],
        ),
        (Settings("waveform", downsampling=24, decimation=1), ["to 4 Hz"], ["low-pass"]),
        (Settings("paper"), ["No other filter", "no Theiler window"], ["Butterworth"]),
        (Settings("raw", decimation=50), ["at 125 Hz", "intervals of 50"], ["Butterworth"]),
        (
            Settings("heart-period"),
            ["3 manual corrections", "at 4 Hz", "heart period (high-pass 0.05 Hz)", "[2] J. Pan"],
            ["low-pass"],
        ),
        (Settings(surrogates=9), ["against 9 evenly", "too few for a verdict"], ["accepted if"]),
    ],
)
def test_the_paragraph_follows_the_settings(person, settings, said, unsaid):
    text = written(findings_of(person, settings)[0].result, beat_edits=3)
    assert [each for each in (*said, "arXiv:2210.09000") if each not in text] == []
    assert [each for each in unsaid if each in text] == []


def test_it_gives_what_was_applied_rather_than_what_was_asked_for(person):
    result = findings_of(person, Settings(surrogates=999), marks=(Mark(5, 9),))[0].result
    used, text = result.recipe, written(result)
    assert used.k2 < 1000
    assert used.theiler_s < 30
    assert f"k2 = {used.k2}." in text
    assert f"within {used.theiler_s:.5g} s" in text
    assert f"against {result.segments - 1} evenly" in text
    assert "marked as artefacts were bridged" in text


def test_a_value_that_varied_is_a_range():
    result = findings_of()[0].result
    other = replace(result, settings=replace(result.recipe, k2=50))
    assert "k1 = 3 and k2 = 30 to 50." in written(result, other)


def test_every_setting_is_in_the_table():
    assert len(settings_table([findings_of()[0].result]).rows) == len(fields(Recipe))
