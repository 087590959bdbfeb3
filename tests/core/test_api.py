"""The Python interface does the obvious, or says what to give."""

import numpy as np
import pytest

import cdvec
from cdvec import CdvecError, Recording
from tests.core.samples import coupled
from tests.core.study.cohort.builders import write_recording

SMALL = {"segment_length": 5, "k1": 3, "k2": 30}


@pytest.fixture(scope="module")
def maps():
    return Recording.from_arrays(dict(zip("xy", coupled(), strict=True)), rate_hz=1)


@pytest.fixture(scope="module")
def person():
    ecg, belt = cdvec.simulate("cardiorespiratory", samples=40_000, step=0.008).channels
    return ecg.samples, belt.samples


def test_arrays_get_a_p_value_and_a_short_repr(maps):
    result = cdvec.analyse(maps, **SMALL)
    assert (result.verdict, result.y_to_x.p) == ("y_to_x", 0.01)
    assert result.summary in repr(result)
    assert len(repr(result).splitlines()) <= 6


def test_a_path_stands_for_its_recording(tmp_path):
    path = write_recording(tmp_path / "a.csv", seed=1)
    assert (
        cdvec.analyse(str(path), **SMALL).y_to_x.c
        == cdvec.analyse(cdvec.read(path), **SMALL).y_to_x.c
    )


@pytest.mark.parametrize(
    "marks", [(100, 120), [(100, 120)], np.array([100, 120]), np.array([[100, 120]])]
)
def test_one_pair_is_one_mark(maps, marks):
    assert cdvec.analyse(maps, marks=marks, surrogates=0, **SMALL).usable_seconds == 580


def test_none_is_the_default(maps):
    result = cdvec.analyse(maps, surrogates=None, marks=None, downsampling=None, **SMALL)
    assert result.settings.surrogates == 99


@pytest.mark.parametrize(
    ("choices", "said"),
    [
        ({"marks": (1, 2, 3)}, "pairs in seconds"),
        ({"marks": ["12"]}, "pairs in seconds"),
        ({"marks": 5}, "pairs in seconds"),
        ({"roles": ["ecg"]}, "Give a dictionary"),
        ({"roles": {"x": "heart"}}, "no role “heart”"),
        ({"roles": {"z": "ecg"}}, "no channel “z”"),
        ({"x": np.zeros(5)}, "from_arrays"),
        ({"given": "x"}, "third channel"),
        ({"surrogates": "many"}, "whole number"),
    ],
)
def test_bad_choices_are_refused(maps, choices, said):
    with pytest.raises(CdvecError, match=said):
        cdvec.analyse(maps, **choices)


@pytest.mark.parametrize(
    ("arrays", "rate_hz"),
    [
        ({}, 1),
        ([1, 2], 1),
        ({"a": "text"}, 1),
        ({"a": [[1, 2]]}, 1),
        ({"a": [1]}, None),
        ({"a": [1]}, {}),
    ],
)
def test_bad_arrays_are_refused(arrays, rate_hz):
    with pytest.raises(CdvecError):
        Recording.from_arrays(arrays, rate_hz)


def test_what_is_no_recording_is_refused():
    with pytest.raises(CdvecError, match="from_arrays"):
        cdvec.analyse(np.zeros((2, 100)))


def test_roles_overrule_names(person):
    ecg, belt = person
    right = cdvec.analyse(Recording.from_arrays({"ECG": ecg, "RSP": belt}, 125), surrogates=0)
    crossed = Recording.from_arrays({"ECG": belt, "RSP": ecg}, 125)
    settled = cdvec.analyse(crossed, roles={"RSP": "ecg", "ECG": "breathing"}, surrogates=0)
    assert (settled.settings.x, settled.y_to_x.c) == ("RSP", right.y_to_x.c)
    assert settled.rhythm.y_to_x.c == right.rhythm.y_to_x.c
    by_names = cdvec.analyse(crossed, x="RSP", y="ECG", surrogates=0)
    assert any("Going by their names" in each for each in by_names.warnings)
