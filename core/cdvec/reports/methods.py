"""The Methods section, written from the results' recipes, so that it stays true after an update."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import takewhile

from cdvec.model import wording
from cdvec.model.marks import Period
from cdvec.model.recipe import Band, Preparation
from cdvec.model.result import Result
from cdvec.reports.beat_methods import beat_sentences, bridging_sentences
from cdvec.reports.content import Block, Text, section
from cdvec.reports.physiology_methods import physiology_methods
from cdvec.reports.testing import pulse_sentences, testing_sentences

METHOD_PAPER = (
    "[1] M. Brešar and P. Boškoski. Directional coupling detection through cross-distance "
    "vectors. arXiv:2210.09000."
)
DETECTOR_PAPER = (
    "[2] J. Pan and W. J. Tompkins. A real-time QRS detection algorithm. IEEE Transactions on "
    "Biomedical Engineering 32 (1985) 230–236."
)
_SIGNALS = {
    "ecg": "the ECG",
    "pulse": "the pulse wave",
    "pressure": "blood pressure",
    "intervals": "the beat intervals",
    "breathing": "breathing",
}
_QUANTITIES = {"heart_period": "the heart period", "systolic": "systolic pressure"}
_RESAMPLING = "by cubic spline, after an anti-alias filter wherever that lowered the rate"
_VECTORS = (
    "For each segment of the putatively driven signal, all others were ranked by root-mean-square "
    "distance. The driver's distances between the same pairs of times, averaged at each rank, form "
    "the cross-distance vector. The coupling index c is its mean over ranks k1 + 1 to k2 less its "
    "mean over the first k1, divided by its mean over the first k2. The M index was computed from "
    "the k1 nearest partners."
)


def methods(
    results: Sequence[Result], *more: str, beat_edits: int = 0, periods: Sequence[Period] = ()
) -> list[Block]:
    """Describe one analysis or many. `more` are further paragraphs, before the references."""
    versions = " and ".join(sorted({result.version for result in results}))
    opening = (
        "Directional coupling was assessed with cross-distance vectors [1], as implemented in "
        f"cdvec {versions}. {_VECTORS}"
    )
    groups = _prepared_alike([answer for result in results for answer in result.answers])
    paragraphs = [opening]
    for answers in groups:
        subject = _subject(answers[0]) if len(groups) > 1 else ""
        sentences = [subject, *_preparation(answers, beat_edits), *_segments(answers)]
        paragraphs.append(" ".join(filter(None, sentences)))
    paragraphs += [*_tests(groups), _beats_for_physiology(results, beat_edits)]
    paragraphs += [*physiology_methods(results), _periods(periods), *more]
    text = " ".join(paragraphs)
    cited = [each for each in (METHOD_PAPER, DETECTOR_PAPER) if each[:3] in text]
    return section("Methods", *map(Text, paragraphs), *(Text(each, "note") for each in cited))


def span_of(values: Sequence[float]) -> str:
    """One number, or the range of several."""
    ends = (min(values), max(values))
    return " to ".join(dict.fromkeys(f"{end:.0f}" if end >= 1e4 else f"{end:.5g}" for end in ends))


def _setting(answers: Sequence[Result], name: str) -> str:
    return span_of([getattr(answer.recipe, name) for answer in answers])


def _prepared_alike(answers: Sequence[Result]) -> list[list[Result]]:
    groups = defaultdict(list)
    for answer in answers:
        recipe = answer.recipe
        key = recipe.revision, recipe.preset, recipe.x_preparation, recipe.y_preparation
        groups[key].append(answer)
    return list(groups.values())


def _tests(groups: Sequence[Sequence[Result]]) -> list[str]:
    """Say once what the groups' tests begin with, then what is each group's own."""
    described = [list(testing_sentences(answers)) for answers in groups]
    shared = len([*takewhile(lambda alike: len({*alike}) == 1, zip(*described, strict=False))])
    own = (
        " ".join([_subject(answers[0]), *sentences[shared:]])
        for answers, sentences in zip(groups, described, strict=True)
        if sentences[shared:]
    )
    return [" ".join(described[0][:shared]), *own]


def _beats_for_physiology(results: Sequence[Result], beat_edits: int) -> str:
    """How the physiology's beats were found, if no answer on rhythm has said so."""
    measured = [each for each in results if each.physiology and each.physiology.heart_rate_bpm]
    if not measured or any(each.headline.recipe.uses_beats for each in results):
        return ""
    return " ".join(beat_sentences(measured[0].recipe, beat_edits))


def _subject(answer: Result) -> str:
    older = ", by an older method" * answer.recipe.is_older_method
    return f"{answer.names.x} and {answer.names.y.lower()} ({answer.recipe.preset} preset{older})."


def _preparation(answers: Sequence[Result], beat_edits: int) -> Iterator[str]:
    recipe, rate = answers[0].recipe, _setting(answers, "rate_hz")
    by_letter = {"x": recipe.x_preparation, "y": recipe.y_preparation}
    sampled = [_noun(*each) for each in by_letter.items() if each[1].quantity == "samples"]
    if recipe.uses_beats:
        yield from beat_sentences(recipe, beat_edits)
        yield from pulse_sentences(recipe)
        beatwise = [_noun(*each) for each in by_letter.items() if each[1].quantity != "samples"]
        were = "was" if len(beatwise) == 1 else "were"
        also = (
            f", and {sampled[0]} was resampled to the same times {_RESAMPLING}" if sampled else ""
        )
        yield wording.capitalised(
            f"{' and '.join(beatwise)} {were} interpolated by cubic spline at {rate} Hz{also}."
        )
    elif recipe.preset == "raw" and recipe.downsampling == 1:
        yield (
            f"The signals were analysed at {rate} Hz, the lower of their two rates; one that was "
            f"sampled at other times was resampled {_RESAMPLING}."
        )
    else:
        yield f"Both signals were resampled to {rate} Hz {_RESAMPLING}."
    if detrended := [_noun(*each) for each in by_letter.items() if each[1].is_detrended]:
        yield f"A linear trend was removed from {' and from '.join(detrended)}."
    filters = [
        f"{_noun(letter, preparation)} ({cuts})"
        for letter, preparation in by_letter.items()
        if (cuts := _cuts(preparation.band, recipe.rate_hz))
    ]
    if filters:
        yield f"Butterworth filters were run forwards and backwards on {' and on '.join(filters)}."
    elif not recipe.uses_beats:
        yield "No other filter was applied."
    if third := recipe.given_preparation:
        form = _QUANTITIES.get(third.quantity, "its samples")
        cuts = _cuts(third.band, recipe.rate_hz)
        yield (
            f"The third signal, “{recipe.given}”, entered as {form} at the same times"
            f"{', less a linear trend' * third.is_detrended}{cuts and f' ({cuts})'}."
        )


def _noun(letter: str, preparation: Preparation) -> str:
    known = _QUANTITIES.get(preparation.quantity) or _SIGNALS.get(preparation.role)
    return known or f"signal {letter}"


def _cuts(band: Band, rate_hz: float) -> str:
    cuts = {"high-pass": band.high_pass_hz, "low-pass": band.low_pass_hz}
    applied = [f"{kind} {hz:g} Hz" for kind, hz in cuts.items() if hz and hz < rate_hz / 2]
    return ", ".join([*applied, f"order {band.order}"]) if applied else ""


def _segments(answers: Sequence[Result]) -> Iterator[str]:
    causes = {cause for answer in answers for cause in answer.excluded_seconds}
    kinds = {"marked": "marked as artefacts", "missing": "with missing data"}
    if bridged := [words for cause, words in kinds.items() if cause in causes]:
        yield (
            f"Stretches {' or '.join(bridged)} were bridged by straight lines before resampling "
            "and filtering, and every segment that touched one was dropped from both signals."
        )
    if any(caution.code == "bridged" for answer in answers for caution in answer.cautions):
        yield from bridging_sentences(answers[0].recipe)
    if "implausible" in causes:
        yield "Segments that touched a stretch without accepted beats were dropped."
    usable = sorted(answer.usable_seconds for answer in answers)
    window = "There was no Theiler window."
    if any(answer.recipe.theiler_s for answer in answers):
        seconds = _setting(answers, "theiler_s")
        window = f"Partners within {seconds} s were left out (the Theiler window)."
    yield (
        f"The {' to '.join(dict.fromkeys(map(wording.duration, (usable[0], usable[-1]))))} of "
        f"usable data{' in each analysis' if len(answers) > 1 else ''} gave "
        f"{span_of([answer.segments for answer in answers])} segments of "
        f"L = {_setting(answers, 'segment_length')} samples, starting at intervals of "
        f"{_setting(answers, 'decimation')} (the decimation), with "
        f"k1 = {_setting(answers, 'k1')} and k2 = {_setting(answers, 'k2')}. {window}"
    )
    if sampled := [rows for answer in answers if (rows := answer.recipe.sampled_rows)]:
        some = f"In {len(sampled)} of the {len(answers)} analyses, c"
        yield (
            f"{some if len(sampled) < len(answers) else 'The indices c'} and M and the vectors "
            f"were estimated from a fixed, evenly spread sample of {span_of(sampled)} segments "
            "(rows of the distance matrix), each compared with all its partners."
        )


def _periods(periods: Sequence[Period]) -> str:
    times = defaultdict(set)
    for period in periods:
        times[period.name].add(f"{wording.clock(period.start_s)} to {wording.clock(period.end_s)}")
    named = [
        f"“{name}” ({min(stretches)})" if len(stretches) == 1 else f"“{name}”"
        for name, stretches in times.items()
    ]
    return f"These periods were also analysed, each by itself: {', '.join(named)}." if named else ""
