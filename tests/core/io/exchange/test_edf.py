import sys

import edfio
import pytest

from cdvec.io.exchange import edf
from cdvec.io.exchange.stretch import Stretch
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT

MARKS = [Stretch.from_text(1.5, 2.25, "BAD: cough")]


def test_a_file_that_strict_viewers_would_refuse_replaces_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(edfio.Edf, "write", lambda self, path: path.write_bytes(b"0" * 600))
    (path := tmp_path / "marks.edf").write_text("earlier marks")
    with pytest.raises(CdvecError, match="nothing was saved or replaced"):
        edf.write(path, MARKS)
    assert ([*tmp_path.iterdir()], path.read_text()) == ([path], "earlier marks")


def test_the_export_works_without_pyedflib(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyedflib", None)
    edf.write(tmp_path / "marks.edf", MARKS)
    assert edf.read(tmp_path / "marks.edf", SILENT) == MARKS
