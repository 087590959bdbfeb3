import gc
import os
import sys
import tempfile
from contextlib import nullcontext
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.data import DATA

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":
    import matplotlib as mpl

    # Off screen, Qt finds no fonts on Windows, and takes every letter for a wide box.
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(mpl.get_data_path(), "fonts", "ttf")))
# The tests run side by side, so further threads in numpy would only wait for a core.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("JAX_NUMPY_RANK_PROMOTION", "raise")
os.environ.setdefault("JAX_NUMPY_DTYPE_PROMOTION", "strict")
# Compiled kernels are kept between test runs, apart from the user's own.
os.environ.setdefault("CDVEC_CACHE", str(Path(tempfile.gettempdir()) / "cdvec-test-cache"))

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Make the garbage collector search less often, and never through the imported libraries."""
    gc.freeze()
    gc.set_threshold(10_000)


@pytest.fixture(scope="session")
def shared():
    """The folder of real recordings and awkward files that docs/data.md describes."""
    if not DATA.is_dir():
        pytest.skip("the folder of real recordings is absent: see docs/data.md")
    return DATA


@pytest.fixture(autouse=True)
def private_state(tmp_path_factory, monkeypatch):
    """Keep tests away from the user's preferences and recovery files."""
    folder = tmp_path_factory.mktemp("state")
    monkeypatch.setenv("CDVEC_STATE", str(folder))
    return folder


@pytest.fixture
def blank_figures(monkeypatch):
    """For tests of a report's text: its figures are built but not drawn, which is the slow part."""
    monkeypatch.setattr("matplotlib.figure.Figure.draw", lambda *_: None)


@pytest.fixture
def workers(monkeypatch):
    """Keeps `cdvec batch` in this process, where its jobs can be counted and start at once."""
    from tests.core.study.cohort.builders import CountingWorkers

    workers = CountingWorkers()
    monkeypatch.setattr("cdvec.cli.batch.local_processes", lambda *_: nullcontext(workers))
    return workers
