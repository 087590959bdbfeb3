"""The background work behind Tune L, and what it has found for the current signals."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from cdvec.front import (
    Advice,
    CloseUp,
    Plan,
    Sweep,
    advise,
    close_ups,
    example_close_ups,
    prepare,
    require_comparable,
    run_sweep,
)
from cdvec.model.errors import CdvecError
from cdvec_gui.tasks import Task
from cdvec_gui.workspace import Workspace

SCAN_LANE, C_LANE = "tuning", "c against L"


class Tuner(QObject):
    """Everything here belongs to `plan`, and arrives in the order in which it is listed."""

    changed = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.window)
        self._workspace = workspace
        self.plan: Plan | None = None
        self.examples: tuple[CloseUp, ...] = ()
        self.close_ups: dict[int, tuple[CloseUp, ...]] = {}
        """Of x and y, by L."""
        self.advice: Advice | None = None
        self.sweep: Sweep | None = None
        self.problem = ""

    @property
    def is_running(self) -> bool:
        return self._workspace.tasks.is_running(SCAN_LANE)

    def forget(self) -> None:
        self.plan = self.advice = self.sweep = None
        self.close_ups, self.problem = {}, ""
        self._workspace.tasks.cancel(SCAN_LANE, C_LANE)

    def start(self) -> None:
        workspace = self._workspace
        plan, recording, engine = (
            workspace.signals.plan,
            workspace.signals.recording,
            workspace.engine,
        )
        self.forget()
        if plan is None or recording is None:
            return
        self.plan, current = plan, plan.preset.segment_length

        def work(job: Task) -> None:
            require_comparable(plan)
            job.send(partial(self._keep, "examples"), example_close_ups())
            prepared = prepare(plan, job.progress.part(0, 0.1))

            def look_at(length: int) -> None:
                found = close_ups(plan, prepared, length, engine)
                job.send(partial(self._keep_close_ups, length), found)

            look_at(current)
            scanning = job.progress.part(0.1, 0.8)
            advice = advise(recording, plan.inputs, engine=engine, progress=scanning)
            job.send(partial(self._keep, "advice"), advice)
            shares = advice.scans[0].shares
            for index, share in enumerate(shares):
                job.progress.part(0.8, 1).update(index / len(shares))
                look_at(share.segment_length)

        workspace.tasks.run(SCAN_LANE, work, lambda _: None, label="Tuning L", on_error=self._fail)

    def start_c(self) -> None:
        """Find c at each scanned L. That takes an analysis for each, so it waits to be asked."""
        workspace, plan, advice = self._workspace, self.plan, self.advice
        recording, engine = workspace.signals.recording, workspace.engine
        if plan is None or advice is None or recording is None:
            return
        inputs = replace(plan.inputs, settings=advice.applied_to(plan.inputs.settings))
        lengths = [share.segment_length for share in advice.scans[-1].shares]
        keep = partial(self._keep, "sweep")

        def work(job: Task) -> Sweep:
            show = partial(job.send, keep)
            return run_sweep(
                recording,
                inputs,
                "L",
                [lengths],
                engine=engine,
                progress=job.progress,
                on_partial=show,
            )

        workspace.tasks.run(C_LANE, work, keep, label="Finding c at each L")

    def _keep(self, name: str, value: object) -> None:
        setattr(self, name, value)
        self.changed.emit()

    def _keep_close_ups(self, length: int, found: tuple[CloseUp, ...]) -> None:
        self.close_ups[length] = found
        self.changed.emit()

    def _fail(self, error: CdvecError) -> None:
        self._keep("problem", str(error))
