import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.run import run_analysis
from cdvec.model.inputs import Inputs, inputs_from
from cdvec.systems import SYSTEMS
from cdvec.systems.demo import ARTEFACT_SPAN
from cdvec.systems.examples import EXAMPLES

VERDICTS = {
    "common-driver": "y_to_x",
    "demo": "y_to_x",
    "henon": "y_to_x",
    "rossler": "y_to_x",
    "duffing": "y_to_x",
    "duffing-two-way": "both",
    "synchronised": "synchronised",
    "uncoupled": "none",
}


@pytest.fixture(scope="module")
def demo():
    return EXAMPLES["demo"].make()


@pytest.mark.parametrize("key", sorted(EXAMPLES.keys() - {"harmonic"}))
def test_the_verdict_is_the_stated_truth(key):
    example = EXAMPLES[key]
    settings = replace(example.settings, segment_limit=20_000 if key == "duffing-two-way" else 8000)
    result = run_analysis(example.make(), Inputs(settings=settings), whole=False)
    assert result.verdict == VERDICTS[key]


def test_a_periodic_driver_shows_in_c_and_never_as_the_wrong_direction():
    example = EXAMPLES["harmonic"]
    result = run_analysis(example.make(), Inputs(settings=example.settings), whole=False)
    assert result.y_to_x.c == pytest.approx(0.14, abs=0.015)
    assert result.x_to_y.c == pytest.approx(-0.01, abs=0.005)
    assert result.verdict in ("none", "y_to_x")


@pytest.mark.parametrize("marks", [[], [ARTEFACT_SPAN]])
@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
def test_breathing_drives_the_demos_heart_marked_or_not(demo, preset, marks):
    inputs = inputs_from(preset=preset, marks=marks)
    assert run_analysis(demo, inputs, whole=False, cautions=False).verdict == "y_to_x"


def test_the_demos_artefact_is_obvious_in_both_signals_and_lies_in_its_span(demo):
    for channel in demo.channels:
        first, stop = (round(time * channel.rate_hz) for time in ARTEFACT_SPAN)
        rest = np.delete(channel.samples, np.s_[first:stop])
        assert np.ptp(channel.samples[first:stop]) > 1.8 * np.ptp(rest)


def test_the_demo_is_the_same_every_time(demo):
    assert np.array_equal(EXAMPLES["demo"].make().channels[0].samples, demo.channels[0].samples)


@pytest.mark.parametrize("key", EXAMPLES)
def test_an_example_can_be_made_at_another_coupling(key):
    example = EXAMPLES[key]
    own, other = (example.make(**options).channels[0] for options in ({}, {"coupling": 0.15}))
    assert own.rate_hz == 1 / SYSTEMS[example.system].step
    assert own.sample_count == other.sample_count
    assert not np.array_equal(own.samples, other.samples)


def test_the_demo_needs_no_heavy_library():
    code = (
        "import sys; from cdvec.systems.examples import EXAMPLES; EXAMPLES['demo'].make();"
        "print(sorted({'numba', 'scipy', 'jax'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
