"""The wheel, installed away from the checkout. It borrows this environment's dependencies."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from pypdf import PdfReader

import cdvec

ROOT = Path(__file__).resolve().parents[2]

OPEN_THE_WINDOW = """
import os, re, sys
from cdvec.model import folders
from cdvec_gui.application import Application, start_window

assert folders.manual().is_relative_to(sys.prefix), folders.manual()
application = Application()
window = start_window([])
assert window.isVisible()
assert not window.windowIcon().pixmap(64).isNull(), "no icon"
pages = "".join(page.read_text("utf-8") for page in folders.manual().glob("*.md"))
pictures = re.findall(r"!\\[[^]]*]\\(([^)]+)\\)", pages)
assert pictures and all((folders.manual() / name).is_file() for name in pictures), pictures
os._exit(0)
"""


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel, and a function that runs one of its environment's programs."""
    place = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", place]
    subprocess.run(build, cwd=ROOT, check=True)
    (wheel,) = place.glob("*.whl")
    venv.create(place / "environment", symlinks=os.name != "nt")
    paths = sysconfig.get_paths(
        "venv", dict.fromkeys(("base", "platbase"), str(place / "environment"))
    )

    def run(name, *arguments):
        program = shutil.which(name, path=paths["scripts"])
        variables = os.environ | {"PYTHONPATH": ""}
        return subprocess.run([program, *arguments], cwd=place, env=variables, capture_output=True)

    pip = [sys.executable, "-m", "pip", "--python", shutil.which("python", path=paths["scripts"])]
    subprocess.run([*pip, "install", "--no-deps", "--no-index", "--no-compile", wheel], check=True)
    # Python reads no further .pth file in a borrowed folder, so the checkout stays out of reach.
    (Path(paths["purelib"]) / "borrowed.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    return wheel, run


def test_the_wheel_adds_only_names_that_start_with_cdvec(installed):
    with zipfile.ZipFile(installed[0]) as wheel:
        names = wheel.namelist()
    information = f"cdvec-{cdvec.__version__}.dist-info"
    assert {name.split("/")[0] for name in names} == {
        "cdvec",
        "cdvec_gui",
        "cdvec_data",
        information,
    }
    assert f"{information}/licenses/LICENSE" in names


def test_the_installed_program_reports_on_the_demo_and_opens_its_window(installed, tmp_path):
    _, run = installed
    analysis = run(
        "cdvec", "analyse", "--demo", "--duration", "120", "--report", tmp_path / "demo.pdf"
    )
    assert analysis.returncode == 0, analysis.stderr
    assert "drives" in PdfReader(tmp_path / "demo.pdf").pages[0].extract_text()
    window = run("python", "-c", OPEN_THE_WINDOW)
    assert window.returncode == 0, window.stderr
    assert run("cdvec-window", "--version").returncode == 0
