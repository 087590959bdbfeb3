"""The options that several subcommands share."""

import argparse
import math
from dataclasses import replace
from pathlib import Path
from typing import get_args

from cdvec.cli.output import tell, terminal_progress
from cdvec.io.opening import read
from cdvec.method.cost import long_run_notice
from cdvec.method.engines import ENGINE_CHOICES
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import ChannelChoice, Inputs
from cdvec.model.marks import Mark
from cdvec.model.presets import PRESETS
from cdvec.model.recording import Recording, Role
from cdvec.model.settings import SETTINGS, Settings
from cdvec.signals.pair import Pair, choose_pair, find_channel


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_rate(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rate", type=_rate, metavar="HZ", help="the sampling rate of a file that gives none"
    )


def add_recording(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE")
    parser.add_argument(
        "file_y", nargs="?", type=Path, metavar="FILE_Y", help="a second file, which holds y"
    )
    parser.add_argument(
        "--rate-y", type=_rate, metavar="HZ", help="FILE_Y's rate, if it differs from --rate"
    )
    parser.add_argument("--demo", action="store_true", help="use the built-in demo recording")
    parser.add_argument(
        "--offset", type=float, metavar="SECONDS", help="when FILE_Y starts on FILE's clock"
    )


def add_choices(parser: argparse.ArgumentParser) -> None:
    """Channels, settings, marks and engine. A setting that is not given stays None."""
    add = parser.add_argument
    add("--x", metavar="CHANNEL", help="the heart's channel (default: guessed)")
    add("--y", metavar="CHANNEL", help="breathing's channel (default: guessed)")
    add(
        "--role",
        type=_role,
        action="append",
        default=[],
        metavar="CHANNEL=ROLE",
        help=f"what a channel is, whatever its name: {', '.join(get_args(Role))}; may be repeated",
    )
    add("--given", metavar="CHANNEL", help="a third signal to allow for")
    add("--preset", choices=PRESETS, help="default: waveform for ECG and breathing, else raw")
    add_rate(parser)
    for name, setting in SETTINGS.items():
        number, metavar = (float, "SECONDS") if setting.in_seconds else (int, "N")
        meaning = setting.meaning[0].lower() + setting.meaning[1:]
        add(setting.flag, dest=name, type=number, metavar=metavar, help=meaning)
    add(
        "--mark",
        type=_mark,
        action="append",
        default=[],
        metavar="START:END",
        help="leave out these seconds; may be repeated",
    )
    add("--auto-mark", action="store_true", help="also leave out every suggested artefact")
    add("--engine", choices=ENGINE_CHOICES, default="auto")


def add_quick(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--quick",
        action="store_true",
        help="take c and M of a long recording from a sample of the rows, within about 0.01",
    )


def tell_of_long_run(seconds: float | None) -> None:
    if seconds:
        tell(f"{long_run_notice(seconds)} For a quick one, press Ctrl+C and add --quick.")


def settings_from(args: argparse.Namespace, base: Settings | None = None) -> Settings:
    """`base` with the settings that were given as options."""
    given = {name: getattr(args, name, None) for name in ("preset", *SETTINGS)}
    changes = {name: value for name, value in given.items() if value is not None}
    return replace(base or Settings(), **changes)


def recording_and_inputs(args: argparse.Namespace) -> tuple[Recording, Inputs]:
    """What `add_recording` and `add_choices` describe."""
    settings = settings_from(args)
    if args.demo == (args.file is not None):
        raise CdvecError("Give either a recording's file or --demo.")
    if args.demo:
        from cdvec.systems.examples import EXAMPLES

        recording = EXAMPLES["demo"].make()
    else:
        recording = read(
            args.file, args.file_y, rate_hz=args.rate, rate_y_hz=args.rate_y, offset_s=args.offset
        )

    def in_file(name: str | None, number: int) -> str | None:
        if name is None or args.file_y is None:
            return name
        channels = [channel for channel in recording.channels if channel.file_number == number]
        return find_channel(channels, name).name

    inputs = Inputs(
        in_file(args.x, 1),
        in_file(args.y, 2),
        settings,
        tuple(args.mark),
        channels=tuple(args.role),
        given=args.given,
    )
    if args.auto_mark:
        inputs = auto_marked(choose_pair(recording, inputs), inputs)
    return recording, inputs


def auto_marked(pair: Pair, inputs: Inputs) -> Inputs:
    from cdvec.signals.artefacts import suggest_marks

    with terminal_progress() as progress:
        found = suggest_marks(pair, inputs.marked, progress.part(0, 1, "Looking for artefacts"))
    tell(f"Marked {wording.counted(len(found), 'suggested artefact')}{':' if found else '.'}")
    for mark in found:
        tell(f"  {mark.start_s:.2f} to {mark.end_s:.2f} s: {mark.reason}")
    return replace(inputs, marks=(*inputs.marks, *found))


def _rate(text: str) -> float:
    try:
        rate = float(text)
    except ValueError:
        rate = math.nan
    if not 0 < rate < math.inf:
        raise argparse.ArgumentTypeError(f"“{text}” is no rate; give a number above 0, in Hz")
    return rate


def _role(text: str) -> ChannelChoice:
    name, _, role = text.rpartition("=")
    for known in get_args(Role):
        if name and known == role.strip().lower():
            return ChannelChoice(name, known)
    raise argparse.ArgumentTypeError(
        f"“{text}” is no role; give CHANNEL=ROLE with one of {', '.join(get_args(Role))}"
    )


def _mark(text: str) -> Mark:
    try:
        start, end = map(float, text.split(":"))
        return Mark(start, end)
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"“{text}” is no mark; give START:END in seconds, the start first, such as 130:138.5"
        ) from None
