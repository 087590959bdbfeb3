"""Every awkward and real file with a known answer, through `cdvec info --json`."""

import json

import numpy as np
import pytest
import wfdb

from benchmarks.data import DATA
from cdvec.cli import main
from cdvec.io.formats import read_file, recordings_in


def known_cases():
    for folder in (DATA / "inputs", DATA / "recordings" / "formats"):
        if folder.is_dir():
            listed = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
            for case in listed["cases"] if isinstance(listed, dict) else listed:
                yield pytest.param(folder / case["file"], case, id=case["file"])


def cases_of_faults():
    file = DATA / "faults" / "expected.json"
    listed = json.loads(file.read_text(encoding="utf-8")) if file.is_file() else []
    cases = listed["cases"] if isinstance(listed, dict) else listed
    return [pytest.param(case, id=case["file"]) for case in cases if case["channels"]]


def info(capsys, path, *options):
    code = main(["info", str(path), "--json", *options])
    printed = capsys.readouterr()
    if code:
        assert (code, printed.out) == (2, "")
        assert printed.err.count("\n") == 1
        return printed.err
    assert printed.err == ""
    return json.loads(printed.out)


def check_channel(found, expected, *, from_stamps):
    if expected.get("name") is not None:
        assert found["name"].startswith(expected["name"])
    if "rate_hz" in expected:
        tolerance = 1e-3 if from_stamps else 1e-6
        assert found["rate_hz"] == pytest.approx(expected["rate_hz"], rel=tolerance)
    for key in {"samples", "missing"} & expected.keys():
        assert found[key] == pytest.approx(expected[key], abs=2 if from_stamps else 0)
    for key in {"mean", "std"} & expected.keys():
        assert found[key] == pytest.approx(expected[key], abs=1e-4 * expected["std"])


@pytest.mark.parametrize(("path", "case"), list(known_cases()))
def test_the_file_has_its_stated_outcome(shared, capsys, path, case):
    found = info(capsys, path)
    if case["outcome"] == "refused":
        assert isinstance(found, str)
        assert "does not know" not in found, "the message must name the cause"
        return
    if case["outcome"] == "needs_rate":
        assert "--rate" in found
        found = info(capsys, path, "--rate", str(case["rate_hz"]))
    assert isinstance(found, dict), found
    if case["outcome"] == "opens_with_warning":
        assert found["warnings"]
    for role in {"ecg", "respiration"} & case.keys():
        assert found[role] == case[role]

    channels, expected = found["channels"], case["channels"]
    if case.get("partial"):
        channels = channels[: len(expected)]
    from_stamps = case["file"].startswith(("text/", "xlsx/")) or "blocks" in path.name
    for channel, right in zip(channels, expected, strict=True):
        check_channel(channel, right, from_stamps=from_stamps and case["outcome"] != "needs_rate")


@pytest.mark.parametrize("case", cases_of_faults())
def test_files_that_were_once_misread_give_their_channels(shared, capsys, case):
    channels = []
    for file, rate in (("file", "rate_hz"), ("file_y", "rate_y_hz")):
        if file in case:
            options = ["--rate", str(case[rate])] if rate in case else []
            found = info(capsys, shared / "faults" / case[file], *options)
            channels += found["channels"]
    for role in {"ecg", "respiration"} & case.keys():
        assert found[role] == case[role]
    for channel, right in zip(channels, case["channels"], strict=True):
        check_channel(channel, right, from_stamps=False)


@pytest.mark.parametrize(("folder", "count"), [("fantasia", 5), ("mimic", 14)])
def test_real_records_agree_with_the_wfdb_package(shared, folder, count):
    paths = recordings_in(shared / "recordings" / folder)
    assert [path.suffix for path in paths] == [".hea"] * count
    expected = wfdb.rdrecord(paths[0].with_suffix(""))
    channels = read_file(paths[0]).channels
    assert [channel.name for channel in channels] == expected.sig_name
    np.testing.assert_allclose([channel.samples for channel in channels], expected.p_signal.T)
