import json

import pytest

import cdvec
from cdvec.model.errors import CdvecError, RateNeededError
from tests.core.io.formats.binary_files import saved, wave


def column(folder, name, count):
    return saved(folder, name, "".join(f"{value}\n" for value in wave(count)).encode())


def test_each_file_can_have_its_own_rate(tmp_path):
    files = column(tmp_path, "heart.txt", 4000), column(tmp_path, "belt.txt", 1000)
    recording = cdvec.read(*files, rate_hz=200, rate_y_hz=50)
    assert ([c.rate_hz for c in recording.channels], recording.warnings) == ([200, 50], ())
    (warning,) = cdvec.read(*files, rate_hz=200).warnings
    assert all(part in warning for part in ("20 s", "5 s", "--rate-y"))
    with pytest.raises(CdvecError, match="only one file"):
        cdvec.read(files[0], rate_hz=200, rate_y_hz=50)


def timed(folder, name, start_s):
    rows = (f"{start_s + row / 10:.1f},{value}\n" for row, value in enumerate(wave(1000)))
    return saved(folder, name, "".join([f"Time (s),{name}\n", *rows]).encode())


def test_the_file_that_lacks_a_rate_is_named(tmp_path):
    with pytest.raises(RateNeededError, match=r"second file.*--rate-y"):
        cdvec.read(timed(tmp_path, "ECG", 0), column(tmp_path, "belt.txt", 1000))


def test_time_columns_that_start_apart_are_pointed_out(tmp_path):
    recording = cdvec.read(timed(tmp_path, "ECG", 3), timed(tmp_path, "Resp", 15))
    assert recording.channels[1].start_s == 0
    assert "set the offset to 12 s" in recording.alignment


@pytest.mark.parametrize(("offset_s", "start_s"), [(None, 12), (3, 3)])
def test_a_bids_pair_is_aligned_by_start_time(tmp_path, offset_s, start_s):
    files = []
    for name, starts in (("cardiac", -20), ("respiratory", -8)):
        stem = f"sub-01_recording-{name}_physio"
        facts = {"SamplingFrequency": 25, "StartTime": starts, "Columns": [name]}
        saved(tmp_path, f"{stem}.json", json.dumps(facts).encode())
        files.append(column(tmp_path, f"{stem}.tsv", 2000))
    assert [c.start_s for c in cdvec.read(*files, offset_s=offset_s).channels] == [0, start_s]
