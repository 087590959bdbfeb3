import numpy as np


def test_tune_l_follows_l_and_the_place_in_the_traces(user, qtbot):
    tuning = user.window.tuning
    user.press("Ctrl+2")
    user.wait()
    assert tuning.message.text().startswith("L 20 passes")
    user.type_setting("segment_length", "30")
    user.wait()
    assert tuning.message.text().startswith("L 30 passes")
    user.workspace.view.centre_on(300)
    heat_map = tuning.matrices.maps[0]
    qtbot.waitUntil(lambda: abs(heat_map.viewRect().center().x() - 300) < 1)
    assert np.diagonal(heat_map.image.image).max() == 0


def test_too_large_an_l_is_warned_of_and_one_click_applies_the_advice(user):
    tuning = user.window.tuning
    user.menu("Examples", "Duffing Oscillators")
    user.wait()
    user.type_setting("duration_s", "3000")
    user.type_setting("segment_length", "80")
    user.press("Ctrl+2")
    user.wait()
    assert "too large" in tuning.message.text()
    user.click(tuning.suggest)
    user.wait()
    advised = tuning.advice.suggested_l
    assert len(tuning.scans.c.plotItem.listDataItems()) == 2
    user.click(tuning.apply)
    user.wait()
    assert tuning.message.text().startswith(f"L {advised} passes")
    assert user.window.settings.channels.labels["x"].text() == "Signal x"


def test_advice_that_changes_nothing_leaves_the_result_current(user, person):
    user.open(person)
    user.type_setting("duration_s", "45")
    user.analyse()
    user.press("Ctrl+T")
    user.wait()
    assert user.window.tuning.apply.text() == "Keep L 20"
    assert user.window.tuning.advice.scans[0].shares[-1].segment_length >= 20
    user.press("Return")
    assert user.window.tuning.advice is None
    assert user.window.analyser.shown.is_current


def run_sweep(user, title, values=None):
    panel = user.window.sweep
    user.window.tabs.setCurrentWidget(panel)
    user.choose(panel.kind, title)
    if values:
        panel.fields[0].setText(values)
    user.click(panel.run)
    user.wait()
    return panel


def test_a_sweep_is_drawn_saved_and_goes_stale(user, person, tmp_path):
    user.open(person)
    panel = run_sweep(user, "Added noise", "0; 0,5")
    assert (panel.sweep.values, panel.curves.isVisible()) == (((0, 0.5),), True)
    user.will_pick(table := tmp_path / "noise.csv")
    user.click(panel.save)
    assert len(table.read_text(encoding="utf-8").splitlines()) == 3
    user.brush(10, 20)
    assert (panel.note.text().startswith("Out of date"), panel.save.isEnabled()) == (True, False)
    assert run_sweep(user, "k1 × k2").maps.isVisible()
    assert not panel.note.isVisible()
    user.choose(panel.kind, "Added noise")
    assert (panel.maps.isVisible(), panel.save.isEnabled()) == (False, False)


def test_only_a_simulations_coupling_can_be_swept(user, person):
    c = run_sweep(user, "Coupling strength", "0; 1").sweep.grid("c")[:, 0]
    assert c[0] < 0.05 < 0.2 < c[1]
    user.open(person)
    assert run_sweep(user, "Coupling strength").sweep is None
    assert "Open one from Examples" in user.banner
