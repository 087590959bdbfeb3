"""The Result tab and the cohort agree about what is current."""

import shutil
from pathlib import Path

import pytest

from cdvec.model.marks import Mark
from cdvec.study.cohort.run import run_cohort
from cdvec.study.storage import load_study, save_study
from cdvec_gui.analyser import Analyser
from cdvec_gui.study.live import LiveCohort
from tests.core.study.cohort.builders import study_on_disk
from tests.gui.study.steps import rest


@pytest.fixture
def analyser(workspace):
    return Analyser(workspace)


def states(workspace, analyser):
    document, shown = workspace.document, analyser.shown
    own = "stale" if not shown.is_current else "older" if shown.is_older else "analysed"
    return own, LiveCohort.of(document).cohort.rows_of(document.entry_id)[0].state


def test_they_agree_after_reopening_marking_unmarking_and_analysing(
    qtbot, workspace, analyser, tmp_path
):
    save_study(run_cohort(study_on_disk(tmp_path, (500, 400))), path := tmp_path / "a.cdvec")
    document = workspace.document
    for _ in range(2):
        document.show_study(load_study(path).study, path)
        assert states(workspace, analyser) == ("analysed", "analysed")
    document.edit_entry("Mark", marks=(Mark(1, 2),))
    assert states(workspace, analyser) == ("stale", "stale")
    document.edit_entry("Unmark", marks=())
    assert states(workspace, analyser) == ("analysed", "analysed")
    document.edit_entry("Mark", marks=(Mark(1, 2),))
    analyser.analyse()
    rest(qtbot, workspace)
    assert states(workspace, analyser) == ("analysed", "analysed")


def test_an_older_result_stays_until_analysed_again(qtbot, workspace, analyser, tmp_path):
    folder = shutil.copytree(Path(__file__).parents[1] / "samples" / "study-1", tmp_path / "old")
    workspace.document.show_study(load_study(folder / "study.cdvec").study)
    assert states(workspace, analyser) == ("older", "older")
    analyser.analyse()
    rest(qtbot, workspace)
    assert states(workspace, analyser) == ("analysed", "analysed")
