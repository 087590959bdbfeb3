import numpy as np
import pytest

from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import inputs_from
from cdvec.model.recording import Recording
from cdvec.systems.circulation import swings
from cdvec.systems.pressure import common_driver


def analysed(recording, **choices):
    return run_analysis(recording, inputs_from(**choices), whole=False, cautions=False)


def slow_recording(made, hole=slice(0)):
    heart, pressure, lungs = (
        each[::6].copy() for each in (made.heart_rate, made.pressure, made.breathing)
    )
    lungs[hole] = np.nan
    return Recording.from_arrays({"a": heart, "b": pressure, "c": lungs}, rate_hz=25 / 6)


@pytest.mark.parametrize("seed", range(3))
def test_a_common_driver_explains_a_link_and_a_direct_one_remains(seed):
    fork, direct = (
        analysed(slow_recording(swings(seed, 600, baroreflex=size)), x="a", y="b", given="c")
        for size in (0, 1.5)
    )
    assert (fork.verdict, fork.y_to_x.reason) == ("none", "third")
    assert fork.summary == "No direct link was found: c explains that between b and a."
    assert direct.verdict in ("y_to_x", "both")
    assert "allowing for c" in direct.summary


def test_the_middle_of_a_chain_explains_its_ends():
    chain = slow_recording(swings(0, 600, arrhythmia=0, baroreflex=1.5))
    assert analysed(chain, x="a", y="c", given="b").y_to_x.reason == "third"


def test_breathing_keeps_its_own_link_and_its_echo_is_not_claimed():
    recording = slow_recording(swings(0, 600, arrhythmia=2, baroreflex=1))
    result = analysed(recording, x="a", y="c", given="b", roles={"c": "breathing"}, preset="raw")
    assert (result.verdict, result.x_to_y.reason) == ("y_to_x", "echo")


def test_data_missing_from_the_third_signal_are_left_out():
    result = analysed(slow_recording(swings(0, 600), slice(500, 750)), x="a", y="b", given="c")
    assert result.excluded_seconds["missing"] == pytest.approx(60, abs=0.5)


@pytest.mark.parametrize(
    ("x", "y", "given", "reason"),
    [
        ("ECG", "Blood pressure", "Breathing", "third"),
        ("ECG", "Breathing", "Blood pressure", "accepted"),
        ("Blood pressure", "Breathing", "ECG", "accepted"),
    ],
)
def test_heart_pressure_and_breathing_in_any_order(x, y, given, reason):
    result = analysed(common_driver(), x=x, y=y, given=given, preset="heart-period")
    assert (result.recipe.given, result.y_to_x.reason) == (given, reason)
