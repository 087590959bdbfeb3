"""Any truncation or corruption of a valid file ends in a recording or in our own error."""

import faulthandler
import tracemalloc

import numpy as np
import pytest
import scipy.io
import wfdb
from hypothesis import given, settings
from hypothesis import strategies as st

from cdvec.io.formats import read_file
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from tests.core.io.formats import binary_files as build

ECG, BELT, TIME = build.wave(600), build.wave(600, seed=1), np.arange(600) / 100
HANG_S = 120
MEMORY_BYTES = 400 * 2**20
"""Room for the longest gap that is allowed."""


def write_files(folder):
    signals = {"ECG": ECG, "Belt": BELT}
    lists = [f"+{onset}\x14\x14\0+{onset}\x151\x14Note\x14".encode() for onset in (0, 1, 5)]
    build.saved(folder, "gaps.edf", build.edf_bytes(signals, 3, lists=lists, variant="EDF+D"))
    build.saved(folder, "wide.bdf", build.edf_bytes(signals, 3, bdf=True))

    build.write_wfdb(folder, "part", signals)
    build.saved(folder, "joined.hea", b"joined/3 2 250 1300\npart 600\n~ 100\npart 600\n")
    wfdb.wrann("part", "atr", np.array([5, 90]), ["+", "~"], aux_note=["(N", "x"], write_dir=folder)
    scales = {"adc_gain": [20], "baseline": [1], "write_dir": str(folder)}
    wfdb.wrsamp("flac", 100, ["mV"], ["x"], d_signal=ECG[:, None], fmt=["516"], **scales)

    nested = {
        "rec": {"data": np.array([ECG, BELT]), "t": TIME, "labels": np.array(["a", "b"], "O")}
    }
    scipy.io.savemat(folder / "plain.mat", nested)
    scipy.io.savemat(folder / "packed.mat", nested, do_compression=True)
    blocks = build.labchart_variables([[(100, ECG[:50]), (10, BELT[:5])]] * 2, [0, 9])
    scipy.io.savemat(folder / "labchart.mat", blocks, format="4")
    build.write_mat73(folder / "hdf5.mat", {"r": {"x": ECG, "fs": 9.0}, "labels": ["a"]})

    channels, markers = {"ECG": (1, ECG), "Belt": (4, BELT[:150])}, [(0, "apnd", "One", 10**12)]
    build.saved(folder, "plain.acq", build.acq_bytes(channels, markers))
    build.saved(folder, "packed.acq", build.acq_bytes(channels, markers, compressed=True))

    amplifier = build.xdf_stream(1, "Amp", "ECG", 100, TIME, ECG[:200], stamp_every=7)
    events = build.xdf_stream(2, "Task", "Markers", 0, TIME, ["a", "bc"])
    build.saved(folder, "streams.xdf", build.xdf_bytes(amplifier, events))
    np.save(folder / "array.npy", np.column_stack([TIME, ECG]))
    np.savez_compressed(folder / "arrays.npz", ecg=ECG, fs=100)


PICKED = [
    *("gaps.edf", "wide.bdf", "part.hea", "joined.hea", "flac.hea"),
    *("plain.mat", "packed.mat", "labchart.mat", "hdf5.mat"),
    *("plain.acq", "packed.acq", "streams.xdf", "array.npy", "arrays.npz"),
]
COMPANIONS = {"part.dat": "part.hea", "part.atr": "part.hea", "flac.dat": "flac.hea"}

# Headers lie at the start, and indexes and markers at the end.
places = st.integers(-400, 1200) | st.integers(0, 2**16)
extremes = st.sampled_from([b"\0" * 4, b"\xff" * 4, b"\xff\xff\xff\x7f", b"\x7f\xff", b"99999999"])
changes = st.lists(st.tuples(places, st.binary(min_size=1, max_size=4) | extremes), max_size=4)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("valid")
    write_files(folder)
    return folder


@pytest.fixture
def watchdog():
    """Ends the run with a traceback, where a hang in compiled code would block it for ever."""
    faulthandler.dump_traceback_later(HANG_S, exit=True, file=2)
    yield
    faulthandler.cancel_dump_traceback_later()


def damaged(content, edits, cut):
    result = bytearray(content)
    for place, replacement in edits:
        first = place % len(content)
        result[first : first + len(replacement)] = replacement
    return bytes(result if cut is None else result[: cut % len(content)])


def check_opens_or_is_refused(path):
    try:
        for channel in read_file(path).channels:
            assert channel.name
            assert channel.rate_hz > 0
            assert len(channel.load(keep=False)) == channel.sample_count
    except CdvecError as error:
        cause = error.__cause__
    else:
        cause = None
    assert not isinstance(cause, MemoryError | RecursionError)


@pytest.mark.parametrize("name", [*PICKED, *COMPANIONS])
def test_damage_ends_in_a_recording_or_our_own_error(folder, watchdog, name):
    path, valid = folder / name, (folder / name).read_bytes()
    check_opens_or_is_refused(folder / COMPANIONS.get(name, name))  # Imports are not traced.

    @settings(max_examples=30)
    @given(changes, st.none() | places)
    def check(edits, cut):
        path.write_bytes(damaged(valid, edits, cut))
        tracemalloc.start()
        try:
            check_opens_or_is_refused(folder / COMPANIONS.get(name, name))
            assert tracemalloc.get_traced_memory()[1] < MEMORY_BYTES
        finally:
            tracemalloc.stop()
            path.write_bytes(valid)

    check()


@pytest.mark.parametrize("name", PICKED)
def test_a_valid_file_loads_can_be_cancelled_and_is_left_alone(folder, name):
    before = {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in folder.iterdir()}
    channel = read_file(folder / name).channels[0]
    with pytest.raises(CancelledError):
        channel.load(Progress(is_cancelled=lambda: True))
    assert np.nanstd(channel.samples) > 0
    assert {p: (p.stat().st_mtime_ns, p.read_bytes()) for p in folder.iterdir()} == before
