import numpy as np
import pytest

import cdvec
from cdvec.analysis.run import long_run_ahead, run_analysis
from cdvec.io.alignment import combine
from cdvec.model.errors import CancelledError
from cdvec.model.inputs import Inputs, inputs_from
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Recording
from cdvec.signals.plan import make_plan
from tests.core.samples import coupled, indices, recording_of


@pytest.fixture(scope="module")
def person():
    return cdvec.simulate("cardiorespiratory", samples=250 * 240)


def with_junk(recording, first, stop, junk):
    def spoilt(channel):
        samples = channel.samples.copy()
        samples[first:stop] = junk
        return Channel.from_samples(channel.name, samples, channel.rate_hz, channel.unit)

    return Recording(tuple(map(spoilt, recording.channels)))


def test_an_ecg_with_breathing_gets_the_waveform_preset_and_a_verdict(person):
    result = cdvec.analyse(person)
    assert (result.recipe.preset, result.verdict) == ("waveform", "y_to_x")
    assert result.names.arrow("y_to_x") == "Breathing → ECG shape"
    assert (result.segments, result.usable_seconds) == (240 * 96 // 20, 240)


def test_the_raw_preset_is_the_plain_method():
    x, y = coupled()
    exclude = (np.arange(600) >= 100) & (np.arange(600) < 150)
    result = cdvec.analyse(recording_of(2, a=x, b=y), marks=[(50, 75)], theiler_s=4, surrogates=0)
    assert indices(result) == indices(cdvec.cross_distance(x, y, theiler=8, exclude=exclude))
    assert (result.recipe.preset, result.verdict, result.y_to_x.p) == ("raw", None, None)


@pytest.mark.parametrize("preset", ["waveform", "heart-period", "paper", "raw"])
def test_what_lies_inside_a_mark_changes_nothing(person, preset):
    choices = {"preset": preset, "marks": [(60, 70)], "surrogates": 19}
    choices |= {"decimation": 50} if preset == "raw" else {}
    clean = cdvec.analyse(person, **choices)
    for junk in (1e6, np.nan):
        spoilt = cdvec.analyse(with_junk(person, 60 * 250, 70 * 250, junk), **choices)
        for found, expected in zip(spoilt.answers, clean.answers, strict=True):
            assert indices(found) == indices(expected)
            assert found.x_to_y.p == expected.x_to_y.p


def test_missing_samples_are_left_out_like_a_mark(person):
    gappy = cdvec.analyse(with_junk(person, 60 * 250, 70 * 250, np.nan), surrogates=0)
    assert indices(gappy) == indices(cdvec.analyse(person, marks=[(60, 70)], surrogates=0))
    assert gappy.excluded_seconds == {"missing": 10}
    assert "10 s of missing data were left out." in gappy.warnings


def test_swapped_channels_keep_their_own_filters(person):
    straight = cdvec.analyse(person, surrogates=0)
    swapped = cdvec.analyse(person, x="Breathing", y="ECG", surrogates=0)
    assert indices(swapped) == pytest.approx(np.roll(indices(straight), 2), abs=1e-6)
    assert swapped.names.arrow("x_to_y") == "Breathing → ECG shape"


def test_two_files_at_different_rates_and_starts_give_the_same_coupling(person):
    ecg, breathing = person.channels
    later = Channel.from_samples("Resp", breathing.samples[2500::10], 25)
    both = combine(Recording((ecg,)), Recording((later,)), offset_s=10)
    expected = cdvec.analyse(person, start_s=10, surrogates=0)
    found = cdvec.analyse(both, surrogates=0)
    assert found.y_to_x.c == pytest.approx(expected.y_to_x.c, abs=0.01)
    assert both.alignment in found.warnings


def test_a_presets_k2_gives_way_but_the_users_does_not(person):
    result = cdvec.analyse(person, surrogates=0)
    assert result.recipe.k2 == len(result.y_to_x.vector) // 4
    assert cdvec.analyse(person, k2=800, surrogates=0).settings.k2 == 800
    with pytest.raises(cdvec.CdvecError, match="k2 needs 1000"):
        cdvec.analyse(person, k2=1000)


def test_one_minute_can_be_analysed_and_what_gave_way_is_told(person):
    result = cdvec.analyse(person, duration_s=60, surrogates=0)
    assert result.recipe.theiler_s == 15
    assert any("lowered to 15 s" in each for each in result.warnings)
    assert any(f"k2 was lowered to {result.recipe.k2}" in each for each in result.warnings)


def test_a_segment_limit_is_met_exactly_and_all_time_is_accounted_for(person):
    inputs = inputs_from(marks=[(10, 20), (20.1, 30)]).with_settings(segment_limit=500)
    plan = make_plan(person, inputs)
    assert plan.segment_count == len(plan.starts) == 500
    assert plan.usable_seconds + sum(plan.excluded_seconds.values()) == pytest.approx(240)


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"marks": [(0, 240)]}, "everything is marked"),
        ({"duration_s": 5}, "Too few segments"),
        ({"start_s": 500}, "holds no data"),
        ({"k1": 50, "k2": 50}, "must be below"),
        ({"x": "EEG"}, "“ECG”, “Breathing”"),
        ({"x": "ECG", "y": "ECG"}, "two different channels"),
    ],
)
def test_bad_input_names_its_cause(person, choices, cause):
    with pytest.raises(cdvec.CdvecError, match=cause):
        cdvec.analyse(person, **choices)


def test_a_flat_channel_is_refused_by_name(person):
    flat = Channel.from_samples("Resp", np.full(250 * 240, 0.1), 250)
    with pytest.raises(cdvec.CdvecError, match="“Resp” is flat"):
        cdvec.analyse(Recording((person.channels[0], flat)))


def test_c_comes_before_its_test_and_the_verdict_before_long_vectors(person, monkeypatch):
    monkeypatch.setattr("cdvec.analysis.run.SEGMENTS_WITHOUT_A_WAIT", 0)
    early, at_once = [], run_analysis(person, Inputs())
    final = run_analysis(person, Inputs(), on_partial=early.append)
    assert [(each.rhythm is None, each.is_finished) for each in early] == [
        (is_first, is_tested) for is_first in (True, False) for is_tested in (False, True)
    ]
    assert early[1].summary == final.summary
    assert (early[2].y_to_x.c, len(early[3].y_to_x.vector)) == (final.y_to_x.c, final.recipe.k2)
    for one, other in zip(final.answers, at_once.answers, strict=True):
        assert np.array_equal(one.x_to_y.vector, other.x_to_y.vector)
        assert (one.x_to_y.m, one.x_to_y.p) == (other.x_to_y.m, other.x_to_y.p)


def test_progress_only_rises_and_can_cancel(person):
    seen = []
    progress = Progress(lambda fraction, _label: seen.append(fraction), lambda: seen[-1:] > [0.5])
    with pytest.raises(CancelledError):
        run_analysis(person, Inputs(), progress=progress)
    assert seen == sorted(seen)


def test_a_run_of_many_minutes_is_foreseen(person):
    long = recording_of(250, a=np.arange(2e6), b=np.arange(2e6))
    assert long_run_ahead(long, make_plan(long, Inputs())) > 600
    assert long_run_ahead(person, make_plan(person, Inputs())) is None
