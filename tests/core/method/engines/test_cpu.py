import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

from cdvec.method.engines.base import Segments
from cdvec.method.engines.blocks import run_blocks
from cdvec.method.engines.cpu.engine import CpuEngine
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import SILENT, Progress
from tests.core.method.engines import signals


def assert_identical(found, expected):
    for ours, theirs in zip(found, expected, strict=True):
        assert_array_equal(ours, theirs)


@pytest.mark.parametrize(
    "choices",
    [
        {"threads": 2},
        {"threads": 7, "block_rows": 1},
        {"threads": 3, "block_rows": 13},
        {"block_rows": 10_000},
    ],
)
def test_threads_and_blocks_change_no_bit(choices):
    segments = signals.segments_of(*signals.beats())
    expected = signals.everything(CpuEngine(threads=1), segments)
    assert_identical(signals.everything(CpuEngine(**choices), segments), expected)


def test_one_engine_serves_several_threads_at_once():
    engine, segments = CpuEngine(threads=2), signals.segments_of(*signals.noise())
    with ThreadPoolExecutor(4) as pool:
        for found in pool.map(signals.everything, [engine] * 4, [segments] * 4):
            assert_identical(found, signals.everything(engine, segments))


@given(st.integers(2, 400), st.integers(1, 4), st.sampled_from([2, 5, 1000]), st.data())
def test_any_size_depth_and_window_is_ranked_exactly(count, length, levels, data):
    window = data.draw(st.integers(0, (count - 2) // 2))
    depth = data.draw(st.integers(1, count - 1 - 2 * window))
    x = np.random.default_rng(count).integers(levels, size=(count, length)).astype(np.float32)
    found = CpuEngine().list_partners(x, np.arange(count), np.arange(depth), ring_window=window)
    assert_array_equal(found, signals.nearest_first(x, window)[:, :depth])


@pytest.mark.parametrize("spread", [3, 300, 30_000])
def test_distances_that_differ_only_in_their_last_bits_are_ranked_exactly(spread):
    x = 1 + np.random.default_rng(0).integers(spread, size=3000).astype(np.float32) / 2**22
    x[:3] = 0, 1e-9, 1e9
    found = CpuEngine().list_partners(x[:, None], np.array([0]), np.arange(2999))
    assert_array_equal(found[0], np.argsort(x**2, kind="stable")[1:])


def test_partners_beyond_sixteen_bits_and_distances_of_every_size():
    count = 70_000
    x = np.random.default_rng(0).permutation(np.geomspace(1e-15, 1e15, count)).astype(np.float32)
    x[0] = 0
    y = np.arange(count, dtype=np.float32)
    segments = Segments(x[:, None], y[:, None], np.arange(count))
    sums = CpuEngine().sum_rows(segments, np.array([0]), theiler=0, depth=count - 1, m_depth=1)
    assert_allclose(sums.vectors[0], np.argsort(x)[1:], rtol=1e-6)


@pytest.mark.parametrize(("wish", "device"), [("1", "CPU, 1 thread"), (" 12 ", "CPU, 12 threads")])
def test_the_environment_sets_the_thread_count(monkeypatch, wish, device):
    monkeypatch.setenv("CDVEC_THREADS", wish)
    assert CpuEngine().device == device


@pytest.mark.parametrize("wish", ["0", "-2", "many", "1.5"])
def test_a_bad_thread_count_is_explained(monkeypatch, wish):
    monkeypatch.setenv("CDVEC_THREADS", wish)
    with pytest.raises(CdvecError, match="CDVEC_THREADS"):
        CpuEngine()


def test_cancelling_drops_the_waiting_blocks_and_ends_the_threads():
    done, before = [], set(threading.enumerate())

    def work(block, _):
        done.append(block)
        threading.Event().wait(0.01)

    with pytest.raises(CancelledError):
        run_blocks([slice(1)] * 5000, work, [0, 1], Progress(is_cancelled=lambda: bool(done)))
    assert len(done) < 5000
    assert set(threading.enumerate()) <= before


def test_a_failure_in_a_thread_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_blocks([slice(1)], lambda _, state: 1 / state, [0], SILENT)


def test_a_processor_without_wide_vectors_gives_the_same_sums():
    program = """
import sys
import numpy as np
from cdvec.method.engines.cpu.engine import CpuEngine
from tests.core.method.engines import signals
answers = signals.everything(CpuEngine(), signals.segments_of(*signals.steps()))
sys.stdout.buffer.write(np.concatenate([answer.ravel() for answer in answers]).tobytes())"""
    variables = os.environ | {"NUMBA_CPU_NAME": "generic", "PYTHONPATH": os.pathsep.join(sys.path)}
    found = np.frombuffer(subprocess.check_output([sys.executable, "-c", program], env=variables))
    answers = signals.everything(CpuEngine(), signals.segments_of(*signals.steps()))
    assert_array_equal(found, np.concatenate([answer.ravel() for answer in answers]))
