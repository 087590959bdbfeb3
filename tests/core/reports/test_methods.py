from dataclasses import replace

import pytest

from cdvec.model.marks import Mark, Period
from cdvec.model.recipe import Band, Preparation
from cdvec.model.recording import Recording
from cdvec.model.settings import SETTINGS, Settings
from cdvec.reports.methods import methods
from cdvec.reports.provenance import settings_table
from cdvec.systems.cardiorespiratory import Person, record
from tests.core.reports.reading import findings_of


@pytest.fixture(scope="module")
def person() -> Recording:
    return record(Person(), 120, rate_hz=125).recording()


def written(*results, beat_edits=0):
    blocks = methods(results, beat_edits=beat_edits)
    return " ".join(block.text for block in blocks)


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        (
            Settings("waveform"),
            [
                "to 96 Hz",
                "ECG (high-pass 0.5 Hz, order 2)",
                "breathing (high-pass 0.05 Hz, low-pass 2 Hz",
                "[2]",
            ],
            ["bridged"],
        ),
        (Settings("waveform", downsampling=24, decimation=1), ["to 4 Hz"], ["low-pass 2 Hz"]),
        (Settings("paper"), ["No other filter", "no Theiler window", "[2]"], ["Butterworth"]),
        (Settings("raw", decimation=50), ["at 125 Hz", "intervals of 50"], ["Butterworth"]),
        (
            Settings("heart-period"),
            ["3 manual corrections", "at 4 Hz", "heart period (high-pass 0.05 Hz", "[2] J. Pan"],
            ["low-pass 2 Hz"],
        ),
        (Settings(surrogates=9), ["with 9 evenly", "too few for a verdict"], ["accepted if"]),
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
    assert f"with {result.segments - 1} evenly" in text
    assert "marked as artefacts were bridged" in text


def test_what_both_answers_share_is_said_once_and_each_rule_names_its_answer(person):
    paragraphs = [block.text for block in methods([findings_of(person, Settings())[0].result])]
    assert " ".join(paragraphs).count("Westfall and Young") == 1
    rhythm, shape = (each for each in paragraphs if "A direction was accepted if" in each)
    assert rhythm.startswith("Heart rhythm and breathing")
    assert shape.startswith("ECG shape and breathing")
    assert ("echo" in rhythm, "echo" in shape) == (True, False)


def test_a_value_that_varied_is_a_range():
    result = findings_of()[0].result
    other = replace(result, recipe=replace(result.recipe, k2=50))
    assert "k1 = 3 and k2 = 30 to 50." in written(result, other)


def test_the_text_follows_the_recipe_and_not_todays_preset(person):
    result = findings_of(person, Settings("paper", surrogates=0))[0].result
    then = Preparation("ecg", band=Band(0.7, order=4))
    older = replace(result, recipe=replace(result.recipe, x_preparation=then, revision=1))
    assert "the ECG (high-pass 0.7 Hz, order 4)" in written(older)


def test_periods_are_named():
    blocks = methods([findings_of()[0].result], periods=[Period(0, 300, "rest")])
    assert any("“rest” (0:00:00 to 0:05:00)" in block.text for block in blocks)


def test_every_setting_is_in_the_table():
    titles = [row[0] for row in settings_table([findings_of()[0].result]).rows]
    assert all(any(each.title in title for title in titles) for each in SETTINGS.values())
