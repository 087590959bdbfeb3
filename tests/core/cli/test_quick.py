from contextlib import nullcontext

import numpy as np
import pytest

import cdvec
from cdvec.model.inputs import Inputs
from cdvec.reports.methods import methods
from cdvec.study.cohort.jobs import Analysis, ControlAnalysis
from cdvec.study.storage import load_study
from tests.core.study.cohort.builders import QUICK_OPTIONS, CountingWorkers, study_on_disk

JOBS = {"cohort": Analysis, "control": ControlAnalysis}


@pytest.fixture(scope="module")
def person():
    return cdvec.simulate("cardiorespiratory", samples=40_000, step=0.01)


def sample_of(rows, monkeypatch):
    monkeypatch.setattr("cdvec.signals.fitting.QUICK_ROWS", rows)


def test_a_quick_run_changes_c_a_little_and_the_test_not_at_all(person, monkeypatch):
    sample_of(800, monkeypatch)
    exact = cdvec.analyse(person, k2=200)
    quick = cdvec.analyse(person, k2=200, quick=True)
    assert (quick.summary, quick.inputs_key) == (exact.summary, exact.inputs_key)
    assert len(quick.y_to_x.vector) == 800
    for sampled, whole in zip(quick.answers, exact.answers, strict=True):
        assert (sampled.is_finished, sampled.recipe.sampled_rows) == (True, 800)
        assert sampled.verdict == whole.verdict
        assert any("a sample of 800 rows" in each for each in sampled.warnings)
        for one, other in zip(sampled.directions.values(), whole.directions.values(), strict=True):
            assert 0 < abs(one.c - other.c) < 0.03
            assert (one.p, one.strength) == (other.p, other.strength)
    assert "sample of 800 segments" in str(methods([quick]))
    assert "sample of" not in str(methods([exact]))


def test_both_engines_give_one_quick_answer(monkeypatch):
    pytest.importorskip("jax")
    sample_of(200, monkeypatch)
    maps = cdvec.simulate("henon", samples=1000)
    cpu, jax = (cdvec.analyse(maps, quick=True, engine=each) for each in ("cpu", "jax"))
    assert cpu.is_quick
    for one, other in zip(cpu.directions.values(), jax.directions.values(), strict=True):
        assert other.vector == pytest.approx(one.vector, rel=1e-5)
        assert (other.c, other.m, other.p) == pytest.approx((one.c, one.m, one.p), abs=1e-5)


def test_a_short_recording_is_exact_even_if_a_quick_run_is_allowed():
    maps = cdvec.simulate("henon", samples=1000)
    exact, quick = cdvec.analyse(maps), cdvec.analyse(maps, quick=True)
    assert (quick.is_quick, quick.warnings) == (False, exact.warnings)
    assert np.array_equal(quick.y_to_x.vector, exact.y_to_x.vector)


def test_quick_is_true_or_false():
    with pytest.raises(cdvec.CdvecError, match="True or False"):
        Inputs().with_settings(quick="no")


def test_python_says_how_long_an_exact_run_will_take(monkeypatch, caplog):
    monkeypatch.setattr("cdvec.method.cost.PER_PAIR", 1e-3)
    maps = cdvec.simulate("henon", samples=1000)
    cdvec.analyse(maps, quick=True)
    assert not caplog.text
    cdvec.analyse(maps)
    cdvec.cross_distance(*(channel.samples for channel in maps.channels))
    assert caplog.text.count("may take about") == 2


def test_a_batch_replaces_quick_results_but_never_exact_ones(cdvec_command, tmp_path, monkeypatch):
    sample_of(100, monkeypatch)
    monkeypatch.setattr("cdvec.method.cost.PER_PAIR", 1)
    study_on_disk(tmp_path / "data")

    def batch(*flags):
        workers, out = CountingWorkers(), tmp_path / "out"
        monkeypatch.setattr("cdvec.cli.batch.local_processes", lambda *_: nullcontext(workers))
        ran = cdvec_command("batch", tmp_path / "data", "-o", out, *QUICK_OPTIONS, *flags)
        stored = load_study(next(out.glob("*.cdvec"))).study.outcomes.values()
        kinds = {each["whole"][kind].value.is_quick for each in stored for kind in JOBS}
        has_worked = any(isinstance(job, tuple(JOBS.values())) for job in workers.jobs)
        return kinds, has_worked, "add --quick" in ran.err

    assert batch("--quick") == ({True}, True, False)
    assert batch("--quick") == ({True}, False, False)
    assert batch() == ({False}, True, True)
    assert batch("--quick") == ({False}, False, False)
