from dataclasses import replace

import pytest
from PySide6.QtWidgets import QSplitter

from cdvec.study.cohort.run import run_cohort
from cdvec.study.sources import open_entry
from cdvec.study.storage import save_study
from cdvec_gui.study.cohort_panel import CohortPanel
from cdvec_gui.study.cohort_run import CohortRun
from cdvec_gui.study.files import StudyFiles
from cdvec_gui.study.panel import StudyPanel
from tests.core.study.cohort.builders import study_on_disk
from tests.gui.driving import settle


@pytest.fixture
def panel(workspace):
    panel, page = StudyPanel(workspace), QSplitter()
    page.addWidget(panel)
    workspace.window.setCentralWidget(page)
    page.show()
    return panel


@pytest.fixture
def cohort(workspace, panel):
    cohort, page = CohortPanel(workspace, CohortRun(workspace)), workspace.window.centralWidget()
    page.addWidget(cohort)
    page.setSizes([200, 800])
    cohort.show()
    return cohort


@pytest.fixture
def files(workspace):
    files = StudyFiles(workspace)
    yield files
    workspace.tasks.close()
    files.close()


@pytest.fixture
def three(qtbot, workspace, tmp_path):
    """Three short recordings in the window, neither analysed nor saved."""
    study = study_on_disk(tmp_path / "data")
    entries = tuple(open_entry(entry)[0] for entry in study.entries)
    workspace.document.show_study(replace(study, entries=entries))
    settle(qtbot, workspace)
    return workspace.document


@pytest.fixture
def saved(tmp_path):
    """The file of an analysed study of three, beside their folder."""
    path = tmp_path / "project" / "study.cdvec"
    save_study(run_cohort(study_on_disk(path.parent / "data")), path)
    return path
