"""Picking a file and reading it, with the import dialog when it leaves something unclear."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from cdvec.front import EXTENSION, Source, formats, open_source
from cdvec.model.errors import CdvecError, RateNeededError, UnclearTableError
from cdvec.model.recording import Recording
from cdvec_gui import preferences
from cdvec_gui.workspace import Workspace

LANE = "opening"
Opened = tuple[Source, Recording]


def in_window(message: CdvecError | str) -> str:
    """A message without its hints for the command line."""
    return re.sub(r" \(--[^)]*\)", "", str(message))


@dataclass(frozen=True)
class FileReader:
    workspace: Workspace

    def pick(self, title: str, *, studies: bool = False) -> list[Path]:
        extensions = sorted({each for format_ in formats() for each in format_.extensions})
        patterns = " ".join(f"*{each}" for each in extensions + [EXTENSION] * studies)
        kinds = f"Recordings{' and studies' * studies} ({patterns});;All files (*)"
        names, _kind = QFileDialog.getOpenFileNames(
            self.workspace.window,
            title,
            str(preferences.last_folder("open")),
            kinds,
            options=QFileDialog.Option.HideNameFilterDetails,
        )
        paths = [Path(name) for name in names]
        if paths:
            preferences.remember_folder("open", paths[0].parent)
        return paths

    def read_all(self, sources: Sequence[Source], then: Callable[[list[Opened]], object]) -> None:
        """Read one after another; `then` is not called if one fails or the user gives up."""
        opened: list[Opened] = []

        def read_next(*latest: Opened) -> None:
            opened.extend(latest)
            if len(opened) == len(sources):
                then(opened)
            else:
                self._read(sources[len(opened)], read_next)

        read_next()

    def ask_and_read(
        self, source: Source, then: Callable[[Opened], object], problem: CdvecError | None = None
    ) -> None:
        from cdvec_gui.importing import ask_import_choices

        assert source.path is not None
        choices = ask_import_choices(self.workspace.window, source.path, problem, source.choices)
        if choices is not None:
            self._read(replace(source, choices=choices), then)

    def _read(self, source: Source, then: Callable[[Opened], object]) -> None:
        def on_error(error: CdvecError) -> None:
            if isinstance(error, RateNeededError | UnclearTableError):
                self.ask_and_read(source, then, error)
            else:
                self.workspace.banner.problem(str(error))

        self.workspace.tasks.run(
            LANE,
            lambda job: open_source(source, job.progress),
            then,
            label="Opening",
            on_error=on_error,
        )
