from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

from cdvec import analyse
from cdvec.io.opening import read
from cdvec.model import spans
from cdvec.model.errors import CdvecError
from cdvec.model.marks import BeatEdits
from cdvec.signals.rhythm import Rhythm, find_rhythm, with_beat_added, with_beat_removed
from tests.core.signals.people import NO_MARKS, held_at, noise, person, spoilt

UNEDITED = BeatEdits()
TIMES = np.arange(0, 180, 0.25)


@pytest.fixture(scope="module")
def ecg():
    return person().recording().channels[0]


@pytest.fixture(scope="module")
def beats(ecg):
    return find_rhythm(ecg, NO_MARKS, UNEDITED).beats_s


def usable(rhythm):
    return ~spans.overlapping(np.column_stack([TIMES, TIMES + 0.25]), rhythm.unusable)


def test_a_clean_ecg_is_usable_from_its_first_period_to_its_last_beat(ecg, beats):
    rhythm = find_rhythm(ecg, NO_MARKS, UNEDITED)
    np.testing.assert_array_equal(rhythm.unusable, [[0, beats[1]], [beats[-1], 180]])
    np.testing.assert_allclose(rhythm.periods_at(beats[1:]), np.diff(beats))


@pytest.mark.parametrize("count", [2, 3, 4, 5, 200])
@pytest.mark.parametrize("share_kept", [0.5, 0.9, 1])
def test_each_run_of_periods_has_its_own_natural_spline(count, share_kept):
    random = np.random.default_rng(count)
    beats = np.cumsum(random.uniform(0.5, 1.3, count))
    kept = np.r_[True, random.random(count - 2) < share_kept]
    ends, periods = beats[1:], np.diff(beats)
    expected = np.interp(TIMES, ends[kept], periods[kept])
    for first, stop in spans.runs(kept):
        inside = (ends[first] < TIMES) & (ends[stop - 1] > TIMES)
        if inside.any():
            spline = CubicSpline(ends[first:stop], periods[first:stop], bc_type="natural")
            expected[inside] = spline(TIMES[inside])
    found = Rhythm(beats, kept, kept, 0, 180).periods_at(TIMES)
    np.testing.assert_allclose(found, expected, atol=1e-12)


def test_a_missed_beat_is_left_out_and_bends_nothing(ecg, beats):
    rhythm = find_rhythm(ecg, NO_MARKS, BeatEdits(removed=(beats[50],)))
    assert np.flatnonzero(~rhythm.plausible).tolist() == [49]
    np.testing.assert_array_equal(rhythm.unusable[1], beats[[49, 52]])
    clean = find_rhythm(ecg, NO_MARKS, UNEDITED).periods_at(TIMES)
    assert np.abs(rhythm.periods_at(TIMES) - clean)[usable(rhythm)].max() < 0.01
    assert rhythm.periods_at(TIMES).max() < clean.max() + 0.01


def test_the_timing_of_an_ectopic_beat_does_not_reach_the_periods(ecg, beats):
    first, second = (
        find_rhythm(ecg, NO_MARKS, BeatEdits((beats[50] - early,), (beats[50],)))
        for early in (0.25, 0.4)
    )
    np.testing.assert_array_equal(first.periods_at(TIMES), second.periods_at(TIMES))


def test_an_interval_that_touches_a_mark_or_missing_data_is_unusable(beats):
    traces = spoilt(person(), "ecg", beats[20] + 0.4, beats[20] + 0.45, held_at(np.nan))
    marked = spans.as_spans([beats[80] + 0.4, beats[80] + 0.5])
    rhythm = find_rhythm(traces.recording().channels[0], marked, UNEDITED)
    assert np.flatnonzero(~rhythm.unbroken).tolist() == [20, 80]
    np.testing.assert_allclose(rhythm.unusable[1:3], beats[[[20, 22], [80, 82]]], atol=1e-3)


def test_without_beats_everything_is_unusable_and_finite(ecg):
    rhythm = find_rhythm(ecg, spans.as_spans([0, 180]), UNEDITED)
    assert rhythm.unusable.tolist() == [[0, 180]]
    assert np.isfinite(rhythm.periods_at(TIMES)).all()


def test_a_part_keeps_its_own_beats_and_flags(ecg, beats):
    rhythm = find_rhythm(ecg, NO_MARKS, BeatEdits(removed=(beats[50],)))
    part = rhythm.between(beats[48] - 0.1, beats[52] + 0.1)
    assert part.plausible.tolist() == [True, False, True]


def test_adding_back_a_removed_beat_leaves_no_edit(ecg, beats):
    removed = with_beat_removed(ecg, NO_MARKS, UNEDITED, beats[30])
    assert len(find_rhythm(ecg, NO_MARKS, removed).beats_s) == len(beats) - 1
    assert with_beat_added(ecg, NO_MARKS, removed, beats[30] + 0.05) == UNEDITED


def test_removing_an_added_beat_leaves_no_edit(ecg, beats):
    added = with_beat_added(ecg, NO_MARKS, UNEDITED, beats[30] + 0.5)
    assert len(find_rhythm(ecg, NO_MARKS, added).beats_s) == len(beats) + 1
    assert with_beat_removed(ecg, NO_MARKS, added, added.added[0]) == UNEDITED


@pytest.mark.parametrize("sign", [1, -1])
def test_an_added_beat_snaps_to_an_r_peak_that_was_too_small_to_detect(beats, sign):
    traces = spoilt(person(), "ecg", beats[30] - 0.3, beats[30] + 0.5, lambda each, _: each / 8)
    ecg = replace(traces, ecg=sign * traces.ecg).recording().channels[0]
    edits = with_beat_added(ecg, NO_MARKS, UNEDITED, beats[30] + 0.04)
    assert edits.added == pytest.approx([beats[30]], abs=0.002)
    assert find_rhythm(ecg, NO_MARKS, edits).plausible.all()


def test_a_moved_beat_can_be_moved_back(ecg, beats):
    edits = with_beat_added(
        ecg, NO_MARKS, with_beat_removed(ecg, NO_MARKS, UNEDITED, beats[30]), beats[30] + 0.3
    )
    moved = find_rhythm(ecg, NO_MARKS, edits).beats_s
    assert np.flatnonzero(moved != beats).tolist() == [30]
    edits = with_beat_removed(ecg, NO_MARKS, edits, moved[30])
    assert with_beat_added(ecg, NO_MARKS, edits, beats[30]) == UNEDITED


def test_edits_still_apply_when_detections_shift_slightly(ecg, beats):
    edits = BeatEdits(added=(beats[10] + 0.008,), removed=(beats[30] - 0.008,))
    expected = np.delete(beats, 30)
    np.testing.assert_allclose(find_rhythm(ecg, NO_MARKS, edits).beats_s, expected, atol=0.01)


def test_the_preset_sees_timing_and_not_the_ecgs_shape():
    timing, shape = (
        analyse(person(400, **link).recording(), preset="heart-period").y_to_x
        for link in ({"amplitude_modulation": False}, {"sinus_arrhythmia": False})
    )
    assert timing.p <= 0.05 < shape.p


def test_noise_in_place_of_an_ecg_is_refused():
    recording = spoilt(person(), "ecg", 0, 180, noise(1)).recording()
    with pytest.raises(CdvecError, match="no plausible heart periods"):
        analyse(recording, preset="heart-period")


def test_the_preset_separates_sinus_rhythm_from_fibrillation(shared):
    def analysed(group):
        header = shared / "recordings" / "mimic" / f"mimic_perform_{group}_003.hea"
        return analyse(read(header), preset="heart-period", surrogates=0)

    fibrillation, sinus = analysed("af"), analysed("non_af")
    assert fibrillation.y_to_x.c < 0.02 < sinus.y_to_x.c
    assert fibrillation.usable_seconds > 1000
    assert "irregular" in {each.code for each in fibrillation.cautions if each.rank == "headline"}
