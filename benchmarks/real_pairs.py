"""The real ECG and breathing recordings that several measurements share."""

import argparse
from pathlib import Path

from benchmarks.data import RECORDINGS
from cdvec.io.opening import read
from cdvec.model.recording import Recording
from cdvec.signals.pair import Pair, choose_pair

CREDIT = "Fantasia (doi 10.13026/C2RG61) and MIMIC PERform AF (doi 10.5281/zenodo.6807402)"


def real_pairs(folder: Path) -> dict[str, Pair]:
    """By short name, from the folders `fantasia` and `mimic`."""
    headers = sorted([*folder.glob("fantasia/*.hea"), *folder.glob("mimic/*.hea")])
    return {path.stem.removeprefix("mimic_perform_"): choose_pair(read(path)) for path in headers}


def pairs_from_arguments(description: str | None) -> dict[str, Pair]:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--recordings", type=Path, default=RECORDINGS, metavar="FOLDER")
    folder = parser.parse_args().recordings
    pairs = real_pairs(folder)
    if not pairs:
        parser.error(f"{folder} has no WFDB records in fantasia/ or mimic/. Use --recordings.")
    return pairs


def as_recording(pair: Pair) -> Recording:
    return Recording((pair.x, pair.y))
