from dataclasses import replace

import numpy as np
import pytest

from cdvec.analysis.run import run_analysis
from cdvec.method.verdict import verdict_of
from cdvec.model.inputs import Inputs
from cdvec.model.result import Direction, Names
from cdvec.model.sentences import short_verdict, verdict_sentence
from cdvec.systems import simulate
from cdvec.systems.examples import PAPER_SETTINGS


def analysed(system, samples=6000, **couplings):
    recording = simulate(system, samples=samples, **couplings)
    inputs = Inputs(settings=PAPER_SETTINGS[system])
    return run_analysis(recording, inputs, whole=False, cautions=False)


@pytest.mark.parametrize(
    ("system", "couplings", "verdict"),
    [
        ("henon", {"coupling": 0}, "none"),
        ("henon", {"coupling": 0.3}, "y_to_x"),
        ("henon", {"coupling": 0.6}, "y_to_x"),
        ("henon", {"coupling": 0.8}, "synchronised"),
        ("rossler", {"coupling": 0.05}, "y_to_x"),
        ("rossler", {"coupling": 0.1}, "y_to_x"),
        ("rossler", {"coupling": 0.2}, "synchronised"),
        ("duffing", {"coupling": 0, "back_coupling": 0.1}, "x_to_y"),
        ("duffing", {"coupling": 0.05, "back_coupling": 0.1}, "both"),
        ("duffing", {"coupling": 0.9}, "synchronised"),
    ],
)
def test_known_systems_get_their_true_verdict(system, couplings, verdict):
    assert analysed(system, **couplings).verdict == verdict


@pytest.mark.parametrize(
    ("forward", "reverse", "verdict"),
    [
        ((0.5, 0.3, 0.05), (0.1, 0.1, 0.05), "both"),
        ((0.5, 0.3, 0.01), (0.099, 0.1, 0.01), "y_to_x"),
        ((0.5, 0.3, 0.06), (0.2, 0.1, 0.01), "x_to_y"),
        ((-0.01, 0.0, 0.01), (-0.02, 0.0, 0.01), "none"),
        ((0.5, 0.7, 0.01), (0.05, 0.7, 0.01), "synchronised"),
        ((0.5, 0.9, 0.01), (0.4, 0.9, 0.2), "y_to_x"),
        ((0.5, np.nan, 0.01), (0.4, 0.9, 0.01), "both"),
    ],
)
def test_the_rules_at_their_edges(forward, reverse, verdict):
    directions = (Direction(c, m, np.ones(1), p) for c, m, p in (forward, reverse))
    assert verdict_of(*directions) == verdict


@pytest.mark.parametrize(
    ("verdict", "opening", "short"),
    [
        ("y_to_x", "Breathing drives the heart (c 0.", "Breathing → Heart"),
        ("x_to_y", "The heart drives breathing (c ", "Heart → Breathing"),
        ("both", "Breathing and the heart drive each other", "Both ways"),
        ("synchronised", "Breathing and the heart are synchronised", "Synchronised"),
        ("none", "No coupling was found, which does not show that there is none", "None found"),
    ],
)
def test_each_verdict_in_words(verdict, opening, short):
    result = analysed("henon", samples=500, coupling=0.3)
    result = replace(result, verdict=verdict, names=Names("Heart", "Breathing"))
    assert verdict_sentence(result).startswith(opening)
    assert short_verdict(result) == short
