"""A batch's output folder: the table, and a study that spares the next run what is finished."""

import itertools
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from cdvec.io.files import real_path
from cdvec.model.errors import CdvecError
from cdvec.study.cohort.columns import COLUMNS, excel_path, write_rows
from cdvec.study.cohort.jobs import Finding
from cdvec.study.cohort.rows import Row
from cdvec.study.model import Entry, Study
from cdvec.study.storage import EXTENSION, load_study, save_study

TABLE_NAME = "results.csv"
SAVE_EVERY_S = 5.0
_LABELS = {"saved_by": "batch"}


def is_results_table(path: Path) -> bool:
    """Whether a file is an earlier run's table, which must not be taken for a recording."""
    if path.name not in (TABLE_NAME, excel_path(Path(TABLE_NAME)).name) or not path.is_file():
        return False
    heading = ",".join(column.name for column in COLUMNS[:3]).encode()
    with path.open("rb") as file:
        return heading in file.readline(1000)


class OutputFolder:
    """Where a batch writes. It overwrites no input, and no study saved from the window."""

    def __init__(self, folder: Path, input_study: Path | None = None) -> None:
        self.table_path = folder / TABLE_NAME
        self._earlier: list[Study] = []
        for number in itertools.count(1):
            self.study_path = folder / f"results{f'-{number}' if number > 1 else ''}{EXTENSION}"
            if not self.study_path.exists():
                break
            with suppress(CdvecError):
                stored = load_study(self.study_path)
                self._earlier.append(stored.study)
                if stored.labels == _LABELS and not _are_one(self.study_path, input_study):
                    break
        self._study = Study()
        self._saved_at = 0.0

    def begin(self, study: Study, *, afresh: bool = False) -> Study:
        """Make the folder, and return the study with what earlier runs found."""
        sources = [source for entry in study.entries for source in entry.sources]
        for table in (self.table_path, excel_path(self.table_path)):
            if any(_are_one(table, source.path) for source in sources):
                raise CdvecError(
                    f"The table would overwrite the recording “{table.name}”. "
                    "Choose another folder with -o."
                )
        try:
            self.table_path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CdvecError(
                f"The folder “{self.table_path.parent}” cannot be made ({error.strerror}). "
                "Choose another with -o."
            ) from error
        for earlier in self._earlier:
            study = _with_work_of(earlier, study)
        self._study = replace(study, outcomes={}) if afresh else study
        self.save()
        return self._study

    def keep(self, finding: Finding) -> None:
        self._study = finding.applied_to(self._study)
        if time.monotonic() - self._saved_at > SAVE_EVERY_S:
            self.save()

    def save(self) -> None:
        save_study(self._study, self.study_path, labels=_LABELS)
        self._saved_at = time.monotonic()

    def write_table(self, rows: Iterable[Row]) -> None:
        write_rows(self.table_path, rows)


def _with_work_of(earlier: Study, study: Study) -> Study:
    """Copy an earlier run's outcomes into the study. Any that no longer fit will count as stale."""
    by_files = {_files(entry): entry for entry in earlier.entries}
    entries, outcomes = [], dict(study.outcomes)
    for entry in study.entries:
        if then := earlier.entry(entry.id) or by_files.get(_files(entry)):
            own = study.outcomes.get(entry.id, {})
            outcomes[entry.id] = {**own} | {
                part_id: own.get(part_id, {}) | found
                for part_id, found in earlier.outcomes.get(then.id, {}).items()
            }
            # The run checks these checksums before it relies on them.
            if _files(then) == _files(entry) and not entry.sources[0].checksum:
                pairs = zip(entry.sources, then.sources, strict=True)
                sources = tuple(replace(new, checksum=old.checksum) for new, old in pairs)
                entry = replace(entry, sources=sources)
        entries.append(entry)
    return replace(study, entries=tuple(entries), outcomes=outcomes)


def _files(entry: Entry) -> tuple[Path | None, ...]:
    return tuple(source.path and real_path(source.path) for source in entry.sources)


def _are_one(first: Path, second: Path | None) -> bool:
    return second is not None and first.exists() and second.exists() and first.samefile(second)
