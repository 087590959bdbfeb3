"""`cdvec doctor`: which engines and devices there are, whether they are right, and how fast."""

import argparse
import platform
import time
from collections.abc import Iterator
from dataclasses import asdict, dataclass

import numpy as np

import cdvec
from cdvec.cli import options, output
from cdvec.method.coupling import cross_vectors
from cdvec.method.engines import choose_engine, gpu
from cdvec.method.engines.base import Engine, Segments
from cdvec.method.indices import c_index
from cdvec.method.reference import reference
from cdvec.method.segments import cut_segments
from cdvec.model.arrays import Floats
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

TOLERANCE = 1e-4
TIMED_SEGMENTS = 8640
TIMED_DEPTH = 1000
FAULT_FOUND = 1

_LENGTH, _CHECKED_SEGMENTS, _K1, _K2 = 20, 500, 10, 100
_STATUS_WORDS = {
    "ok": "agrees",
    "wrong": "DISAGREES",
    "failed": "FAILED",
    "absent": "not available",
}


@dataclass(frozen=True)
class _Finding:
    name: str
    status: str
    device: str | None = None
    largest_error: float | None = None
    seconds: float | None = None
    message: str | None = None


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    automatic = choose_engine("auto")
    with output.terminal_progress() as progress:
        findings = [
            _examine(name, progress.step(index, 2, f"Checking the {name} engine"))
            for index, name in enumerate(("cpu", "jax"))
        ]
    if args.json:
        output.print_json(
            {
                "version": cdvec.__version__,
                "automatic": automatic.name,
                "engines": [asdict(finding) for finding in findings],
                "gpu_advice": gpu.advice(),
            }
        )
    else:
        _print_findings(findings, automatic)
    return FAULT_FOUND if any(each.status in ("wrong", "failed") for each in findings) else 0


def _examine(name: str, progress: Progress) -> _Finding:
    try:
        engine = choose_engine(name)
    except CdvecError as error:
        return _Finding(name, "absent", message=str(error))
    progress.update(0)
    try:
        largest = float(np.max(np.abs(list(_errors(engine)))))
        seconds = _seconds(engine, progress)
    # Whatever goes wrong is the finding.
    except Exception as error:
        message = f"The {name} engine failed ({gpu.first_line(error)}). Choose the other one."
        return _Finding(name, "failed", engine.device, message=message)
    if largest <= TOLERANCE:
        return _Finding(name, "ok", engine.device, largest, seconds)
    message = f"The {name} engine gives wrong numbers on this computer. Choose the other one."
    return _Finding(name, "wrong", engine.device, largest, seconds, message)


def _coupled_noise(count: int) -> tuple[Floats, Floats]:
    own, y = np.random.default_rng(0).normal(size=(2, count * _LENGTH))
    return own + y, y


def _end_to_end(x: Floats, y: Floats) -> Segments:
    return cut_segments(x, y, np.arange(0, len(x), _LENGTH), _LENGTH)


def _errors(engine: Engine) -> Iterator[float]:
    """How far c, M and the c of listed partners are from the reference, with and without ties."""
    smooth_x, smooth_y = _coupled_noise(_CHECKED_SEGMENTS)
    for x, y in ((smooth_x, smooth_y), (np.rint(smooth_x), np.rint(smooth_y))):
        segments, theiler = _end_to_end(x, y), 3 * _LENGTH
        expected = reference(x, y, _LENGTH, _LENGTH, _K1, _K2, theiler)
        for whole in (True, False):
            found = cross_vectors(segments, engine, k1=_K1, k2=_K2, theiler=theiler, whole=whole)
            for ours, theirs in zip((found.y_to_x, found.x_to_y), expected, strict=True):
                yield from (ours.c - theirs.c, ours.m - theirs.m)
        table = engine.list_partners(segments.x, np.arange(len(segments)), np.arange(_K2))
        vector = np.linalg.norm(segments.y[table] - segments.y[:, None], axis=2).mean(axis=0)
        yield c_index(vector, _K1, _K2) - reference(x, y, _LENGTH, _LENGTH, _K1, _K2)[0].c


def _seconds(engine: Engine, progress: Progress) -> float:
    """The time for both indices, once a first row has seen to the compilation."""
    segments, rows = _end_to_end(*_coupled_noise(TIMED_SEGMENTS)), np.arange(TIMED_SEGMENTS)
    engine.sum_rows(segments, rows[:1], theiler=0, depth=TIMED_DEPTH, m_depth=_K1)
    start = time.perf_counter()
    engine.sum_rows(segments, rows, theiler=0, depth=TIMED_DEPTH, m_depth=_K1, progress=progress)
    return time.perf_counter() - start


def _print_findings(findings: list[_Finding], automatic: Engine) -> None:
    system = f"{platform.system()} {platform.machine()}"
    print(f"cdvec {cdvec.__version__}, Python {platform.python_version()}, {system}\n")
    heading = ["Engine", "Device", "Against the reference", "Largest error", "Time"]
    output.print_table([heading, *map(_row, findings)])
    print(
        f"\nErrors are in c and M, against float64; the limit is {TOLERANCE:g}."
        f"\nTimes are for both indices of {TIMED_SEGMENTS} segments, with k2 {TIMED_DEPTH}."
        f"\nThe automatic choice is the {automatic.name} engine ({automatic.device}).\n"
    )
    output.print_notes(finding.message for finding in findings if finding.message)
    print(gpu.advice())


def _row(each: _Finding) -> list[str]:
    error = "–" if each.largest_error is None else f"{each.largest_error:.0e}"
    seconds = "–" if each.seconds is None else f"{each.seconds:.2f} s"
    return [each.name, each.device or "–", _STATUS_WORDS[each.status], error, seconds]
