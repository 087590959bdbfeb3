"""Build this system's self-contained bundle into dist/: `python packaging/build.py`."""

import os
import platform
import shutil
import subprocess
import sys
import tarfile
import venv
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD, DIST = ROOT / "build", ROOT / "dist"
OLDEST_MACOS = 12
BUNDLE = DIST / "cdvec"
# Apart from ./run's environment, so that no test tool finds its way into the bundle.
ENVIRONMENT = BUILD / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def main() -> None:
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    pins = str(ROOT / "constraints.txt")
    # Several of the tested versions have no wheels for Intel Macs.
    is_intel_mac = (sys.platform, platform.machine()) == ("darwin", "x86_64")
    choice = ["--prefer-binary"] if is_intel_mac else ["-c", pins]
    run(PYTHON, "-m", "pip", "install", "-q", "--no-compile", *choice, ROOT, "pyinstaller>=6.11")
    if sys.platform == "darwin":
        wheels = download_for_oldest_macos(platform.machine(), BUILD / "wheels")
        run(PYTHON, "-m", "pip", "install", "-q", "--force-reinstall", "--no-deps", *wheels)
    places = ("--workpath", BUILD / "pyinstaller", "--distpath", DIST)
    run(PYTHON, "-m", "PyInstaller", "--noconfirm", *places, PACKAGING / "cdvec.spec")
    ask = (PYTHON, "-c", "import cdvec; print(cdvec.__version__)")
    version = subprocess.check_output(ask, encoding="utf-8").strip()
    package = {"win32": for_windows, "darwin": for_macos}.get(sys.platform, for_linux)
    print(f"Built {package(version)}")


def download_for_oldest_macos(machine: str, folder: Path) -> list[Path]:
    """Fetch the installed numpy and scipy again, as built for the oldest macOS that we support.

    They also have wheels for macOS 14, which pip prefers on a builder that is new enough.
    """
    listing = subprocess.check_output((PYTHON, "-m", "pip", "freeze"), encoding="utf-8")
    wanted = [line for line in listing.split() if line.startswith(("numpy==", "scipy=="))]
    shutil.rmtree(folder, ignore_errors=True)
    target = ("--platform", f"macosx_{OLDEST_MACOS}_0_{machine}", "--only-binary", ":all:")
    run(PYTHON, "-m", "pip", "download", "-q", "--no-deps", *target, "-d", folder, *wanted)
    return sorted(folder.iterdir())


def for_linux(version: str) -> Path:
    extras = [*(PACKAGING / "linux").iterdir(), ROOT / "resources" / "icon.svg", ROOT / "LICENSE"]
    for file in extras:
        shutil.copy(file, BUNDLE)
    target = DIST / f"cdvec-{version}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=4) as archive:
        archive.add(BUNDLE, BUNDLE.name)
    return target


def for_windows(version: str) -> Path:
    usual = Path(os.environ["PROGRAMFILES(X86)"]) / "Inno Setup 6"
    compiler = shutil.which("iscc") or shutil.which("iscc", path=usual)
    if compiler is None:
        sys.exit(f"{BUNDLE} is ready. For the installer, install Inno Setup 6 and build again.")
    target = DIST / f"cdvec-{version}-windows-setup.exe"
    recipe = PACKAGING / "windows" / "cdvec.iss"
    run(compiler, f"/DVersion={version}", f"/O{DIST}", f"/F{target.stem}", recipe)
    return target


def for_macos(version: str) -> Path:
    disk = BUILD / "disk"
    shutil.rmtree(disk, ignore_errors=True)
    shutil.copytree(DIST / "cdvec.app", disk / "cdvec.app", symlinks=True)
    (disk / "Applications").symlink_to("/Applications")
    target = DIST / f"cdvec-{version}-macos-{platform.machine()}.dmg"
    run(
        "hdiutil",
        "create",
        "-ov",
        "-format",
        "UDZO",
        "-volname",
        "cdvec",
        "-srcfolder",
        disk,
        target,
    )
    return target


def run(*command: str | Path) -> None:
    if status := subprocess.call(command):
        sys.exit(status)


if __name__ == "__main__":
    main()
