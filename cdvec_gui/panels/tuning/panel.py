"""Whether L is too large, and one button that advises a better one."""

from dataclasses import replace
from functools import cached_property

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from cdvec.analysis.sweeps.running import run_sweep
from cdvec.analysis.sweeps.table import Sweep
from cdvec.analysis.tuning.advice import Advice, advise
from cdvec.analysis.tuning.survey import Survey, survey
from cdvec.model.errors import CdvecError
from cdvec.signals.plan import Plan
from cdvec_gui import theme
from cdvec_gui.panels.tuning.matrices import Matrices
from cdvec_gui.panels.tuning.scans import Scans
from cdvec_gui.tasks import Task
from cdvec_gui.widgets import added_page, hint_label, plain_label, primary_button
from cdvec_gui.workspace import Workspace

SURVEY, ADVICE = "survey", "advice"
PATCH_DELAY_MS = 60


class TuningPanel(QWidget):
    wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.survey: Survey | None = None
        self.advice: Advice | None = None
        self._surveyed: Plan | None = None
        self._advised: Plan | None = None
        self.message = plain_label(selectable=True)
        self.message.setMargin(4)
        self.message.setAccessibleName("Assessment of L")
        self.suggest, self.apply = QPushButton("Suggest L"), primary_button("Apply")
        self.back = QPushButton("Back")
        self._pages = QStackedWidget()
        self.hint = added_page(self._pages, hint_label())
        heading = QHBoxLayout()
        heading.addWidget(self.message, 1)
        for button in (self.suggest, self.apply, self.back):
            heading.addWidget(button)
        layout = QVBoxLayout(self)
        layout.addLayout(heading)
        layout.addWidget(self._pages, 1)

        self._patch_timer = QTimer(self, interval=PATCH_DELAY_MS, singleShot=True)
        self._patch_timer.timeout.connect(self._show_place)
        self.suggest.clicked.connect(self._suggest)
        self.apply.clicked.connect(self._apply)
        self.back.clicked.connect(self._drop_advice)
        workspace.commands.add(
            "Analysis", "&Suggest L", self._suggest, keys=["Ctrl+T"], when=lambda: self._plan
        )
        workspace.signals.changed.connect(self._follow)
        workspace.view.changed.connect(self._follow_view)
        theme.events().changed.connect(self._redraw)
        self._redraw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow()
        self._show_place()

    @cached_property
    def matrices(self) -> Matrices:
        return added_page(self._pages, Matrices())

    @cached_property
    def scans(self) -> Scans:
        return added_page(self._pages, Scans())

    @property
    def _plan(self) -> Plan | None:
        return self._workspace.signals.plan

    def _follow(self) -> None:
        plan, workspace = self._plan, self._workspace
        if self._advised is not None and plan is not self._advised:
            self._drop_advice()
        if plan is not self._surveyed:
            self._surveyed = self.survey = None
            workspace.tasks.cancel(SURVEY)
            if plan is not None and self.isVisible():
                self._surveyed, engine = plan, workspace.engine
                self.hint.setText("Measuring the distances between segments…")
                workspace.tasks.run(
                    SURVEY,
                    lambda job: survey(plan, engine, job.progress),
                    self._show_survey,
                    on_error=self._show_problem,
                )
        if plan is None:
            self.hint.setText(str(workspace.signals.problem or "Open a recording to tune L."))
        self._redraw()

    def _show_survey(self, found: Survey) -> None:
        self.survey = found
        self._redraw()
        self._show_place()

    def _show_problem(self, error: CdvecError) -> None:
        self.hint.setText(str(error))

    def _follow_view(self) -> None:
        if self.isVisible() and not self._patch_timer.isActive():
            self._patch_timer.start()

    def _show_place(self) -> None:
        if self.survey is not None:
            self.matrices.show_place(self.survey, self._workspace.view.centre_s)

    def _redraw(self) -> None:
        advice, found = self.advice, self.survey
        page: QWidget
        self.suggest.setEnabled(self._plan is not None)
        self.suggest.setVisible(advice is None)
        for button in (self.apply, self.back):
            button.setVisible(advice is not None)
        if advice is not None:
            page, text, tone = self.scans, advice.reason, "notice"
        elif found is not None:
            page, text = self.matrices, found.assessment
            text += " Press Suggest L." if found.is_worrying else ""
            tone = "caution" if found.is_worrying else ""
            self.matrices.show_survey(found)
        else:
            page, text, tone = self.hint, "", ""
        self._pages.setCurrentWidget(page)
        self.message.setText(text)
        theme.set_tone(self.message, tone)

    def _suggest(self) -> None:
        workspace = self._workspace
        plan, recording, engine = self._plan, workspace.signals.recording, workspace.engine
        if plan is None or recording is None:
            return
        self.wanted.emit()
        self._advised = plan

        def show_advice(advice: Advice) -> None:
            self.advice = advice
            verb = "Keep" if _is_in_force(advice, plan) else "Apply"
            self.apply.setText(f"{verb} L {advice.suggested_l}")
            self.scans.show_advice(advice, plan.names)
            self._redraw()
            self.apply.setFocus()

        def work(job: Task) -> None:
            advice = advise(
                recording, plan.inputs, engine=engine, progress=job.progress.part(0, 0.5)
            )
            job.send(show_advice, advice)

            def show_c(sweep: Sweep) -> None:
                self.scans.show_c(sweep, advice)

            run_sweep(
                recording,
                replace(plan.inputs, settings=advice.applied_to(plan.inputs.settings)),
                "L",
                ([share.segment_length for share in advice.scans[-1].shares],),
                engine=engine,
                progress=job.progress.part(0.5, 1),
                on_partial=lambda sweep: job.send(show_c, sweep),
            )

        workspace.tasks.run(ADVICE, work, lambda _nothing: None, label="Tuning L")

    def _apply(self) -> None:
        advice, plan = self.advice, self._advised
        self._drop_advice()
        if advice is not None and plan is not None and not _is_in_force(advice, plan):
            self._workspace.document.edit(
                "Apply the advice on L",
                lambda study: replace(study, settings=advice.applied_to(study.settings)),
            )

    def _drop_advice(self) -> None:
        self.advice = self._advised = None
        self._workspace.tasks.cancel(ADVICE)
        self._redraw()


def _is_in_force(advice: Advice, plan: Plan) -> bool:
    advised = advice.suggested_l, advice.suggested_decimation, advice.suggested_downsampling
    return advised == (
        plan.preset.segment_length,
        plan.preset.decimation,
        plan.inputs.settings.downsampling,
    )
