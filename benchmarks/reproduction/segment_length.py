"""The choice of L: segments that are too long invent coupling."""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from benchmarks.reproduction import plots
from benchmarks.reproduction.page import Finding, Picture, Section, pair, table
from benchmarks.reproduction.runs import c_pair, duffing, run
from cdvec.method.engines import choose_engine
from cdvec.method.neighbours import ADJACENT_LIMIT, adjacent_share
from cdvec.method.segments import cut_segments
from cdvec.model import palette
from cdvec.model.arrays import Floats
from cdvec.systems import simulate

SAMPLES = 20_000
PAPER_ADVICE = 20
ALLOWED_ADVICE = (12, 30)
SEPARATE = {
    1: "−0.004 / 0",
    2: "0.008 / 0",
    5: "0.17 / 0",
    10: "0.25 / 0",
    20: "0.22 / 0; 0.3%",
    30: "0.19 / 0; 1.8%",
    50: "0.22 / 0.004; 13%",
    80: "0.25 / 0.025; 52%",
    120: "0.29 / 0.059; 91%",
}
"""c both ways and the adjacent-nearest share, from a separate implementation of the method."""


def section(thinning: int) -> Section:
    samples, lengths = SAMPLES // thinning, list(SEPARATE)
    results = [run(replace(duffing(samples), segment_length=length)) for length in lengths]
    x, y = (channel.samples for channel in simulate("duffing", samples=samples).channels)
    shares = np.array([_adjacent_shares(x, y, length) for length in lengths])
    largest = _largest_length(lengths, shares.max(axis=1))
    rows = [
        (length, pair(c_pair(result)), f"{share[0]:.1%}, {share[1]:.1%}", SEPARATE[length])
        for length, result, share in zip(lengths, results, shares, strict=True)
    ]
    paragraphs = [
        f"The Duffing test system, {samples} samples. The adjacent-nearest share is how often a "
        "segment's nearest partner is the next or the previous one. The larger of the two shares "
        f"passes {ADJACENT_LIMIT:.0%} at about L {largest:.0f}, and half of that is the L to use.",
        table(("L", "c", "Adjacent-nearest share of x, y", "Separate implementation"), rows),
    ]
    finding = Finding(
        "Duffing: half the largest safe L",
        f"{PAPER_ADVICE} ({ALLOWED_ADVICE[0]} to {ALLOWED_ADVICE[1]})",
        f"{largest / 2:.0f}",
        ALLOWED_ADVICE[0] <= largest / 2 <= ALLOWED_ADVICE[1],
    )

    figure, (left, right) = plots.panels(["Indices", "Adjacent-nearest share (%)"])
    plots.plot_indices(left, "L", lengths, results)
    for name, share, style in zip("xy", shares.T, (".-", ".--"), strict=True):
        right.plot(lengths, 100 * share, style, color="black", label=name)
    right.axhline(100 * ADJACENT_LIMIT, color=palette.MISSING, linewidth=0.8, label="Limit")
    right.set_xlabel("L")
    right.legend(frameon=False)
    plots.add_legend(figure)
    picture = Picture("segment-length", "The indices and the share against L", figure)
    return Section("Segment length", paragraphs, [finding], picture)


def _adjacent_shares(x: Floats, y: Floats, length: int) -> list[float]:
    segments = cut_segments(x, y, np.arange(len(x) - length + 1), length)
    engine = choose_engine("auto")
    return [adjacent_share(each, segments.starts, 1, engine) for each in (segments.x, segments.y)]


def _largest_length(lengths: list[int], shares: Floats) -> float:
    """Where the share first crosses the limit, between two of the lengths tried."""
    safe = len(list(takewhile(lambda share: share <= ADJACENT_LIMIT, shares)))
    around = slice(max(safe - 1, 0), safe + 1)
    return float(np.interp(ADJACENT_LIMIT, shares[around], lengths[around]))
