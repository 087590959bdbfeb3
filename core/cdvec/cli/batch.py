"""`cdvec batch`: a study, a folder or many files to one table."""

import argparse
import glob
import os
from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial
from pathlib import Path

from cdvec.cli import options, output, reporting
from cdvec.method.engines import choose_engine
from cdvec.model import checks, wording
from cdvec.model.errors import CdvecError
from cdvec.model.sentences import short_verdict
from cdvec.study.cohort.cluster import dask_cluster
from cdvec.study.cohort.columns import excel_path, record_of
from cdvec.study.cohort.cost import long_runs_ahead
from cdvec.study.cohort.folder import OutputFolder, is_results_table
from cdvec.study.cohort.jobs import Finding
from cdvec.study.cohort.processes import local_processes
from cdvec.study.cohort.rows import Cohort, cohort_of
from cdvec.study.cohort.run import Workers, run_cohort
from cdvec.study.model import Entry, Source, Study
from cdvec.study.naming import suggested_design, with_design, with_entries_added
from cdvec.study.sources import recordings_among, unread_entry
from cdvec.study.storage import is_study, load_study


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="STUDY|FOLDER|FILE")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="where results.csv goes")
    options.add_choices(parser)
    options.add_quick(parser)
    add("--full-length", action="store_true", help="do not make usable lengths equal for c")
    naming = parser.add_mutually_exclusive_group().add_argument
    naming(
        "--groups-from-names",
        action="store_true",
        help="take groups of different people from the files' names or folders",
    )
    naming(
        "--conditions-from-names",
        action="store_true",
        help="pair files such as rest-01 and tilt-01 as one person in two conditions",
    )
    add("--recompute", action="store_true", help="ignore the results that are already stored")
    add("--jobs", type=int, metavar="N", help="local processes (default: one for each core)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler's workers")
    reporting.add_report(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> None:
    checks.whole_number("The number of jobs", args.jobs, 1)
    paths = [match for path in args.paths for match in _matches(path)]
    study_file = next(filter(is_study, paths), None)
    if study_file and len(paths) > 1:
        raise CdvecError("A study runs by itself. Give one study, or else recordings and folders.")
    folder = OutputFolder(args.output, study_file)
    stored = load_study(study_file) if study_file else None
    if stored and stored.notice:
        output.tell(stored.notice)
    study = stored.study if stored else _study_of(paths)
    if not study.entries:
        raise CdvecError("There is no recording to analyse. Give a folder that holds some.")
    if args.groups_from_names or args.conditions_from_names:
        study = _with_groups(study, paired=args.conditions_from_names)
    study = _with_choices(study, args)
    reporting.check_study_report(args, study, study_file)

    def keep(finding: Finding) -> None:
        folder.keep(finding)
        if finding.file_changed:
            output.tell(f"“{finding.found.name}” has changed, and is analysed again.")
        if finding.new_marks:
            marks = wording.counted(len(finding.new_marks), "suggested artefact")
            output.tell(f"Marked {marks} in “{finding.found.name}”.")

    is_quick = partial(_is_quick, args)
    with _workers(args, study) as workers, output.terminal_progress() as progress:
        study = folder.begin(study, afresh=args.recompute)
        try:
            study = run_cohort(
                study, workers, progress, keep, auto_mark=args.auto_mark, is_quick=is_quick
            )
        finally:
            folder.save()
    cohort = cohort_of(study)
    folder.write_table(cohort.rows)
    if not any(row.result for row in cohort.rows):
        first = cohort.rows[0]
        raise CdvecError(f"No recording could be analysed. “{first.entry.name}”: {first.error}")
    if args.report:
        reporting.report_study(args, study)
    if args.json:
        output.print_json({"rows": [*map(record_of, cohort.rows)], "warnings": cohort.warnings})
    else:
        _print(cohort, folder)
        if not any(entry.group for entry in study.entries) and suggested_design(study.entries):
            output.tell(
                "The files' names suggest groups. To compare them, add --groups-from-names for "
                "different people, or --conditions-from-names for the same people."
            )


def _is_quick(args: argparse.Namespace, measured: Study) -> bool:
    if not args.quick:
        options.tell_of_long_run(long_runs_ahead(measured))
    return bool(args.quick)


def _matches(path: Path) -> list[Path]:
    """Expand wildcards, which Windows' shells leave to the program."""
    if os.path.lexists(path) or not set("*?") & set(str(path)):
        return [path]
    # As in those shells, a bracket is an ordinary character.
    found = glob.glob(str(path).replace("[", "[[]"))  # noqa: PTH207
    if not found:
        raise CdvecError(f"No file or folder matches “{path}”. Check the pattern.")
    return sorted(map(Path, found))


def _with_groups(study: Study, *, paired: bool) -> Study:
    design = suggested_design(study.entries, paired=paired)
    if not design or (paired and len({code for code, _ in design.values()}) == len(design)):
        raise CdvecError(
            f"The files' names and folders show no {'pairs' if paired else 'groups'}. Name them "
            "like a-01 and b-01, or set the groups in the window and give the saved study."
        )
    study = with_design(study, design)
    groups = wording.quoted_list(dict.fromkeys(entry.group for entry in study.entries))
    people = wording.counted(len({entry.person for entry in study.entries}), "person", "people")
    output.tell(f"The names show {people}, in the groups {groups}.")
    return study


def _study_of(paths: list[Path]) -> Study:
    if not any(path.exists() for path in paths):
        raise CdvecError(f"There is no file or folder “{paths[0]}”. Check the path.")
    files = [file for file in recordings_among(paths) if not is_results_table(file)]
    return with_entries_added(Study(), [unread_entry(Source(file)) for file in files])


def _with_choices(study: Study, args: argparse.Namespace) -> Study:
    def with_rate(source: Source) -> Source:
        if args.rate is None:
            return source
        return replace(source, choices=replace(source.choices, rate_hz=args.rate))

    def chosen(entry: Entry) -> Entry:
        return replace(
            entry,
            sources=tuple(map(with_rate, entry.sources)),
            x=args.x or entry.x,
            y=args.y or entry.y,
            given=args.given or entry.given,
            # A stretch given here applies to all, so it replaces any recording's own.
            start_s=entry.start_s if args.start_s is None else None,
            duration_s=entry.duration_s if args.duration_s is None else None,
            marks=(*entry.marks, *args.mark),
            channels=tuple({each.name: each for each in (*entry.channels, *args.role)}.values()),
        )

    return replace(
        study,
        entries=tuple(map(chosen, study.entries)),
        settings=options.settings_from(args, study.settings),
        equal_length=study.equal_length and not args.full_length,
    )


def _workers(args: argparse.Namespace, study: Study) -> AbstractContextManager[Workers]:
    if args.scheduler is not None:
        return dask_cluster(args.scheduler, args.engine)
    if args.engine != "auto":
        # An engine that is not installed should stop the run, not fail every row.
        choose_engine(args.engine)
    return local_processes(args.jobs, args.engine, len(study.entries))


def _print(cohort: Cohort, folder: OutputFolder) -> None:
    from cdvec.study.cohort.concerns import concerns
    from cdvec.study.cohort.headlines import in_lines
    from cdvec.study.cohort.summary import summarise

    summary = summarise(cohort)
    for line in in_lines(summary):
        print(line)
    # One table for each answer, the rhythm's first.
    tables: dict[bool, list[list[str]]] = {}
    for row in cohort.rows:
        title = f"{row.title} ({row.entry.group})" if row.entry.group else row.title
        if row.result is None:
            output.tell(f"{title} failed: {row.error or 'It changed during the run.'}")
            continue
        for answer in row.result.answers:
            is_top_level = answer is row.result
            names = cohort.names if is_top_level else answer.names
            heading, cells = ["Recording", "Segments"], [title, str(answer.segments)]
            for key, each in answer.directions.items():
                heading += [f"Strength {names.arrow(key)}", "c", "p"]
                cells += [*map(wording.index, (each.strength, each.c)), wording.p_value(each.p)]
            table = tables.setdefault(is_top_level, [[*heading, "Verdict"]])
            table.append([*cells, short_verdict(answer)])
    for is_top_level in sorted(tables):
        print()
        output.print_table(tables[is_top_level])
    print()
    output.print_notes([*(length.sentence for length in cohort.lengths), *summary.notes])
    for concern in concerns(summary):
        output.tell(f"Warning: {concern.text}")
    print(
        f"Wrote {folder.table_path}, the same table for Excel as "
        f"{excel_path(folder.table_path).name}, and {folder.study_path.name}, which opens in the "
        "window."
    )
