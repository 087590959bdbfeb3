"""Remakes the manual's pictures of the real window, from simulated recordings.

python -m benchmarks.screenshots
"""

import os
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from PIL import Image
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QWidget

from cdvec.model.marks import Mark
from cdvec.systems.cardiorespiratory import Person, record
from cdvec.systems.demo import ARTEFACT_SPAN
from cdvec_gui.application import Application, start_window
from cdvec_gui.window import MainWindow

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
GROUPS = {"strong": 1.0, "weak": 0.4}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CDVEC_STATE"] = folder
        application = Application()
        window = start_window([])
        window.resize(1366, 728)
        show_demo(window)
        show_cohort(window, Path(folder))
        window.workspace.tasks.close()
        window.study_files.close()
        application.quit()


def show_demo(window: MainWindow) -> None:
    workspace = window.workspace
    settle(window)
    workspace.banner.dismiss()
    workspace.document.edit_entry("Mark", marks=(Mark(*ARTEFACT_SPAN, "movement"),))
    window.analyser.analyse()
    save(window, window, "window")
    workspace.show_view("signals")
    save(window, window, "signals")
    window.show_tab(window.tuning)
    workspace.view.show(60, 120)
    save(window, window.tabs, "tuning")
    workspace.show_view("signals")
    state = window.traces.state
    state.navigator.place_cursor(state.beats.near(50, 1))
    state.beats.delete_selected()
    settle(window)
    state.navigator.place_cursor(49)
    state.navigator.go_to(40)
    state.beats.visit_doubtful(1)
    save(window, window.traces, "beats")


def show_cohort(window: MainWindow, folder: Path) -> None:
    document = window.workspace.document
    document.undo_stack.setIndex(0)
    paths = [folder / f"p{number:02d}.csv" for number in range(1, 13)]
    groups = {path.stem: list(GROUPS)[index % 2] for index, path in enumerate(paths)}
    for seed, path in enumerate(paths):
        person = record(Person(GROUPS[groups[path.stem]]), 300, rate_hz=100, seed=seed)
        table = np.column_stack([np.arange(len(person.ecg)) / 100, person.ecg, person.breathing])
        np.savetxt(path, table, "%.4f", ",", header="time (s),ECG (mV),Resp", comments="")
    window.study.add_paths(paths)
    settle(window)
    grouped = tuple(replace(e, group=groups[e.participant]) for e in document.study.entries)
    document.edit("Groups", lambda study: replace(study, entries=grouped))
    window.workspace.banner.dismiss()
    window.cohort_run.start()
    save(window, window, "cohort")


def settle(window: MainWindow) -> None:
    # Not QTest.qWait, which holds Python's lock and so starves the workers.
    loop, timer = QEventLoop(), QTimer(interval=400)
    timer.timeout.connect(lambda: window.workspace.tasks.is_idle and loop.quit())
    timer.start()
    loop.exec()
    timer.stop()


def save(window: MainWindow, widget: QWidget, name: str) -> None:
    settle(window)
    path = IMAGES / f"{name}.png"
    widget.grab().save(str(path))
    with Image.open(path) as picture:
        smaller = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE)
    smaller.save(path, optimize=True)


if __name__ == "__main__":
    main()
