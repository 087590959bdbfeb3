import pytest
from PySide6.QtWidgets import QPushButton

from cdvec.model.marks import Period
from cdvec.reports.findings import current_findings
from cdvec_gui.panels.result.panel import ResultPanel
from cdvec_gui.study.cohort_run import analyse_periods


@pytest.fixture(autouse=True)
def everything_is_long(monkeypatch):
    monkeypatch.setattr("cdvec.method.cost.PER_PAIR", 1e-3)
    monkeypatch.setattr("cdvec.signals.fitting.QUICK_ROWS", 300)


def test_a_long_recording_is_analysed_quickly_and_then_exactly(user, person):
    user.open(person)
    shown, panel = user.analyse(), user.window.findChild(ResultPanel)
    assert (shown.result.is_quick, shown.is_current) == (True, True)
    assert "sample of the rows" in panel.state.text()
    assert "may take about" in panel.state.text()
    assert current_findings(user.workspace.document.study, user.entry).result is shown.result
    user.click(panel.exactly)
    user.wait()
    assert not user.window.analyser.shown.result.is_quick
    assert not panel.exactly.isVisible()


def test_run_all_is_quick_for_long_recordings_and_offers_the_exact_run(user, person):
    user.open(person)
    user.menu("Study", "Run All")
    user.wait()
    assert user.window.analyser.shown.result.is_quick
    assert "sample of the rows" in user.banner
    user.workspace.banner.findChild(QPushButton).click()
    user.wait()
    assert not user.window.analyser.shown.result.is_quick


def test_long_periods_are_analysed_quickly_and_then_exactly(user, person):
    def is_quick():
        stored = user.workspace.document.study.outcomes[user.entry.id]
        return stored[period.id]["cohort"].value.is_quick

    user.open(person)
    period = Period(5, 115, "Rest")
    user.workspace.document.edit_entry("Add a period", periods=(period,))
    analyse_periods(user.workspace)
    user.wait()
    assert is_quick()
    user.workspace.banner.findChild(QPushButton).click()
    user.wait()
    assert not is_quick()
