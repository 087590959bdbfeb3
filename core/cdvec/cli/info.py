"""`cdvec info`: what a file holds."""

import argparse
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from cdvec.cli import options, output
from cdvec.io.opening import read
from cdvec.model import wording
from cdvec.model.progress import Progress
from cdvec.model.recording import Channel
from cdvec.model.roles import first_with_role
from cdvec.signals.missing import missing_warning


@dataclass(frozen=True)
class _Summary:
    name: str
    unit: str
    rate_hz: float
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
        if summary.missing
    ]
    ecg, respiration = first_with_role(channels, "ecg"), first_with_role(channels, "breathing")
    if args.json:
        output.print_json(
            {
                "format": recording.format,
                "warnings": warnings,
                "ecg": ecg and ecg.name,
                "respiration": respiration and respiration.name,
                "channels": [asdict(summary) for summary in summaries],
            }
        )
        return
    print(f"{recording.format}, {wording.duration(recording.end_s)}\n")
    heading = ["Channel", "Unit", "Rate (Hz)", "Samples", "Missing", "Mean", "SD"]
    output.print_table([heading, *map(_row, summaries)])
    print(f"\nECG: {ecg.name if ecg else 'not recognised'}")
    print(f"Breathing: {respiration.name if respiration else 'not recognised'}")
    output.print_notes(warnings)


def _summarise(channel: Channel, progress: Progress) -> _Summary:
    samples = channel.load(progress, keep=False)
    missing = np.isnan(samples)
    present = samples[~missing] if missing.any() else samples
    with np.errstate(over="ignore", invalid="ignore"):
        mean, std = (present.mean(), present.std()) if len(present) else (np.nan, np.nan)
    return _Summary(
        channel.name, channel.unit, channel.rate_hz, len(samples), int(missing.sum()), mean, std
    )


def _row(each: _Summary) -> list[object]:
    rate, mean, std = f"{each.rate_hz:g}", f"{each.mean:.4g}", f"{each.std:.4g}"
    return [each.name, each.unit, rate, each.samples, each.missing, mean, std]
