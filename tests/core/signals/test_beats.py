import gc
import weakref
from dataclasses import replace

import numpy as np
import pytest

from cdvec.model import spans
from cdvec.model.errors import CancelledError
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.signals import pieces, qrs
from cdvec.signals.beats import detect_beats
from tests.core.signals.people import NO_MARKS, held_at, noise, person, spoilt


def beats_of(traces, marked=NO_MARKS):
    return detect_beats(traces.recording().channels[0], spans.as_spans(marked)).beats_s


def outside(times, start, end):
    return times[(times < start) | (times > end)]


def assert_found(traces, within_s):
    end = len(traces.ecg) / traces.rate_hz - 0.2
    found, true = (
        each[(each > 0.2) & (each < end)] for each in (beats_of(traces), traces.beat_times)
    )
    np.testing.assert_allclose(found, true, atol=within_s)


@pytest.mark.parametrize(
    ("rate_hz", "within_s"),
    [(50, 0.005), (100, 0.001), (250, 0.001), (333.3, 0.001), (2000, 0.001)],
)
def test_peaks_are_timed_between_samples_at_any_rate(rate_hz, within_s):
    assert_found(person(rate_hz=rate_hz), within_s)


@pytest.mark.parametrize("gain", [-1, 1e-6, -1e6])
def test_polarity_unit_and_offset_change_nothing(gain):
    traces = person()
    scaled = replace(traces, ecg=gain * (traces.ecg + 500))
    np.testing.assert_allclose(beats_of(scaled), beats_of(traces), atol=1e-6)


@pytest.mark.parametrize(
    "physiology",
    [
        {"beats_per_minute": 35, "seconds": 600},
        {"beats_per_minute": 180},
        {"fibrillation": True},
        {"coupling": 15, "amplitude_modulation": False, "beats_per_minute": 80},
        {"noise": 0},
        {"noise": 0.1},
    ],
    ids=str,
)
def test_every_beat_is_found_whatever_the_rhythm(physiology):
    assert_found(person(**physiology), 0.004)


def test_times_are_on_the_recordings_clock():
    ecg = replace(person().recording().channels[0], start_s=1000.5)
    np.testing.assert_allclose(detect_beats(ecg, NO_MARKS).beats_s - 1000.5, beats_of(person()))


@pytest.mark.parametrize("rate_hz", [250, 100])
@pytest.mark.parametrize(("start", "end"), [(50, 85), (0, 1.9), (54, 56.8), (20, 130)])
@pytest.mark.parametrize("change", [noise(300), noise(1e-4), held_at(0), held_at(np.nan)])
def test_the_detector_recovers_within_two_beats_of_an_artefact_or_gap(rate_hz, start, end, change):
    clean = person(rate_hz=rate_hz)
    found, expected = beats_of(spoilt(clean, "ecg", start, end, change)), beats_of(clean)
    near = start - 1.5, end + 1.5
    np.testing.assert_allclose(outside(found, *near), outside(expected, *near), atol=1e-3)


def flicker(values, times):
    return 0.002 * np.round(noise(0.2)(values, times))


@pytest.mark.parametrize("change", [noise(0.3), noise(0.01), flicker, held_at(1)])
def test_a_loose_lead_gives_no_beats(change):
    found = beats_of(spoilt(person(), "ecg", 50, 85, change))
    assert not np.any((found > 53) & (found < 82))


@pytest.mark.parametrize("mark", [(58.003, 71.001), (30.001, 30.502)])
@pytest.mark.parametrize("change", [noise(100), held_at(np.nan)])
def test_what_lies_inside_a_mark_changes_nothing(mark, change):
    first, stop = np.floor(mark[0] * 250) / 250, np.ceil(mark[1] * 250) / 250
    found = beats_of(spoilt(person(), "ecg", first, stop, change), [mark])
    np.testing.assert_array_equal(found, beats_of(person(), [mark]))
    np.testing.assert_array_equal(found, outside(found, *mark))


@pytest.mark.parametrize(
    ("samples", "rate_hz"),
    [
        ([], 250),
        ([1.0], 250),
        (np.arange(100.0), 250),
        (np.zeros(5000), 250),
        (np.full(5000, np.nan), 250),
        (np.sin(np.arange(50_000) * 2 * np.pi / 50), 250),
        (np.sin(np.arange(500.0)), 4),
    ],
    ids=["empty", "one sample", "short", "flat", "missing", "a peak every 200 ms", "slow"],
)
def test_what_is_no_ecg_has_no_beats(samples, rate_hz):
    assert len(detect_beats(Channel.from_samples("ECG", samples, rate_hz), NO_MARKS).beats_s) == 0


def test_a_new_mark_searches_only_its_own_minute_again(monkeypatch):
    ecg = person().recording().channels[0]
    detect_beats(ecg, NO_MARKS)
    searched, search = [], qrs.find_complexes
    monkeypatch.setattr(qrs, "find_complexes", lambda part: searched.append(part) or search(part))
    detect_beats(ecg, NO_MARKS)
    assert not searched
    marked = detect_beats(ecg, spans.as_spans([80, 90])).beats_s
    assert sum(map(len, searched)) == 60 * pieces.RATE_HZ
    np.testing.assert_array_equal(marked, beats_of(person(), [80, 90]))


def test_remembered_beats_do_not_keep_a_recording_alive():
    ecg = person().recording().channels[0]
    detect_beats(ecg, NO_MARKS)
    alive = weakref.ref(ecg)
    del ecg
    gc.collect()
    assert alive() is None


def test_the_search_can_be_cancelled():
    with pytest.raises(CancelledError):
        detect_beats(person().recording().channels[0], NO_MARKS, Progress(None, lambda: True))
