"""Running blocks of rows on threads, while the calling thread reports progress and can cancel."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

from cdvec.model.progress import Progress

BlockState = TypeVar("BlockState")

_REPORT_SECONDS = 0.05
_PARTING_SECONDS = 0.4


def blocks_of(rows: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, rows, size)]


def run_blocks(
    blocks: Sequence[slice],
    work: Callable[[slice, BlockState], None],
    states: Sequence[BlockState],
    progress: Progress,
) -> None:
    """Do `work` on every block, with one thread for each state."""
    waiting = deque(blocks)

    def work_through(state: BlockState) -> None:
        while True:
            try:
                block = waiting.popleft()
            except IndexError:
                return
            work(block, state)

    progress.update(0.0)
    pool = ThreadPoolExecutor(len(states), thread_name_prefix="cdvec-engine")
    running = {pool.submit(work_through, state) for state in states}
    try:
        while running:
            ended, running = wait(running, _REPORT_SECONDS, FIRST_EXCEPTION)
            for thread in ended:
                thread.result()
            progress.update(1 - (len(waiting) + len(running)) / max(len(blocks), 1))
    finally:
        waiting.clear()
        # Wait for running blocks, but not for a thread that is compiling, which takes seconds.
        pool.shutdown(wait=not wait(running, _PARTING_SECONDS).not_done)
