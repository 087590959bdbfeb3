"""What the report on a cohort says."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cdvec.analysis.tuning.survey import survey
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec.model.progress import SILENT, Progress
from cdvec.reports import cohort_tables as tables
from cdvec.reports import provenance
from cdvec.reports.content import Block, Bullets, EndOfSummary, Report, Text, section
from cdvec.reports.figures import people
from cdvec.reports.figures.traces import trace_picture
from cdvec.reports.figures.tuning import tuning_picture
from cdvec.reports.methods import methods
from cdvec.reports.phrases import HOW_TO_READ
from cdvec.reports.privacy import cohort_to_export
from cdvec.signals.plan import make_plan
from cdvec.study.cohort.concerns import concerns, missing_values
from cdvec.study.cohort.headlines import headlines, how_often, leading_variables, leads_with_periods
from cdvec.study.cohort.problems import distinct_titles
from cdvec.study.cohort.summary import Cell, Summary, summarise
from cdvec.study.cohort.variables import PHYSIOLOGY, CouplingVariable, coupling_variables
from cdvec.study.model import Study
from cdvec.study.sources import open_entry

ON_FIRST_PAGE = ("heart_rate_bpm", "sdnn_ms", "rmssd_ms", "breathing_rate_per_min", "resphrv_ms")


def cohort_report(
    study: Study, *, identify: bool = False, engine: str = "auto", progress: Progress = SILENT
) -> Report:
    """Build the report on a finished cohort. `identify` adds the files' names and folders."""
    cohort = cohort_to_export(study, identify=identify)
    summary, coupling = summarise(cohort), coupling_variables(cohort)
    answers = [coupling[first : first + 2] for first in range(0, len(coupling), 2)]
    wholes = [row for row in cohort.rows if row.period is None]
    results = [row.result for row in cohort.rows if row.result]
    lead = leading_variables(summary)[0]
    in_periods = leads_with_periods(summary)
    typical = summary.cells_of(lead, in_periods=False)
    blocks = [
        *_first_page(summary, answers, in_periods=in_periods),
        EndOfSummary(),
        *section("How to read this", Text(f"{HOW_TO_READ} {' '.join(summary.notes)}")),
        *_details(summary, answers, in_periods=in_periods),
        *section(
            "Vectors", *(one for each in answers for one in people.vectors_pictures(summary, each))
        ),
        *section(
            "A typical recording",
            *_typical_recording(study, typical, engine, progress.part(0, 0.7)),
        ),
        *methods(
            results,
            " ".join(_cohort_methods(summary)),
            beat_edits=sum(entry.beat_edits.count for entry in study.entries),
            periods=[row.period for row in cohort.rows if row.period and row.result],
        ),
        *section(
            "Each recording",
            *(tables.recording_table(cohort.rows, each) for each in answers),
            tables.caution_table(cohort.rows),
        ),
        *section(
            "Time",
            tables.time_table(cohort.rows),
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


def _first_page(
    summary: Summary, answers: Sequence[Sequence[CouplingVariable]], *, in_periods: bool
) -> Iterator[Block]:
    for place, each in enumerate(headlines(summary)):
        yield Text(each.text, "body" if place else "verdict")
        if each.detail:
            yield Text(tables.unbroken(each.detail), "note")
    for directions in answers[1:]:
        if directions[0].topic in summary.topics:
            lead = leading_variables(summary, directions[0].topic)[0]
            yield Text(how_often(summary, next(each for each in directions if each == lead)).text)
    yield from section("What could change this", Bullets([each.text for each in concerns(summary)]))
    yield from people.people_pictures(summary, answers[0], in_periods=in_periods)
    measures = [each for each in summary.variables if each.column in ON_FIRST_PAGE]
    physiology = tables.physiology_table(summary, measures, in_periods=in_periods)
    yield from [physiology] if physiology.rows else []


def _details(
    summary: Summary, answers: Sequence[Sequence[CouplingVariable]], *, in_periods: bool
) -> Iterator[Block]:
    """For each answer and for the physiology: the figures that page 1 lacks, medians and tests."""
    for directions in answers:
        pictures = [
            picture
            for shown in (False, True)
            if directions is not answers[0] or shown != in_periods
            for picture in people.people_pictures(summary, directions, in_periods=shown)
        ]
        yield from section(
            directions[0].topic,
            *pictures,
            tables.median_table(summary, directions),
            tables.comparison_table(summary, directions),
        )
    yield from section(
        "Physiology",
        tables.median_table(summary, PHYSIOLOGY),
        Bullets(_why_missing(summary)),
        tables.comparison_table(summary, PHYSIOLOGY),
    )


def _why_missing(summary: Summary) -> list[str]:
    nouns: dict[str, list[str]] = {}
    for variable in PHYSIOLOGY:
        for each in missing_values(summary, variable):
            nouns.setdefault(each.rest, []).append(variable.noun)
    return [f"No {' or '.join(some)} {rest}" for rest, some in nouns.items()]


def _typical_recording(
    study: Study, cells: Sequence[Cell], engine: str, progress: Progress
) -> list[Block]:
    """Show the recording with the middle value. Only this part of the report reads a file."""
    if not cells:
        return []
    variable, rows = cells[0].variable, [row for cell in cells for row in cell.rows]
    row = sorted(rows, key=lambda each: variable.value(each) or 0)[len(rows) // 2]
    chosen = f"“{distinct_titles(rows)[row]}” has the middle {variable.noun} for {variable.title}"
    try:
        found, recording = open_entry(row.entry, progress.part(0, 0.4))
        inputs = row.entry.inputs(study.settings)
        plan = make_plan(recording, inputs, progress.part(0.4, 0.5))
        surveyed = survey(plan, engine, progress.part(0.5, 1))
    except CdvecError:
        return [Text(f"{chosen}, but its file cannot be read now, so it is not shown.")]
    if found.has_changed_from(row.entry):
        raise CdvecError(
            f"“{row.entry.name}” has changed since it was analysed. Run all again, then export."
        )
    traces = trace_picture(plan, row.entry.periods)
    return [replace(traces, caption=f"{chosen}. {traces.caption}"), tuning_picture(surveyed)]


def _cohort_methods(summary: Summary) -> Iterator[str]:
    cohort = summary.cohort
    if coupling_variables(cohort)[0].index == "strength":
        yield "People were compared on strength, from all their usable data."
    cuts = [f"each {each.noun} to its first {each.segments} segments" for each in cohort.lengths]
    if cuts:
        beside = " (not the rhythm's)" * any(
            row.result and row.result.rhythm for row in cohort.rows
        )
        yield (
            f"Since c grows with length, c, M and p{beside} were found after cutting "
            f"{' and '.join(cuts)}."
        )
    if short := sum(row.is_too_short for row in cohort.rows):
        yield f"{wording.counted(short, 'analysis was', 'analyses were')} too short for that cut."
    if any(row.control for row in cohort.rows):
        names = coupling_variables(cohort)[0].names
        yield (
            f"As a control, each person's y ({names.y}) was analysed with the x ({names.x}) of "
            "the next other person in the study, with their segments paired in order."
        )
    if any(row.adjusted_p for row in cohort.rows):
        yield (
            "The recordings' p values were adjusted by the Benjamini–Hochberg procedure, "
            "separately for each direction and period."
        )
    yield (
        "A person with several recordings in a group entered with their mean. Medians are given "
        "with distribution-free 95 % confidence intervals where there were at least six people."
    )
    tests = [each.test for each in summary.comparisons if each.test]
    if used := dict.fromkeys(f"the {test.name} (effect size {test.effect_name})" for test in tests):
        yield f"Comparisons used {' and '.join(used)}, two-sided."
        if any(each.is_adjusted for each in summary.comparisons):
            yield (
                "Among three or more samples, the pairs that had enough people to reach "
                "significance were adjusted for one another by Holm's method."
            )
        yield "No adjustment was made across measures or directions."
