"""The commands that export series in time: the corrected beats, and the sliding windows."""

from cdvec.front import stored_windows, window_table, write_csv
from cdvec.model import sentences
from cdvec.model.errors import CdvecError
from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.study.unsaved import finish_typing
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

NO_WINDOWS = (
    "There are no finished, current windows to export. Press Analyse Windows under "
    "Result ▸ Over Time, and let it finish."
)


def add_series_commands(workspace: Workspace) -> None:
    commands, document = workspace.commands, workspace.document
    commands.add(
        "Export",
        "Sliding &Windows…",
        lambda: _export_windows(workspace),
        when=lambda: document.entry and "windows" in document.study.outcomes_of(document.entry.id),
    )
    commands.add(
        "Export",
        "B&eats…",
        lambda: _export_beats(workspace),
        tip="The corrected beats and intervals, for other programs",
        when=lambda: workspace.signals.recording,
    )


def _export_windows(workspace: Workspace) -> None:
    finish_typing(workspace.window)
    entry = workspace.document.entry
    assert entry is not None
    run, state = stored_windows(workspace.document.study, entry)
    if run is None or state == "stale" or not run.is_finished:
        workspace.banner.problem(NO_WINDOWS)
        return
    name = f"{entry.participant} windows"
    if path := ask_target(workspace, "Export the sliding windows", name, {".csv": "CSV table"}):
        workspace.tasks.run(
            f"export {path}",
            lambda _job: write_csv(path, *window_table(run)),
            lambda _: tell_saved(workspace, path, sentences.OLDER_METHOD * (state == "older")),
        )


def _export_beats(workspace: Workspace) -> None:
    from cdvec.front import BEAT_FORMATS, choose_heart, find_rhythm, write_beats

    finish_typing(workspace.window)
    entry, inputs = workspace.document.entry, workspace.document.inputs
    recording = workspace.signals.recording
    if entry is None or inputs is None or recording is None:
        return
    try:
        heart = choose_heart(recording, inputs)
    except CdvecError as error:
        workspace.banner.problem(str(error))
        return
    if path := ask_target(
        workspace, "Export the beats", f"{entry.participant} beats", BEAT_FORMATS
    ):

        def work(job: Task) -> None:
            rhythm = find_rhythm(heart, inputs.marked, inputs.beat_edits, job.progress)
            write_beats(path, rhythm, recording.files)

        workspace.tasks.run(
            f"export {path}", work, lambda _: tell_saved(workspace, path), label="Writing the beats"
        )
