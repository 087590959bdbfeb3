"""What the report on one recording says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from cdvec.analysis.tuning.survey import survey
from cdvec.method.significance import null_range
from cdvec.model import spans, wording
from cdvec.model.marks import Mark, spans_of
from cdvec.model.presets import preset_named
from cdvec.model.progress import SILENT, Progress
from cdvec.model.recording import Recording
from cdvec.model.result import Result
from cdvec.model.sentences import verdict_sentence
from cdvec.reports import provenance
from cdvec.reports.content import (
    Block,
    Bullets,
    Column,
    EndOfSummary,
    Report,
    Table,
    Text,
    number,
    section,
)
from cdvec.reports.figures.traces import trace_picture
from cdvec.reports.figures.tuning import tuning_picture
from cdvec.reports.figures.vectors import vector_picture
from cdvec.reports.findings import Findings
from cdvec.reports.methods import Procedure, methods
from cdvec.reports.phrases import (
    HOW_TO_READ,
    METHOD_IN_BRIEF,
    c_and_p,
    c_column,
    status_of,
    time_table,
)
from cdvec.signals.plan import Plan, make_plan
from cdvec.study.period_rows import cautions_by_period, equal_length_sentence

MOST_MARKS = 1000
MOST_REASONS = 12


def recording_report(
    findings: Findings,
    recording: Recording,
    *,
    identify: bool = False,
    engine: str = "auto",
    progress: Progress = SILENT,
) -> Report:
    """`identify` adds the files' names and folders, and the date of the recording."""
    entry, result = findings.entry, findings.result
    plan = make_plan(recording, entry.inputs(findings.settings), progress.part(0, 0.1))
    surveyed = survey(plan, engine, progress.part(0.1, 0.8))
    edits = entry.beat_edits.count
    procedure = Procedure(
        [result], f"“{plan.pair.heart.name}”", f"“{plan.pair.partner.name}”", edits
    )
    origin = [
        *_source_rows(findings, recording, plan, identify),
        *provenance.software_rows([result]),
    ]
    blocks = [
        *_summary(result),
        EndOfSummary(),
        *section(
            "Signals and excluded time",
            trace_picture(plan, entry.periods),
            time_table([result]),
            _reason_table(entry.marks, plan),
        ),
        *_periods(findings, identify),
        *section("Segment length", tuning_picture(surveyed)),
        *methods(procedure),
        *section(
            "Settings and provenance",
            provenance.settings_table([result]),
            provenance.facts(f"Data and software. {provenance.CHECKSUM_NOTE}", "Item", origin),
        ),
        *section("Marks", _mark_table(entry.marks)),
    ]
    subject = " · ".join(filter(None, (entry.participant, entry.group))) or "One recording"
    return Report("Directional coupling", subject, blocks)


def _summary(result: Result) -> Iterator[Block]:
    used = result.recipe
    yield Text(verdict_sentence(result), "verdict")
    yield Text(
        f"“{used.x}” and “{used.y}” were {METHOD_IN_BRIEF.format(used.preset)}, on "
        f"{wording.duration(result.usable_seconds)} of usable data out of "
        f"{wording.duration(used.duration_s)} ({result.segments} segments)."
    )
    yield _index_table(result)
    cautions = list(dict.fromkeys(result.warnings))
    none = Text("" if cautions else "The checks on the data raised none.")
    yield from section("Cautions", Bullets(cautions), none)
    yield from section("Vectors", vector_picture(result))
    preset = preset_named(used.preset)
    yield from section(
        "How to read this", Text(HOW_TO_READ), Text(f"The {preset.name} preset: {preset.summary}")
    )


def _index_table(result: Result) -> Table:
    rows = [
        [
            result.names.arrow(key),
            wording.index(each.c),
            " to ".join(map(wording.index, null_range(each) or [None])),
            wording.p_value(each.p),
            wording.index(each.m),
        ]
        for key, each in result.directions.items()
    ]
    return Table(
        "The coupling index c, with the middle 90 % of its values when the signals are shifted "
        "apart in time. A c above that range has p ≤ 0.05. The M index is an older measure, "
        "for comparison.",
        [
            Column("Direction", 2.4),
            number("c"),
            number("c by chance", 1.7),
            number("p"),
            number("M index"),
        ],
        rows,
    )


def _reason_table(marks: Sequence[Mark], plan: Plan) -> Table:
    by_reason = defaultdict(list)
    for mark in marks:
        by_reason[_reason(mark)].append(mark)
    grid = plan.grid

    def seconds(some: Sequence[Mark]) -> float:
        return spans.total(np.clip(spans_of(some), grid.start_s, grid.end_s))

    groups = sorted(by_reason.items(), key=lambda group: -seconds(group[1]))
    if len(groups) > MOST_REASONS + 1:
        rest = [mark for _, some in groups[MOST_REASONS:] for mark in some]
        groups[MOST_REASONS:] = [(f"{len(groups) - MOST_REASONS} other reasons", rest)]
    return Table(
        "The marks by reason, with the time that they cover in the analysed stretch. Time under "
        "marks with different reasons counts for each. The analysis widens each mark to whole "
        "samples.",
        [Column("Reason", 4), number("Marks"), number("Time (s)")],
        [[reason, str(len(some)), f"{seconds(some):.1f}"] for reason, some in groups],
    )


def _mark_table(marks: Sequence[Mark]) -> Table:
    listed = sorted(marks, key=lambda mark: mark.start_s)[:MOST_MARKS]
    caption = "Every mark, in seconds on the recording's clock."
    if len(listed) < len(marks):
        caption = (
            f"The first {len(listed)} of {len(marks)} marks. Export the marks to list them all."
        )
    return Table(
        caption,
        [number("Start (s)"), number("End (s)"), Column("Origin"), Column("Reason", 4.5)],
        [
            [f"{each.start_s:.3f}", f"{each.end_s:.3f}", each.origin, _reason(each)]
            for each in listed
        ],
    )


def _reason(mark: Mark) -> str:
    return mark.reason.strip() or "No reason given"


def _periods(findings: Findings, identify: bool) -> list[Block]:
    whole, rows = findings.result, findings.rows(identify=identify)[1:]
    columns = [Column("Period", 1.8), Column("Time", 2)]
    for key in whole.directions:
        columns += [c_column(whole.names, key), number("p", 0.8)]
    lines, failures = [], []
    for row, period in zip(rows, (each.period for each in findings.periods), strict=True):
        cells = [period.name, f"{wording.clock(period.start_s)} to {wording.clock(period.end_s)}"]
        for key in whole.directions:
            cells += c_and_p(row, key)
        lines.append([*cells, status_of(row)])
        if row.error:
            failures.append(f"“{period.name}” failed. {row.error}")
    caption = f"The periods, each analysed by itself. {equal_length_sentence(findings.periods)}"
    cautions = [each for each in cautions_by_period(findings.periods) if each not in whole.warnings]
    table = Table(caption, [*columns, Column("Verdict", 2)], lines)
    return section("Periods", table, Bullets([*failures, *cautions]))


def _source_rows(
    findings: Findings, recording: Recording, plan: Plan, identify: bool
) -> Iterator[tuple[str, str]]:
    sources = findings.entry.sources
    yield "Format", recording.format
    for letter, channel in (("x", plan.pair.x), ("y", plan.pair.y)):
        unit = f", in {channel.unit}" if channel.unit else ""
        yield f"Signal {letter}", f"“{channel.name}”, recorded at {channel.rate_hz:g} Hz{unit}"
    for place, source in enumerate(sources, start=1):
        which = f", file {place}" if len(sources) > 1 else ""
        if identify and source.path:
            yield f"Path{which}", str(source.path)
        yield f"SHA-256{which}", provenance.checksum_of(source)
        yield f"Import choices{which}", provenance.choices_of(source, identify=identify)
    if identify and recording.start_time:
        yield "Recorded", recording.start_time.isoformat(" ", "seconds")
    yield "Alignment", recording.alignment
