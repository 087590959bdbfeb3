from dataclasses import replace

import numpy as np
import pytest

from cdvec import analyse
from cdvec.analysis.triangle import triangle_channels
from cdvec.model.inputs import inputs_from
from cdvec.model.recording import Channel, Recording
from cdvec.model.sentences import BREATHING, RHYTHM, SYSTOLIC
from cdvec.reports.physiology_methods import physiology_methods
from cdvec.signals.plan import make_plan
from cdvec.systems.cardiorespiratory import Person, record
from cdvec.systems.examples import EXAMPLES
from cdvec.systems.pressure import common_driver


def kinds(result):
    return {frozenset((link.driver, link.driven)): link.kind for link in result.triangle.links}


def chain(seconds=400):
    """A table of beats in which breathing reaches the heart only through pressure."""
    random = np.random.default_rng(0)
    belt = record(Person(), seconds + 5, rate_hz=25).breathing
    slow = np.array([np.convolve(random.normal(size=999), [0.5] * 4, "same") for _ in range(2)])
    rows = [(0.0, 120.0, 0.0)]
    while rows[-1][0] < seconds:
        (time, systolic, _), own = rows[-1], slow[:, len(rows)]
        time += 0.85 + 0.008 * (systolic - 120) + 0.02 * own[0] + random.normal(0, 0.008)
        breath = belt[int(25 * time)]
        rows.append((time, 120 - 4 * breath + 2 * own[1] + random.normal(0, 0.7), breath))
    times, systolic, breathing = np.array(rows).T
    return Recording(
        (
            Channel.from_beat_times("RR", times),
            Channel.from_beats("SAP", times, systolic, "mmHg", "pressure"),
            Channel.from_beats("Resp", times, breathing, "", "breathing"),
        )
    )


def test_the_examples_common_driver_explains_the_link_of_heart_and_pressure():
    result = analyse(EXAMPLES["common-driver"].make(), y="Blood pressure", preset="heart-period")
    assert "breathing alone could give this link" in result.summary
    assert {(link.title, link.kind) for link in result.triangle.links} == {
        (f"{BREATHING} → {RHYTHM}", "direct"),
        (f"{BREATHING} → {SYSTOLIC}", "direct"),
        (f"{SYSTOLIC} – {RHYTHM}", "explained"),
    }
    assert "third signal" in physiology_methods([result])[-1]


def test_of_two_links_that_explain_each_other_the_stronger_stays():
    result = analyse(common_driver(), preset="heart-period", duration_s=300)
    assert kinds(result)[frozenset((BREATHING, RHYTHM))] == "direct"
    assert kinds(result)[frozenset((SYSTOLIC, RHYTHM))] == "explained"
    assert "too_alike" in [caution.code for caution in result.cautions]


def test_in_a_chain_pressure_explains_breathings_link_with_the_heart():
    assert kinds(analyse(chain())) == {
        frozenset((BREATHING, RHYTHM)): "explained",
        frozenset((BREATHING, SYSTOLIC)): "direct",
        frozenset((SYSTOLIC, RHYTHM)): "direct",
    }


def test_a_tables_heart_period_is_one_series_for_both_partners():
    table = chain(100)
    with_breathing, with_pressure = (analyse(table, y=y, surrogates=0) for y in ("Resp", "SAP"))
    assert with_breathing.recipe.x_preparation == with_pressure.recipe.x_preparation
    assert not with_breathing.recipe.is_older_method


def test_a_dead_pressure_line_costs_only_the_triangle():
    ecg, breathing, pressure = common_driver(seconds=120).channels
    dead = Channel.from_samples(pressure.name, np.zeros(pressure.sample_count), 250, "mmHg")
    result = analyse(Recording((ecg, breathing, dead)), preset="heart-period")
    assert (result.verdict, result.triangle) == ("y_to_x", None)
    assert "no_triangle" in [caution.code for caution in result.cautions]


@pytest.mark.parametrize(
    ("choices", "count"),
    [({}, 3), ({"preset": "paper"}, 0), ({"surrogates": 0}, 0), ({"y": "EDA"}, 0)],
)
def test_which_analyses_draw_a_triangle(choices, count):
    channels = common_driver(seconds=60).channels
    recording = Recording((*channels, replace(channels[1], name="EDA")))
    plan = make_plan(recording, inputs_from(**choices))
    assert len(triangle_channels(recording, plan)) == count
