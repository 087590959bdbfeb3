"""Real people: each one's own breathing and ECG, against pairs taken from two people."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import cdvec
from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, extent, pair, table
from benchmarks.reproduction.runs import c_pair, m_pair
from cdvec.analysis.run import run_analysis
from cdvec.model import palette, wording
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.model.settings import Settings
from cdvec.signals.pair import choose_pair

DURATION_S = 1800
PRESETS = ("paper", "waveform")
PAPER_OWN = (0.105, 0.176)
PAPER_SWAPPED = (-0.0004, -0.006)
NEAR_ZERO = 0.015
CREDIT = (
    "Fantasia Database, PhysioNet, doi 10.13026/C2RG61, ODC-By 1.0; Iyengar, Peng, Morin, "
    "Goldberger and Lipsitz, Am J Physiol 271 (1996)"
)


@dataclass(frozen=True)
class Pairings:
    """For each person's ECG: their own breathing, and everyone else's."""

    own: list[Result]
    swapped: list[list[Result]]

    @property
    def own_c(self) -> list[float]:
        return [result.y_to_x.c for result in self.own]

    @property
    def swapped_c(self) -> list[float]:
        return [result.y_to_x.c for others in self.swapped for result in others]


def section(headers: Sequence[Path]) -> Section:
    recordings = [cdvec.read(header) for header in headers]
    names = [header.stem for header in headers]
    pairings = {preset: _pairings(recordings, preset) for preset in PRESETS}
    rows = [
        (f"`{preset}`", name, pair(c_pair(own)), pair(m_pair(own)), *_extents(others))
        for preset, found in pairings.items()
        for name, own, others in zip(names, found.own, found.swapped, strict=True)
    ]
    swapped = "Swapped: breathing → heart", "Swapped: heart → breathing"
    largest = " and ".join(
        f"{wording.index(max(found.swapped_c))} in `{preset}`" for preset, found in pairings.items()
    )
    paragraphs = [
        f"The first {DURATION_S // 60} minutes of {len(names)} healthy older people at rest, with "
        f"nothing marked ({CREDIT}). y is breathing and x the ECG. A swapped pair is this "
        "person's ECG with another's breathing, where there can be no coupling.",
        table(("Preset", "ECG of", "Own: c", "Own: M", *swapped), rows),
        "The paper reports two people, with M 0.150 and 0.254. We do not know them to be among "
        "these, so the pattern can be compared but the size of c need not match. The first "
        "table uses the `paper` preset, which leaves drift and time neighbours in. The largest "
        f"swapped c(breathing → heart) is {largest}: a small positive c shows nothing by itself.",
    ]
    findings = _findings(pairings["paper"])
    return Section("Own against swapped people", paragraphs, findings, _picture(names, pairings))


def _pairings(recordings: list[Recording], preset: str) -> Pairings:
    people = [choose_pair(recording) for recording in recordings]
    inputs = Inputs(settings=Settings(preset=preset, duration_s=DURATION_S, surrogates=0))
    grid = [
        [run_analysis(Recording((one.x, other.y)), inputs, whole=False) for other in people]
        for one in people
    ]
    return Pairings([row.pop(index) for index, row in enumerate(grid)], grid)


def _extents(results: list[Result]) -> list[str]:
    return [extent(values) for values in zip(*map(c_pair, results), strict=True)]


def _findings(found: Pairings) -> list[Finding]:
    own, swapped = found.own_c, found.swapped_c
    forward = sum(r.y_to_x.c > max(r.x_to_y.c, *swapped) for r in found.own)
    return [
        Finding(
            "People whose breathing → heart exceeds the reverse and every swapped pair",
            "in 2 of 2",
            f"in {forward} of {len(own)}",
            forward == len(own),
        ),
        Finding(
            "Size of c(breathing → heart) in people",
            " and ".join(map(str, PAPER_OWN)),
            extent(own),
            min(PAPER_OWN) <= float(np.median(own)) <= max(PAPER_OWN),
        ),
        Finding(
            "c of swapped people",
            f"{' and '.join(map(str, PAPER_SWAPPED))} (± {NEAR_ZERO})".replace("-", "−"),
            f"{extent(swapped)} in {len(swapped)} pairs",
            max(map(abs, swapped)) <= NEAR_ZERO,
        ),
    ]


def _picture(names: list[str], pairings: dict[str, Pairings]) -> Picture:
    figure, axes = plots.panels([f"Preset “{preset}”" for preset in pairings])
    for panel, found in zip(axes, pairings.values(), strict=True):
        panel.axhline(0, color=palette.MISSING, linewidth=0.6)
        panel.plot(names, found.own_c, "o", color=palette.Y_TO_X, label="Own breathing")
        owners = np.repeat(names, len(names) - 1)
        panel.plot(owners, found.swapped_c, "x", color=palette.MISSING, label="Another's breathing")
        panel.set_ylabel("c, breathing → heart")
    axes[1].sharey(axes[0])
    axes[0].autoscale()
    plots.add_legend(figure)
    return Picture("people", "c for own and swapped breathing", figure)
