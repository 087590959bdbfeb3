from dataclasses import replace

import pytest
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QToolButton

import cdvec
from cdvec.model import sentences, wording
from cdvec.model.physiology import PhaseCurve, Physiology
from cdvec.model.result import Caution, Link, Names, Triangle
from cdvec_gui.analyser import Shown
from cdvec_gui.panels.result.checks import cautions_to_list
from cdvec_gui.panels.result.panel import STALE, ResultPanel


class StandInAnalyser(QObject):
    changed = Signal()
    shown, runs = None, 0

    def analyse(self):
        self.runs += 1

    analyse_exactly = analyse


@pytest.fixture(scope="module")
def result():
    person = cdvec.simulate("cardiorespiratory", samples=24_000, step=0.01)
    found = cdvec.analyse(person)
    return replace(found, cautions=(), rhythm=replace(found.rhythm, cautions=()))


@pytest.fixture
def analyser():
    return StandInAnalyser()


@pytest.fixture
def show(workspace, analyser):
    panel = ResultPanel(workspace, analyser)
    workspace.window.setCentralWidget(panel)
    workspace.window.resize(1150, 620)
    panel.show()

    def show(result, *, is_current=True, is_running=False):
        analyser.shown = Shown(result, is_current, is_current, is_running)
        analyser.changed.emit()
        for _ in range(3):
            QApplication.processEvents()
        return panel

    return show


def with_cautions(result, of_rhythm, of_shape):
    return replace(result, cautions=of_shape, rhythm=replace(result.rhythm, cautions=of_rhythm))


def test_the_rhythm_leads_and_the_shape_is_one_click_away(qtbot, show, result):
    panel = show(result)
    assert panel.verdict.text() == result.summary
    assert sentences.answer_sentence(result) in panel.second.text()
    switch = panel.evidence.switch
    for index, answer in enumerate(result.answers):
        qtbot.mouseClick(switch, Qt.MouseButton.LeftButton, pos=switch.tabRect(index).center())
        for key, card in panel.evidence.cards.items():
            own = answer.directions[key]
            assert card.title.text() == answer.names.arrow(key)
            assert card.reason.text() == sentences.reason_line(answer, key)
            assert card.cells["Strength (95 % interval)"].text() == sentences.strength_text(
                answer, key
            )
            assert card.cells["c"].text() == wording.index(own.c)
            assert card.cells["M index"].text() == wording.index(own.m)
            assert card.vector.curve.yData[:50] == pytest.approx(own.vector[:50])
            assert card.vector.height() > 220
        assert panel.evidence.cards["y_to_x"].cells["p"].text() == "≤ 0.01"
    assert not panel.evidence.provenance.isVisible()


def test_both_pictures_of_chance_agree_with_p(show, result):
    panel, outcomes = show(result), set()
    for index, answer in enumerate(result.answers):
        panel.choose(index)
        for key, card in panel.evidence.cards.items():
            own = answer.directions[key]
            outcomes.add(is_significant := own.p <= 0.05)
            assert (
                card.chance.dot.getData()[0][0] > card.chance.shade.getRegion()[1]
            ) == is_significant
            assert (card.vector.start.yData[0] < own.null.low[0]) == is_significant
    assert outcomes == {True, False}


def test_no_verdict_is_shown_before_its_checks_have_ended(show, result):
    def untested(answer):
        return replace(answer, y_to_x=replace(answer.y_to_x, p=None))

    assert show(result.rhythm, is_running=True).verdict.text() == result.summary
    panel = show(untested(result.rhythm), is_running=True)
    assert panel.verdict.text().startswith("Testing")
    assert panel.evidence.cards["y_to_x"].reason.text() == ""
    show(untested(result), is_running=True)
    assert (panel.verdict.text(), "Testing" in panel.second.text()) == (result.summary, True)
    assert "yet to be checked" in panel.side.checks.all_clear.text()


def test_cautions_are_listed_once_by_rank_and_not_beside_their_headline(result):
    note, grave = Caution("adjusted", "Lowered."), Caution("pulse", "A pulse.", "headline")
    belt, ecg = (
        Caution("clipping", f"{name} is clipped 12 %.", "check") for name in ("Belt", "ECG")
    )
    again = replace(belt, text="Belt is clipped 11.5 %.")
    both = with_cautions(
        result, (note, belt, grave), (note, again, ecg, replace(grave, rank="note"))
    )
    assert cautions_to_list(both) == [belt, ecg, note]


def test_notes_are_folded_and_a_caution_leads_to_its_time(qtbot, workspace, show, result):
    cautions = (Caution("a", "A note."), Caution("b", "Look here.", "check", time_s=130))
    checks = show(with_cautions(result, cautions, ())).side.checks
    assert [row.isVisible() for row in checks.rows] == [True, False]
    assert checks.unfold.text() == "1 note"
    checks.unfold.click()
    assert checks.rows[1].isVisible()
    with qtbot.waitSignal(workspace.place_wanted) as wanted:
        checks.rows[0].findChild(QToolButton).click()
    assert wanted.args == [130, 130]


def test_a_blank_measure_gives_its_reason(show, result):
    curve = PhaseCurve((90, 270), (-20, 20), (-25, 15), (-15, 25), 180)
    reasons = dict.fromkeys(("lf_ms2", "hf_ms2"), "Too short.")
    box = show(
        replace(result, physiology=Physiology(61.27, reasons=reasons, phase_curve=curve))
    ).side.physiology
    shown = {name: label.text() for name, label in box.values.items() if label.isVisible()}
    assert shown == {"heart_rate_bpm": "61.3 bpm", "lf_ms2": "–", "hf_ms2": "–"}
    assert box.reasons.text() == "LF power, HF power: Too short."
    assert box.phase.isVisible()


def test_the_triangles_arrows_show_strength_and_whether_they_are_explained(show, result):
    links = Link("a", "b", "direct", 0.3, 0.01), Link("c", "b", "explained", 0.1, 0.4)
    plot = show(replace(result, triangle=Triangle(("a", "b", "c"), links))).side.triangle
    direct, explained = (plot.arrows[link].opts["pen"] for link in links)
    assert direct.widthF() == pytest.approx(3 * explained.widthF())
    assert (direct.style(), explained.style()) == (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine)
    assert not show(result).side.triangle.isVisible()


def test_a_stale_or_older_result_says_so_and_offers_to_run_again(show, analyser, result):
    panel = show(result, is_current=False)
    assert (panel.state.text(), panel.verdict.isEnabled()) == (STALE, False)
    show(replace(result, recipe=replace(result.recipe, revision=1)))
    assert (panel.state.text(), panel.again.isVisible()) == (sentences.OLDER_METHOD, True)
    panel.again.click()
    assert analyser.runs == 1
    assert not show(result).again.isVisible()


@pytest.mark.parametrize("name", ["<b>Thoracic effort</b> " * 30, "W" * 400])
def test_no_name_moves_a_plot_or_hides_a_caution(show, result, name):
    def places(x, y):
        caution = Caution("clipping", f"“{y}” is clipped.", "check")
        names = Names(x, y, x, y)
        panel = show(replace(result.rhythm, names=names, cautions=(caution,)))
        assert panel.window().width() == 1150
        assert panel.side.checks.rows[0].height() < 70
        assert len({card.title.text() for card in panel.evidence.cards.values()}) == 2
        for plot in panel.plots.values():
            assert "→" in plot.plotItem.titleLabel.text
            assert plot.height() > 200
            assert plot.plotItem.vb.sceneBoundingRect().right() <= plot.width()
        return [(plot.geometry(), plot.plotItem.geometry()) for plot in panel.plots.values()]

    before = places("a", "b")
    places(f"{name}1{name}", f"{name}2{name}")
    assert places("a", "b") == before
