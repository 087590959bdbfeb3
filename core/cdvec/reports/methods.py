"""The Methods paragraph, written from the settings that were really applied."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cdvec.method import verdict
from cdvec.method.significance import WIDENING
from cdvec.model import wording
from cdvec.model.presets import preset_named
from cdvec.model.recipe import Band
from cdvec.model.result import Result
from cdvec.reports.content import Block, Text, section
from cdvec.signals import intervals

METHOD_PAPER = (
    "[1] M. Brešar and P. Boškoski. Directional coupling detection through cross-distance "
    "vectors. arXiv:2210.09000."
)
DETECTOR_PAPER = (
    "[2] J. Pan and W. J. Tompkins. A real-time QRS detection algorithm. IEEE Transactions on "
    "Biomedical Engineering 32 (1985) 230–236."
)


@dataclass(frozen=True)
class Procedure:
    """What was done to one recording or to many. A value that varied is given as its range."""

    results: Sequence[Result]
    heart: str
    """What to call the signal that the preset treats as the ECG."""
    breathing: str
    beat_edits: int

    def setting(self, name: str) -> str:
        return span_of([getattr(result.recipe, name) for result in self.results])


def span_of(values: Sequence[float]) -> str:
    ends = (min(values), max(values))
    return " to ".join(dict.fromkeys(f"{end:.0f}" if end >= 1e4 else f"{end:.5g}" for end in ends))


def methods(procedure: Procedure, *more: str) -> list[Block]:
    """`more` are further paragraphs, which go before the references."""
    steps = (_preparation, _exclusion, _vectors, _test)
    versions = " and ".join(sorted({result.version for result in procedure.results}))
    sentences = [
        "Directional coupling was assessed with cross-distance vectors [1], as implemented in "
        f"cdvec {versions}.",
        *(sentence for step in steps for sentence in step(procedure)),
    ]
    uses_beats = preset_named(procedure.results[0].recipe.preset).uses_beats
    return section(
        "Methods",
        *map(Text, (" ".join(sentences), *more)),
        Text(METHOD_PAPER, "note"),
        Text(DETECTOR_PAPER if uses_beats else "", "note"),
    )


def _preparation(procedure: Procedure) -> Iterator[str]:
    used = procedure.results[0].recipe
    preset, rate = preset_named(used.preset), procedure.setting("rate_hz")
    heart, breathing = procedure.heart, procedure.breathing
    resampling = "by cubic spline, after an anti-alias filter wherever that lowered the rate"
    if preset.uses_beats:
        edits = wording.counted(procedure.beat_edits, "manual correction")
        yield (
            f"R peaks were detected in {heart} with a Pan–Tompkins detector [2], with "
            f"{edits if procedure.beat_edits else 'no manual correction'}. Heart periods outside "
            f"{intervals.SHORTEST_S:g} to {intervals.LONGEST_S:g} s, premature ones and those far "
            "from the running median were rejected, with the period that follows a short one. The "
            f"rest were interpolated by cubic spline at {rate} Hz, and {breathing} was resampled "
            f"to the same times {resampling}."
        )
        heart = "the heart period"
    elif preset.rate_hz is None and used.downsampling == 1:
        yield (
            f"The signals were analysed at {rate} Hz, the lower of their two rates; one that was "
            f"sampled at other times was resampled {resampling}."
        )
    else:
        yield f"Both signals were resampled to {rate} Hz {resampling}."
    bands = ((heart, preset.heart_band), (breathing, preset.partner_band))
    filters = [f"{name} ({cuts})" for name, band in bands if (cuts := _cuts(band, used.rate_hz))]
    if filters:
        yield (
            "Second-order Butterworth filters were applied forwards and backwards to "
            f"{' and to '.join(filters)}."
        )
    else:
        yield "No other filter was applied."


def _cuts(band: Band, rate_hz: float) -> str:
    cuts = {"high-pass": band.high_pass_hz, "low-pass": band.low_pass_hz}
    return ", ".join(f"{kind} {hz:g} Hz" for kind, hz in cuts.items() if hz and hz < rate_hz / 2)


def _exclusion(procedure: Procedure) -> Iterator[str]:
    results = procedure.results
    kinds = [
        kind
        for cause, kind in (("marked", "marked as artefacts"), ("missing", "with missing data"))
        if any(cause in result.excluded_seconds for result in results)
    ]
    if kinds:
        yield (
            f"Stretches {' or '.join(kinds)} were bridged by straight lines before resampling and "
            "filtering, and every segment that touched one was dropped from both signals."
        )
    if any("implausible" in result.excluded_seconds for result in results):
        yield "Segments that touched a stretch without accepted heart periods were dropped."
    usable = sorted(result.usable_seconds for result in results)
    yield (
        f"The {' to '.join(dict.fromkeys(map(wording.duration, (usable[0], usable[-1]))))} of "
        f"usable data{' in each analysis' if len(results) > 1 else ''} gave "
        f"{span_of([result.segments for result in results])} segments of "
        f"L = {procedure.setting('segment_length')} samples, starting at intervals of "
        f"{procedure.setting('decimation')} (the decimation)."
    )


def _vectors(procedure: Procedure) -> Iterator[str]:
    window = "with no Theiler window"
    if any(result.recipe.theiler_s for result in procedure.results):
        window = f"except those within {procedure.setting('theiler_s')} s (the Theiler window)"
    yield (
        "For each segment of the putatively driven signal, all others were ranked by "
        f"root-mean-square distance, {window}. The driver's distances between the same pairs of "
        "times, averaged at each rank, form the cross-distance vector. The coupling index c is its "
        "mean over ranks k1 + 1 to k2 less its mean over the first k1, divided by its mean over "
        f"the first k2, with k1 = {procedure.setting('k1')} and k2 = {procedure.setting('k2')}. "
        "The M index was computed from the k1 nearest partners."
    )


def _test(procedure: Procedure) -> Iterator[str]:
    shifts = [len(each.y_to_x.null.c) for each in procedure.results if each.y_to_x.null]
    if not shifts:
        yield "No significance test was run."
        return
    yield (
        f"As an addition to the published method, c was tested against {span_of(shifts)} evenly "
        "spaced circular time shifts of the driver's segments, after subtracting from each "
        "distance the mean at its separation in time, and with the spread of the shifted vectors "
        f"widened by a factor of {WIDENING:g}. The one-sided p is the share of shifts, counting "
        "the unshifted one, with a c at least as large."
    )
    if max(shifts) < verdict.FEWEST_SHIFTS:
        yield "These shifts were too few for a verdict."
        return
    yield (
        f"A direction was accepted if p ≤ {verdict.SIGNIFICANCE_LEVEL:g} and its c was positive "
        f"and at least {verdict.LEAST_SHARE_OF_OTHER:g} times the opposite one. The signals "
        "counted as synchronised if both directions were significant and both M indices reached "
        f"{verdict.SYNCHRONISED_M:g}."
    )
