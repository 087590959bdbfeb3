"""The `--report` option of `cdvec analyse` and `cdvec batch`."""

import argparse
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from cdvec.cli import output
from cdvec.io.files import real_path, refuse_to_overwrite, require_writable
from cdvec.io.formats.choices import ImportChoices
from cdvec.io.opening import read_pair
from cdvec.model.errors import CdvecError
from cdvec.model.inputs import Inputs
from cdvec.model.recording import Recording
from cdvec.reports.content import Report
from cdvec.reports.findings import Findings
from cdvec.reports.privacy import has_codes_from_file_names
from cdvec.reports.writing import REPORT_KINDS, kind_of, write_report
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.model import Entry, Source, Study
from cdvec.study.naming import default_code
from cdvec.study.protection import refuse_to_overwrite_study
from cdvec.study.sources import checksum_of, open_entry


def add_report(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--report", type=Path, metavar="FILE.pdf|FILE.html", help="also write a report")
    add("--identify", action="store_true", help="put files' paths and dates in the report")


def check_report(args: argparse.Namespace, folder_to_be_made: Path | None = None) -> None:
    """Check that the report can be written, before anyone waits for the analysis."""
    if args.report is not None:
        kind_of(args.report, REPORT_KINDS)
        folder = real_path(args.report.parent)
        if folder.exists() or not folder_to_be_made or folder != real_path(folder_to_be_made):
            require_writable(args.report)
    elif args.identify:
        raise CdvecError("--identify adds to a report. Give --report too.")


def check_study_report(args: argparse.Namespace, study: Study, study_file: Path | None) -> None:
    check_report(args, args.output)
    if args.report is not None:
        refuse_to_overwrite_study(args.report, study)
        refuse_to_overwrite(args.report, filter(None, [study_file]))


def entry_to_report(args: argparse.Namespace, recording: Recording, inputs: Inputs) -> Entry:
    refuse_to_overwrite(args.report, recording.files)
    if args.demo:
        sources = [Source(None, example="demo")]
    elif args.file_y is None:
        choices = ImportChoices(rate_hz=args.rate)
        sources = [Source(args.file.absolute(), checksum_of(recording.files), choices)]
    else:
        pair = read_pair(args.file, args.file_y, args.rate, args.rate_y)
        sources = [Source(each.files[0], checksum_of(each.files), used) for used, each in pair]
    code = default_code(sources[0])
    return Entry(
        tuple(sources),
        code,
        x=inputs.x,
        y=inputs.y,
        marks=inputs.marks,
        channels=inputs.channels,
        given=inputs.given,
    )


def report_recording(args: argparse.Namespace, findings: Findings, recording: Recording) -> None:
    from cdvec.reports.recording_report import recording_report

    _write(args, partial(recording_report, findings, recording), [findings.entry])


def report_study(args: argparse.Namespace, study: Study) -> None:
    """Write the cohort's report or, for a study of one, the report on that recording."""
    from cdvec.reports.cohort_report import cohort_report

    whole, *periods = cohort_of(study).rows
    if len(study.entries) > 1 or whole.result is None:
        _write(args, partial(cohort_report, study), study.entries)
        return
    findings = Findings(whole.entry, study.settings, whole.result, periods)
    report_recording(args, findings, open_entry(whole.entry)[1])


def _write(
    args: argparse.Namespace, build: Callable[..., Report], entries: Iterable[Entry]
) -> None:
    with output.terminal_progress() as progress:
        building = progress.part(0, 0.5, "Writing the report")
        report = build(identify=args.identify, engine=args.engine, progress=building)
        write_report(report, args.report, progress.part(0.5, 1, building.label))
    output.tell(f"Wrote {args.report}.")
    if has_codes_from_file_names(entries) and not args.identify:
        output.tell("Its participant codes come from file names. Check that they name no patient.")
