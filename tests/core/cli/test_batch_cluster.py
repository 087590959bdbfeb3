"""`cdvec batch --scheduler`, against a real scheduler and two worker processes on 127.0.0.1."""

import socket
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec

import pytest

from tests.core.study.cohort.builders import QUICK_OPTIONS, study_on_disk

needs_dask = pytest.mark.skipif(find_spec("distributed") is None, reason="needs the cluster extra")
PATIENCE_S = 180
# Holds a worker inside its first analysis, so that the kill is sure to fall mid-run.
STALL = """
import pathlib, time
from cdvec.study.cohort.jobs import Analysis

def stall(*_):
    pathlib.Path("stalled").touch()
    time.sleep(600)

Analysis.run = stall
"""


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@contextmanager
def dask_process(folder, program, *arguments):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, *local]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def scheduler(folder):
    from distributed import Client

    file = folder / "scheduler.json"
    options = ["--port", "0", "--scheduler-file", str(file)]
    with (
        dask_process(folder, "scheduler", *options) as process,
        Client(scheduler_file=str(file), timeout=PATIENCE_S, set_as_default=False) as client,
    ):
        yield process, client


def worker(folder, client, *options):
    common = ["--no-nanny", "--nthreads", "1", "--local-directory", str(folder)]
    return dask_process(folder, "worker", client.scheduler.address, *common, *options)


@pytest.fixture
def data(tmp_path):
    study_on_disk(tmp_path / "data", (400, 380, 420, 400, 390, 410))
    (tmp_path / "data" / "bad.edf").write_bytes(b"nonsense")
    return tmp_path / "data"


@needs_dask
@pytest.mark.usefixtures("workers")
def test_the_table_equals_the_local_one_though_a_worker_is_killed(cdvec_command, data, tmp_path):
    (tmp_path / "stall.py").write_text(STALL, encoding="utf-8")
    with ExitStack() as stack:
        _, client = stack.enter_context(scheduler(tmp_path))
        stack.enter_context(worker(tmp_path, client))
        victim = stack.enter_context(worker(tmp_path, client, "--preload", "stall.py"))
        client.wait_for_workers(2, timeout=PATIENCE_S)

        def kill_mid_run():
            wait_for((tmp_path / "stalled").exists)
            victim.kill()

        killer = threading.Thread(target=kill_mid_run, daemon=True)
        killer.start()
        options = [*QUICK_OPTIONS, "--scheduler", client.scheduler.address]
        ran = cdvec_command("batch", data, "-o", tmp_path / "cluster", *options)
        assert ran.code == 0, ran.err
        assert victim.poll() is not None
        assert len(client.nthreads()) == 1
    assert cdvec_command("batch", data, "-o", tmp_path / "local", *QUICK_OPTIONS).code == 0
    cluster, local = (
        (tmp_path / name / "results.csv").read_bytes() for name in ("cluster", "local")
    )
    assert cluster == local
    assert cluster.count(b",analysed,") == 6


@needs_dask
def test_a_scheduler_without_workers_is_not_waited_for(cdvec_command, data, tmp_path, monkeypatch):
    monkeypatch.setattr("cdvec.study.cohort.cluster.WITHOUT_WORKERS_S", 0.3)
    with scheduler(tmp_path) as (_, client):
        options = ["-o", tmp_path / "out", "--scheduler", client.scheduler.address]
        assert "has had no workers" in cdvec_command("batch", data, *options).refusal


@needs_dask
def test_a_scheduler_that_does_not_answer(cdvec_command, data, tmp_path, monkeypatch):
    monkeypatch.setattr("cdvec.study.cohort.cluster.CONNECT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        options = [
            "-o",
            tmp_path / "out",
            "--scheduler",
            f"tcp://127.0.0.1:{deaf.getsockname()[1]}",
        ]
        assert "No Dask scheduler answers" in cdvec_command("batch", data, *options).refusal
    assert not (tmp_path / "out").exists()


def test_without_the_extra(cdvec_command, data, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    ran = cdvec_command("batch", data, "-o", tmp_path / "out", "--scheduler", "unused")
    assert "cluster extra" in ran.refusal
