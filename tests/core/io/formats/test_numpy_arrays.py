import io

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from cdvec.io.formats import limits, read_file
from cdvec.io.formats.choices import ImportChoices
from cdvec.model.errors import CdvecError, RateNeededError
from tests.core.io.formats.binary_files import saved, wave

BOTH = np.array([wave(500), wave(500, seed=1)])
AT_100_HZ = ImportChoices(rate_hz=100)


@pytest.mark.parametrize("array", [BOTH, BOTH.T, BOTH.T.copy().astype(">f4"), BOTH[None]])
def test_a_bare_array_in_any_layout_needs_a_rate(tmp_path, array):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(RateNeededError):
        read_file(tmp_path / "a.npy")
    channels = read_file(tmp_path / "a.npy", AT_100_HZ).channels
    assert [channel.name for channel in channels] == ["Channel 1", "Channel 2"]
    assert_array_equal([channel.samples for channel in channels], BOTH)


def test_the_fields_of_a_record_array_are_channels(tmp_path):
    table = np.rec.fromarrays([np.arange(500) / 100, BOTH[0].astype("i2"), BOTH[1]], names="t,x,y")
    np.save(tmp_path / "a.npy", table)
    channels = read_file(tmp_path / "a.npy").channels
    assert [(c.name, c.rate_hz) for c in channels] == [("x", 100), ("y", 100)]
    assert_array_equal([channel.samples for channel in channels], BOTH)


@pytest.mark.parametrize("save", [np.savez, np.savez_compressed])
def test_an_archive_gives_rate_labels_and_units(tmp_path, save):
    save(tmp_path / "a.npz", data=BOTH, fs=100, labels=["ECG", "Gürtel"], units=[b"mV", b"V"])
    channels = read_file(tmp_path / "a.npz").channels
    assert [(c.name, c.unit, c.end_s) for c in channels] == [("ECG", "mV", 5), ("Gürtel", "V", 5)]
    assert_array_equal(channels[1].samples, BOTH[1])


def test_pickled_objects_are_never_loaded(tmp_path):
    np.save(tmp_path / "a.npy", np.array({"ecg": BOTH}))
    with pytest.raises(CdvecError, match="not safe"):
        read_file(tmp_path / "a.npy", AT_100_HZ)
    np.savez(tmp_path / "a.npz", ecg=BOTH[0], about={"age": 1})
    assert "“about”" in read_file(tmp_path / "a.npz", AT_100_HZ).warnings[0]


def test_claims_beyond_the_file_or_the_limit_are_refused(tmp_path, monkeypatch):
    header = io.BytesIO()
    claim = {"descr": "<f8", "fortran_order": False, "shape": (10**12,)}
    np.lib.format.write_array_header_1_0(header, claim)
    with pytest.raises(CdvecError, match="less data"):
        read_file(saved(tmp_path, "a.npy", header.getvalue() + bytes(800)), AT_100_HZ)
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 10**5)
    np.savez_compressed(tmp_path / "a.npz", ecg=np.zeros(10**6))
    with pytest.raises(CdvecError, match="unpacks to more than"):
        read_file(tmp_path / "a.npz", AT_100_HZ)
