"""c, M and p stay what they were, for every preset and by every route.

If a change to the method is meant, raise `REVISION` unless this revision is still unreleased, and
run `python -m tests.core.pinning`. Release 1's own numbers are a promise, and never change.
"""

import json
from dataclasses import replace

import pytest

from cdvec.model.marks import Mark
from cdvec.model.recipe import REVISION
from cdvec.study.cohort.columns import record_of
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from tests.core.pinning import PINS, PRESETS, ROUTES, SAMPLES
from tests.core.study.cohort.builders import study_on_disk

PINNED = json.loads(PINS.read_text("utf-8"))
RELEASE_1 = json.loads((SAMPLES / "pins-release-1.json").read_text("utf-8"))


def test_the_pins_are_of_this_revision():
    assert PINNED["revision"] == REVISION


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("preset", PRESETS)
def test_the_numbers_stay(preset, route):
    found = ROUTES[route](preset)
    assert found == pytest.approx(PINNED[f"{preset} {route}"], abs=1e-4)
    if preset in ("paper", "raw"):
        promised = RELEASE_1[f"{preset} {route}"]
        assert {key: found[key] for key in promised} == pytest.approx(promised, abs=1e-4)


def test_a_control_follows_its_partners_marks(tmp_path):
    study = run_cohort(replace(study_on_disk(tmp_path, (400, 400)), equal_length=False))
    marked = run_cohort(study.with_entry(study.entries[1].id, marks=(Mark(3, 5),)))
    before, after = (record_of(cohort_of(each).rows[0]) for each in (study, marked))
    assert after["c_y_to_x"] == before["c_y_to_x"]
    assert after["control_c_y_to_x"] != before["control_c_y_to_x"]
