"""The manual's commands run, and its links lead somewhere."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from cdvec.cli import COMMANDS, main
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


@pytest.mark.parametrize("page", [each for each in PAGES if any(steps(each))], ids=lambda p: p.name)
def test_the_commands_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "recordings").mkdir()
    for seed in (1, 2):
        write_person(folder / f"p0{seed}.csv", 120, seed=seed)
    shutil.copy(folder / "p01.csv", tmp_path)
    assert main(["batch", "recordings", "-o", ".", "--jobs", "1"]) == 0
    Path("results.cdvec").rename("study.cdvec")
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
