import hashlib

import pytest

from cdvec.cli import analyse
from cdvec.model import wording
from tests.core.reports.reading import everything_in, text_of
from tests.core.study.cohort.builders import QUICK_OPTIONS, write_recording

pytestmark = pytest.mark.usefixtures("blank_figures", "workers")


@pytest.fixture
def file(tmp_path):
    return write_recording(tmp_path / "ward" / "p1.csv", seed=1)


def test_the_report_has_the_numbers_of_the_json(cdvec_command, file, tmp_path):
    report = tmp_path / "r.html"
    found = cdvec_command("analyse", file, *QUICK_OPTIONS, "--json", "--report", report).json
    assert " ".join(wording.index(found["y_to_x"][name]) for name in "cm") in text_of(report)
    assert hashlib.sha256(file.read_bytes()).hexdigest() in text_of(report)
    assert str(file.parent) not in text_of(report)
    cdvec_command("analyse", file, *QUICK_OPTIONS, "--report", report, "--identify")
    assert str(file) in text_of(report)


def test_two_files_have_a_checksum_each(cdvec_command, file, tmp_path):
    other, report = write_recording(tmp_path / "p2.csv", seed=2), tmp_path / "r.pdf"
    assert cdvec_command("analyse", file, other, *QUICK_OPTIONS, "--report", report).code == 0
    for each in (file, other):
        assert hashlib.sha256(each.read_bytes()).hexdigest() in everything_in(report)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("r.docx", "End it in .pdf or .html"), ("no/r.pdf", "folder does not exist")],
)
def test_a_bad_target_is_refused_before_any_work(
    cdvec_command, file, tmp_path, monkeypatch, name, cause
):
    monkeypatch.delattr(analyse, "run_analysis")
    assert cause in cdvec_command("analyse", file, "--report", tmp_path / name).refusal
    assert (
        cause
        in cdvec_command("batch", file, "-o", tmp_path / "out", "--report", tmp_path / name).refusal
    )
    assert [each.name for each in tmp_path.iterdir()] == ["ward"]


def test_a_report_never_replaces_a_recording(cdvec_command, file, tmp_path):
    before, same_file = file.read_bytes(), tmp_path / "r.pdf"
    same_file.hardlink_to(file)
    for command in (["analyse", file], ["batch", file, "-o", tmp_path / "out"]):
        assert "never overwritten" in cdvec_command(*command, "--report", same_file).refusal
    assert same_file.read_bytes() == before


@pytest.mark.parametrize(("count", "expected"), [(1, "y drives x"), (2, "2 participants")])
def test_a_batch_reports_into_the_folder_that_it_makes(cdvec_command, tmp_path, count, expected):
    files = [write_recording(tmp_path / f"p{seed}.csv", seed) for seed in range(count)]
    out = tmp_path / "out"
    ran = cdvec_command("batch", *files, *QUICK_OPTIONS, "-o", out, "--report", out / "r.pdf")
    assert "come from file names" in ran.err
    assert expected in text_of(out / "r.pdf")
