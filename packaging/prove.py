"""Use the Linux bundle as a user would, and fail at the first thing that does not work.

    python packaging/prove.py [dist/cdvec]

A read-only copy is run with an empty PATH and a new home, and not as root. This needs Xvfb,
xdotool and ImageMagick, and the data of docs/data.md. Screenshots and reports go to build/proof.
"""

import argparse
import json
import os
import pwd
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
PATIENCE_S = 120
RECORDING = "recordings/fantasia/f1o01m.hea"
ONE_OF_EACH_FORMAT = (
    "recordings/formats/acq/physio-5.0.1-c.acq",
    "recordings/formats/bids/ds210/sub-01/func/sub-01_task-rest_run-01_physio.tsv.gz",
    "recordings/formats/csv/bio_resting_5min_100hz.csv",
    "recordings/formats/edf/short_psg.edf",
    "recordings/formats/labchart/labchart_file.example.txt",
    "recordings/formats/opensignals/SampleECG.txt",
    "recordings/formats/wfdb/03700181.hea",
    "recordings/formats/wfdb/mixedsignals.hea",
    "recordings/formats/xdf/clock_resets.xdf",
    "inputs/matlab/v5_struct.mat",
    "inputs/matlab/v73_vectors.mat",
    "inputs/xlsx/time_column.xlsx",
)


class User:
    """Someone with a home, a read-only copy of the bundle, and no Python."""

    def __init__(self, bundle: Path, place: Path) -> None:
        self.home, self.program = place / "home", place / "Programs é" / "cdvec"
        self.home.mkdir()
        shutil.copytree(bundle, self.program.parent, symlinks=True)
        subprocess.run(["chmod", "-R", "a+rX,a-w", self.program.parent], check=True)
        self.variables = {"HOME": str(self.home), "PATH": str(place / "none"), "LANG": "C.UTF-8"}
        self._account: dict[str, Any] = {}
        if os.geteuid() == 0:
            nobody = pwd.getpwnam("nobody")
            self._account = {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            place.chmod(0o755)
            os.chown(self.home, nobody.pw_uid, nobody.pw_gid)

    def start(self, *arguments: str | Path) -> "subprocess.Popen[bytes]":
        return subprocess.Popen(
            [self.program, *arguments],
            cwd=self.program.parent,
            env=self.variables,
            stdout=subprocess.PIPE,
            **self._account,
        )

    def json_of(self, *arguments: str | Path) -> Any:
        process = self.start(*arguments, "--json")
        printed, _ = process.communicate(timeout=PATIENCE_S)
        if process.returncode:
            sys.exit(f"FAILED: cdvec {' '.join(map(str, arguments))}")
        return json.loads(printed)

    def compiled_kernels(self) -> dict[Path, int]:
        return {file: file.stat().st_mtime_ns for file in self.home.rglob("*.nbc")}


def prove_engines(user: User, data: Path) -> None:
    analyse = ("analyse", data / RECORDING, "--preset", "paper", "--duration", "300", "--engine")
    cpu = user.json_of(*analyse, "cpu")
    kernels = user.compiled_kernels()
    again = user.json_of(*analyse, "cpu")
    require(bool(kernels) and kernels == user.compiled_kernels(), "numba's cache is used")
    jax = user.json_of(*analyse, "jax")
    require(cpu == again, "cached kernels give the same result")
    require(jax["y_to_x"]["c"] == cpu["y_to_x"]["c"], "--engine jax falls back on the CPU engine")


def prove_formats(user: User, data: Path) -> None:
    array = user.home / "zeros.npy"
    header = b"{'descr': '<f8', 'fortran_order': False, 'shape': (500,)}".ljust(117) + b"\n"
    array.write_bytes(b"\x93NUMPY\1\0v\0" + header + bytes(8 * 500))
    for file in (*(data / name for name in ONE_OF_EACH_FORMAT), array):
        # The rate is for the files that state none.
        found = user.json_of("info", file, "--rate", "100")
        require(bool(found["channels"]), f"{found['format']} is read")


def prove_batch(user: User, data: Path) -> None:
    files = sorted((data / "recordings/mimic").glob("*.hea"))[-2:]
    options = ("--jobs", "2", "--duration", "300", "-o", user.home / "batch")
    rows = user.json_of("batch", *files, *options)["rows"]
    require([bool(row["segments"]) for row in rows] == [True, True], "two workers, two results")


def prove_report(user: User, _data: Path) -> None:
    report = user.home / "demo.pdf"
    user.json_of("analyse", "--demo", "--preset", "heart-period", "--report", report)
    require(report.read_bytes().startswith(b"%PDF"), "the demo's report is a PDF")


def prove_window(user: User, data: Path) -> None:
    with virtual_screen() as display:
        user.variables["DISPLAY"] = os.environ["DISPLAY"] = display
        began = time.monotonic()
        with user.start(data / RECORDING) as window:
            try:
                wait_for_window("cdvec")
                print(f"The window opened after {time.monotonic() - began:.1f} s.")
                wait_for_window("f1o01m")
                wait_for(opens_export, "Export asks for a file")
                press("Return")
                wait_for(lambda: any(user.home.rglob("f1o01m*.pdf")), "the window exports a PDF")
            finally:
                subprocess.run(["import", "-window", "root", user.home / "window.png"], check=True)
                window.kill()
    require(not any(user.home.rglob("errors.log")), "the window logged no error")


@contextmanager
def virtual_screen() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="ascii") as server:
        try:
            assert server.stdout is not None
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


def is_shown(title: str, *then: str) -> bool:
    search = ["xdotool", "search", "--onlyvisible", "--name", title, *then]
    return subprocess.run(search, capture_output=True).returncode == 0


def wait_for_window(title: str) -> None:
    wait_for(lambda: is_shown(title, "windowfocus"), f"a window is called “{title}”")


def opens_export() -> bool:
    """Keys do nothing until the recording has loaded, so this is tried until it works."""
    press("F5", "ctrl+e")
    return is_shown("Export the", "windowfocus")


def press(*keys: str) -> None:
    for key in keys:
        subprocess.run(["xdotool", "key", key, "sleep", "1"], check=True)


def wait_for(condition: Callable[[], bool], claim: str) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not (holds := condition()) and time.monotonic() < deadline:
        time.sleep(0.05)
    require(holds, claim)


def require(holds: bool, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


PROOFS = {
    "engines": prove_engines,
    "formats": prove_formats,
    "batch": prove_batch,
    "report": prove_report,
    "window": prove_window,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", type=Path, nargs="?", default=ROOT / "dist" / "cdvec")
    parser.add_argument("--data", default=os.environ.get("CDVEC_DATA") or ROOT.parent / "shared")
    parser.add_argument("--only", nargs="+", choices=PROOFS, default=list(PROOFS))
    args = parser.parse_args()
    kept = ROOT / "build" / "proof"
    kept.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as place:
        user = User(args.bundle, Path(place))
        try:
            for name in args.only:
                PROOFS[name](user, Path(args.data).resolve())
        finally:
            for file in (*user.home.rglob("*.p[dn][fg]"), *user.home.rglob("errors.log")):
                shutil.copyfile(file, kept / file.name)
    print(f"The bundle works. See {kept}.")


if __name__ == "__main__":
    main()
