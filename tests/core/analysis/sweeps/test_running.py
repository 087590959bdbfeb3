import numpy as np
import pytest

import cdvec
from cdvec.method.engines import choose_engine
from tests.core.samples import coupled, indices, recording_of

RECORDING = recording_of(**dict(zip("xy", coupled(1500), strict=True)))


def found(row):
    return [row[name] for name in ("c_y_to_x", "m_y_to_x", "c_x_to_y", "m_x_to_y")]


@pytest.mark.parametrize(
    ("kind", "values", "settings"),
    [
        ("L", [[3, 12]], ["segment_length"]),
        ("length", [[300, 1000]], ["duration_s"]),
        ("k", [[2, 10], [30, 200]], ["k1", "k2"]),
        ("first-entry", [[500, 1000], [4, 8]], ["duration_s", "segment_length"]),
    ],
)
def test_each_point_is_what_an_analysis_gives(kind, values, settings):
    rows = cdvec.sweep(RECORDING, kind, *values, marks=[(50, 80)]).rows
    assert len(rows) == 2 ** len(values)
    for row in rows:
        chosen = {name: row[name] for name in settings}
        result = cdvec.analyse(RECORDING, **chosen, marks=[(50, 80)], surrogates=0)
        assert found(row) == pytest.approx(indices(result), abs=1e-6)
        assert row["first_entry_y_to_x"] == pytest.approx(result.y_to_x.vector[0])
        assert row["c_ratio"] == pytest.approx(result.y_to_x.c / abs(result.x_to_y.c), rel=1e-3)


def test_a_k_sweep_measures_once(monkeypatch):
    calls, engine = [], type(choose_engine("cpu"))
    real = engine.sum_rows
    monkeypatch.setattr(engine, "sum_rows", lambda *a, **k: calls.append(1) or real(*a, **k))
    assert len(cdvec.sweep(RECORDING, "k", [2, 5], [20, 50, 100], engine="cpu").rows) == 6
    assert len(calls) == 1


def test_noise_wears_the_coupling_down():
    c = cdvec.sweep(RECORDING, "noise", [0, 0.3, 3], segment_length=10).grid("c")[:, 0]
    assert c[0] > c[1] > 0.05 > abs(c[2])


def test_c_rises_with_the_coupling():
    def make(coupling):
        return cdvec.simulate("henon", coupling=coupling, samples=2000)

    c = cdvec.sweep_coupling(make, [0, 0.4], segment_length=10).grid("c")
    assert c[1, 0] > 0.25 > 0.03 > np.abs(c[0]).max()


def test_an_impossible_point_fails_alone():
    good, bad = cdvec.sweep(RECORDING, "L", [5, 5000]).rows
    assert (good["problem"], np.isnan(bad["c_y_to_x"])) == ("", True)
    assert "Too few segments" in bad["problem"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("L", [2.5]), "whole numbers"),
        (("noise", [-1]), "0 or more"),
        (("L", [5], [5]), "one axis"),
        (("L", [5000]), "Too few segments"),
        (("colour",), "Choose L, length"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(cdvec.CdvecError, match=cause):
        cdvec.sweep(RECORDING, *arguments)
