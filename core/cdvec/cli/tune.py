"""`cdvec tune`: which L to use."""

import argparse
from dataclasses import asdict

from cdvec.analysis.tuning.advice import Advice, advise
from cdvec.cli import options, output
from cdvec.method.neighbours import ADJACENT_LIMIT


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_recording(parser)
    options.add_choices(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    recording, inputs = options.recording_and_inputs(args)
    with output.terminal_progress() as progress:
        advice = advise(recording, inputs, engine=args.engine, progress=progress)
    if args.json:
        output.print_json(asdict(advice) | {"arguments": _arguments(advice)})
        return
    print(f"Segments whose nearest partner is the adjacent one (limit {ADJACENT_LIMIT:.0%})")
    for scan in advice.scans:
        if any((each.x, each.y) != (each.x_counted, each.y_counted) for each in scan.shares):
            print("With a Theiler window, that is the first segment beyond it.")
        print(f"\nDecimation {scan.decimation}, downsampling {scan.downsampling}")
        rows = [
            [
                each.segment_length,
                f"{each.x_counted:.1%}",
                f"{each.y_counted:.1%}",
                "" if each.passes else "fails",
            ]
            for each in scan.shares
        ]
        output.print_table([["L", "x", "y", ""], *rows])
    print(f"\n{advice.reason}\nAnalyse with: {' '.join(_arguments(advice))}")


def _arguments(advice: Advice) -> list[str]:
    arguments = ["-L", str(advice.suggested_l), "-M", str(advice.suggested_decimation)]
    if advice.suggested_downsampling != 1 or advice.scans[0].downsampling != 1:
        arguments += ["--downsampling", str(advice.suggested_downsampling)]
    return arguments
