import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from cdvec.model.marks import Mark
from cdvec.model.settings import Settings
from cdvec_gui.panels.sweep.panel import SweepPanel
from cdvec_gui.panels.tuning.panel import TuningPanel
from tests.gui.driving import settle, show_recording


def shown(qtbot, workspace, panel_class, *recording, **settings):
    """One panel alone in a window, which is much quicker to make than the whole application."""
    show_recording(qtbot, workspace, *recording, settings=Settings(**settings))
    workspace.window.setCentralWidget(panel := panel_class(workspace))
    panel.show()
    settle(qtbot, workspace)
    return panel


@pytest.fixture
def too_long(qtbot, workspace):
    return shown(qtbot, workspace, TuningPanel, None, "duffing", duration_s=1500, segment_length=80)


def test_too_long_an_l_is_warned_of_and_one_click_applies_the_advice(qtbot, workspace, too_long):
    assert too_long.message.text().startswith("L 80 is too long")
    advice = too_long.tuner.advice
    assert too_long.conclusion.text() == advice.reason
    (star,) = too_long.scans.shares.advised.points()
    assert 10 ** star.pos().x() == pytest.approx(advice.suggested_l)
    assert f"{star.pos().y():.1f}% of segments, within" in advice.reason
    too_long.show_c.click()
    settle(qtbot, workspace)
    assert len(too_long.scans.c.plotItem.listDataItems()) == 2
    too_long.apply.click()
    settle(qtbot, workspace)
    assert too_long.message.text().startswith(f"L {advice.suggested_l} passes")
    assert (too_long.apply.isVisible(), too_long.scans.c.isVisible()) == (False, False)


def test_the_picture_follows_a_dragged_l_which_changes_nothing_until_used(workspace, too_long):
    def dots():
        return sum(len(each.dots.points()) for each in too_long.matrices.maps)

    picture, at_80 = too_long.matrices.maps[0].image.image, dots()
    too_long.scans.shares.dragged.emit(6.5)
    assert too_long.message.text().startswith("L 7 passes")
    assert not np.allclose(too_long.matrices.maps[0].image.image, picture)
    assert dots() < at_80 / 4
    QTest.keyClick(too_long.slider, Qt.Key.Key_Right)
    assert 10 ** too_long.scans.shares.line.value() == pytest.approx(10)
    assert workspace.document.study.settings.segment_length == 80
    too_long.use.click()
    assert workspace.document.study.settings.segment_length == 10


def test_advice_that_changes_nothing_offers_nothing_to_apply(qtbot, workspace, person):
    panel = shown(qtbot, workspace, TuningPanel, person, duration_s=60, preset="heart-period")
    assert panel.conclusion.text().startswith("Keep L 16")
    assert (panel.apply.isVisible(), panel.use.isEnabled()) == (False, False)
    assert not panel.note.isVisible()


def test_signals_too_short_to_tune_say_so(qtbot, workspace, person):
    panel = shown(qtbot, workspace, TuningPanel, person, duration_s=5)
    assert panel.conclusion.text().startswith("Too few segments to tune L")


def test_the_key_opens_tune_l_which_says_whose_l_it_is(user):
    user.workspace.document.edit_settings("Shorten", duration_s=30)
    user.press("Ctrl+T")
    user.wait()
    assert user.window.tuning.message.text().startswith("L 20 ")
    assert user.window.tuning.note.isVisible()


def run_sweep(qtbot, workspace, panel, title, values=None):
    panel.kind.setCurrentText(title)
    if values:
        panel.fields[0].setText(values)
    panel.run.click()
    settle(qtbot, workspace)
    return panel.sweep


def test_a_sweep_is_drawn_saved_and_goes_stale(qtbot, workspace, person, tmp_path, monkeypatch):
    panel = shown(qtbot, workspace, SweepPanel, person)
    assert run_sweep(qtbot, workspace, panel, "Added noise", "0; 0,5").values == ((0, 0.5),)
    assert panel.curves.isVisible()
    table = tmp_path / "noise.csv"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(table), ""))
    panel.save.click()
    assert len(table.read_text(encoding="utf-8").splitlines()) == 3
    workspace.document.edit_entry("Mark", marks=(Mark(10, 20),))
    assert (panel.note.text().startswith("Out of date"), panel.save.isEnabled()) == (True, False)
    run_sweep(qtbot, workspace, panel, "k1 × k2")
    assert (panel.maps.isVisible(), panel.note.isVisible()) == (True, False)
    panel.kind.setCurrentText("Added noise")
    assert (panel.maps.isVisible(), panel.save.isEnabled()) == (False, False)


def test_only_a_simulations_coupling_can_be_swept(qtbot, workspace, person):
    panel = shown(qtbot, workspace, SweepPanel, None, "henon", duration_s=2000)
    c = run_sweep(qtbot, workspace, panel, "Coupling strength", "0; 0.4").grid("c")[:, 0]
    assert c[0] < 0.05 < 0.2 < c[1]
    show_recording(qtbot, workspace, person)
    assert run_sweep(qtbot, workspace, panel, "Coupling strength") is None
    assert "Open one from Examples" in workspace.banner.text
