import struct
import zlib
from datetime import datetime
from pathlib import Path

import h5py
import numpy as np
import pytest
import scipy.io
from numpy.testing import assert_allclose, assert_array_equal

from cdvec.io.formats import raw, read_file
from cdvec.io.formats.matlab import read_contents
from cdvec.model.errors import CdvecError, RateNeededError
from cdvec.model.progress import SILENT
from cdvec.model.recording import Annotation
from tests.core.io.formats.binary_files import labchart_variables, saved, wave, write_mat73

ECG, BELT = wave(3000) / 8, wave(3000, seed=1) / 8
WRITTEN_BY_MATLAB = Path(scipy.io.matlab.__file__).parent / "tests" / "data"
VERSIONS = ["4", "6", "7", "7.3"]


def write(folder, variables, version="7"):
    path = folder / "a.mat"
    if version == "7.3":
        return write_mat73(path, variables, compression="gzip")
    cells = {k: np.array(v, object) if isinstance(v, list) else v for k, v in variables.items()}
    scipy.io.savemat(path, cells, format=min(version, "5"), do_compression=version == "7")
    return path


@pytest.mark.parametrize("version", VERSIONS)
@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_matrices_and_vectors_in_every_version(tmp_path, monkeypatch, version, turn):
    monkeypatch.setattr(raw, "CHUNK_BYTES", 4000)
    variables = {"both": turn([ECG, BELT]), "fs": 250.0, "pulse": turn([-ECG]).astype("f4")}
    channels = read_file(write(tmp_path, variables, version)).channels
    assert [(c.name, c.rate_hz) for c in channels] == [
        ("both 1", 250),
        ("both 2", 250),
        ("pulse", 250),
    ]
    assert_array_equal([channel.samples for channel in channels], [ECG, BELT, -ECG])


@pytest.mark.parametrize("version", VERSIONS[1:])
def test_structs_and_cells_of_labels(tmp_path, version):
    variables = {
        "labels": ["EKG", "Gürtel"],
        "rec": {"data": np.array([ECG, BELT]), "info": {"fs": 100.0}},
    }
    channels = read_file(write(tmp_path, variables, version)).channels
    assert [(c.name, c.rate_hz) for c in channels] == [("EKG", 100), ("Gürtel", 100)]
    assert_array_equal(channels[1].samples, BELT)


def test_an_array_of_structs_has_a_channel_in_each(tmp_path):
    fields = [(name, object) for name in ("name", "unit", "fs", "data")]
    channels = np.array([("ECG", "mV", 300, ECG), ("Belt", "V", 30, BELT[:300])], fields)
    found = read_file(write(tmp_path, {"ch": channels})).channels
    assert [(c.name, c.unit, c.end_s) for c in found] == [("ECG", "mV", 10), ("Belt", "V", 10)]


@pytest.mark.parametrize("kind", ["double", "matrix", "3dmatrix", "minus", "stringarray"])
def test_files_that_matlab_wrote_read_as_in_scipy(kind):
    paths = sorted(WRITTEN_BY_MATLAB.glob(f"test{kind}_*.mat"))
    if not paths:
        pytest.skip("this SciPy was installed without its test files")
    for path in paths:
        value = read_contents(path, SILENT).variables[f"test{kind}"]
        expected = scipy.io.loadmat(path)[f"test{kind}"]
        if isinstance(value, tuple):
            assert list(value) == [row.strip() for row in expected]
        else:
            assert_array_equal(value.whole(), expected)


def test_objects_are_named_in_the_refusal(tmp_path):
    table = scipy.io.matlab.MatlabObject(np.array([(1,)], [("x", object)]), "table")
    with pytest.raises(CdvecError, match=r"“results”.*table2struct"):
        read_file(write(tmp_path, {"results": table}))


def test_a_physionet_matrix_without_its_header_asks_for_it(tmp_path):
    with pytest.raises(RateNeededError, match=r"\.hea"):
        read_file(write(tmp_path, {"val": ECG}))


def test_acqknowledge_export(tmp_path):
    texts = {"labels": np.array(["ECG ", "Belt"]), "units": np.array(["mV", "V "])}
    variables = {"data": np.column_stack([ECG, BELT]), "isi": 0.5, "isi_units": "ms", **texts}
    recording = read_file(write(tmp_path, variables, "6"))
    assert [(c.name, c.unit, c.rate_hz) for c in recording.channels] == [
        ("ECG", "mV", 2000),
        ("Belt", "V", 2000),
    ]
    assert "AcqKnowledge" in recording.format


def test_labchart_blocks_scaling_comments_and_empty_channels(tmp_path):
    fast, slow = wave(200), wave(20, seed=1)
    variables = labchart_variables(
        [[(100, fast), None], [(100, -fast), (10, slow)]],
        seconds=[0, 5],
        scaleoffset=np.array([[1.0, 2], [0, 3]]),
        scaleunits=np.array([[0.5, 0.25], [0, 2]]),
        com=np.array([[-1.0, 2, 150, 1, 2]]),
        comtext=np.array(["rest", "tilt"]),
    )
    recording = read_file(write(tmp_path, variables, "4"))
    ecg, belt = recording.channels
    assert_allclose(ecg.samples, np.r_[(fast + 1) / 2, np.full(300, np.nan), (2 - fast) / 4])
    assert_allclose(belt.samples, np.r_[np.full(50, np.nan), (slow + 3) * 2])
    assert recording.annotations == (Annotation(pytest.approx(6.5, abs=1e-4), 0, "tilt"),)
    assert recording.start_time == datetime(2024, 5, 14, 12)


@pytest.mark.parametrize(
    ("seconds", "end_s", "warning"), [([0, 3e6], 64, "too long"), ([9, 0], 5, "does not say")]
)
def test_labchart_blocks_whose_times_do_not_fit(tmp_path, seconds, end_s, warning):
    variables = labchart_variables([[(100, wave(200)), None]] * 2, seconds)
    recording = read_file(write(tmp_path, variables))
    assert recording.end_s == end_s
    assert warning in recording.warnings[0]


def test_a_labchart_channel_that_changes_rate_is_split(tmp_path):
    blocks = [[(100, wave(200)), None], [(200, wave(200)), None]]
    recording = read_file(write(tmp_path, labchart_variables(blocks, [0, 2])))
    assert [(c.name, c.rate_hz) for c in recording.channels] == [("ECG", 100), ("ECG (2)", 200)]
    assert "changes its rate" in recording.warnings[0]


def test_labchart_simple_format(tmp_path):
    variables = {
        "data_block1": np.array([ECG, BELT]),
        "ticktimes_block1": 7 + np.arange(3000) / 1000,
        "titles_block1": np.array(["ECG ", "Belt"]),
        "comtick_block1": 501.0,
        "comtext_block1": "rest",
    }
    recording = read_file(write(tmp_path, variables, "4"))
    assert [(c.name, c.rate_hz) for c in recording.channels] == [("ECG", 1000), ("Belt", 1000)]
    assert_array_equal(recording.channels[1].samples, BELT)
    assert recording.annotations == (Annotation(0.5, 0, "rest"),)


def test_a_compressed_variable_that_claims_gigabytes_is_refused(tmp_path):
    packed = zlib.compress(struct.pack("<II", 14, 4 * 10**9) + bytes(1000))
    content = write(tmp_path, {}).read_bytes() + struct.pack("<II", 15, len(packed)) + packed
    with pytest.raises(CdvecError, match="unpacks to more than"):
        read_file(saved(tmp_path, "a.mat", content))


def test_hdf5_arrays_that_claim_gigabytes_or_contain_themselves_are_refused(tmp_path):
    with h5py.File(write(tmp_path, {"fs": 1.0}, "7.3"), "r+") as file:
        file.create_dataset("ecg", (1, 5 * 10**8), "f8", chunks=True)
    with pytest.raises(CdvecError, match="unpacks to more than"):
        read_file(tmp_path / "a.mat")
    with h5py.File(write(tmp_path, {"rec": {"fs": 1.0}}, "7.3"), "r+") as file:
        file["rec/again"] = file["rec"]
    with pytest.raises(CdvecError, match="nested"):
        read_file(tmp_path / "a.mat")


def test_hdf5_links_to_other_files_are_not_followed(tmp_path):
    other = write_mat73(tmp_path / "other.mat", {"belt": BELT})
    with h5py.File(write(tmp_path, {"ecg": ECG, "fs": 1.0}, "7.3"), "r+") as file:
        file["belt"] = h5py.ExternalLink(str(other), "belt")
    assert [channel.name for channel in read_file(tmp_path / "a.mat").channels] == ["ecg"]
