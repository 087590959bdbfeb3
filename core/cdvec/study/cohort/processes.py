"""Workers that are processes on this computer. One that dies takes only its own job with it."""

import multiprocessing
import os
import signal
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import connection

from cdvec.method.engines.cpu.pool import default_threads
from cdvec.method.engines.gpu import find_gpu
from cdvec.model.progress import Progress
from cdvec.study.cohort.jobs import Finding, Job
from cdvec.study.cohort.run import Workers

# Each process holds a recording in memory; beyond this, the cores go to the engine's threads.
MOST_BY_DEFAULT = 8
ATTEMPTS = 2
POLL_S = 0.2
DIED = (
    "The process that worked on this recording died more than once, perhaps for lack of memory. "
    "Analyse a shorter stretch, or use fewer jobs."
)


@contextmanager
def local_processes(count: int | None, engine: str, recordings: int) -> Iterator[Workers]:
    """Start `count` processes, but no more than there are recordings. Call from the main thread.

    The default is one for each core, or just one on a GPU, whose memory each would count on.
    """
    cores = default_threads()
    if count is None:
        count = 1 if engine != "cpu" and find_gpu() is not None else min(cores, MOST_BY_DEFAULT)
    count = max(min(count, recordings), 1)
    pool = _Pool(count, engine, threads=max(cores // count, 1))
    try:
        yield pool.findings
    finally:
        pool.close()


class _Worker:
    """One process, and the pipe that carries its jobs and findings."""

    def __init__(self, engine: str, threads: int) -> None:
        context = multiprocessing.get_context("spawn")
        self.entry_id = ""
        """The entry of its latest job, whose recording it still has open."""
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(far_end, engine, threads), daemon=True)
        # The worker inherits this, so Ctrl+C prints no traceback while it is still starting.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            self._process.start()
        finally:
            signal.signal(signal.SIGINT, handler)
        # Once our copy of the far end is closed, the pipe reports the worker's death.
        far_end.close()

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self._process.close()
        self.pipe.close()


class _Pool:
    """Hands jobs to workers, and replaces any worker that dies."""

    def __init__(self, count: int, engine: str, threads: int) -> None:
        self._count, self._engine, self._threads = count, engine, threads
        self._idle: list[_Worker] = []
        self._busy: dict[_Worker, Job] = {}

    def findings(self, jobs: Sequence[Job], progress: Progress) -> Iterator[Finding]:
        waiting = list(jobs)
        deaths: Counter[Job] = Counter()
        while waiting or self._busy:
            progress.update(1 - (len(waiting) + len(self._busy)) / len(jobs))
            while waiting and len(self._busy) < self._count:
                self._start_one(waiting)
            ready = connection.wait([worker.pipe for worker in self._busy], POLL_S)
            for worker in [each for each in self._busy if each.pipe in ready]:
                job = self._busy[worker]
                if finding := self._collect(worker):
                    yield finding
                    continue
                deaths[job] += 1
                if deaths[job] < ATTEMPTS:
                    waiting.append(job)
                else:
                    yield job.failed(DIED)

    def close(self) -> None:
        for worker in (*self._idle, *self._busy):
            worker.stop()

    def _start_one(self, waiting: list[Job]) -> None:
        """Keep a worker on its recording, or else give it one that no other worker has open."""
        worker = self._idle.pop() if self._idle else _Worker(self._engine, self._threads)
        taken = {each.entry_id for each in self._busy}
        job = min(waiting, key=lambda job: (job.entry.id != worker.entry_id, job.entry.id in taken))
        waiting.remove(job)
        worker.entry_id = job.entry.id
        self._busy[worker] = job
        # A worker that has died meanwhile is noticed when its answer is due.
        with suppress(OSError):
            worker.pipe.send(job)

    def _collect(self, worker: _Worker) -> Finding | None:
        try:
            finding = worker.pipe.recv()
        except (EOFError, OSError):
            finding = None
            worker.stop()
        else:
            self._idle.append(worker)
        del self._busy[worker]
        return finding


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so each watches for that itself."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(pipe: connection.Connection, engine: str, threads: int) -> None:
    # Ctrl+C reaches every process of a terminal; the parent stops the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ["CDVEC_THREADS"] = str(threads)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(pipe.recv().run(engine))
