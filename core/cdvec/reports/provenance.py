"""The tables from which a result can be made again: settings, files and software."""

import platform
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from datetime import date
from importlib import metadata

import cdvec
from cdvec.model.result import Result
from cdvec.model.settings import SETTINGS
from cdvec.reports.content import Column, Table
from cdvec.reports.methods import span_of
from cdvec.study.model import Source

SETTING_TITLES = {
    "preset": "Preset",
    "revision": "Revision of the method",
    "x": "Channel x",
    "y": "Channel y",
    "rate_hz": "Sampling rate of the analysis (Hz)",
} | {name: each.title + " (s)" * each.in_seconds for name, each in SETTINGS.items()}
LIBRARIES = ("numpy", "scipy", "numba", "jax", "sleepecg")
MOST_LISTED = 8
CHECKSUM_NOTE = (
    "For a recording in several files, such as a header and its data, the checksum is that of "
    "their sorted checksums joined."
)


def facts(caption: str, title: str, rows: Iterable[tuple[str, str]]) -> Table:
    return Table(caption, [Column(title, 1), Column("Value", 2)], [row for row in rows if row[1]])


def settings_table(results: Sequence[Result]) -> Table:
    """The settings as they were applied, with a column for the rhythm's where there is one."""

    def described(answers: Sequence[Result], name: str) -> str:
        values = [getattr(answer.recipe, name) for answer in answers]
        if isinstance(values[0], str):
            return _listed(values)
        return f"{values[0]:.10g}" if len(set(values)) == 1 else span_of(values)

    rhythms = [result.rhythm for result in results if result.rhythm]
    columns = {"Rhythm": rhythms, "ECG shape": results} if rhythms else {"Value": results}
    rows = [
        [title, *(described(answers, name) for answers in columns.values())]
        for name, title in SETTING_TITLES.items()
    ]
    titles = [Column("Setting"), *(Column(title, 2 / len(columns)) for title in columns)]
    return Table("The settings, as they were applied.", titles, rows)


def software_rows(results: Sequence[Result]) -> list[tuple[str, str]]:
    installed = [f"{name} {version}" for name in LIBRARIES if (version := _version_of(name))]
    written_by = [f"cdvec {cdvec.__version__}", f"Python {platform.python_version()}", *installed]
    return [
        ("Analysed by", _listed([f"cdvec {result.version}" for result in results])),
        ("Engine", _listed([f"{result.engine} ({result.device})" for result in results])),
        ("Report written", f"{date.today().isoformat()}, on {platform.system()}"),
        ("Report written with", ", ".join(written_by)),
    ]


def checksum_of(source: Source) -> str:
    if source.path is None:
        return f"None: the built-in example “{source.example}”"
    return source.checksum or "Not read"


def choices_of(source: Source, *, identify: bool) -> str:
    """How the file was read, where that was not left to cdvec."""
    choices = {name: value for name, value in asdict(source.choices).items() if value is not None}
    if "sheet" in choices and not identify:
        # Workbooks often have a sheet for each patient.
        choices["sheet"] = "(name left out)"
    return ", ".join(f"{name} = {value!r}" for name, value in choices.items())


def _listed(values: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(values))
    rest = len(distinct) - MOST_LISTED
    return "; ".join(distinct[:MOST_LISTED]) + (f"; and {rest} more" if rest > 0 else "")


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return ""
