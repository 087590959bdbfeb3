"""Workers on a Dask cluster, which must have this cdvec and see the files at the same paths."""

import logging
import os
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import cdvec
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress
from cdvec.study.cohort.jobs import Finding, Job
from cdvec.study.cohort.processes import DIED, POLL_S
from cdvec.study.cohort.run import Workers

CONNECT_S = 10.0
WITHOUT_WORKERS_S = 120.0


@contextmanager
def dask_cluster(address: str, engine: str) -> Iterator[Workers]:
    """Connect to a Dask scheduler, whose workers then run the jobs."""
    try:
        import distributed
    except ImportError:
        raise CdvecError(
            "--scheduler needs Dask, which is not installed. Install cdvec with its cluster "
            "extra, or leave --scheduler out to use this computer."
        ) from None
    # Dask would log tracebacks for what is reported here in a sentence.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = distributed.Client(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise CdvecError(
            f"No Dask scheduler answers at “{address}”. Check that it is running, and give its "
            "address as tcp://HOST:PORT."
        ) from error
    try:
        yield partial(_findings, client, engine)
    finally:
        with suppress(OSError):
            client.close(timeout=CONNECT_S)


def _findings(
    client: Any, engine: str, jobs: Sequence[Job], progress: Progress
) -> Iterator[Finding]:
    """Submit the jobs and yield their findings. The scheduler reassigns a dead worker's jobs."""
    with _plain_errors():
        pending = {
            client.submit(_work, job, engine, cdvec.__version__, pure=False): job for job in jobs
        }
    workers_seen = time.monotonic()
    while pending:
        progress.update(1 - len(pending) / len(jobs))
        with _plain_errors():
            if client.nthreads():
                workers_seen = time.monotonic()
            finished = {each: _fetch(each, job) for each, job in pending.items() if each.done()}
        for future, finding in finished.items():
            if finding is not None:
                del pending[future]
                yield finding
        if time.monotonic() - workers_seen > WITHOUT_WORKERS_S:
            raise CdvecError(
                f"The scheduler has had no workers for {WITHOUT_WORKERS_S:g} s. Start some and "
                "run the command again; finished work is kept."
            )
        time.sleep(POLL_S)


def _fetch(future: Any, job: Job) -> Finding | None:
    """Fetch a finding; None if its worker has died, in which case the job is being run again."""
    from distributed import KilledWorker

    try:
        return future.result(timeout=CONNECT_S)
    except TimeoutError:
        return None
    except KilledWorker:
        return job.failed(DIED)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except CdvecError:
        raise
    except Exception as error:
        raise CdvecError(
            f"The cluster stopped working ({type(error).__name__}). Check that the scheduler is "
            f"running and that it and its workers have cdvec {cdvec.__version__}, then run the "
            "command again; finished work is kept."
        ) from error


def _work(job: Job, engine: str, version: str) -> Finding:
    if version != cdvec.__version__:
        raise CdvecError(
            f"A worker has cdvec {cdvec.__version__}, and this computer has {version}. "
            "Install the same version on both."
        )
    # Dask already runs one job on each of a worker's cores.
    os.environ.setdefault("CDVEC_THREADS", "1")
    return job.run(engine)
