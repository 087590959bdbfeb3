import multiprocessing
import os
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

from cdvec.model.errors import CancelledError
from cdvec.model.progress import SILENT, Progress
from cdvec.study.cohort.jobs import Finding, Inspection
from cdvec.study.cohort.processes import DIED, local_processes
from cdvec.study.outcomes import WHOLE, Outcome
from tests.core.study.cohort.builders import person


@dataclass(frozen=True, eq=False)
class Mortal(Inspection):
    """Ends its process so many times, and then reports its share of the threads."""

    deaths: int = 0

    def run(self, engine, progress=SILENT):
        tally = self.entry.sources[0].path
        with tally.open("ab") as file:
            file.write(b".")
        if tally.stat().st_size <= self.deaths:
            os._exit(1)
        outcome = Outcome("", os.environ["CDVEC_THREADS"])
        return Finding(self.entry, self.entry, {WHOLE: {"file": outcome}})


@dataclass(frozen=True, eq=False)
class Slow(Inspection):
    """Holds a pipe open for as long as its process lives."""

    pipe: Connection | None = None

    def run(self, engine, progress=SILENT):
        self.pipe.send("working")
        time.sleep(100)


def run_slow_job(entry, pipe):
    with local_processes(1, "cpu", 1) as workers:
        list(workers([Slow(entry, pipe=pipe)], SILENT))


@pytest.fixture(autouse=True)
def importable_in_workers(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[4])


def test_a_job_whose_worker_dies_is_tried_once_more_and_takes_no_other_along(tmp_path, monkeypatch):
    monkeypatch.setenv("CDVEC_THREADS", "6")
    jobs = [Mortal(person(f"p{deaths}", tmp_path), deaths=deaths) for deaths in (0, 1, 9)]
    with local_processes(2, "auto", len(jobs)) as workers:
        found = {
            each.asked.participant: each.outcomes[WHOLE]["file"] for each in workers(jobs, SILENT)
        }
    assert found["p0"] == found["p1"] == Outcome("", "3")
    assert found["p9"].error == DIED
    assert [job.entry.sources[0].path.stat().st_size for job in jobs] == [1, 2, 2]


def test_a_cancel_leaves_no_process_behind(tmp_path):
    jobs = [Mortal(person(code, tmp_path)) for code in "ab"]
    once_started = Progress(is_cancelled=lambda: bool(multiprocessing.active_children()))
    with pytest.raises(CancelledError), local_processes(2, "auto", 2) as workers:
        list(workers(jobs, once_started))
    assert multiprocessing.active_children() == []


def test_a_worker_ends_when_its_parent_is_killed(tmp_path):
    context = multiprocessing.get_context("spawn")
    listening, pipe = context.Pipe()
    parent = context.Process(target=run_slow_job, args=(person("a", tmp_path), pipe))
    with listening:
        with pipe:
            parent.start()
        assert listening.recv() == "working"
        parent.kill()
        parent.join()
        # Windows reports the closed pipe when it is polled, and the others when it is read.
        with pytest.raises((EOFError, BrokenPipeError)):
            listening.poll(30) and listening.recv()


@pytest.mark.parametrize(("engine", "count"), [("auto", 1), ("jax", 1), ("cpu", 2)])
def test_a_gpu_gets_one_process(tmp_path, monkeypatch, engine, count):
    monkeypatch.setenv("CDVEC_THREADS", "2")
    monkeypatch.setattr("cdvec.study.cohort.processes.find_gpu", object)
    jobs, seen = [Mortal(person(code, tmp_path)) for code in "ab"], []

    def once_started():
        seen[:] = multiprocessing.active_children()
        return bool(seen)

    with pytest.raises(CancelledError), local_processes(None, engine, 2) as workers:
        list(workers(jobs, Progress(is_cancelled=once_started)))
    assert len(seen) == count
