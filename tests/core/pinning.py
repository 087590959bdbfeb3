"""The numbers that test_pins.py holds still. `python -m tests.core.pinning` stores them anew."""

import csv
import json
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

import cdvec
from cdvec.analysis.over_time.windows import slide_window
from cdvec.model.inputs import Inputs
from cdvec.model.marks import Mark, Period
from cdvec.model.recipe import REVISION
from cdvec.model.settings import Settings
from cdvec.signals.plan import make_plan
from cdvec.study.cohort.columns import write_rows
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Entry, Source, Study

SAMPLES = Path(__file__).parents[1] / "samples"
PINS = SAMPLES / "pins.json"
PRESETS = {"waveform": {}, "heart-period": {}, "paper": {}, "raw": {"decimation": 25}}
MARKS = {1: (40, 47.5), 2: (200, 203)}
DIRECTIONS = ("y_to_x", "x_to_y")


@cache
def person(seed):
    """Five minutes at 125 Hz, coupled weakly enough that not every p is the smallest."""
    return cdvec.simulate("cardiorespiratory", samples=37_500, step=0.008, coupling=0.4, seed=seed)


def settings(preset):
    return Settings(preset, surrogates=39, **PRESETS[preset])


def analysis(preset):
    choices = {"preset": preset, "marks": [MARKS[1]], **PRESETS[preset]}
    result = cdvec.analyse(person(1), surrogates=39, **choices)
    return {f"{n}_{d}": getattr(getattr(result, d), n) for n in "cmp" for d in DIRECTIONS}


def sweeps(preset):
    choices = {"preset": preset, "marks": [MARKS[1]], **PRESETS[preset]}
    rows = cdvec.sweep(person(1), "L", [5], **choices).rows
    rows += cdvec.sweep(person(1), "k", [2, 5], [50], **choices).rows
    return {
        f"{n}_{d} {i}": row[f"{n}_{d}"]
        for i, row in enumerate(rows)
        for n in "cm"
        for d in DIRECTIONS
    }


def windows(preset):
    plan = make_plan(person(1), Inputs(settings=settings(preset), marks=(Mark(*MARKS[1]),)))
    found = [*slide_window(plan, person(1), 270)][-1].answers[-1].windows
    return {
        f"{n}_{d} {i}": getattr(window.readings[d], n)
        for i, window in enumerate(found)
        for n in "cp"
        for d in DIRECTIONS
    }


def cohort(preset):
    """Whole recordings, periods and controls, as results.csv gives them."""
    with tempfile.TemporaryDirectory() as folder:
        entries = []
        for seed, mark in MARKS.items():
            path, (ecg, breathing) = Path(folder, f"{seed}.npz"), person(seed).channels
            np.savez(path, ECG=ecg.samples, Resp=breathing.samples, fs=125)
            periods = (Period(0, 160, "Rest"), Period(160, 300, "Tilt"))[: 2 * (seed == 1)]
            entries.append(
                Entry((Source(path),), f"P{seed}", marks=(Mark(*mark),), periods=periods)
            )
        table = Path(folder, "results.csv")
        write_rows(table, cohort_of(run_cohort(Study(tuple(entries), settings(preset)))).rows)
        rows = list(csv.DictReader(table.read_text("utf-8").splitlines()))
    columns = [f"{n}_{d}" for n in ("c", "m", "p", "control_c", "control_m") for d in DIRECTIONS]
    return {
        f"{column} {row['participant']} {row['period']}".strip(): float(row[column])
        for row in rows
        for column in columns
        if row[column]
    }


ROUTES = {route.__name__: route for route in (analysis, sweeps, windows, cohort)}

if __name__ == "__main__":
    numbers = {
        f"{preset} {name}": {key: round(value, 6) for key, value in route(preset).items()}
        for preset in PRESETS
        for name, route in ROUTES.items()
    }
    PINS.write_text(json.dumps({"revision": REVISION} | numbers, indent=1) + "\n", "utf-8")
