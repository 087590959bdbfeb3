"""Write docs/notices.md from the installed packages: `.venv/bin/python packaging/notices.py`.

The bundle's recipe also gathers the full licence texts with this.
"""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from collections.abc import Container, Iterable
from importlib.metadata import Distribution, distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parents[1]
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)(?!.*\.pyc?$)[^/]*$|/licenses/", re.I)
LONGEST_LICENCE_NAME = 40
# For a package that ships its licence's text but does not name it, as llvmlite does on Windows.
TELLING_PHRASES = {
    "Permission is hereby granted, free of charge": "MIT",
    "Redistribution and use in source and binary forms": "BSD",
    "Apache License v2.0 with LLVM Exceptions": "Apache-2.0 WITH LLVM-exception",
}

PAGE = """\
# Licences

cdvec is free software under the MIT licence. It is a research tool, not a medical device.
The method is by M. Brešar and P. Boškoski (arXiv 2210.09000).

A bundle holds the full text of every licence below in its folder `_internal/licences`
(on macOS, `cdvec.app/Contents/Resources/licences`).

## Qt and other libraries under the LGPL

cdvec uses Qt and Qt for Python (PySide6 and Shiboken), © The Qt Company Ltd. and other
contributors, under version 3 of the GNU Lesser General Public License. The package soundfile
brings libsndfile, and numpy and scipy bring libquadmath, under version 2.1. The Linux bundle also
holds libraries from the system that built it, GLib among them.

All are unchanged, and are separate shared libraries. You may replace them with your own builds,
and may reverse-engineer cdvec to debug such a change. In a bundle, Qt is in the folder `PySide6`.
Its source is at download.qt.io/official_releases, under `qt` and `QtForPython`; the file
`licences/versions.txt` says which version to take.

## Icons

The toolbar's icons are from Lucide, under the ISC licence, with parts from Feather under the MIT
licence. Both texts are in `resources/icons/LICENSE`.

## Python packages

A bundle leaves out JAX and what only JAX needs.
It also holds Python (PSF licence) and PyInstaller's launcher (GPL, with an exception that
lets it start a program under any licence). Reports embed two of matplotlib's fonts:
DejaVu Sans (Bitstream Vera licence) and STIX (SIL Open Font License).

| Package | Licence, as the package states it |
|---|---|
{rows}
"""


def libraries(without: Container[str] = ()) -> list[Distribution]:
    """Everything that installing cdvec brings along here, less what only `without` needs."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    waiting = [(line, "") for line in project["dependencies"]]
    seen: set[tuple[str, str]] = set()
    while waiting:
        line, asked_with = waiting.pop()
        needed = Requirement(line)
        if needed.marker and not needed.marker.evaluate({"extra": asked_with}):
            continue
        name = canonicalize_name(needed.name)
        if name in without:
            continue
        for extra in {"", *needed.extras}:
            if (name, extra) not in seen:
                seen.add((name, extra))
                waiting += [(each, extra) for each in distribution(name).requires or []]
    return [distribution(name) for name in sorted({name for name, _ in seen})]


def licence_of(library: Distribution) -> str:
    """Find a package's licence in its metadata, or else in the licence texts that it ships."""
    fields = library.metadata
    if "License-Expression" in fields:
        return fields["License-Expression"]
    stated = fields["License"].strip() if "License" in fields else ""
    if 0 < len(stated) <= LONGEST_LICENCE_NAME:
        return stated
    classifiers = [each for each in fields.get_all("Classifier", []) if each.startswith("License")]
    if classifiers:
        return ", ".join(each.rpartition(":: ")[2] for each in classifiers)
    text = "".join(file.read_text("utf-8", "replace") for file in licence_files(library).values())
    words = " ".join(text.split())
    if found := [name for phrase, name in TELLING_PHRASES.items() if phrase in words]:
        return " AND ".join(found)
    raise SystemExit(f"{library.name} names no licence. Find out which it has before shipping it.")


def licence_files(library: Distribution) -> dict[str, Path]:
    files = [file for file in library.files or [] if LICENCE_FILE.search(file.as_posix())]
    return {"-".join(file.parts[1:] or file.parts): Path(file.locate()) for file in files}


def page() -> str:
    rows = (f"| {library.name} | {licence_of(library)} |" for library in libraries())
    return PAGE.format(rows="\n".join(rows))


def gather_licences(folder: Path, packages: list[Distribution], binaries: Iterable[Path]) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    # Qt's wheels carry no licence text.
    shutil.copytree(ROOT / "packaging" / "licences", folder)
    texts = {"cdvec.txt": ROOT / "LICENSE", "Python.txt": _python_licence()}
    texts |= _system_licences(binaries)
    for library in [*packages, distribution("pyinstaller")]:
        texts |= {f"{library.name}/{name}": file for name, file in licence_files(library).items()}
    for name, file in texts.items():
        (folder / name).parent.mkdir(exist_ok=True)
        shutil.copyfile(file, folder / name)
    versions = (f"{each.name} {each.version}: {licence_of(each)}\n" for each in packages)
    (folder / "versions.txt").write_text("".join(versions), "utf-8")


def _python_licence() -> Path:
    places = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return next(file for place in places if (file := Path(place) / "LICENSE.txt").exists())


def _system_licences(binaries: Iterable[Path]) -> dict[str, Path]:
    """Those of the libraries taken from a Debian or Ubuntu system."""
    names = [f"*/{file.name}" for file in binaries if file.match("lib/*-linux-gnu/*")]
    if not names or not shutil.which("dpkg-query"):
        return {}
    owners = subprocess.check_output(["dpkg-query", "--search", *names], encoding="utf-8")
    packages = set(re.findall(r"^([\w.+-]+):", owners, re.MULTILINE))
    files = {f"system/{name}.txt": Path("/usr/share/doc", name, "copyright") for name in packages}
    return {name: file for name, file in files.items() if file.exists()}


if __name__ == "__main__":
    (ROOT / "docs" / "notices.md").write_text(page(), "utf-8", newline="\n")
