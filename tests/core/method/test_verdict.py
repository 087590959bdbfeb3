from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np
import pytest

from cdvec.analysis.run import run_analysis
from cdvec.method.verdict import overruled, verdict_of
from cdvec.model.inputs import Inputs
from cdvec.model.result import Direction, Names, Reason
from cdvec.model.sentences import (
    BREATHING,
    RHYTHM,
    SHAPE,
    reason_line,
    short_verdict,
    verdict_sentence,
)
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
        ("duffing", {"coupling": 0.2, "back_coupling": 0.1}, "both"),
        ("duffing", {"coupling": 0.75}, "y_to_x"),
        ("duffing", {"coupling": 0.8}, "y_to_x"),
        ("duffing", {"coupling": 0.9}, "synchronised"),
    ],
)
def test_known_systems_get_their_true_verdict(system, couplings, verdict):
    assert analysed(system, **couplings).verdict == verdict


@pytest.fixture(scope="module")
def henon():
    return analysed("henon", samples=500, coupling=0.3)


@pytest.mark.parametrize(
    ("forward", "reverse", "reasons"),
    [
        ((0.5, 0.3), (0.1, 0.1), {}),
        ((0.5, 0.3), (0.099, 0.1), {"x_to_y": "faint"}),
        ((0.099, 0.1), (0.5, 0.3), {"y_to_x": "faint"}),
        ((0.5, 0.7), (0.24, 0.6), {"x_to_y": "near_synchrony"}),
        ((0.5, 0.7), (0.25, 0.6), {}),
        ((0.5, 0.7), (0.05, 0.7), {"y_to_x": "synchronised", "x_to_y": "synchronised"}),
        ((0.5, np.nan), (0.4, 0.9), {}),
    ],
)
def test_two_significant_directions_at_the_edges_of_the_rules(henon, forward, reverse, reasons):
    directions = {
        "y_to_x": Direction(*forward, np.ones(1)),
        "x_to_y": Direction(*reverse, np.ones(1)),
    }
    assert overruled(directions, henon.recipe) == reasons


def told(result, names, forward, reverse):
    return replace(
        result,
        names=names,
        verdict=verdict_of({"y_to_x": forward, "x_to_y": reverse}),
        y_to_x=replace(result.y_to_x, reason=forward),
        x_to_y=replace(result.x_to_y, reason=reverse),
    )


@pytest.mark.parametrize(
    ("reasons", "words", "short"),
    [
        (("accepted", "echo"), "Breathing drives the heart's rhythm (strength 0.", "Breathing → "),
        (("faint", "accepted"), "The heart's rhythm drives breathing (", "Heart rhythm → "),
        (("accepted", "accepted"), "Breathing and the heart's rhythm drive each", "Both ways"),
        (("synchronised", "synchronised"), "are synchronised", "Synchronised"),
        (("chance", "chance"), "does not show that there is none", "None found"),
        (("regular", "regular"), "This recording cannot tell whether", "Cannot tell"),
        (("accepted", "pulse"), "drives breathing cannot be told, because", "Breathing → "),
        (("undirected", "third"), "cannot tell which drives which", "Linked"),
    ],
)
def test_each_verdict_in_words(henon, reasons, words, short):
    result = told(henon, Names(RHYTHM, BREATHING), *reasons)
    assert words in verdict_sentence(result)
    assert short_verdict(result).startswith(short)


@pytest.mark.parametrize("reasons", list(product(("accepted", "chance"), repeat=2)))
def test_the_shape_is_never_said_to_drive_or_be_driven(henon, reasons):
    assert "drive" not in verdict_sentence(told(henon, Names(SHAPE, BREATHING), *reasons))


def test_every_reason_has_a_line_of_its_own(henon):
    reasons = get_args(Reason)
    lines = {reason_line(told(henon, henon.names, each, "chance"), "y_to_x") for each in reasons}
    assert len(lines) == len(reasons)
    assert "(p ≤ 0.01)" in reason_line(henon, "y_to_x")


def test_a_result_of_the_first_revision_gets_its_reason_from_its_figures(henon):
    faint = replace(henon.x_to_y, c=0.01, p=0.02, reason=None)
    assert "so much weaker than y → x" in reason_line(replace(henon, x_to_y=faint), "x_to_y")
