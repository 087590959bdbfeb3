from dataclasses import replace

import pytest

from benchmarks import tilt
from cdvec.model.settings import Settings
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.cohort.summary import summarise


@pytest.mark.parametrize(
    ("partner", "title", "outcome"),
    [
        (tilt.BREATHING, "Breathing → Heart rhythm", "Higher in “s”"),
        (tilt.PRESSURE, "Systolic pressure → Heart rhythm", "Higher in “t”"),
    ],
)
def test_tilt_moves_the_hold_on_heart_period_from_breathing_to_pressure(
    shared, partner, title, outcome
):
    study = tilt.tilt_study(shared / "recordings" / "tilt", partner)
    # The strength does not depend on the test of each recording, which takes most of the time.
    study = replace(study, settings=Settings(surrogates=0))
    found = tilt.supine_against_tilted(summarise(cohort_of(run_cohort(study))))[0]
    assert (found.variable.title, found.outcome) == (title, outcome)
    assert (found.is_paired, found.counts) == (True, (15, 15))
    assert found.test.p < 0.01
