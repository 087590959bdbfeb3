"""What the report on a cohort says."""

from collections import Counter
from collections.abc import Iterator, Sequence

from cdvec.analysis.tuning.survey import survey
from cdvec.method.verdict import SIGNIFICANCE_LEVEL
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.model.result import DIRECTIONS
from cdvec.reports import cohort_tables as tables
from cdvec.reports import provenance
from cdvec.reports.content import Block, Bullets, EndOfSummary, Report, Text, section
from cdvec.reports.figures import people
from cdvec.reports.figures.traces import trace_picture
from cdvec.reports.figures.tuning import tuning_picture
from cdvec.reports.methods import Procedure, methods
from cdvec.reports.phrases import HOW_TO_READ, METHOD_IN_BRIEF, time_table
from cdvec.reports.privacy import cohort_to_export
from cdvec.signals.plan import make_plan
from cdvec.study.cohort.comparisons import Comparison
from cdvec.study.cohort.lengths import LEAST_SHARE
from cdvec.study.cohort.rows import Cohort, Row
from cdvec.study.cohort.summary import Summary, summarise
from cdvec.study.model import Study
from cdvec.study.sources import open_entry

MOST_WIDESPREAD_CAUTIONS = 3
BOTH_EXCEED = (
    "Both directions exceed the control, but a one-way drive also lifts the opposite c a little. "
    "Compare the sizes of the two before concluding that the coupling is mutual."
)


def cohort_report(
    study: Study, *, identify: bool = False, engine: str = "auto", progress: Progress = SILENT
) -> Report:
    """`identify` adds the files' names and folders."""
    cohort = cohort_to_export(study, identify=identify)
    summary, names = summarise(cohort), cohort.names
    wholes = [row for row in cohort.rows if row.period is None]
    compared = [row.result for row in wholes if row.result and row.is_compared]
    results = [row.result for row in cohort.rows if row.result]
    in_periods = [cell for cell in summary.cells if cell.period is not None]
    edits = sum(entry.beat_edits.count for entry in study.entries)
    procedure = Procedure(results, "the heart signal", "the breathing signal", edits)
    typical = _typical_recording(study, wholes, engine, progress.part(0, 0.7))
    blocks = [
        *_summary(cohort, summary, wholes, results[0].recipe.preset),
        EndOfSummary(),
        *section("How to read this", Text(HOW_TO_READ)),
        *section("Tests", tables.comparison_table(summary, names)),
        *section(
            "Periods",
            *people.index_pictures(in_periods, names),
            tables.median_table(in_periods, names),
        ),
        *(section("Vectors", people.vectors_picture(compared, names)) if compared else ()),
        *section("A typical recording", *typical),
        *methods(procedure, " ".join(_cohort_methods(cohort, summary))),
        *section(
            "Each recording",
            tables.recording_table(cohort),
            tables.failure_table(cohort.rows),
            tables.caution_table(cohort.rows),
        ),
        *section(
            "Excluded time",
            time_table([row.result for row in wholes if row.result] or results),
            tables.length_table(cohort.rows),
            *people.mark_pictures(wholes if any(row.entry.marks for row in wholes) else []),
        ),
        *section(
            "Settings and provenance",
            provenance.settings_table(results),
            provenance.facts("The software.", "Item", provenance.software_rows(results)),
            tables.source_table(wholes, identify=identify),
        ),
    ]
    size = wording.counted(len({row.entry.person for row in wholes}), "participant")
    subtitle = f"{size}, {wording.counted(len(wholes), 'recording')}"
    return Report("Directional coupling in a cohort", subtitle, blocks)


def _summary(
    cohort: Cohort, summary: Summary, wholes: Sequence[Row], preset: str
) -> Iterator[Block]:
    names, cells = cohort.names, [cell for cell in summary.cells if cell.period is None]
    broad = [each for each in summary.comparisons if not each.within and not each.is_follow_up]
    overall = [each for each in broad if each.kind == "control"]
    for each in overall:
        yield Text(f"{names.arrow(each.direction)}: {each.finding}", "verdict")
        yield Text(f"{each.figures}.", "note")
    if not overall:
        yield Text("There is no control, which takes two different people.", "verdict")
    lengths = " ".join(length.sentence for length in cohort.lengths)
    yield Text(
        f"The signals were {METHOD_IN_BRIEF.format(preset)}. The index c is near 0 without "
        "coupling, and the control pairs one person's breathing with another's heart. "
        f"{lengths} "
        f"The recordings' own verdicts: {tables.verdict_counts(wholes)}."
    )
    differences = [
        f"{names.arrow(each.direction)}, {each.title}: {each.finding} {each.figures}."
        for each in broad
        if each.kind != "control"
    ]
    cautions = [*cohort.warnings, *_widespread_cautions(wholes), *summary.notes]
    if sum(_exceeds_control(each) for each in overall) > 1:
        cautions.insert(0, BOTH_EXCEED)
    yield from section("Differences", Bullets(differences))
    yield from section("Cautions", Bullets(cautions))
    yield from section(
        "Indices", *people.index_pictures(cells, names), tables.median_table(cells, names)
    )


def _widespread_cautions(wholes: Sequence[Row]) -> Iterator[str]:
    """What a third of the recordings share can shape the cohort's finding."""
    compared = [row for row in wholes if row.is_compared]
    counts = Counter(warning for row in compared for warning in dict.fromkeys(row.warnings))
    for warning, count in counts.most_common(MOST_WIDESPREAD_CAUTIONS):
        if count >= max(len(compared) / 3, 2):
            yield f"In {count} of {len(compared)} recordings: {warning}"


def _exceeds_control(comparison: Comparison) -> bool:
    test = comparison.test
    return test is not None and test.p <= SIGNIFICANCE_LEVEL and test.effect > 0


def _typical_recording(
    study: Study, wholes: Sequence[Row], engine: str, progress: Progress
) -> list[Block]:
    """The only part of the report that needs a recording's file."""
    c = {row: row.result.y_to_x.c for row in wholes if row.result and row.is_compared}
    if not c:
        return []
    row = sorted(c, key=c.__getitem__)[len(c) // 2]
    assert row.result is not None
    chosen = f"“{row.title}” has the middle c for {row.result.names.arrow(DIRECTIONS[0])}"
    try:
        found, recording = open_entry(row.entry, progress.part(0, 0.4))
        inputs = row.entry.inputs(study.settings).with_settings(segment_limit=row.result.segments)
        plan = make_plan(recording, inputs, progress.part(0.4, 0.5))
        surveyed = survey(plan, engine, progress.part(0.5, 1))
    except CdvecError:
        return [Text(f"{chosen}, but its file cannot be read now, so it is not shown.")]
    if found.has_changed_from(row.entry):
        raise CdvecError(
            f"“{row.entry.name}” has changed since it was analysed. Run all again, then export."
        )
    return [
        Text(f"{chosen}. The report on any one recording shows the same views of it."),
        trace_picture(plan, row.entry.periods),
        tuning_picture(surveyed),
    ]


def _cohort_methods(cohort: Cohort, summary: Summary) -> Iterator[str]:
    cuts = [f"each {each.noun} to its first {each.segments} segments" for each in cohort.lengths]
    if cuts:
        yield f"Since c grows with length, lengths were made equal by cutting {' and '.join(cuts)}."
    else:
        yield "Usable lengths were not made equal."
    if short := sum(row.is_too_short for row in cohort.rows):
        yield (
            f"{wording.counted(short, 'analysis', 'analyses')} with less than {LEAST_SHARE:.0%} of "
            "the usual usable length did not enter the comparisons."
        )
    if any(row.control for row in cohort.rows):
        yield (
            "As a control, each person's y (breathing) was analysed with the x (heart) of the next "
            "other person in the study, with their segments paired in order."
        )
    if any(row.adjusted_p for row in cohort.rows):
        yield (
            "The recordings' p values were adjusted by the Benjamini–Hochberg procedure, "
            "separately for each direction and period."
        )
    yield (
        "A person with several recordings entered with the mean of their c. Medians are given "
        "with distribution-free 95 % confidence intervals where there were at least six people."
    )
    tests = [each.test for each in summary.comparisons if each.test]
    if used := dict.fromkeys(f"the {test.name} (effect size {test.effect_name})" for test in tests):
        yield f"Comparisons used {' and '.join(used)}, two-sided."
        if any(each.is_follow_up for each in summary.comparisons):
            yield "Pairwise tests that followed an overall one were adjusted by Holm's method."
