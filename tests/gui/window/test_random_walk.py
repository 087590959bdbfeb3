"""Many actions in any order, without waiting for the one before to finish."""

import random
import threading
import time
from dataclasses import replace
from functools import cache

from PySide6.QtWidgets import QApplication

import cdvec
from cdvec.analysis.run import run_analysis
from cdvec.model import wording
from tests.gui.traces import gestures
from tests.gui.window.user import write_person

# The walk goes on until it has checked enough results, which takes longer on a busy machine.
FEWEST_STEPS, MOST_STEPS, RESULTS = 120, 2000, 6
read = cache(cdvec.read)


@cache
def true_c(path, inputs):
    result = run_analysis(read(path), inputs.with_settings(surrogates=0), cautions=False)
    return {answer.names.arrow("y_to_x"): answer.y_to_x.c for answer in result.answers}


class Walk:
    def __init__(self, user, folder, seed):
        self.user, self.random = user, random.Random(seed)
        self.files = [write_person(folder / f"p{n}.csv", 50 + 5 * n, seed=n) for n in range(4)]
        self.study = folder / "walk.cdvec"
        self.results_checked = 0
        (folder / "broken.edf").write_bytes(b"0       not really")
        self.broken = folder / "broken.edf"

    def step(self):
        user = self.user
        user.answers = self.random.sample(["Save", "Don't Save", "Cancel"], 3)
        user.answers.insert(0, "Overwrite")
        user.will_pick(self.study)
        weighted = {
            self.open: 2,
            self.add: 2,
            self.brush: 10,
            self.change_setting: 3,
            self.change_preset: 1,
            self.change_tab: 3,
            self.restart: 0.3,
            self.pause: 8,
            user.wait: 8,
            user.start_analysis: 12,
        }
        keys = {"Ctrl+Z": 8, "Ctrl+Y": 4, "Esc": 3, "Ctrl+Down": 3, "Ctrl+Up": 3, "Ctrl+S": 2}
        weighted |= {(lambda key=key: user.press(key)): weight for key, weight in keys.items()}
        self.random.choices(list(weighted), list(weighted.values()))[0]()

    def open(self):
        choices = [*self.files, self.broken, *[self.study] * (3 * self.study.exists())]
        self.user.window.opener.open_paths([self.random.choice(choices)])

    def add(self):
        self.user.window.study.add_paths(self.random.sample(self.files, 2))

    def brush(self):
        traces = self.user.window.traces
        if traces.state.is_ready:
            start = self.random.uniform(1, 45)
            ends = (start, start + self.random.uniform(0.5, 3))
            gestures.drag(traces, *(gestures.point(traces, time_s) for time_s in ends))

    def change_setting(self):
        name = self.random.choice(["segment_length", "k1"])
        self.user.type_setting(name, str(self.random.choice([2, 5, 8, 12, 400])))
        self.user.window.traces.plot.setFocus()

    def change_preset(self):
        field = self.user.window.settings.preset
        field.activated.emit(self.random.randrange(3))

    def change_tab(self):
        self.user.press(f"Ctrl+{self.random.randint(1, 6)}")

    def pause(self):
        time.sleep(self.random.uniform(0, 0.02))
        QApplication.processEvents()

    def restart(self):
        self.user.answers = ["Overwrite", self.random.choice(["Save", "Don't Save"])]
        self.user.quit()
        assert not [each for each in threading.enumerate() if not each.daemon][1:]
        self.user.launch(self.study if self.study.exists() else self.files[0])

    def check(self):
        """A result that looks current must be what the library gives for the inputs now."""
        panel, document = self.user.window.result, self.user.workspace.document
        if not (panel.verdict.isVisible() and panel.verdict.isEnabled()):
            return
        marks = tuple(replace(mark, id="") for mark in document.inputs.marks)
        c = true_c(document.entry.sources[0].path, replace(document.inputs, marks=marks))
        card = panel.evidence.cards["y_to_x"]
        for answer in (0, 1):
            panel.choose(answer)
            assert card.cells["c"].text() == wording.index(c[card.title.text()])
        self.results_checked += 1


def test_no_order_of_actions_crashes_leaks_or_shows_a_stale_result_as_current(user, tmp_path):
    walk = Walk(user, tmp_path, seed=1)
    user.open(walk.files[0])
    for count in range(MOST_STEPS):
        if count >= FEWEST_STEPS and walk.results_checked >= RESULTS:
            break
        walk.step()
        walk.check()
    assert walk.results_checked >= RESULTS
