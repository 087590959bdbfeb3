import numpy as np
import pytest

from cdvec import analyse
from cdvec.analysis.over_time.spacing import default_window_s, place_windows, window_centres
from cdvec.analysis.over_time.table import window_table
from cdvec.analysis.over_time.windows import TOO_LITTLE, slide_window
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark
from cdvec.model.progress import Progress
from cdvec.model.sentences import RHYTHM, SHAPE
from cdvec.model.settings import Settings
from cdvec.signals.plan import make_plan
from tests.core.analysis.over_time.people import coupled_until
from tests.core.samples import recording_of

RECORDING = coupled_until(300, 600)


def plan_of(recording=RECORDING, marks=(), **settings):
    return make_plan(recording, Inputs(settings=Settings(**settings), marks=marks))


def slid(window_s, recording=RECORDING, **choices):
    *_, last = slide_window(plan_of(recording, **choices), recording, window_s)
    return last


def noise(seconds, rate_hz, names=("x", "y")):
    values = np.random.default_rng(0).normal(size=(2, round(seconds * rate_hz)))
    return recording_of(rate_hz, **dict(zip(names, values, strict=True)))


def test_both_answers_show_when_coupling_ends():
    found = slid(200, surrogates=19)
    assert [track.names.x for track in found.answers] == [RHYTHM, SHAPE]
    for track in found.answers:
        before = [each.readings["y_to_x"] for each in track.windows if each.centre_s <= 200]
        after = [each.readings["y_to_x"] for each in track.windows if each.centre_s >= 400]
        assert all(each.is_accepted and each.likeness > each.null_range[1] for each in before)
        assert min(each.strength for each in before) > 2 * max(each.strength for each in after)
        assert np.mean([each.is_accepted for each in after]) < 0.5
    columns, rows = window_table(found)
    first = dict(zip(columns, rows[0], strict=True))
    assert (len(rows), first["x"], first["start_s"], first["end_s"]) == (42, RHYTHM, 0, 200)
    assert first["strength_y_to_x"] == found.answers[0].windows[0].readings["y_to_x"].strength


def test_a_window_reads_as_that_stretch_alone():
    recording = noise(1000, 1)
    last = slid(600, recording, start_s=100).answers[0].windows[-1]
    alone = analyse(recording, start_s=400)
    assert last.centre_s == 700
    for key, direction in alone.directions.items():
        assert last.readings[key].c == pytest.approx(direction.c, abs=1e-6)
        assert last.readings[key].p == direction.p


def test_c_has_one_count_while_strength_uses_all_that_is_not_marked():
    plan = plan_of(marks=(Mark(50, 55), Mark(250, 380)))
    centres_s = window_centres(plan, 120)
    placements = place_windows(plan, centres_s, 120, equal=True)
    common = len(placements[0].compared)
    assert 0.8 * 576 <= common < 576
    for centre_s, each in zip(centres_s, placements, strict=True):
        assert (each is None) == (250 < centre_s < 380)
        if each:
            inside = np.abs((plan.starts + 10) / 96 - centre_s) <= 60 - 9.9 / 96
            assert each.starts.tolist() == plan.starts[inside].tolist()
            assert len(each.compared) == min(common, len(each.starts))
    assert len({each.recipe for each in placements if each and len(each.starts) >= common}) == 1


def test_a_window_that_is_mostly_marked_is_a_gap():
    window = slid(300, noise(600, 4), marks=(Mark(0, 200),)).answers[0].windows[0]
    assert (window.gap, window.readings) == (TOO_LITTLE, {})


def test_a_flat_window_is_a_gap_with_its_cause():
    recording = coupled_until(600, 600, flat=(0, 100))
    windows = slid(90, recording, preset="raw", decimation=20, surrogates=0).answers[0].windows
    assert "flat" in windows[0].gap
    assert windows[-1].readings["y_to_x"].null_range is None


@pytest.mark.parametrize(
    ("seconds", "rate_hz", "names", "expected"),
    [
        (3600, 20, ("ECG", "Breathing"), 300),
        (600, 20, ("ECG", "Breathing"), 180),
        (20_000, 1, ("x", "y"), 1980),
        (600, 250, ("x", "y"), 10),
    ],
)
def test_the_default_window_suits_the_recording(seconds, rate_hz, names, expected):
    assert default_window_s(plan_of(noise(seconds, rate_hz, names))) == expected


@pytest.mark.parametrize(
    ("window_s", "choices", "message"),
    [
        (601, {}, "does not fit"),
        (0, {}, "does not fit"),
        (float("nan"), {}, "does not fit"),
        (0.001, {}, "too few usable segments"),
        (10, {}, "too few usable segments"),
        (120, {"k2": 1000}, "lower k1, k2"),
        (300, {"marks": (Mark(100, 500),)}, "half usable"),
    ],
)
def test_an_impossible_window_is_refused(window_s, choices, message):
    with pytest.raises(CdvecError, match=message):
        slid(window_s, **choices)


def test_a_window_may_be_the_whole_recording():
    assert window_centres(plan_of(), 600).tolist() == [300]


def test_windows_arrive_one_by_one_until_cancelled():
    seen = []
    progress = Progress(is_cancelled=lambda: len(seen) == 3)
    with pytest.raises(CancelledError):
        seen.extend(slide_window(plan_of(), RECORDING, 120, progress=progress))
    assert [len(each.answers[0].windows) for each in seen] == [0, 1, 2]
    assert not seen[-1].is_finished
