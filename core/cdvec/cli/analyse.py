"""`cdvec analyse`: one recording to a verdict."""

import argparse
from dataclasses import asdict

from cdvec.analysis.notes import notes_on_roles
from cdvec.analysis.run import long_run_ahead, run_analysis
from cdvec.cli import options, output, reporting
from cdvec.model import wording
from cdvec.model.result import Result
from cdvec.reports.findings import Findings
from cdvec.signals.plan import make_plan

DIRECTION_KEYS = ("c", "m", "p", "strength", "strength_low", "strength_high", "vector")


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_recording(parser)
    options.add_choices(parser)
    reporting.add_report(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    reporting.check_report(args)
    recording, inputs = options.recording_and_inputs(args)
    entry = reporting.entry_to_report(args, recording, inputs) if args.report else None
    plan = make_plan(recording, inputs)
    for note in notes_on_roles(recording, plan):
        output.tell(note.text)
    if long_run := long_run_ahead(plan):
        output.tell(f"{long_run.notice} For that, press Ctrl+C and add -M {long_run.decimation}.")
    with output.terminal_progress() as progress:
        result = run_analysis(recording, inputs, engine=args.engine, progress=progress)
    if entry is not None:
        reporting.report_recording(args, Findings(entry, inputs.settings, result), recording)
    if args.json:
        output.print_json(_as_json(result))
    else:
        _print(result)


def _as_json(result: Result) -> dict[str, object]:
    return {
        "summary": result.summary,
        "segments": result.segments,
        "usable_seconds": result.usable_seconds,
        "engine": result.engine,
        "device": result.device,
        "version": result.version,
        "settings": asdict(result.recipe),
        "verdict": result.verdict,
        "warnings": result.warnings,
        "rhythm": result.rhythm and _as_json(result.rhythm),
        "physiology": result.physiology and asdict(result.physiology),
    } | {
        key: {name: getattr(each, name) for name in DIRECTION_KEYS}
        for key, each in result.directions.items()
    }


def _print(result: Result) -> None:
    used = result.recipe
    print(result.summary, end="\n\n")
    rows = [
        [result.names.arrow(key), *map(wording.index, (each.c, each.m)), wording.p_value(each.p)]
        for key, each in result.directions.items()
    ]
    output.print_table([["Direction", "c", "M index", "p"], *rows])
    print(
        f"\nx is “{used.x}” and y is “{used.y}”. {wording.duration(result.usable_seconds)} usable "
        f"of {wording.duration(used.duration_s)}, {result.segments} segments.\n"
        f"Preset {used.preset}: {used.rate_hz:g} Hz, L {used.segment_length}, decimation "
        f"{used.decimation}, k1 {used.k1}, k2 {used.k2}, Theiler window {used.theiler_s:.3g} s.\n"
        f"Engine {result.engine} ({result.device})."
    )
    output.print_notes(result.warnings)
