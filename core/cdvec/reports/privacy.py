"""Keeping what may identify a patient out of exports.

No reader keeps a patient's name or birth date. What is left to guard is the recording's date,
files' names and folders, and whatever an error quotes from a file.
"""

import itertools
import re
from collections.abc import Iterable
from dataclasses import replace

from cdvec.model.errors import CdvecError
from cdvec.study.cohort.rows import Cohort, Row, cohort_of
from cdvec.study.model import Entry, Study
from cdvec.study.naming import default_code

_DATE = re.compile(r"\b\d{1,4}([-/.])\w{1,3}\1\d{2,4}(?:[T ]\d\d?:[\d:.]*\d)?")
_QUOTED = re.compile(r"“([^”]*)”")


def cohort_to_export(study: Study, *, identify: bool = False) -> Cohort:
    """The finished cohort. `identify` keeps files' names in it."""
    cohort = cohort_of(study if identify else _with_codes(study))
    if not cohort.is_complete:
        raise CdvecError("Some results are missing or out of date. Run all, then export.")
    if not any(row.result for row in cohort.rows):
        raise CdvecError("No recording could be analysed, so there is nothing to export.")
    return cohort if identify else replace(cohort, rows=tuple(map(discreet, cohort.rows)))


def discreet(row: Row) -> Row:
    """The row with nothing identifying in its errors."""
    entries = [row.entry, *filter(None, [row.partner])]
    return replace(
        row,
        error=_discreet_error(row.error, entries),
        control_error=_discreet_error(row.control_error, entries),
    )


def has_codes_from_file_names(entries: Iterable[Entry]) -> bool:
    return any(
        source.path and entry.participant.startswith(default_code(source))
        for entry in entries
        for source in entry.sources[:1]
    )


def _with_codes(study: Study) -> Study:
    """Give a code to each recording that has none, and so would go by its file's name."""
    taken = {entry.person for entry in study.entries}

    def coded(entry: Entry, place: int) -> Entry:
        code = f"Recording {place}"
        while code.casefold() in taken:
            code += "′"
        return entry if entry.participant.strip() else replace(entry, participant=code)

    return replace(study, entries=tuple(map(coded, study.entries, itertools.count(1))))


def _discreet_error(text: str, entries: list[Entry]) -> str:
    """Remove files' names, folders, dates and all quoted text but the chosen channels' names."""
    sources = [source for entry in entries for source in entry.sources]
    for source in sources:
        if source.path is not None:
            folder = re.escape(str(source.path.parent)) if source.path.parent.name else ""
            name = rf"{re.escape(source.name)}|{re.escape(default_code(source))}\.[a-zA-Z]\w*"
            text = re.sub(rf"“?(?:{folder}[/\\])?(?<!\w)(?:{name})”?", "the file", text)
            text = re.sub(folder, "…", text) if folder else text
    channels = {name for entry in entries for name in (entry.x, entry.y)}
    text = _QUOTED.sub(lambda match: match[0] if match[1] in channels else "“…”", text)
    text = _DATE.sub("…", re.sub("(?i)(the) file the file", r"\1 file", text))
    return text[:1].upper() + text[1:]
