"""Changing which files the current recording comes from, and how they are read."""

from dataclasses import replace

from cdvec.front import Entry, Source, entry_of
from cdvec_gui.opening.reader import FileReader, Opened
from cdvec_gui.roles import CHANNEL_FIELDS, with_roles_settled
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace


class SourceCommands:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._reader = workspace, FileReader(workspace)
        add = workspace.commands.add
        workspace.commands.separate("File")
        add(
            "File",
            "Add a Second &File…",
            self.add_second,
            tip="For a recording whose breathing is in another file",
            when=lambda: len(self._files) == 1,
        )
        add("File", "Re&move the Second File", self._remove_second, when=lambda: self._files[1:])
        add("File", "&Import Options…", self._choose_import, when=lambda: self._files)
        add("File", "Re&load", workspace.signals.reload, keys=["Ctrl+R"], when=lambda: self._files)

    @property
    def _files(self) -> list[Source]:
        entry = self._workspace.document.entry
        return [source for source in entry.sources if source.path] if entry else []

    def add_second(self) -> None:
        title = "Choose the file that holds the other signal"
        if len(self._files) == 1 and (paths := self._reader.pick(title)):
            self._use("Add a second file", [*self._files, Source(paths[0])])

    def _remove_second(self) -> None:
        self._use("Remove the second file", self._files[:1])

    def _choose_import(self) -> None:
        files, index = self._files, 0
        if len(files) == 2:
            answers = ("First File", "Second File")
            answer = ask(self._workspace.window, "Import options for which file?", "", *answers)
            if answer is None:
                return
            index = answers.index(answer)

        def use(opened: Opened) -> None:
            files[index] = opened[0]
            self._use("Change the import options", files)

        self._reader.ask_and_read(files[index], use)

    def _use(self, text: str, sources: list[Source]) -> None:
        entry = self._workspace.document.entry
        assert entry is not None
        self._reader.read_all(sources, lambda opened: self._apply(text, entry, opened))

    def _apply(self, text: str, entry: Entry, opened: list[Opened]) -> None:
        workspace = self._workspace
        if workspace.document.entry_id != entry.id:
            return
        guessed, recording = entry_of(opened)
        names = {channel.name for channel in recording.channels}
        same_files = len(opened) == len(entry.sources)
        channels = entry if same_files and {entry.x, entry.y} <= names else guessed
        offset_s = entry.offset_s if same_files else None
        if offset_s is None:
            workspace.signals.offer(replace(guessed, id=entry.id), recording)
        # A role that was set for a channel which is now gone would stop every analysis.
        roles = tuple(choice for choice in entry.channels if choice.name in names)
        given = entry.given if entry.given in names else None
        changed = replace(entry, x=channels.x, y=channels.y, channels=roles, given=given)
        changed = with_roles_settled(changed, recording)
        choices = {name: getattr(changed, name) for name in CHANNEL_FIELDS}
        workspace.document.edit_entry(text, sources=guessed.sources, offset_s=offset_s, **choices)
        if recording.alignment and not same_files:
            workspace.banner.notice(recording.alignment)
