"""The command that exports the corrected beats. It needs no analysis and no second channel."""

from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.tasks import Task
from cdvec_gui.traces.landmarks import Landmarks
from cdvec_gui.workspace import Workspace

LANE = "beat export"


class BeatExport:
    def __init__(self, workspace: Workspace, landmarks: Landmarks) -> None:
        self._workspace, self._landmarks = workspace, landmarks
        workspace.commands.add(
            "Export", "Beats and &Intervals…", self._export, when=lambda: landmarks.heart
        )

    def _export(self) -> None:
        from cdvec.reports.beat_files import BEAT_FORMATS, write_beats
        from cdvec.signals.rhythm import find_rhythm

        workspace, heart = self._workspace, self._landmarks.heart
        entry, inputs = workspace.document.entry, workspace.document.inputs
        if heart is None or entry is None or inputs is None:
            return
        path = ask_target(workspace, "Export the beats", f"{entry.participant} beats", BEAT_FORMATS)
        if path is None:
            return

        def write(job: Task) -> str:
            # The beats on show may lag behind the last edit, so they are found again.
            rhythm = find_rhythm(heart, inputs.marked, inputs.beat_edits, job.progress)
            write_beats(path, rhythm)
            kept, count = rhythm.plausible.sum(), len(rhythm.plausible)
            return f"Of the whole recording's {count} intervals, {kept} are kept."

        workspace.tasks.run(
            LANE, write, lambda note: tell_saved(workspace, path, note), label="Exporting"
        )
