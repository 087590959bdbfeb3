from dataclasses import replace

import pytest

from cdvec import analyse
from cdvec.model.errors import CancelledError
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark, Period
from cdvec.model.progress import Progress
from cdvec.model.settings import Settings
from cdvec.study.model import Entry, Source, Study
from cdvec.study.period_rows import (
    cautions_by_period,
    equal_length_sentence,
    period_outcome,
    period_scope,
    stored_periods,
)
from cdvec.study.periods import analyse_periods
from tests.core.analysis.over_time.people import coupled_until

RECORDING = coupled_until(300, 600)
BASELINE, TILT = Period(0, 280, "Baseline"), Period(320, 500, "Tilt")


def rows_of(*periods, recording=RECORDING, **inputs):
    return list(analyse_periods(recording, Inputs(**inputs), periods))


@pytest.fixture(scope="module")
def rows():
    return rows_of(TILT, BASELINE)


def test_each_period_gets_its_own_answer_in_time_order(rows):
    assert [(row.period, row.result.verdict) for row in rows] == [
        (BASELINE, "y_to_x"),
        (TILT, "none"),
    ]


def test_longer_periods_are_cut_to_the_shortest_and_that_is_said(rows):
    assert [row.result.segments for row in rows] == [864, 864]
    assert [row.left_out_seconds for row in rows] == pytest.approx([100, 0])
    assert equal_length_sentence(rows) == (
        "Each period is cut to its first 3 min of usable data, to match “Tilt”. "
        "That leaves out 100 s of “Baseline”."
    )


def test_the_shortest_period_reads_as_that_stretch_alone(rows):
    alone = analyse(RECORDING, start_s=320, duration_s=180)
    assert rows[1].result.y_to_x.c == pytest.approx(alone.y_to_x.c, abs=1e-9)
    assert rows[1].result.y_to_x.p == alone.y_to_x.p


@pytest.mark.parametrize("preset", ["waveform", "heart-period"])
def test_marks_in_one_period_leave_the_parameters_equal(preset):
    marks = tuple(Mark(start, start + 3) for start in range(10, 280, 15))
    found = rows_of(BASELINE, TILT, marks=marks, settings=Settings(preset, surrogates=0))
    first, second = (
        (row.result.segments, row.result.recipe.k2, row.result.recipe.theiler_s) for row in found
    )
    assert first == second


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        (Period(505, 535, "brief"), "Too short to compare: only 30 s"),
        (Period(505, 507, "tiny"), "Too few segments"),
        (Period(540, 600, "marked"), "everything is marked"),
        (Period(700, 800, "outside"), "holds no data"),
    ],
)
def test_a_hopeless_period_fails_alone(period, cause):
    *good, bad = rows_of(
        BASELINE, TILT, period, marks=(Mark(539, 601),), settings=Settings(surrogates=0)
    )
    assert cause in bad.error
    assert bad.result is None
    assert [row.result.segments for row in good] == [864, 864]


def test_a_flat_period_shortens_no_other():
    recording = coupled_until(600, 600, flat=(310, 510))
    good, bad = rows_of(BASELINE, TILT, recording=recording, settings=Settings(surrogates=0))
    assert "is flat" in bad.error
    assert good.result.usable_seconds == pytest.approx(280)


def test_cancelling_stops_rather_than_failing_a_period():
    reports = []
    progress = Progress(lambda *each: reports.append(each), lambda: len(reports) > 3)
    with pytest.raises(CancelledError):
        list(analyse_periods(RECORDING, Inputs(), [BASELINE, TILT], progress=progress))


def test_cautions_name_the_periods_unless_all_have_them(rows):
    warnings = [("Short.",), ("Short.", "Clipped.")]
    warned = [
        replace(row, result=replace(row.result, warnings=each))
        for row, each in zip(rows, warnings, strict=True)
    ]
    assert cautions_by_period(warned) == ["“Tilt”: Clipped.", "Short."]


@pytest.mark.parametrize(
    ("change", "is_stale"),
    [
        ({}, False),
        ({"periods": (TILT, replace(BASELINE, name="Rest"))}, False),
        ({"periods": (BASELINE, replace(TILT, end_s=490))}, True),
        ({"periods": (BASELINE,)}, True),
        ({"marks": (Mark(400, 410),)}, True),
        ({"sources": (Source(None, checksum="other"),)}, True),
    ],
)
def test_a_stored_period_goes_stale_with_anything_that_could_change_its_length(
    rows, change, is_stale
):
    entry = Entry((Source(None),), periods=(BASELINE, TILT))
    study = Study((entry,))
    assert [row.result for row in stored_periods(study, entry)] == [None, None]
    for row in rows:
        outcome = period_outcome(entry, entry.inputs(study.settings), row)
        study = study.with_outcome(entry.id, period_scope(row.period), outcome)
    baseline = stored_periods(study, replace(entry, **change))[0]
    assert (baseline.result, baseline.is_stale) == (rows[0].result, is_stale)
