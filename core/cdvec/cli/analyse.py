"""`cdvec analyse`: one recording to a verdict."""

import argparse
from dataclasses import asdict

from cdvec.analysis.implied_rates import notes_on_typed_rates
from cdvec.analysis.notes import notes_on_roles
from cdvec.analysis.run import long_run_ahead, run_analysis
from cdvec.cli import options, output, reporting
from cdvec.model import sentences, wording
from cdvec.model.cautions import distinct_cautions
from cdvec.model.physiology import MEASURES
from cdvec.model.result import Result
from cdvec.model.settings import SETTINGS
from cdvec.reports.findings import Findings
from cdvec.reports.phrases import sentences_on
from cdvec.signals.pair import choose_pair
from cdvec.signals.plan import make_plan

# The JSON's keys are a promise, so each is named here and none follows from a class's fields.
RESULT_KEYS = (
    "summary",
    "verdict",
    "segments",
    "usable_seconds",
    "warnings",
    "engine",
    "device",
    "version",
)
SETTING_KEYS = ("preset", "x", "y", "rate_hz", "revision", "quick", "sampled_rows", *SETTINGS)
DIRECTION_KEYS = ("c", "m", "p", "strength", "strength_low", "strength_high", "reason", "vector")


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_recording(parser)
    options.add_choices(parser)
    options.add_quick(parser)
    reporting.add_report(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    reporting.check_report(args)
    recording, inputs = options.recording_and_inputs(args)
    entry = reporting.entry_to_report(args, recording, inputs) if args.report else None
    pair = choose_pair(recording, inputs)
    # Before the plan, which a wrong rate can make fail.
    for note in notes_on_typed_rates((pair.x, pair.y)):
        output.tell(note.text)
    plan = make_plan(recording, inputs)
    for note in notes_on_roles(recording, plan):
        output.tell(note.text)
    if args.quick:
        inputs = inputs.with_settings(quick=True)
    else:
        options.tell_of_long_run(long_run_ahead(recording, plan))
    with output.terminal_progress() as progress:
        result = run_analysis(recording, inputs, engine=args.engine, progress=progress)
    if entry is not None:
        reporting.report_recording(args, Findings(entry, inputs.settings, result), recording)
    if args.json:
        output.print_json(_as_json(result))
    else:
        _print(result)


def _as_json(result: Result) -> dict[str, object]:
    physiology = result.physiology and {
        name: getattr(result.physiology, name) for name in (*MEASURES, "reasons")
    }
    directions = {
        key: {name: getattr(each, name) for name in DIRECTION_KEYS}
        | {"reason_text": sentences.reason_line(result, key)}
        for key, each in result.directions.items()
    }
    return (
        {name: getattr(result, name) for name in RESULT_KEYS}
        | directions
        | {
            "settings": {name: getattr(result.recipe, name) for name in SETTING_KEYS},
            "rhythm": result.rhythm and _as_json(result.rhythm),
            "physiology": physiology,
            "links": result.triangle and [asdict(link) for link in result.triangle.links],
        }
    )


def _print(result: Result) -> None:
    print(result.summary)
    if result.rhythm:
        print(f"ECG shape: {sentences.answer_sentence(result)}")
    rows = [["Direction", "Strength (95 % interval)", "c", "M index"]]
    reasons = []
    for answer in result.answers:
        for key, each in answer.directions.items():
            arrow, strength = answer.names.arrow(key), sentences.strength_text(answer, key)
            rows.append([arrow, strength, wording.index(each.c), wording.index(each.m)])
            reasons.append(f"{arrow}. {sentences.reason_line(answer, key)}")
    print()
    output.print_table(rows)
    print("", *reasons, sep="\n")
    if result.triangle:
        print()
        for link in result.triangle.links:
            kind = "direct" if link.kind == "direct" else "explained by the third signal"
            print(f"{link.title}: {kind}, strength {wording.index(link.strength)}.")
    if result.physiology:
        print("", *sentences_on(result.physiology), sep="\n")
    print(f"\nx is “{result.recipe.x}” and y is “{result.recipe.y}”.")
    for answer in result.answers:
        used = answer.recipe
        print(
            f"Preset {used.preset}: {wording.duration(answer.usable_seconds)} usable of "
            f"{wording.duration(used.duration_s)}, {answer.segments} segments, "
            f"{used.rate_hz:g} Hz, L {used.segment_length}, decimation {used.decimation}, "
            f"k1 {used.k1}, k2 {used.k2}, Theiler window {used.theiler_s:.3g} s."
        )
    print(f"Engine {result.engine} ({result.device}).")
    output.print_notes(each.text for each in distinct_cautions(result))
