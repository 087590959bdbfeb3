import numpy as np
import pytest

from cdvec.model.inputs import Inputs
from cdvec.model.settings import Settings
from cdvec.study.cohort.control import measure_control
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Entry, Source, Study
from cdvec.systems.cardiorespiratory import Person, record


def test_the_control_has_both_answers_and_cuts_only_the_shapes_c():
    people = [(record(Person(), 200, rate_hz=100, seed=n).recording(), Inputs()) for n in (1, 2)]
    whole, cut = measure_control(*people), measure_control(*people, 600)
    assert (whole.segments, cut.segments) == (960, 600)
    assert cut.c != whole.c
    assert (cut.strength, cut.rhythm) == (pytest.approx(whole.strength), whole.rhythm)
    assert all(abs(each.strength["y_to_x"]) < 0.08 for each in whole.answers)


@pytest.mark.parametrize(("variability", "is_shared"), [(0.005, True), (0.18, False)])
def test_people_who_follow_one_metronome_are_noticed(tmp_path, variability, is_shared):
    entries = []
    for seed in (1, 2, 3):
        made = record(Person(breathing_variability=variability), 200, rate_hz=100, seed=seed)
        np.savez(tmp_path / f"{seed}.npz", ECG=made.ecg, Resp=made.breathing, fs=100)
        entries.append(Entry((Source(tmp_path / f"{seed}.npz"),)))
    cohort = cohort_of(run_cohort(Study(tuple(entries), Settings("heart-period", surrogates=0))))
    assert cohort.shares_pace == any("metronome" in each for each in cohort.warnings) == is_shared
