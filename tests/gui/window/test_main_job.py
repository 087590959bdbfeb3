import threading

import pytest
from PySide6.QtCore import QLocale, QPointF
from PySide6.QtTest import QTest

import cdvec
from cdvec.model import wording
from cdvec_gui import analyser
from tests.gui.traces.gestures import LEFT, PLAIN


def shown_c(user):
    user.window.result.choose(1)
    return user.window.result.evidence.cards["y_to_x"].cells["c"].text()


def is_shown_as_stale(user):
    return (
        user.window.result.state.isVisibleTo(user.window.result)
        and not user.window.result.verdict.isEnabled()
    )


@pytest.fixture
def held_analysis(monkeypatch):
    """Makes an analysis stop after its first index until it is cancelled; set once it stops."""
    real, is_held = analyser.run_analysis, threading.Event()

    def run(*arguments, progress, on_partial, **options):
        def hold(result):
            on_partial(result)
            is_held.set()
            while not threading.Event().wait(0.01):
                progress.update(0.5)

        return real(*arguments, progress=progress, on_partial=hold, **options)

    def start():
        monkeypatch.setattr(analyser, "run_analysis", run)
        return is_held

    return start


def test_the_demo_is_one_click_from_a_result_that_fits_a_small_laptop(user):
    assert "Breathing drives the heart" in user.banner
    user.analyse()
    assert user.window.result.verdict.text().startswith("Breathing drives the heart")
    assert "CPU engine" in user.window.result.evidence.provenance.text()
    user.window.settings.unfold.setChecked(True)
    least = user.window.minimumSizeHint()
    assert (least.width() <= 1366, least.height() <= 690) == (True, True)


def test_open_brush_analyse_and_undo(user, person):
    user.open(person)
    assert user.window.settings.stretch.usable.text() == "3 of 3 min usable"
    user.brush(10, 40)
    assert user.window.settings.stretch.usable.text() == "2.5 of 3 min usable"
    user.analyse()
    marks = [(mark.start_s, mark.end_s) for mark in user.entry.marks]
    assert shown_c(user) == wording.index(cdvec.analyse(cdvec.read(person), marks=marks).y_to_x.c)
    assert not is_shown_as_stale(user)
    user.press("Ctrl+Z")
    assert (user.entry.marks, is_shown_as_stale(user)) == ((), True)
    user.press("Ctrl+Y")
    assert not is_shown_as_stale(user)


def test_a_real_recording_goes_from_file_to_vectors(user, shared):
    user.open(shared / "recordings/fantasia/f1o01m.hea")
    user.type_setting("duration_s", "1200")
    user.brush(20, 25)
    assert user.analyse().result.verdict == "y_to_x"
    assert all(len(plot.curve.getData()[0]) > 1000 for plot in user.window.result.plots.values())


def test_cancel_keeps_the_marks_and_the_previous_result(user, person, qtbot, held_analysis):
    user.open(person)
    previous = user.analyse().result
    user.brush(10, 20)
    held_analysis()
    user.start_analysis()
    qtbot.waitUntil(lambda: user.window.analyser.shown.is_running, timeout=60_000)
    user.show("result")
    assert user.window.result.verdict.text().startswith("Testing")
    assert user.window.status.bar.isVisible()
    user.click(user.window.status.cancel)
    user.wait()
    assert (user.window.analyser.shown.result, is_shown_as_stale(user)) == (previous, True)
    assert (len(user.entry.marks), user.window.status.bar.isVisible()) == (1, False)


def test_closing_in_the_middle_of_a_run_is_clean(user, qtbot, held_analysis):
    is_held = held_analysis()
    user.start_analysis()
    qtbot.waitUntil(is_held.is_set, timeout=60_000)
    assert user.window.close()
    assert not [each for each in threading.enumerate() if each.name.startswith("cdvec analysis")]


def test_c_follows_a_dragged_k1_at_once(user, person):
    user.open(person)
    user.analyse()
    user.window.result.choose(1)
    user.window.result.evidence.unfold.setChecked(True)
    QTest.qWait(30)
    plot = user.window.result.plots["y_to_x"]
    height = plot.viewRect().center().y()
    start, end = (
        plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(rank, height)))
        for rank in (1, 0.6)
    )
    QTest.mouseMove(plot.viewport(), start)
    QTest.mousePress(plot.viewport(), LEFT, PLAIN, start)
    for position in ((start + end) / 2, end):
        QTest.qWait(30)
        QTest.mouseMove(plot.viewport(), position)
    expected = wording.index(cdvec.analyse(cdvec.read(person), k1=4).y_to_x.c)
    assert shown_c(user) == expected
    QTest.mouseRelease(plot.viewport(), LEFT, PLAIN, end)
    assert (user.workspace.document.study.settings.k1, shown_c(user)) == (4, expected)
    assert user.window.result.evidence.cards["y_to_x"].cells["p"].text() == "–"
    user.press("Ctrl+Z")
    assert not is_shown_as_stale(user)


def test_a_number_still_being_typed_is_analysed(user, person):
    user.open(person)
    user.type_setting("segment_length", "12", key=None)
    shown = user.analyse()
    assert (shown.result.recipe.segment_length, shown.is_current) == (12, True)


@pytest.mark.parametrize("text", ["2,5", "2.5"])
def test_number_fields_take_either_decimal_mark_in_a_comma_locale(user, text):
    user.window.settings.numbers.fields["theiler_s"].setLocale(QLocale("de_DE"))
    user.type_setting("theiler_s", text)
    assert user.workspace.document.study.settings.theiler_s == 2.5


def test_bad_settings_are_explained_and_lose_nothing(user, person):
    user.open(person)
    user.brush(5, 20)
    previous = user.analyse().result
    for spoil, cause in [
        (lambda: user.type_setting("duration_s", "3"), "Too few segments"),
        (lambda: user.type_setting("k1", "5000"), "must be below k2"),
        (lambda: user.type_setting("duration_s", "15"), "Too few segments"),
        (lambda: user.choose(user.window.settings.channels.choices["y"], "Spare"), "is flat"),
    ]:
        spoil()
        shown = user.analyse()
        assert cause in user.banner
        assert (shown.result, shown.is_current, len(user.entry.marks)) == (previous, False, 1)
        user.workspace.document.undo_stack.undo()
        user.wait()
        assert user.window.analyser.shown.is_current


def test_the_jax_engine_can_be_chosen(user, person):
    pytest.importorskip("jax")
    user.open(person)
    user.window.status.use_engine("jax")
    assert user.analyse().result.engine == "jax"
    assert user.window.status.engine.text().startswith("JAX engine")
