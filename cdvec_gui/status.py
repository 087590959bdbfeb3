"""The status bar: progress, time left and Cancel, and the engine in use."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from cdvec.front import choose_engine
from cdvec.model import wording
from cdvec.model.errors import CdvecError
from cdvec_gui.tasks import Task
from cdvec_gui.widgets import plain_label
from cdvec_gui.workspace import Workspace

ENGINE_TITLES = {"auto": "Automatic", "cpu": "CPU", "jax": "JAX"}
# Start-up work such as compiling makes any earlier guess at the time left a wild one.
SETTLING_S = 1.0


def engine_text(name: str, device: str) -> str:
    title = ENGINE_TITLES.get(name, name)
    return f"{title} engine, {device.removeprefix(f'{title}, ')}"


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._first_seen: dict[Task, tuple[float, float]] = {}
        self.bar = QProgressBar(textVisible=False, maximum=1000)
        self.bar.setFixedSize(180, 12)
        self.bar.setAccessibleName("Progress")
        self.step, self.engine = plain_label(), plain_label(tone="muted")
        self.cancel = QToolButton()
        tasks, commands = workspace.tasks, workspace.commands
        self.cancel.setDefaultAction(
            commands.add(
                "Analysis", "&Cancel", tasks.cancel_shown, keys=["Esc"], when=lambda: tasks.shown
            )
        )
        for label in (self.step, self.engine):
            label.setWordWrap(False)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(6, 0, 6, 0)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)
        for widget in (self.bar, self.cancel, self.step):
            self.addWidget(widget)
        self.addPermanentWidget(self.engine)
        commands.add_choice("Analysis", "&Engine", ENGINE_TITLES, "auto", self.use_engine)
        self._ticker = QTimer(self, interval=100)
        self._ticker.timeout.connect(self._show_progress)
        tasks.changed.connect(self._show_progress)
        self._show_progress()

    def use_engine(self, choice: str) -> None:
        workspace = self._workspace
        workspace.engine = choice

        def describe(_job: Task) -> str:
            engine = choose_engine(choice)
            return engine_text(engine.name, engine.device)

        def refuse(error: CdvecError) -> None:
            self.engine.setText("Engine not available")
            workspace.banner.problem(str(error))

        workspace.tasks.run("engine", describe, self.engine.setText, on_error=refuse)

    def _show_progress(self) -> None:
        jobs = self._workspace.tasks.shown
        for widget in (self.bar, self.cancel, self.step):
            widget.setVisible(bool(jobs))
        self._first_seen = {job: seen for job, seen in self._first_seen.items() if job in jobs}
        if not jobs:
            self._ticker.stop()
            return
        if not self._ticker.isActive():
            self._ticker.start()
        job = jobs[-1]
        self.bar.setValue(round(job.fraction * self.bar.maximum()))
        parts = dict.fromkeys([job.label, job.step, self._time_left(job)])
        self.step.setText(" · ".join(filter(None, parts)))

    def _time_left(self, job: Task) -> str:
        now = time.monotonic()
        if now - job.started < SETTLING_S:
            return ""
        since, fraction_then = self._first_seen.setdefault(job, (now, job.fraction))
        if job.fraction <= fraction_then or now - since < SETTLING_S / 2:
            return ""
        seconds = (1 - job.fraction) * (now - since) / (job.fraction - fraction_then)
        rounded = max(round(seconds), 1) if seconds < 120 else round(seconds / 60) * 60
        return f"about {wording.duration(rounded)} left"
