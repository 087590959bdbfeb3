import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from cdvec.signals.grid import Grid
from cdvec_gui.traces.envelope import Envelope
from cdvec_gui.traces.scales import Scale
from cdvec_gui.traces.stretches import Cover
from tests.gui.traces.recordings import person


def envelope(values, rate_hz=250.0, start_s=0.0):
    return Envelope(values, Grid(start_s, rate_hz, len(values)))


@given(st.integers(0, 199_999), st.floats(0.01, 2000), st.floats(0, 1))
def test_a_single_spike_is_drawn_at_its_time_at_every_zoom(index, width_s, share):
    values = np.zeros(200_000)
    values[index] = 7
    spike_s = 12 + index / 250
    start_s = spike_s - share * width_s
    times, drawn, _ = envelope(values, start_s=12).line(start_s, start_s + width_s, 800)
    assert drawn.max() == 7
    assert times[drawn.argmax()] == pytest.approx(spike_s, abs=width_s / 800)
    assert len(times) < 5 * 800


@pytest.mark.parametrize("width_s", [1, 10, 300])
def test_scattered_missing_samples_leave_the_line_whole(width_s):
    values = person().breathing.copy()
    values[::2] = np.nan
    times, drawn, joined = envelope(values).line(0, width_s, 800)
    assert np.isfinite(drawn).all()
    assert joined[:-1].all()
    assert np.ptp(times) > 0.98 * width_s


def test_a_gap_breaks_the_line():
    values = person().breathing.copy()
    values[2500:5000] = np.nan
    times, _, joined = envelope(values).line(0, 60, 800)
    assert times[:-1][~joined[:-1]] == pytest.approx([10], abs=0.1)


@pytest.mark.parametrize("values", [np.empty(0), np.full(500, np.nan)])
def test_a_signal_without_values_has_no_line_and_no_range(values):
    assert len(envelope(values).line(0, 2, 800)[0]) == 0
    assert envelope(values).usual_range(0, 2, 1) is None


def test_the_cycle_of_a_noisy_nameless_ecg_is_its_beat():
    ecg = person().ecg
    noisy = ecg + np.random.default_rng(0).normal(0, 0.05, len(ecg))
    assert 0.7 < envelope(noisy).cycle_s() < 1.2


def test_the_usual_range_keeps_r_waves_and_ignores_a_spike():
    values = person().ecg.copy()
    peak = values[:15_000].max()
    values[4000], values[9000] = 500, -500
    low, high = envelope(values).usual_range(0, 60, 2)
    assert high == pytest.approx(peak, rel=0.05)
    assert -1 < low < -0.2


def test_a_flat_signal_lies_in_the_middle_of_its_lane():
    scale = Scale(top=0, bottom=100)
    scale.fit(envelope(np.full(500, 3.0)).usual_range(0, 2, 1))
    assert scale.y(np.array([3.0])) == pytest.approx([50])


def test_a_line_that_leaves_its_lane_gets_no_flat_top():
    scale = Scale(low=-1, high=1, top=0, bottom=100)
    _, joined = scale.fitted(np.array([0, 2, 3, 2, -2, 0.0]), np.ones(6, bool))
    assert joined[:-1].tolist() == [True, False, False, True, True]


@pytest.mark.parametrize(
    ("low", "high"), [(-0.4, 1.3), (32_000, 32_004), (1e6, 1e6 + 2), (0, 2e-7)]
)
def test_ticks_are_distinct_and_lie_at_their_values(low, high):
    scale = Scale(low=low, high=high, top=0, bottom=100)
    ys, labels = zip(*scale.ticks(), strict=True)
    assert len(set(labels)) == len(labels) >= 2
    values = np.array([float(label.replace("−", "-")) for label in labels])
    assert scale.y(values) == pytest.approx(ys)


def test_cover_gives_the_covered_share_of_each_column():
    cover = Cover(np.array([[0.5, 1.0], [0.75, 2.25]]))
    assert cover.shares(np.arange(4.0), np.arange(1.0, 5)) == pytest.approx([0.5, 1, 0.25, 0])
