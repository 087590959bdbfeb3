import pytest
from PySide6.QtWidgets import QPushButton

from cdvec_gui.panels.result.panel import FROM_COHORT, STALE
from tests.gui.window.user import write_person


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("people")
    for seed, seconds in ((1, 90), (2, 120)):
        write_person(folder / f"s{seed}.csv", seconds, seed=seed)
    return folder


def participants(user):
    return [entry.participant for entry in user.workspace.document.study.entries]


def run_all(user):
    user.menu("Study", "Run All")
    user.wait()


def test_a_new_study_asks_about_unsaved_marks(user):
    user.brush(25, 33)
    for answer, left in (("Cancel", ["demo"]), ("Don't Save", [])):
        user.answers = [answer]
        user.menu("File", "New Study")
        user.wait()
        assert participants(user) == left


@pytest.mark.parametrize(
    ("answer", "expected"),
    [("New Study", ["s1", "s2"]), ("Add to This Study", ["p01", "s1", "s2"]), ("Cancel", ["p01"])],
)
def test_the_open_recording_joins_a_cohort_only_if_wanted(user, person, folder, answer, expected):
    user.open(person)
    user.answers = [answer]
    user.drop(folder)
    assert participants(user) == expected


def test_the_next_launch_offers_the_last_file(user, person):
    user.open(person)
    user.quit()
    user.launch()
    (button,) = user.workspace.banner.findChildren(QPushButton)
    assert button.text() == "Reopen “p01.csv”"
    user.click(button)
    user.wait()
    assert participants(user) == ["p01"]


def test_the_result_tab_shows_the_cohorts_result_and_greys_it_after_a_mark(user, folder):
    user.drop(folder)
    run_all(user)
    user.menu("Study", "Next Recording")
    user.wait()
    user.show("result")
    analyser, panel = user.window.analyser, user.window.result
    assert (analyser.shown.is_from_cohort, panel.state.text()) == (True, FROM_COHORT)
    assert analyser.shown.result.usable_seconds == pytest.approx(90, abs=1)
    user.brush(10, 15)
    user.wait()
    user.show("result")
    assert (panel.state.text(), panel.verdict.isEnabled()) == (STALE, False)
    assert user.analyse().result.usable_seconds == pytest.approx(115, abs=1)
    assert not panel.state.text()
