"""What the report on one recording says."""

from collections.abc import Iterator

from cdvec.analysis.tuning.survey import survey
from cdvec.model import wording
from cdvec.model.cautions import distinct_cautions
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.reports import provenance
from cdvec.reports.content import (
    Bullets,
    EndOfSummary,
    Report,
    Text,
    section,
)
from cdvec.reports.figures.traces import trace_picture
from cdvec.reports.figures.tuning import tuning_picture
from cdvec.reports.figures.vectors import vector_picture
from cdvec.reports.findings import Findings
from cdvec.reports.methods import methods
from cdvec.reports.over_time import over_time
from cdvec.reports.phrases import (
    HOW_TO_READ,
)
from cdvec.reports.summary_page import summary_page
from cdvec.reports.time_tables import mark_table, reason_table, time_account
from cdvec.signals.plan import Plan, make_plan, rhythm_inputs


def recording_report(
    findings: Findings,
    recording: Recording,
    *,
    identify: bool = False,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Report:
    """Make the report on one recording. `identify` adds its files' names, folders and date."""
    entry, result = findings.entry, findings.result
    plan = make_plan(recording, entry.inputs(findings.settings), progress.part(0, 0.1))
    surveyed = survey(plan, engine, progress.part(0.1, 0.8))
    origin = [
        *_source_rows(findings, recording, plan, identify),
        *provenance.software_rows([result]),
    ]
    notes = [each.text for each in distinct_cautions(result) if each.rank == "note"]
    analysed = [row.period for row in findings.periods if row.period and row.result]
    blocks = [
        *summary_page(result),
        EndOfSummary(),
        *section("How to read this", Text(HOW_TO_READ)),
        *section("Further notes", Bullets(notes)),
        *(section("The ECG's shape", vector_picture(result)) if result.rhythm else ()),
        *section(
            "Signals and time",
            trace_picture(_headline_plan(recording, plan, result), entry.periods),
            time_account(result, recording),
            reason_table(entry.marks, result),
        ),
        *over_time(findings, identify=identify),
        *section("Segment length", tuning_picture(surveyed)),
        *methods(
            [result],
            *_windows_method(findings),
            beat_edits=entry.beat_edits.count,
            periods=analysed,
        ),
        *section(
            "Settings and provenance",
            provenance.settings_table([result]),
            provenance.facts(f"Data and software. {provenance.CHECKSUM_NOTE}", "Item", origin),
        ),
        *section("Marks", mark_table(entry.marks, result)),
    ]
    subject = " · ".join(filter(None, (entry.participant, entry.group))) or "One recording"
    return Report("Directional coupling", subject, blocks)


def _windows_method(findings: Findings) -> Iterator[str]:
    if windows := findings.windows:
        length, step = wording.duration(windows.window_s), wording.duration(windows.step_s)
        yield f"The analysis was repeated in sliding windows of {length}, one every {step}."


def _headline_plan(recording: Recording, plan: Plan, result: Result) -> Plan:
    for_rhythm = rhythm_inputs(plan) if result.rhythm else None
    return make_plan(recording, for_rhythm) if for_rhythm else plan


def _source_rows(
    findings: Findings, recording: Recording, plan: Plan, identify: bool
) -> Iterator[tuple[str, str]]:
    sources = findings.entry.sources
    yield "Format", recording.format
    for letter, channel in (("x", plan.pair.x), ("y", plan.pair.y)):
        unit = f", in {channel.unit}" if channel.unit else ""
        pace = "with one value a beat" if channel.per_beat else f"at {channel.rate_hz:g} Hz"
        yield f"Signal {letter}", f"“{channel.name}”, recorded {pace}{unit}"
    for place, source in enumerate(sources, start=1):
        which = f", file {place}" if len(sources) > 1 else ""
        if identify and source.path:
            yield f"Path{which}", str(source.path)
        yield f"SHA-256{which}", provenance.checksum_of(source)
        yield f"Import choices{which}", provenance.choices_of(source, identify=identify)
    if identify and recording.start_time:
        yield "Recorded", recording.start_time.isoformat(" ", "seconds")
    yield "Alignment", recording.alignment
