"""Compiled kernels are kept in the user's cache, and no state of that cache stops the work."""

import sys
from types import ModuleType

import pytest

from cdvec.model import compiling, kernel_cache

SOURCE = "def double(value):\n    return 2 * value\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CDVEC_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def source(tmp_path):
    path = tmp_path / "install" / "doubling.py"
    path.parent.mkdir()
    path.write_text(SOURCE, encoding="utf-8")
    return path


@pytest.fixture
def launch(source, monkeypatch):
    """Define and call a kernel as a new process would, and tell whether it came from the cache."""

    def launch():
        kernel_cache._build.cache_clear()
        module = ModuleType("doubling")
        monkeypatch.setitem(sys.modules, "doubling", module)
        exec(compile(SOURCE, str(source), "exec"), vars(module))
        double = compiling.kernel(module.double)
        assert double(21) == 42
        return bool(double.stats.cache_hits)

    return launch


def test_the_second_launch_compiles_nothing_and_the_install_is_untouched(cache, source, launch):
    assert [launch(), launch()] == [False, True]
    assert list((cache / "numba").iterdir())
    assert list(source.parent.iterdir()) == [source]


def test_a_change_to_a_neighbouring_module_is_noticed(cache, source, launch):
    launch()
    source.with_name("subroutines.py").write_text("changed = True", encoding="utf-8")
    assert not launch()


def test_a_cache_that_cannot_be_written(cache, launch):
    cache.write_text("a file where the folder should be", encoding="utf-8")
    assert [launch(), launch()] == [False, False]


@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_made_again(cache, launch, pattern):
    launch()
    (damaged,) = cache.rglob(pattern)
    damaged.write_bytes(damaged.read_bytes()[:40])
    assert [launch(), launch()] == [False, True]


def test_a_bundle_without_sources_caches_until_it_is_replaced(cache, source, launch, monkeypatch):
    bundle = source.rename(cache.with_name("bundle"))
    source.parent.rmdir()
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", str(bundle))
    assert [launch(), launch()] == [False, True]
    bundle.write_bytes(b"a newer version")
    assert not launch()


@pytest.mark.parametrize("name", ["_CacheLocator", "FunctionCache"])
def test_a_numba_without_a_private_name_only_costs_the_cache(cache, launch, monkeypatch, name):
    monkeypatch.delattr(f"numba.core.caching.{name}")
    monkeypatch.delitem(sys.modules, "cdvec.model.kernel_cache")
    assert [launch(), launch()] == [False, False]
