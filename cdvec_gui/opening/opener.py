"""Opening recordings, examples and studies: from menus, drops and the command line."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtGui import QKeySequence

from cdvec.front import EXAMPLES, Source, Study, entry_of, is_study, real_path
from cdvec.model.recording import Recording
from cdvec.model.roles import role_of
from cdvec.model.settings import Settings
from cdvec_gui import preferences
from cdvec_gui.banner import Offer
from cdvec_gui.opening.reader import FileReader, Opened, in_window
from cdvec_gui.roles import with_roles_settled
from cdvec_gui.study.files import StudyFiles
from cdvec_gui.study.unsaved import is_untouched_example
from cdvec_gui.widgets import ask, menu_text, title_case
from cdvec_gui.workspace import Workspace

NEW_STUDY, ADD = "New Study", "Add to This Study"
LONGEST_NAME = 24


class Opener:
    """What is on screen stays there until the new thing has been read without fault."""

    def __init__(
        self,
        workspace: Workspace,
        study_files: StudyFiles,
        add_to_study: Callable[[list[Path]], object],
        add_second_file: Callable[[], object],
    ) -> None:
        self._workspace, self._reader = workspace, FileReader(workspace)
        self._study_files, self._add_to_study = study_files, add_to_study
        self._add_second_file = add_second_file
        commands, menu = workspace.commands, workspace.commands.menus["File"]
        with commands.at_top("File"):
            commands.add(
                "File", "&New Study", study_files.start_new, keys=[QKeySequence.StandardKey.New]
            )
            self.open_action = commands.add(
                "File",
                "&Open…",
                self._pick,
                keys=[QKeySequence.StandardKey.Open],
                tip="Open a recording or a study",
            )
            self.recent_menu = menu.addMenu("Open &Recent")
        self.recent_menu.aboutToShow.connect(self._list_recent)
        for key, example in EXAMPLES.items():
            title = menu_text(title_case(example.title))
            commands.add("Examples", title, partial(self.open_example, key))

    def open_at_launch(self, paths: list[Path]) -> None:
        if self._study_files.offer_recovery():
            recovered = self._workspace.document.path
            if [*map(real_path, paths)] != [recovered and real_path(recovered)]:
                self.open_paths(paths)  # This asks to save the recovered work first.
            return
        if paths:
            self.open_paths(paths)
        else:
            last = preferences.recent_files()[:1]
            self.open_example("demo", *map(self._reopening, filter(os.path.exists, last)))

    def open_example(self, key: str, *offers: Offer) -> None:
        source = Source(None, example=key)
        self._reader.read_all([source], lambda opened: self._show(opened, *offers))

    def open_paths(self, paths: Sequence[Path]) -> None:
        studies = [path for path in paths if is_study(path)]
        if studies and len(paths) > 1:
            self._workspace.banner.problem("A study opens by itself. Choose that one file alone.")
        elif studies:
            self._study_files.open(studies[0])
        elif len(paths) > 2 or any(path.is_dir() for path in paths):
            self._open_several(list(paths))
        elif paths:
            self._reader.read_all([Source(path) for path in paths], self._show_files)

    def drop(self, paths: list[Path]) -> None:
        """Recordings dropped on a study of several join it."""
        is_cohort = len(self._workspace.document.study.entries) > 1
        if is_cohort and not any(map(is_study, paths)):
            self._add_to_study(paths)
        else:
            self.open_paths(paths)

    def _reopening(self, path: Path) -> Offer:
        name = path.name if len(path.name) <= LONGEST_NAME else f"{path.name[:LONGEST_NAME]}…"
        return menu_text(f"Reopen “{name}”"), partial(self.open_paths, [path])

    def _pick(self) -> None:
        self.open_paths(self._reader.pick("Open a recording or a study", studies=True))

    def _open_several(self, paths: list[Path]) -> None:
        """Whatever happens to be on screen must not slip into a cohort unnoticed."""
        document = self._workspace.document
        if document.study.entries and not is_untouched_example(document):
            question = "Start a new study with these recordings?"
            detail = "If you add them to this study, they are compared with what it already holds."
            answer = ask(self._workspace.window, question, detail, NEW_STUDY, ADD)
            if answer is None or (answer == NEW_STUDY and not self._study_files.start_new()):
                return
        self._add_to_study(paths)

    def _show_files(self, opened: list[Opened]) -> None:
        # A header and its data file, picked together, are one recording.
        if opened[0][0].checksum == opened[-1][0].checksum:
            self._show(opened[:1])
            return
        holds = [_heart_and_breathing(recording) for _source, recording in opened]
        # The file with the heart comes first, and failing that the one without breathing.
        if (holds[0][0], not holds[0][1]) < (holds[1][0], not holds[1][1]):
            opened, holds = opened[::-1], holds[::-1]
        one, two = "One Recording", "Two Recordings"
        answer: str | None = one
        if holds != [(True, False), (False, True)]:
            question = "Do these two files hold one recording or two?"
            detail = "As one, the heart's signal comes from one file and breathing from the other."
            answer = ask(self._workspace.window, question, detail, two, one)
        if answer == one:
            self._show(opened)
        elif answer == two:
            self._open_several([source.path for source, _recording in opened if source.path])

    def _show(self, opened: list[Opened], *offers: Offer) -> None:
        if not self._study_files.confirm_discard():
            return
        workspace, source = self._workspace, opened[0][0]
        entry, recording = entry_of(opened)
        entry = with_roles_settled(entry, recording)
        example = EXAMPLES.get(source.example or "")
        workspace.signals.offer(entry, recording)
        workspace.document.show_study(Study((entry,), example.settings if example else Settings()))
        workspace.banner.dismiss()
        if source.path is not None:
            preferences.remember_file(source.path)
        notes = [in_window(note) for note in (recording.alignment, *recording.warnings) if note]
        if example is not None:
            advice = " Drag over the artefact to mark it, and press Analyse."
            workspace.banner.notice(
                f"A simulation, so the truth is known. {example.truth}"
                + advice * (source.example == "demo"),
                *offers,
            )
        elif len(recording.channels) == 1:
            workspace.banner.notice(
                " ".join(["This file holds one signal. Is the other in a second file?", *notes]),
                ("Add a Second File…", self._add_second_file),
            )
        elif notes:
            workspace.banner.notice(" ".join(notes))

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in preferences.recent_files():
            action = self.recent_menu.addAction(menu_text(f"{path.name}  –  {path.parent.name}"))
            action.triggered.connect(lambda _checked=False, path=path: self.open_paths([path]))
        if self.recent_menu.isEmpty():
            self.recent_menu.addAction("Nothing Yet").setEnabled(False)


def _heart_and_breathing(recording: Recording) -> tuple[bool, bool]:
    """Whether the recording has a channel that gives beats, and whether it has breathing."""
    roles = {role_of(channel) for channel in recording.channels}
    return not roles.isdisjoint(("ecg", "intervals", "pulse")), "breathing" in roles
