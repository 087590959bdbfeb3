import numpy as np
import pytest

from cdvec import analyse
from cdvec.analysis.over_time.spacing import default_window_s, lay_out
from cdvec.analysis.over_time.windows import TOO_LITTLE, analyse_windows
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark
from cdvec.model.progress import Progress
from cdvec.model.settings import Settings
from cdvec.signals.plan import make_plan
from tests.core.analysis.over_time.people import coupled_until
from tests.core.samples import recording_of

RECORDING = coupled_until(300, 600)


def plan_of(recording=RECORDING, marks=(), **settings):
    return make_plan(recording, Inputs(settings=Settings(**settings), marks=marks))


def noise(seconds, rate_hz, names=("x", "y")):
    values = np.random.default_rng(0).normal(size=(2, round(seconds * rate_hz)))
    return recording_of(rate_hz, **dict(zip(names, values, strict=True)))


def test_the_windows_show_when_coupling_ends():
    plan = plan_of()
    windows = list(analyse_windows(plan, lay_out(plan, 180)))
    before = [each.readings["y_to_x"] for each in windows if each.centre_s <= 210]
    after = [each.readings["y_to_x"] for each in windows if each.centre_s >= 390]
    assert all(each.is_significant and each.c > each.null_range[1] for each in before)
    assert min(each.c for each in before) > 2 * max(each.c for each in after)
    assert np.mean([each.is_significant for each in after]) < 0.5


def test_a_window_reads_as_that_stretch_alone():
    recording = noise(1000, 1)
    plan = plan_of(recording, start_s=100)
    last = list(analyse_windows(plan, lay_out(plan, 600)))[-1]
    alone = analyse(recording, start_s=400)
    assert last.centre_s == 700
    for key, direction in alone.directions.items():
        assert last.readings[key].c == pytest.approx(direction.c, abs=1e-6)
        assert last.readings[key].p == direction.p


def test_windows_share_one_count_and_keep_clear_of_marks():
    plan = plan_of(marks=(Mark(50, 55), Mark(250, 380)), surrogates=0)
    layout = lay_out(plan, 120)
    windows = list(analyse_windows(plan, layout))
    for window, starts in zip(windows, layout.starts, strict=True):
        if 240 < window.centre_s < 390:
            assert (window.gap, window.readings) == (TOO_LITTLE, {})
        if not window.gap:
            assert len(starts) == layout.segments
            assert np.isin(starts, plan.starts).all()
            assert np.abs(starts / 96 - window.centre_s).max() <= 60
    assert 0.8 * 576 <= layout.segments < 576
    assert not windows[0].gap


def test_a_flat_window_is_a_gap_with_its_cause():
    plan = plan_of(
        coupled_until(600, 600, flat=(0, 100)), preset="raw", decimation=20, surrogates=0
    )
    windows = list(analyse_windows(plan, lay_out(plan, 90)))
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
        (0.001, {}, "too few segments"),
        (10, {}, "too few segments"),
        (120, {"k2": 1000}, "lower k1, k2"),
        (300, {"marks": (Mark(100, 500),)}, "half usable"),
    ],
)
def test_an_impossible_window_is_refused(window_s, choices, message):
    with pytest.raises(CdvecError, match=message):
        lay_out(plan_of(**choices), window_s)


def test_a_window_may_be_the_whole_recording():
    assert lay_out(plan_of(), 600).centres_s.tolist() == [300]


def test_windows_arrive_one_by_one_until_cancelled():
    plan, windows = plan_of(), []
    progress = Progress(is_cancelled=lambda: len(windows) == 2)
    with pytest.raises(CancelledError):
        windows.extend(analyse_windows(plan, lay_out(plan, 120), progress=progress))
    assert len(windows) == 2
