import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cdvec import cross_distance
from cdvec.method.engines import choose_engine, gpu, warm_up
from cdvec.method.engines.cpu import kernels
from cdvec.method.engines.cpu.engine import CpuEngine
from cdvec.method.engines.fallback import FallbackEngine
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from tests.core.method.engines import signals


@pytest.fixture
def broken_gpu(monkeypatch):
    """A card that JAX lists, but to which nothing can be sent."""
    jax = pytest.importorskip("jax")
    card = SimpleNamespace(platform="gpu", device_kind="Card", memory_stats=lambda: None)

    def refuse(*_):
        raise jax.errors.JaxRuntimeError("INTERNAL: the driver is too old\nand a long dump")

    monkeypatch.setattr(jax, "devices", lambda: [card])
    monkeypatch.setattr(jax, "device_put", refuse)


def test_an_unknown_engine_is_refused_with_the_choices():
    with pytest.raises(CdvecError, match=r"“gpu”.*“auto”, “cpu”, “jax”"):
        choose_engine("gpu")


def test_auto_does_not_import_jax_without_a_plugin():
    program = (
        "import sys; from cdvec.method.engines import choose_engine, gpu; choose_engine(); "
        "print(('jax' in sys.modules) == gpu.has_gpu_plugin())"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"True"


def test_a_plugin_is_found_by_its_namespace(tmp_path, monkeypatch):
    (tmp_path / "jax_plugins" / "some_card").mkdir(parents=True)
    monkeypatch.syspath_prepend(tmp_path)
    assert gpu.has_gpu_plugin.__wrapped__()


def test_without_jax_auto_works_and_jax_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "jax", None)
    monkeypatch.setattr(gpu, "has_gpu_plugin", lambda: True)
    assert cross_distance(*signals.noise()).engine == "cpu"
    with pytest.raises(CdvecError, match=r"not installed\. Choose the engine “auto” or “cpu”"):
        choose_engine("jax")


def test_a_jax_that_cannot_start_leaves_the_cpu(monkeypatch):
    def refuse():
        raise RuntimeError("Unable to initialize backend 'cuda'")

    monkeypatch.setattr(pytest.importorskip("jax"), "devices", refuse)
    assert choose_engine().name == "cpu"
    with pytest.raises(CdvecError, match=r"could not start.*cuda"):
        choose_engine("jax")


def test_auto_takes_a_gpu_and_says_so_when_it_fails(broken_gpu):
    engine, segments = choose_engine(), signals.segments_of(*signals.noise())
    assert (engine.name, engine.device, engine.notices) == ("jax", "GPU, Card", ())
    found, expected = (signals.everything(each, segments) for each in (engine, CpuEngine()))
    for ours, theirs in zip(found, expected, strict=True):
        assert_array_equal(ours, theirs)
    assert (engine.name, engine.device) == ("cpu", CpuEngine().device)
    (notice,) = engine.notices
    assert "(INTERNAL: the driver is too old), so" in notice
    assert notice in cross_distance(*signals.noise()).warnings


def test_an_engine_chosen_by_name_is_never_swapped(broken_gpu):
    assert choose_engine("cpu").name == "cpu"
    with pytest.raises(CdvecError, match="the driver is too old"):
        cross_distance(*signals.noise(), engine="jax")


def test_cancelling_is_no_failure():
    engine, cancelled = FallbackEngine(CpuEngine(), CpuEngine), Progress(is_cancelled=lambda: True)
    with pytest.raises(CancelledError):
        engine.list_partners(np.eye(3, dtype="f4"), np.arange(3), np.arange(1), progress=cancelled)
    assert engine.notices == ()


def test_warming_up_leaves_nothing_to_compile():
    warm_up()
    compiled = (kernels.add_rows, kernels.list_partners)
    assert [len(kernel.signatures) for kernel in compiled] == [1, 1]
    segments, rows = signals.segments_of(*signals.noise()), np.arange(90, dtype=np.int32)[::3]
    segments.x.flags.writeable = False
    signals.everything(CpuEngine(), segments)
    CpuEngine().list_partners(segments.x[:, ::2], rows, rows[:5], ring_window=np.int32(1))
    assert [len(kernel.signatures) for kernel in compiled] == [1, 1]


@pytest.mark.parametrize(
    ("system", "plugin", "expected"),
    [
        ("linux", False, "[gpu]"),
        ("linux", True, "nvidia-smi"),
        ("win32", False, "WSL 2"),
        ("darwin", False, "macOS"),
    ],
)
def test_advice_suits_the_computer(monkeypatch, system, plugin, expected):
    monkeypatch.setattr(gpu, "sys", SimpleNamespace(platform=system))
    monkeypatch.setattr(gpu, "find_gpu", lambda: None)
    monkeypatch.setattr(gpu, "has_gpu_plugin", lambda: plugin)
    assert expected in gpu.advice()


def test_advice_lists_the_gpus_that_jax_sees(broken_gpu):
    assert "JAX sees “Card”" in gpu.advice()


def test_a_bundle_without_jax_takes_the_cpu_engine_and_says_so(monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr("cdvec.method.engines.gpu.find_spec", lambda name: None)
    engine = choose_engine("jax")
    assert engine.name == "cpu"
    assert "without JAX" in engine.notices[0]
