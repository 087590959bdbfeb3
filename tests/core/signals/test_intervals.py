import numpy as np
import pytest

from cdvec.signals.intervals import plausible_intervals
from tests.core.signals.people import person


def flagged(periods):
    periods = np.asarray(periods, dtype=float)
    return np.flatnonzero(~plausible_intervals(periods, np.ones(len(periods), bool))).tolist()


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ([2.0], [50]),
        ([0.5, 0.5], [50, 51, 52]),
        ([0.8, 0.2], [50, 51, 52]),
        ([0.25, 0.75], [50, 51, 52]),
        ([0.6, 1.4], [50, 51]),
        ([0.82, 1.05], [50, 51]),
        ([0.5, 0.5, 0.5, 1.4], [50, 51, 52, 53]),
    ],
    ids=["missed", "extra", "extra late", "extra early", "ventricular", "atrial", "a run"],
)
def test_a_fault_in_a_steady_rhythm_is_flagged(fault, expected):
    steady = 1 + 0.02 * np.sin(1.4 * np.arange(50))
    assert flagged([*steady, *fault, *steady]) == expected


@pytest.mark.parametrize(
    "physiology",
    [{"fibrillation": True}, {"coupling": 10}, {"coupling": 10, "breaths_per_minute": 6}],
    ids=str,
)
def test_fibrillation_and_deep_sinus_arrhythmia_stay_analysable(physiology):
    periods = np.diff(person(600, **physiology).beat_times)
    assert len(flagged(periods)) < 0.02 * len(periods)


def test_a_quick_rise_in_rate_is_plausible():
    assert flagged([*np.ones(50), *np.linspace(1, 0.55, 10), *np.full(50, 0.55)]) == []


@pytest.mark.parametrize("periods", [[], [1.0], [4.0] * 20, [0.15] * 20])
def test_too_few_or_impossible_periods_are_all_flagged(periods):
    assert len(flagged(periods)) == len(periods)
