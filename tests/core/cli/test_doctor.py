import json
import sys

import numpy as np
import pytest

from cdvec.cli import doctor, main
from cdvec.method.engines.cpu.engine import CpuEngine


@pytest.fixture(autouse=True)
def short_timing(monkeypatch):
    monkeypatch.setattr(doctor, "TIMED_SEGMENTS", 500)
    monkeypatch.setattr(doctor, "TIMED_DEPTH", 100)


@pytest.fixture
def without_jax(monkeypatch):
    monkeypatch.setitem(sys.modules, "jax", None)


def test_both_engines_are_checked_and_timed(capsys):
    pytest.importorskip("jax")
    assert main(["doctor", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert [(each["name"], each["status"]) for each in report["engines"]] == [
        ("cpu", "ok"),
        ("jax", "ok"),
    ]
    for engine in report["engines"]:
        assert 0 < engine["largest_error"] < 1e-4
        assert engine["seconds"] > 0
    assert "GPU" in report["gpu_advice"] or report["automatic"] == "jax"


def test_a_missing_jax_is_no_fault(without_jax, capsys):
    assert main(["doctor"]) == 0
    printed = capsys.readouterr().out
    assert "agrees" in printed
    assert "not available" in printed
    assert "pip install jax" in printed
    assert "The automatic choice is the cpu engine" in printed


@pytest.mark.parametrize("spoil", [np.sort, np.fliplr])
def test_wrong_numbers_are_a_fault(without_jax, monkeypatch, capsys, spoil):
    right = CpuEngine.list_partners
    monkeypatch.setattr(CpuEngine, "list_partners", lambda *a, **k: spoil(right(*a, **k)))
    assert main(["doctor"]) == 1
    assert "DISAGREES" in capsys.readouterr().out


def test_a_crash_is_reported_as_a_finding(without_jax, monkeypatch, capsys):
    monkeypatch.setattr(CpuEngine, "sum_rows", lambda *a, **k: 1 / 0)
    assert main(["doctor", "--json"]) == 1
    engine = json.loads(capsys.readouterr().out)["engines"][0]
    assert engine["status"] == "failed"
    assert "division by zero" in engine["message"]
