from dataclasses import replace

import numpy as np
import pytest

from cdvec import analyse
from cdvec.analysis.over_time.periods import common_segments
from cdvec.model.marks import Mark, Period
from cdvec.model.result import Caution
from cdvec.model.settings import Settings
from cdvec.reports.findings import current_findings
from cdvec.study.cohort.notes import period_notes
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Entry, Source, Study
from tests.core.analysis.over_time.people import RATE_HZ, coupled_until

RECORDING = coupled_until(300, 600)
BASELINE, TILT = Period(0, 280, "Baseline"), Period(320, 500, "Tilt")
UNTESTED = Settings(surrogates=0)


def analysed(folder, *periods, recording=RECORDING, settings=UNTESTED, **fields):
    ecg, breathing = (channel.samples for channel in recording.channels)
    np.savez(folder / "a.npz", ECG=ecg, Breathing=breathing, fs=RATE_HZ)
    entry = Entry((Source(folder / "a.npz"),), periods=periods, id="a", **fields)
    return run_cohort(Study((entry,), settings), periods_of="a")


def periods_in(study):
    return cohort_of(study).periods_of("a")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return analysed(tmp_path_factory.mktemp("periods"), TILT, BASELINE, settings=Settings())


def test_each_period_gets_both_answers_in_time_order(study):
    verdicts = [
        (row.period, [each.verdict for each in row.result.answers]) for row in periods_in(study)
    ]
    assert verdicts == [(BASELINE, ["y_to_x"] * 2), (TILT, ["none"] * 2)]
    assert cohort_of(study).rows[0].state == "new"


def test_only_c_is_cut_to_the_shortest_and_that_is_said(study):
    rows = periods_in(study)
    assert [row.result.segments for row in rows] == [864, 864]
    assert period_notes(rows)[0] == (
        "c of ECG shape and Breathing is from each period's first 3 min of usable data, which "
        "leaves out 100 s of “Baseline”. Strength uses all of each period."
    )
    alone = analyse(RECORDING, start_s=0, duration_s=280, surrogates=0)
    for answer, uncut in zip(rows[0].result.answers, alone.answers, strict=True):
        assert answer.y_to_x.strength == pytest.approx(uncut.y_to_x.strength, abs=1e-6)


def test_the_shortest_period_reads_as_that_stretch_alone(study):
    found, alone = periods_in(study)[1].result, analyse(RECORDING, start_s=320, duration_s=180)
    assert found.y_to_x.c == pytest.approx(alone.y_to_x.c, abs=1e-6)
    assert found.y_to_x.p == alone.y_to_x.p


def test_a_period_has_one_result_by_itself_in_the_cohort_and_in_a_report():
    periods = Period(0, 120, "Baseline"), Period(140, 260, "Tilt"), Period(270, 300, "Recovery")
    study = Study((Entry((Source(None, example="demo"),), periods=periods, id="a"),), UNTESTED)
    alone, cohort = periods_in(run_cohort(study, periods_of="a")), run_cohort(study)
    for rows in (periods_in(cohort), current_findings(cohort, study.entries[0]).periods):
        assert [row.result.y_to_x.c for row in rows] == [row.result.y_to_x.c for row in alone]
    assert [row.result.usable_seconds for row in alone] == pytest.approx([120, 120, 30])
    assert [row.is_compared for row in alone] == [True, True, False]


@pytest.mark.parametrize(
    ("counts", "common"),
    [
        ([[1000, 960, 1100]], 960),
        ([[1000, 400, 1100]], 1000),
        ([[1000, 1000], [300, 320]], 300),
        ([[576], [576], [144]], 576),
        ([[200], [144]], 144),
        ([[1000] * 5, [300]], 1000),
    ],
)
def test_the_common_length_is_the_shortest_that_is_not_far_too_short(counts, common):
    assert common_segments(counts) == common


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        (Period(505, 507, "tiny"), "Too few segments"),
        (Period(540, 600, "marked"), "everything is marked"),
        (Period(700, 800, "outside"), "holds no data"),
    ],
)
def test_a_hopeless_period_fails_alone(tmp_path, period, cause):
    good, bad = periods_in(analysed(tmp_path, TILT, period, marks=(Mark(539, 601),)))
    assert cause in bad.error
    assert (bad.result, good.result.segments) == (None, 864)


def test_a_flat_period_shortens_no_other(tmp_path):
    recording = coupled_until(600, 600, flat=(310, 510))
    good, bad = periods_in(analysed(tmp_path, BASELINE, TILT, recording=recording))
    assert "is flat" in bad.error
    assert good.result.usable_seconds == pytest.approx(280)


@pytest.mark.parametrize(
    "stretch",
    [
        {"start_s": 100, "duration_s": 200},
        {"settings": replace(UNTESTED, start_s=100, duration_s=200)},
    ],
)
def test_a_period_is_clipped_to_the_stretch_and_one_outside_is_not_analysed(tmp_path, stretch):
    clipped, outside = periods_in(analysed(tmp_path, BASELINE, TILT, **stretch))
    assert (clipped.result.recipe.start_s, clipped.result.recipe.duration_s) == (100, 180)
    assert "Only 0:01:40 to 0:04:40 of the period is used" in clipped.warnings[0]
    assert outside.result is None
    assert "outside the stretch" in outside.error


def test_cautions_name_the_periods_unless_all_have_them(study):
    short, clipped = Caution("short", "Short."), Caution("clipping", "Clipped.")
    rows = [
        replace(row, result=replace(row.result, cautions=each, rhythm=None))
        for row, each in zip(periods_in(study), [(short,), (short, clipped)], strict=True)
    ]
    assert period_notes(rows)[1:] == ["“Tilt”: Clipped.", "Short."]


@pytest.mark.parametrize(
    ("change", "state", "is_compared"),
    [
        ({"periods": (TILT, replace(BASELINE, name="Rest"))}, "analysed", True),
        ({"periods": (BASELINE,)}, "analysed", False),
        ({"periods": (replace(BASELINE, end_s=270), TILT)}, "stale", False),
        ({"marks": (Mark(400, 410),)}, "stale", False),
        ({"start_s": 10}, "stale", False),
        ({"sources": (Source(None, checksum="other"),)}, "stale", False),
    ],
)
def test_a_period_goes_stale_with_its_own_inputs(study, change, state, is_compared):
    baseline = periods_in(study.with_entry("a", **change))[0]
    assert (baseline.state, baseline.is_compared) == (state, is_compared)
    assert (baseline.result or baseline.stale_result) is periods_in(study)[0].result
