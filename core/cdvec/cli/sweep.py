"""`cdvec sweep`: how the indices follow a setting."""

import argparse
from functools import partial
from pathlib import Path

from cdvec.analysis.sweeps.kinds import SWEEP_KINDS, usual_couplings
from cdvec.analysis.sweeps.running import run_coupling_sweep, run_sweep
from cdvec.analysis.sweeps.table import Sweep, write_sweep_table
from cdvec.cli import options, output
from cdvec.io.files import refuse_to_overwrite
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.progress import Progress
from cdvec.systems import SYSTEMS, simulate
from cdvec.systems.examples import PAPER_SETTINGS


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "kind",
        choices=SWEEP_KINDS,
        help="what to vary; coupling needs --system, the rest a recording",
    )
    options.add_recording(parser)
    add("--values", type=_numbers, metavar="A,B,…", help="for k, of k1; for first-entry, seconds")
    add("--second-values", type=_numbers, metavar="A,B,…", help="of k2; for first-entry, of L")
    add("-o", "--output", type=Path, metavar="FILE.csv", help="write the table")
    add("--figure", type=Path, metavar="FILE", help="draw a .png, .svg or .pdf")
    options.add_json(parser)
    options.add_choices(parser)
    add = parser.add_argument_group("the coupling sweep, as in cdvec simulate").add_argument
    add("--system", choices=SYSTEMS)
    add("--back-coupling", type=float, default=0.0, metavar="E")
    add("--samples", type=int, metavar="N")
    add("--noise", type=float, metavar="S")
    add("--seed", type=int, default=0, metavar="N")


def run(args: argparse.Namespace) -> None:
    if args.figure:
        from cdvec.reports.figures import sweep as figure

        figure.check_suffix(args.figure)
    with output.terminal_progress() as progress:
        run_kind = _of_system if args.kind == "coupling" else _of_recording
        found = run_kind(args, progress)
    if args.output:
        write_sweep_table(found, args.output)
    if args.figure:
        figure.write_figure(found, args.figure)
    if args.json:
        about = {"kind": args.kind, "engine": found.engine, "device": found.device}
        output.print_json(about | {"rows": found.rows})
        return
    rows = [{name: cell for name, cell in row.items() if name != "problem"} for row in found.rows]
    output.print_table([list(rows[0]), *([_cell(cell) for cell in row.values()] for row in rows)])
    if failed := [point for point in found.points if point.problem]:
        lacking = wording.counted(len(failed), "point has", "points have")
        output.print_notes([f"{lacking} no indices. The first: {failed[0].problem}"])


def _of_recording(args: argparse.Namespace, progress: Progress) -> Sweep:
    if args.system or args.back_coupling or args.samples or args.noise or args.seed:
        raise CdvecError(
            "--system, --back-coupling, --samples, --noise and --seed belong to the coupling "
            "sweep. Leave them out, or write a file with cdvec simulate and sweep that."
        )
    recording, inputs = options.recording_and_inputs(args)
    for path in filter(None, (args.output, args.figure)):
        refuse_to_overwrite(path, recording.files)
    given = (args.values, args.second_values)
    return run_sweep(recording, inputs, args.kind, given, engine=args.engine, progress=progress)


def _of_system(args: argparse.Namespace, progress: Progress) -> Sweep:
    if args.system is None or args.file or args.demo or args.second_values:
        raise CdvecError(
            "A recording's coupling cannot be varied, only a simulation's. "
            f"Give no file and one list of values, with --system {'|'.join(SYSTEMS)}."
        )
    make = partial(
        simulate,
        args.system,
        back_coupling=args.back_coupling,
        samples=args.samples,
        noise=args.noise,
        seed=args.seed,
    )
    settings = options.settings_from(args, PAPER_SETTINGS.get(args.system))
    return run_coupling_sweep(
        lambda coupling: make(coupling=coupling),
        Inputs(args.x, args.y, settings, tuple(args.mark)),
        args.values or usual_couplings(args.system),
        engine=args.engine,
        progress=progress,
    )


def _cell(value: object) -> str:
    if value is None or value != value:
        return "–"
    return f"{value:.4g}" if isinstance(value, float) else str(value)


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"“{text}” is no list of numbers; write them like 5,10,20"
        ) from None
