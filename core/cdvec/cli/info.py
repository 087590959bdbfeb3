"""`cdvec info`: what a file holds."""

import argparse
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from cdvec.analysis.implied_rates import notes_on_typed_rates
from cdvec.cli import options, output
from cdvec.io.opening import read
from cdvec.model import wording
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel, Role
from cdvec.model.roles import first_with_role, named_role
from cdvec.signals.missing import missing_warning

_OTHER_ROLES: dict[str, Role] = {
    "Beat intervals": "intervals",
    "Pulse wave": "pulse",
    "Blood pressure": "pressure",
}


@dataclass(frozen=True)
class _Summary:
    name: str
    unit: str
    rate_hz: float | None
    """None for a channel with one value a beat."""
    samples: int
    missing: int
    mean: float
    std: float


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    options.add_rate(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    recording = read(args.file, rate_hz=args.rate)
    channels = recording.channels
    with output.terminal_progress() as progress:
        summaries = [
            _summarise(channel, progress.step(index, len(channels), "Reading"))
            for index, channel in enumerate(channels)
        ]
    warnings = list(recording.warnings) + [
        missing_warning(channel, summary.missing)
        for channel, summary in zip(channels, summaries, strict=True)
        if summary.missing and channel.per_beat is None
    ]
    on_rates = notes_on_typed_rates(channels)
    warnings += [note.text for note in on_rates if note.rank == "check"]
    notes = [note.text for note in on_rates if note.rank != "check"]
    ecg, respiration = first_with_role(channels, "ecg"), first_with_role(channels, "breathing")
    if args.json:
        output.print_json(
            {
                "format": recording.format,
                "warnings": warnings,
                "notes": notes,
                "ecg": ecg and ecg.name,
                "respiration": respiration and respiration.name,
                "channels": [
                    asdict(summary) | {"role": named_role(channel)}
                    for channel, summary in zip(channels, summaries, strict=True)
                ],
            }
        )
        return
    print(f"{recording.format}, {wording.duration(recording.end_s)}\n")
    heading = ["Channel", "Unit", "Rate (Hz)", "Samples", "Missing", "Mean", "SD"]
    output.print_table([heading, *map(_row, summaries)])
    print()
    found = {title: first_with_role(channels, role) for title, role in _OTHER_ROLES.items()}
    if ecg or not any(found.values()):
        print(f"ECG: {ecg.name if ecg else 'not recognised'}")
    for title, channel in found.items():
        if channel:
            print(f"{title}: {channel.name}")
    print(f"Breathing: {respiration.name if respiration else 'not recognised'}")
    output.print_notes(warnings + notes)


def _summarise(channel: Channel, progress: Progress) -> _Summary:
    if channel.per_beat is None:
        samples, rate_hz = channel.load(progress, keep=False), channel.rate_hz
    else:
        # The first beat only opens the first interval, and has no value.
        values = channel.per_beat.values
        samples, rate_hz = values[int(np.isnan(values[0])) :], None
    missing = np.isnan(samples)
    present = samples[~missing] if missing.any() else samples
    with np.errstate(over="ignore", invalid="ignore"):
        mean, std = (present.mean(), present.std()) if len(present) else (np.nan, np.nan)
    return _Summary(
        channel.name, channel.unit, rate_hz, len(samples), int(missing.sum()), mean, std
    )


def _row(each: _Summary) -> list[object]:
    rate = "each beat" if each.rate_hz is None else f"{each.rate_hz:g}"
    mean, std = f"{each.mean:.4g}", f"{each.std:.4g}"
    return [each.name, each.unit, rate, each.samples, each.missing, mean, std]
