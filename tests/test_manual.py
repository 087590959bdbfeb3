"""The manual's commands run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from cdvec.cli import COMMANDS, main
from tests.gui.window.user import write_person

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
