"""The `--report` option of `cdvec analyse` and `cdvec batch`."""

import argparse
from pathlib import Path

from cdvec.cli import output
from cdvec.errors import CdvecError
from cdvec.files import refuse_to_overwrite, require_writable
from cdvec.formats.choices import ImportChoices
from cdvec.inputs import Inputs
from cdvec.recording import Recording
from cdvec.reports.findings import Findings
from cdvec.reports.writing import REPORT_KINDS, kind_of, write_report
from cdvec.study.model import Entry, Source
from cdvec.study.naming import default_code
from cdvec.study.sources import checksum_of, open_source


def add_report(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--report", type=Path, metavar="FILE.pdf|FILE.html", help="also write a report")
    add("--identify", action="store_true", help="put files' paths and dates in the report")


def check_report(args: argparse.Namespace) -> None:
    """Before the analysis, so that nobody waits for a report that cannot be written."""
    if args.report is not None:
        kind_of(args.report, REPORT_KINDS)
        require_writable(args.report)
    elif args.identify:
        raise CdvecError("--identify adds to a report. Give --report too.")


def entry_to_report(args: argparse.Namespace, recording: Recording, inputs: Inputs) -> Entry:
    refuse_to_overwrite(args.report, recording.files)
    choices = ImportChoices(rate_hz=args.rate)
    if args.demo:
        sources = [Source(None, example="demo")]
    elif args.file_y is None:
        sources = [Source(args.file.absolute(), checksum_of(recording.files), choices)]
    else:
        sources = [open_source(Source(path, "", choices))[0] for path in (args.file, args.file_y)]
    code = default_code(sources[0])
    return Entry(tuple(sources), code, x=inputs.x, y=inputs.y, marks=inputs.marks)


def report_recording(args: argparse.Namespace, findings: Findings, recording: Recording) -> None:
    from cdvec.reports.recording_report import recording_report

    with output.terminal_progress() as progress:
        drawing = progress.part(0, 0.5, "Writing the report")
        report = recording_report(
            findings, recording, identify=args.identify, engine=args.engine, progress=drawing
        )
        write_report(report, args.report, progress.part(0.5, 1, drawing.label))
    output.tell(f"Wrote {args.report}.")
