"""The manual's commands run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import wfdb
from edfio import Edf, EdfSignal
from scipy.io import savemat
from scipy.signal import resample_poly

from cdvec.cli import COMMANDS, main
from cdvec.model.settings import Settings
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Source, Study
from cdvec.study.sources import unread_entry
from cdvec.study.storage import save_study
from cdvec.systems.pressure import common_driver
from tests.gui.window.user import write_person

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def steps(page):
    """Each cdvec subcommand and each block of Python, in order."""
    for language, block in re.findall(
        r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M
    ):
        if language == "python":
            yield block
            continue
        for line in re.findall(rf"^(?:cdvec|\./run) ((?:{'|'.join(COMMANDS)})\b.*)", block, re.M):
            yield shlex.split(line, comments=True)


@pytest.fixture(scope="module")
def examples(tmp_path_factory):
    """A folder with every file that the manual's commands name."""
    top = tmp_path_factory.mktemp("manual")
    for name in ("recordings", "tilt"):
        (top / name).mkdir()
    people = [write_person(top / "recordings" / f"p0{n}.csv", 60, seed=n) for n in (1, 2)]
    shutil.copy(people[0], top)
    entries = tuple(unread_entry(Source(path)) for path in people)
    save_study(run_cohort(Study(entries, Settings(surrogates=19))), top / "study.cdvec")
    ecg, breathing, pressure = (each.samples for each in common_driver(seconds=150).channels)
    Edf([EdfSignal(ecg, 250, label="ECG")]).write(top / "rest.edf")
    np.savetxt(top / "finger.txt", resample_poly(pressure, 2, 5, padtype="line"))
    both = np.column_stack([ecg, pressure])
    wfdb.wrsamp("record", 250, ["mV", "mmHg"], ["II", "ABP"], both, fmt=["16"] * 2, write_dir=top)
    signals = {"ECG": ecg[:15_000], "Resp": breathing[:15_000], "fs": 250}
    for posture, number in product(("supine", "tilted"), (1, 2, 3)):
        savemat(top / "tilt" / f"{posture}-0{number}.mat", signals)
    return top


@pytest.mark.usefixtures("blank_figures", "workers")
@pytest.mark.parametrize("page", [each for each in PAGES if any(steps(each))], ids=lambda p: p.name)
def test_the_commands_run(page, examples, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(shutil.copytree(examples, tmp_path / "examples"))
    for step in steps(page):
        if isinstance(step, str):
            exec(step, {})
        else:
            assert main(step) == 0, (step, capsys.readouterr().err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_page_is_reached_from_the_readme_or_the_summary_of_validation():
    lists = "".join(
        (ROOT / name).read_text("utf-8") for name in ("README.md", "docs/validation.md")
    )
    names = (page.relative_to(ROOT / "docs").as_posix() for page in PAGES[1:])
    assert [name for name in names if f"{name})" not in lists] == []


def test_the_api_reference_is_that_of_the_docstrings():
    made = runpy.run_path(str(ROOT / "packaging" / "api_reference.py"))["page"]()
    assert (ROOT / "docs" / "api.md").read_text("utf-8") == made, "run packaging/api_reference.py"
