"""Adding files and folders to the study."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from cdvec.front import (
    Entry,
    Outcome,
    Source,
    Study,
    new_entry,
    recordings_among,
    unread_entry,
    with_entries_added,
)
from cdvec.model import wording
from cdvec.model.errors import CdvecError, RateNeededError, UnclearTableError
from cdvec.model.marks import new_id
from cdvec.model.progress import Progress
from cdvec.model.settings import Settings
from cdvec_gui.roles import with_roles_settled
from cdvec_gui.study.grouping import group_offer
from cdvec_gui.study.unsaved import is_untouched_example
from cdvec_gui.workspace import Workspace


@dataclass(frozen=True, eq=False)
class _Candidate:
    entry: Entry
    problem: CdvecError | None = None
    kind: object = None
    """Equal for files that one answer to the import dialog will suit; None if none is needed."""


class Adding:
    """One addition, from the paths to its single undo step."""

    def __init__(self, workspace: Workspace, paths: Sequence[Path]) -> None:
        self._workspace, self._lane = workspace, f"adding {new_id()}"
        workspace.document.replaced.connect(self._cancel)
        workspace.tasks.run(
            self._lane,
            lambda job: _read([*map(Source, recordings_among(paths))], job.progress),
            self._settle,
            label="Adding recordings",
        )

    def _cancel(self) -> None:
        self._workspace.tasks.cancel(self._lane)

    def _settle(self, candidates: list[_Candidate]) -> None:
        """Ask about the next kind of unclear file, and add them all when none is left."""
        from cdvec_gui.importing import ask_import_choices

        first = next((each for each in candidates if each.kind is not None), None)
        if first is None:
            self._add(candidates)
            return
        alike = [each for each in candidates if each.kind == first.kind]
        source = first.entry.sources[0]
        assert source.path is not None
        window = self._workspace.window
        choices = ask_import_choices(window, source.path, first.problem, source.choices)

        def go_on(answered: list[_Candidate]) -> None:
            settled = {
                old: replace(new, kind=None) for old, new in zip(alike, answered, strict=True)
            }
            self._settle([settled.get(each, each) for each in candidates])

        if choices is None:
            go_on(alike)
            return
        sources = [replace(each.entry.sources[0], choices=choices) for each in alike]
        self._workspace.tasks.run(
            self._lane, lambda job: _read(sources, job.progress), go_on, label="Adding recordings"
        )

    def _add(self, candidates: list[_Candidate]) -> None:
        document, banner = self._workspace.document, self._workspace.banner
        fresh = _not_yet_in(document.study, candidates)
        if not fresh:
            banner.notice(
                "Those recordings are already in the study."
                if candidates
                else "There is no recording in that folder. Choose the one that holds the files."
            )
            return
        entries = [each.entry for each in fresh]
        add = partial(_with_added, entries, is_untouched_example(document))
        document.edit(f"Add {wording.counted(len(entries), 'recording')}", add)
        failed = [each for each in fresh if each.problem]
        for each in failed:
            outcome = Outcome[None](each.entry.recording_key, "", error=str(each.problem))
            document.store(each.entry.id, file=outcome)

        sentences = [f"Added {wording.counted(len(entries), 'recording')}."]
        if skipped := len(candidates) - len(fresh):
            sentences.append(f"Skipped {skipped} that the study already holds.")
        if failed:
            sentences.append(f"{len(failed)} could not be read; the Cohort tab says why.")
        ungrouped = [each for each in document.study.entries if not each.group]
        sentence, offers = group_offer(document, ungrouped)
        banner.notice(" ".join([*sentences, sentence]).strip(), *offers)


def _read(sources: Sequence[Source], progress: Progress) -> list[_Candidate]:
    candidates = []
    for index, source in enumerate(sources):
        try:
            entry, recording = new_entry([source], progress.step(index, len(sources)))
            candidates.append(_Candidate(with_roles_settled(entry, recording)))
        except (RateNeededError, UnclearTableError) as problem:
            candidates.append(_Candidate(unread_entry(source), problem, _kind(source, problem)))
        except CdvecError as problem:
            candidates.append(_Candidate(unread_entry(source), problem))
    return candidates


def _kind(source: Source, problem: CdvecError) -> object:
    from cdvec.front import likeness

    assert source.path is not None
    try:
        return type(problem), likeness(source.path)
    except CdvecError:
        return source.path


def _not_yet_in(study: Study, candidates: Sequence[_Candidate]) -> list[_Candidate]:
    """A copy counts as the same recording: it would pass for another person."""
    sources = [source for entry in study.entries for source in entry.sources]
    held = {mark for source in sources for mark in (source.path, source.checksum) if mark}
    fresh = []
    for candidate in candidates:
        source = candidate.entry.sources[0]
        if source.path not in held and source.checksum not in held:
            fresh.append(candidate)
            held.update(filter(None, [source.checksum]))
    return fresh


def _with_added(entries: Sequence[Entry], replacing: bool, study: Study) -> Study:
    if replacing:
        study = replace(study, entries=(), settings=Settings())
    return with_entries_added(study, entries)
