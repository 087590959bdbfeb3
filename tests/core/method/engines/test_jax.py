"""What the JAX engine needs on a GPU, shown on the CPU."""

import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cdvec.method.engines.cpu.engine import CpuEngine
from cdvec.model.errors import CdvecError
from tests.core.method.engines import signals

jax = pytest.importorskip("jax")

from cdvec.method.engines.jax import kernels  # noqa: E402
from cdvec.method.engines.jax.engine import JaxEngine  # noqa: E402
from cdvec.method.engines.jax.shapes import padded  # noqa: E402

CPU = jax.devices("cpu")[0]
SMALL_MEMORY = 2**23
SEGMENTS = signals.segments_of(*signals.steps())
ROWS = np.arange(len(SEGMENTS))


def add_rows(engine, rows=ROWS):
    return engine.sum_rows(SEGMENTS, rows, theiler=3, depth=40, m_depth=10)


def test_small_blocks_give_the_same_sums():
    found = signals.everything(JaxEngine(CPU, memory=150_000), SEGMENTS)
    for ours, theirs in zip(found, signals.everything(CpuEngine(), SEGMENTS), strict=True):
        assert_allclose(ours, theirs, rtol=1e-6)


def test_a_new_mark_compiles_nothing(monkeypatch):
    monkeypatch.setattr("cdvec.method.engines.jax.shapes._last", {})
    engine, (x, y) = JaxEngine(CPU), signals.noise(1040)
    steps = (kernels.add_rows, kernels.list_partners)

    def compiled_after_marking(samples):
        segments = signals.segments_of(x, y, 3, np.delete(np.arange(1038), slice(9, 9 + samples)))
        count = len(segments)
        signals.everything(engine, segments, depth=count // 4)
        engine.sum_rows(segments, np.arange(9), theiler=samples, depth=count // 2, m_depth=10)
        return [step._cache_size() for step in steps]

    before = [step._cache_size() for step in steps]
    first = compiled_after_marking(0)
    assert first != before
    assert [compiled_after_marking(samples) for samples in (1, 30, 90)] == [first] * 3


@pytest.mark.parametrize("earlier", range(500, 2500, 100))
def test_marks_keep_a_shape_whatever_recording_came_before(earlier):
    sizes = [padded(f"after {earlier}", size) for size in (earlier, 1038, 1008, 948)]
    assert len(set(sizes[1:])) == 1


@pytest.fixture
def no_hidden_transfers():
    jax.config.update("jax_transfer_guard", "disallow")
    yield
    jax.config.update("jax_transfer_guard", "allow")


def test_between_blocks_only_a_row_number_travels(monkeypatch, no_hidden_transfers):
    engine, sent, fetched = JaxEngine(CPU, SMALL_MEMORY), [], []
    put, get = jax.device_put, jax.device_get
    monkeypatch.setattr(jax, "device_put", lambda a, to: sent.append(a.size) or put(a, to))
    monkeypatch.setattr(jax, "device_get", lambda a: fetched.append(a) or get(a))

    def traffic(rows):
        sent.clear()
        fetched.clear()
        add_rows(engine, rows)
        return sum(size for size in sent if size > 1), len(fetched), sent.count(1)

    one_block, all_blocks = traffic(ROWS[:1]), traffic(ROWS)
    signals.everything(engine, SEGMENTS)
    assert all_blocks[:2] == one_block[:2]
    assert all_blocks[2] > one_block[2]


@pytest.mark.parametrize("depth", [40, 590])
def test_a_block_fits_the_memory_that_it_was_sized_for(monkeypatch, depth):
    step, needed = kernels.add_rows, []

    def measured(*arguments):
        needed.append(step.lower(*arguments).compile().memory_analysis().temp_size_in_bytes)
        return step(*arguments)

    monkeypatch.setattr(kernels, "add_rows", measured)
    engine = JaxEngine(CPU, SMALL_MEMORY)
    engine.sum_rows(SEGMENTS, ROWS[:1], theiler=0, depth=depth, m_depth=10)
    assert 0 < needed[0] <= SMALL_MEMORY / 2


def test_blocks_follow_the_memory_that_the_device_reports():
    def block_rows(gigabytes):
        stats = {"bytes_limit": gigabytes * 2**30}
        card = SimpleNamespace(platform="gpu", device_kind="Card", memory_stats=lambda: stats)
        engine = JaxEngine(card)
        assert engine.device == "GPU, Card"
        return engine._budget.block_rows(kernels.Series(np.empty((20, 50_000)), None))

    assert block_rows(8) == 4 * block_rows(2)


def fail_above(monkeypatch, most_rows):
    step, tried = kernels.add_rows, []

    def limited(*arguments):
        tried.append(arguments[-1])
        if arguments[-1] > most_rows:
            raise jax.errors.JaxRuntimeError("RESOURCE_EXHAUSTED: Out of memory\nand a long dump")
        return step(*arguments)

    monkeypatch.setattr(kernels, "add_rows", limited)
    return tried


def test_blocks_are_halved_until_they_fit_and_stay_so(monkeypatch):
    tried, engine = fail_above(monkeypatch, 64), JaxEngine(CPU, 4 * SMALL_MEMORY)
    assert_allclose(add_rows(engine).vectors, add_rows(CpuEngine()).vectors, rtol=1e-6)
    assert tried[:3] == [256, 128, 64]
    tried.clear()
    add_rows(engine)
    assert set(tried) == {64}


def test_a_device_with_no_room_at_all_is_explained(monkeypatch):
    fail_above(monkeypatch, 0)
    with pytest.raises(CdvecError, match=r"Out of memory\)\. Choose the engine “cpu”"):
        add_rows(JaxEngine(CPU))


def test_the_callers_jax_keeps_its_32_bit_types():
    sums = add_rows(JaxEngine(CPU))
    assert sums.vectors.dtype == np.float64
    assert jax.numpy.zeros(1).dtype == np.float32


@pytest.mark.parametrize("writable", [True, False])
def test_compiled_code_goes_to_the_users_cache_if_it_can(tmp_path, writable):
    cache = tmp_path / "cache"
    if not writable:
        cache.touch()
    program = (
        "import numpy as np; from cdvec.method.engines import choose_engine; "
        "series, rows = np.eye(2, dtype='f4'), np.arange(2);"
        "print(*choose_engine('jax').list_partners(series, rows, rows[:1]).ravel())"
    )
    variables = os.environ | {"CDVEC_CACHE": str(cache), "JAX_COMPILATION_CACHE_DIR": ""}
    command = [sys.executable, "-W", "error", "-c", program]
    assert subprocess.check_output(command, env=variables).split() == [b"1", b"0"]
    assert bool(list(tmp_path.glob("cache/jax/*"))) == writable
