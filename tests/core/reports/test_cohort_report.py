from dataclasses import replace

import pytest

from cdvec.model.errors import CdvecError
from cdvec.model.marks import Mark, Period
from cdvec.reports.cohort_report import cohort_report
from cdvec.reports.writing import write_report
from cdvec.study.cohort.run import run_cohort
from tests.core.reports.reading import pages_of, text_of
from tests.core.study.cohort.builders import (
    analysed,
    measured,
    person,
    study_on_disk,
    write_recording,
)


def test_a_hundred_participants(tmp_path):
    entries = [
        person(f"P{n:03d}", tmp_path, group=f"$group {n % 2}$", marks=(Mark(n, n + 5),))
        for n in range(100)
    ]
    study = analysed(measured(entries), lambda part: 0.1 + int(part.entry.participant[1:]) / 1000)
    write_report(cohort_report(study), tmp_path / "c.pdf")
    pages = pages_of(tmp_path / "c.pdf")
    first, text = pages[0], " ".join(pages)
    assert "no difference in strength was found between “$group 0$” and “$group 1$”" in first
    assert "Median strength 0.149 in “$group 0$”, 0.150 in “$group 1$”; n = 50" in first
    assert "50 of 50 recordings in “$group 0$” and 50 of 50 in “$group 1$”" in first
    assert "Figure 1" in first
    assert "may only echo the opposite link" in text
    assert all(f"P{n:03d} $group {n % 2}$ 0.{100 + n}" in text for n in range(100))


def test_real_results_with_periods_a_short_recording_and_a_failure(tmp_path):
    study = study_on_disk(tmp_path, (400, 450, 420, 150, 400))
    periods = (Period(0, 20, "rest"), Period(20, 40, "tilt"))
    for entry in study.entries[:3]:
        study = study.with_entry(entry.id, periods=periods)
    (tmp_path / "p5.csv").unlink()
    write_report(cohort_report(run_cohort(study)), tmp_path / "c.html")
    text = text_of(tmp_path / "c.html")
    for expected in (
        "each recording to its first 396 segments and each period to its first 196",
        "p4 †",
        "Not analysed p5",
        "whether “rest” and “tilt” differ in strength",
        "Distances between segments at L = 5",
        "Benjamini–Hochberg",
    ):
        assert expected in text


@pytest.mark.usefixtures("blank_figures")
def test_a_caution_that_many_recordings_share_is_on_the_first_page(tmp_path):
    write_report(cohort_report(run_cohort(study_on_disk(tmp_path))), tmp_path / "c.pdf")
    assert "Too short in “p1”, “p2”, “p3”" in pages_of(tmp_path / "c.pdf")[0]


def test_an_unfinished_or_stale_cohort_is_refused(tmp_path):
    study = study_on_disk(tmp_path)
    done = run_cohort(study)
    for unfit in (study, replace(done, settings=replace(done.settings, k1=4))):
        with pytest.raises(CdvecError, match="Run all"):
            cohort_report(unfit)
    for number in (1, 2, 3):
        write_recording(tmp_path / f"p{number}.csv", seed=number + 10)
    with pytest.raises(CdvecError, match="has changed"):
        cohort_report(done)
