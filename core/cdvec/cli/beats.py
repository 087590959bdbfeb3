"""`cdvec beats`: the corrected beats and intervals of one channel."""

import argparse
from dataclasses import replace
from pathlib import Path

from cdvec.analysis.implied_rates import notes_on_typed_rates
from cdvec.analysis.notes import notes_on_beats
from cdvec.cli import options, output
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Channel, Recording
from cdvec.model.roles import ROLE_NOUNS, label_of, role_of
from cdvec.reports.beat_files import check_beats_path, write_beats
from cdvec.signals.heart_channel import choose_heart
from cdvec.signals.pair import Pair, choose_pair
from cdvec.signals.rhythm import Rhythm, find_rhythm
from cdvec.signals.shortfall import why_no_beats


def configure(parser: argparse.ArgumentParser) -> None:
    options.add_recording(parser)
    options.add_choices(parser)
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="FILE",
        help="write every beat as .csv, or the kept intervals as .txt for Kubios HRV",
    )
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    # Artefacts are sought below, since there may be no pair of channels.
    without_search = argparse.Namespace(**vars(args) | {"auto_mark": False})
    recording, inputs = options.recording_and_inputs(without_search)
    if args.output:
        check_beats_path(args.output, recording.files)
    heart = choose_heart(recording, inputs)
    if args.auto_mark:
        inputs = options.auto_marked(_pair_with(heart, recording, inputs), inputs)
    with output.terminal_progress() as progress:
        finding = progress.part(0, 1, "Finding beats")
        rhythm = _stretch(find_rhythm(heart, inputs.marked, inputs.beat_edits, finding), inputs)
    problem = why_no_beats(heart, rhythm)
    if problem and not rhythm.plausible.any():
        raise CdvecError(f"There are no beats to give: {problem}")
    if args.output:
        write_beats(args.output, rhythm, recording.files)
    notes = [*notes_on_typed_rates([heart]), *notes_on_beats(heart, rhythm)]
    for text in (*recording.warnings, *(note.text for note in notes)):
        output.tell(f"Note: {text}")
    if args.json:
        output.print_json({"time_s": rhythm.beats_s, "kept": rhythm.kept})
    else:
        _print(heart, rhythm)


def _pair_with(heart: Channel, recording: Recording, inputs: Inputs) -> Pair:
    """The pair that an analysis would mark, or the heart's channel alone."""
    try:
        return choose_pair(recording, replace(inputs, x=heart.name))
    except CdvecError:
        return Pair(heart, heart)


def _stretch(rhythm: Rhythm, inputs: Inputs) -> Rhythm:
    start_s, duration_s = inputs.settings.start_s, inputs.settings.duration_s
    if start_s is None and duration_s is None:
        return rhythm
    start_s = rhythm.start_s if start_s is None else start_s
    end_s = rhythm.end_s if duration_s is None else min(start_s + duration_s, rhythm.end_s)
    if end_s <= max(start_s, rhythm.start_s):
        raise CdvecError(
            f"The chosen stretch holds no data: the signal runs from {rhythm.start_s:g} s to "
            f"{rhythm.end_s:g} s. Change the start or the duration."
        )
    return rhythm.between(max(start_s, rhythm.start_s), end_s)


def _print(heart: Channel, rhythm: Rhythm) -> None:
    kept, broken = int(rhythm.plausible.sum()), int((~rhythm.unbroken).sum())
    beats = wording.counted(len(rhythm.beats_s), "beat")
    print(f"{beats} in “{label_of(heart)}”, taken as {ROLE_NOUNS[role_of(heart)]}.")
    output.print_table(
        [
            ["Intervals kept", kept],
            ["Ectopic or implausible", len(rhythm.periods_s) - kept - broken],
            ["Across a mark or a gap", broken],
        ]
    )
    if kept:
        print(f"Mean heart rate {60 / rhythm.periods_s[rhythm.plausible].mean():.1f} a minute.")
