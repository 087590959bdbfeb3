"""`cdvec simulate`: write a test system whose coupling is known."""

import argparse
from pathlib import Path

import numpy as np

from cdvec.cli import output
from cdvec.io.files import atomic_write
from cdvec.model.progress import Progress
from cdvec.model.recording import Recording
from cdvec.systems import SYSTEMS, simulate
from cdvec.systems.examples import PAPER_SETTINGS

ROWS_AT_ONCE = 50_000
SWITCHES = {
    "--sinus-arrhythmia": "breathing changes the heart rate (default: on)",
    "--amplitude-modulation": "breathing changes the ECG's height (default: on)",
    "--pulse": "heartbeats show in the breathing trace (default: off)",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("system", choices=SYSTEMS)
    add("-o", "--output", type=Path, required=True, metavar="FILE", help="a CSV of time, x and y")
    add("--coupling", type=float, metavar="E", help=f"strength of y → x ({_usual('coupling')})")
    add("--back-coupling", type=float, default=0.0, metavar="E", help="of x → y (duffing only)")
    add("--samples", type=int, metavar="N", help=f"length ({_usual('samples')})")
    add("--noise", type=float, metavar="S", help=f"SD in the signals' units ({_usual('noise')})")
    add("--seed", type=int, default=0, metavar="N", help="picks the starting point and the noise")
    add("--step", type=float, metavar="SECONDS", help=f"time between samples ({_usual('step')})")
    person = parser.add_argument_group("cardiorespiratory only (x is the ECG, y is breathing)")
    for flag, text in SWITCHES.items():
        person.add_argument(flag, action=argparse.BooleanOptionalAction, help=text)


def run(args: argparse.Namespace) -> None:
    with output.terminal_progress() as progress:
        recording = simulate(
            args.system,
            coupling=args.coupling,
            back_coupling=args.back_coupling,
            samples=args.samples,
            noise=args.noise,
            seed=args.seed,
            step=args.step,
            sinus_arrhythmia=args.sinus_arrhythmia,
            amplitude_modulation=args.amplitude_modulation,
            pulse=args.pulse,
            progress=progress.part(0, 0.5, "Simulating"),
        )
        _write_csv(recording, args.output, progress.part(0.5, 1, "Writing"))
    x = recording.channels[0]
    print(f"Wrote {x.sample_count} samples at {x.rate_hz:g} Hz to {args.output}.")
    # A time column that rises by 1 or more a row could be in milliseconds.
    rate = f" --rate {x.rate_hz:g}" if x.rate_hz <= 1 else ""
    print(f"Analyse them with: cdvec analyse FILE {_analysis_options(args.system)}{rate}")


def _usual(value: str) -> str:
    return ", ".join(f"{name} {getattr(system, value):g}" for name, system in SYSTEMS.items())


def _analysis_options(system: str) -> str:
    if paper := PAPER_SETTINGS.get(system):
        return f"-L {paper.segment_length} --k1 {paper.k1} --k2 {paper.k2}"
    return "--x x --y y --preset waveform"


def _write_csv(recording: Recording, path: Path, progress: Progress) -> None:
    x, y = recording.channels
    table = np.column_stack([np.arange(x.sample_count) / x.rate_hz, x.samples, y.samples])
    with atomic_write(path) as partial, partial.open("w", encoding="utf-8", newline="\n") as file:
        file.write("time,x,y\n")
        for first in range(0, len(table), ROWS_AT_ONCE):
            progress.update(first / len(table))
            rows = table[first : first + ROWS_AT_ONCE].tolist()
            file.writelines(f"{time!r},{x!r},{y!r}\n" for time, x, y in rows)
