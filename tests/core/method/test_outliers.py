import numpy as np
import pytest

import cdvec
from cdvec.method.outliers import wildest
from tests.core.samples import coupled, recording_of


@pytest.mark.parametrize("code", [-9999, 1e30, 3.4e38])
@pytest.mark.parametrize("places", [slice(700, 701), slice(700, None, 10)])
def test_a_code_is_found_however_often_it_is_written(code, places):
    values = np.round(coupled(1500)[0], 1)
    values[places] = code
    assert wildest(values) == 700


def test_sharp_peaks_and_a_trigger_are_not_wild():
    phase = np.arange(60_000) / 250 % 0.83 - 0.4
    assert wildest(np.exp(-((phase / 0.01) ** 2))) is None
    assert wildest(5.0 * (np.abs(phase) < 0.004)) is None


@pytest.mark.parametrize("code", [1e4, 3.4e38])
def test_results_warn_until_the_value_is_left_out(code):
    x, y = coupled(1500).copy()
    x[700] = code
    assert "at sample 700" in cdvec.cross_distance(x, y).warnings[0]
    assert cdvec.cross_distance(x, y, exclude=x == code).warnings == ()

    def said(**choices):
        return " ".join(cdvec.analyse(recording_of(x=x, y=y), surrogates=0, **choices).warnings)

    assert f"“x” reaches {code:.4g} at 0:11:40" in said()
    assert "reaches" not in said(marks=[(699, 702)])
