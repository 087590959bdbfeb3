from dataclasses import replace

import numpy as np
import pytest

from benchmarks.artefacts import share_found, share_proposed, trial
from benchmarks.real_pairs import real_pairs
from cdvec import analyse
from cdvec.cli import main
from cdvec.model import spans
from cdvec.model.errors import CancelledError
from cdvec.model.marks import spans_of
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.signals.artefacts import suggest_marks
from cdvec.signals.pair import Pair, choose_pair
from cdvec.systems.cardiorespiratory import Person, record
from cdvec.systems.demo import ARTEFACT_SPAN, demo_recording
from tests.core.samples import coupled, recording_of
from tests.core.signals.people import NO_MARKS, held_at, noise, person, spoilt, swaying


def suggested(traces, marked=NO_MARKS):
    return suggest_marks(choose_pair(traces.recording()), spans.as_spans(marked))


def described(marks):
    return [(mark.start_s, mark.end_s, mark.reason) for mark in marks]


@pytest.mark.parametrize(("signal", "name"), [("ecg", "ECG"), ("breathing", "Breathing")])
@pytest.mark.parametrize(("rate_hz", "gain"), [(250, 1), (64, -1e-6), (1000, 1e4)])
@pytest.mark.parametrize(
    ("cause", "seconds", "change"),
    [
        ("Flat line", 5, held_at(0.3)),
        ("Dropout", 2, held_at(0)),
        ("Saturation", 8, held_at(4)),
        ("No signal", 10, noise(0.002)),
        ("Spike", 0.016, held_at(5)),
        ("Movement", 10, swaying(2)),
    ],
)
def test_each_kind_is_found_and_named(signal, name, rate_hz, gain, cause, seconds, change):
    traces = spoilt(person(rate_hz=rate_hz), signal, 70, 70 + seconds, change)
    (mark,) = suggested(replace(traces, **{signal: gain * getattr(traces, signal)}))
    assert f"{cause} in {name}" in mark.reason
    assert mark.origin == "suggested"
    assert 67.5 < mark.start_s <= 70 < 70 + seconds <= mark.end_s < 72.5 + seconds


@pytest.mark.parametrize(
    "physiology",
    [
        {},
        {"noise": 0},
        {"pulse": True},
        {"fibrillation": True, "beats_per_minute": 45},
        {"breaths_per_minute": 5},
        {"breaths_per_minute": 50, "beats_per_minute": 170},
    ],
    ids=str,
)
def test_clean_signals_get_no_suggestions(physiology):
    assert suggested(person(**physiology)) == ()


@pytest.mark.parametrize(
    "change",
    [
        lambda values, _: np.clip(values, -0.6, 0.5),
        lambda values, _: np.round(values / 0.3),
        lambda values, _: np.repeat(values[::125], 125),
        lambda values, times: values + 7 * np.exp(-(((times - 70) / 1.3) ** 2)),
        lambda values, times: (values + 1) * (1 - np.exp(-(((times - 70) / 9) ** 8))),
    ],
    ids=["clipped", "coarse", "held", "a sigh", "a pause"],
)
def test_what_breathing_traces_ordinarily_do_is_no_artefact(change):
    assert suggested(spoilt(person(), "breathing", 0, 180, change)) == ()


def test_a_tall_ectopic_beat_is_no_artefact():
    def ectopic(values, times):
        return values - 2.2 * np.exp(-(((times - 70) / 0.05) ** 2))

    assert suggested(spoilt(person(), "ecg", 69, 71, ectopic)) == ()


def test_chaos_is_no_artefact():
    x, y = coupled(3000)
    assert suggest_marks(choose_pair(recording_of(x=x, y=y)), NO_MARKS) == ()


def test_frequent_dropouts_do_not_become_routine():
    traces = person()
    for start in range(5, 175, 7):
        traces = spoilt(traces, "ecg", start, start + 0.6, lambda values, _: values[0])
    assert len(suggested(traces)) == 25


def test_a_channel_that_is_dead_for_most_of_the_time():
    (mark,) = suggested(spoilt(person(), "ecg", 40, 180, held_at(0.3)))
    assert (mark.start_s, mark.end_s) == pytest.approx((40, 180), abs=0.5)


def test_missing_samples_need_no_mark():
    assert suggested(spoilt(person(), "ecg", 40, 60, held_at(np.nan))) == ()


@pytest.mark.parametrize("change", [noise(50), held_at(9), held_at(np.nan)])
def test_marked_stretches_are_neither_suggested_nor_looked_at(change):
    moved = spoilt(person(), "ecg", 60, 80, swaying(2))
    marks = suggested(moved, [65, 70])
    assert len(marks) == 2
    assert (marks[0].end_s, marks[1].start_s) == (65, 70)
    assert described(suggested(spoilt(moved, "ecg", 65, 70, change), [65, 70])) == described(marks)


def test_suggestions_follow_a_channels_own_start():
    pair = choose_pair(spoilt(person(), "breathing", 70, 75, held_at(4)).recording())
    (mark,) = suggest_marks(Pair(pair.x, replace(pair.y, start_s=20)), NO_MARKS)
    assert (mark.start_s, mark.end_s) == pytest.approx((90, 95), abs=0.5)


@pytest.mark.parametrize("samples", [[], [1.0], np.arange(50.0), np.full(9000, np.nan)])
def test_too_little_data_gives_no_suggestions(samples):
    pair = Pair(*(Channel.from_samples(name, samples, 250) for name in "xy"))
    assert suggest_marks(pair, NO_MARKS) == ()


def test_the_search_can_be_cancelled():
    with pytest.raises(CancelledError):
        suggest_marks(choose_pair(person().recording()), NO_MARKS, Progress(None, lambda: True))


def test_the_demos_movement_is_found_and_nothing_after_that():
    pair = choose_pair(demo_recording())
    marked = spans_of(suggest_marks(pair, NO_MARKS))
    np.testing.assert_allclose(marked, [ARTEFACT_SPAN], atol=1)
    assert suggest_marks(pair, marked) == ()


def test_accepting_suggestions_removes_the_coupling_that_shared_movement_fakes():
    traces = record(Person(coupling=0), 400, seed=5)
    for start in range(30, 400, 80):
        for signal in ("ecg", "breathing"):
            traces = spoilt(traces, signal, start, start + 10, swaying(2, 0.7 + start / 500))
    marks = spans_of(suggested(traces))
    assert analyse(traces.recording()).y_to_x.p <= 0.05
    assert analyse(traces.recording(), marks=marks).y_to_x.p > 0.05


def test_auto_mark_tells_what_it_marked_and_leaves_it_out(capsys):
    assert main(["analyse", "--demo", "--auto-mark", "--surrogates", "0", "--duration", "60"]) == 0
    printed = capsys.readouterr()
    assert "Marked 1 suggested artefact" in printed.err
    assert "Movement in ECG" in printed.err
    assert "not marked" not in printed.out


def test_artefacts_injected_into_real_recordings(shared):
    random = np.random.default_rng(7)
    trials = [trial(pair, random) for pair in real_pairs(shared / "recordings").values()]
    assert share_found(trials) >= 0.95
    assert share_proposed(trials) < 0.03
