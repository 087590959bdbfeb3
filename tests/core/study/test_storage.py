import json
import multiprocessing
import random
import shutil
import time
from dataclasses import replace
from itertools import cycle
from pathlib import Path

import numpy as np
import pytest

import cdvec
from cdvec.model.errors import CdvecError
from cdvec.model.marks import Mark
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.current import stored_windows
from cdvec.study.model import Entry, Source, Study
from cdvec.study.storage import ChangedOnDiskError, load_study, save_study
from tests.core.study.cohort.builders import analysed, measured, person

ROOT = Path(__file__).parents[3]
SAMPLES = ROOT / "tests" / "samples"
SAMPLE = SAMPLES / "study-2" / "study.cdvec"
KILLS = 100


@pytest.fixture
def file(tmp_path):
    return tmp_path / "study.cdvec"


@pytest.fixture
def document():
    return json.loads(SAMPLE.read_bytes())


def refusal(file, content):
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    file.write_bytes(content)
    with pytest.raises(CdvecError) as caught:
        load_study(file)
    assert file.read_bytes() == content
    return str(caught.value)


def test_saving_the_sample_after_a_move_loses_nothing_in_it(tmp_path, document):
    moved = shutil.copytree(SAMPLES, tmp_path / "moved") / "study-2" / "study.cdvec"
    save_study(load_study(moved).study, moved)
    assert_holds(json.loads(moved.read_bytes()), document | {"cdvec": cdvec.__version__})
    assert list(moved.parent.iterdir()) == [moved]


def assert_holds(saved, stored):
    """Later versions may add keys, but change none."""
    if isinstance(stored, dict):
        for key, value in stored.items():
            assert_holds(saved[key], value)
    elif isinstance(stored, list):
        for pair in zip(saved, stored, strict=True):
            assert_holds(*pair)
    else:
        assert saved == stored


def test_the_sample_has_both_answers_its_controls_and_its_windows():
    study = load_study(SAMPLE).study
    rows = cohort_of(study).rows
    assert all(row.result.rhythm and row.control.rhythm for row in rows)
    assert rows[0].result.physiology.heart_rate_bpm == pytest.approx(66, abs=5)
    windows, state = stored_windows(study, study.entries[0])
    assert (state in ("analysed", "older"), windows.is_finished) == (True, True)
    assert (study.entries[1].start_s, study.entries[1].channels[0].label) == (5, "Belt")


def test_a_key_that_was_added_later_may_be_absent_and_an_unknown_one_is_ignored(file, document):
    del document["recordings"][1]["start_s"]
    document["recordings"][1]["from_the_future"] = 1
    file.write_text(json.dumps(document), encoding="ascii")
    assert load_study(file).study.entries[1].start_s is None


def test_a_drive_on_which_realpath_fails_still_saves_and_opens(file, monkeypatch):
    def refuse(*_, **__):
        raise OSError(22, "The volume does not contain a recognized file system", None, 1005)

    study = Study((person("a", file.parent / "data"),))
    with monkeypatch.context() as patch:
        patch.setattr("os.path.realpath", refuse)
        save_study(study, file)
        assert load_study(file).study == study
    assert '"data/a.edf"' in file.read_text(encoding="ascii")


def test_numbers_come_back_bit_for_bit(file):
    mark = Mark(np.float64(1 / 3), np.nextafter(1 / 3, 1))
    entries = [person("a", file.parent, marks=(mark,)), Entry((Source(None, example="demo"),))]
    study = replace(analysed(measured(entries), lambda _: 0.1 + 0.2), equal_length=False)
    vector = np.tile([-0.0, 5e-324, np.pi, np.nan], 8)
    outcome = study.outcomes_of(entries[0].id)["cohort"]
    direction = replace(outcome.value.y_to_x, m=np.nan, vector=vector)
    outcome = replace(outcome, value=replace(outcome.value, y_to_x=direction))
    study = study.with_outcomes(entries[0].id, cohort=outcome)
    save_study(study, file)
    opened = load_study(file).study
    assert replace(opened, outcomes={}) == replace(study, outcomes={})
    found = cohort_of(opened).rows[0].result.y_to_x
    assert (found.c, found.vector.tobytes()) == (0.1 + 0.2, vector.tobytes())
    assert np.isnan(found.m)


def test_results_of_removed_recordings_and_periods_are_not_saved(file):
    study = load_study(SAMPLE).study
    save_study(replace(study, entries=study.entries[:1]).with_entry("e1", periods=()), file)
    outcomes = load_study(file).study.outcomes
    assert {key: list(by_part) for key, by_part in outcomes.items()} == {"e1": ["whole"]}


def test_a_newer_version_is_refused_untouched(file):
    assert "Update cdvec" in refusal(file, {"format": "cdvec study", "version": 3, "new": []})


@pytest.mark.parametrize(
    "content", [b"time,x\n1,2", b"[1]", b'{"a": 1}', b"\x89PNG\xff", b"[" * 10**5], ids=range(5)
)
def test_another_kind_of_file_is_refused(file, content):
    assert "is not a cdvec study" in refusal(file, content)


@pytest.mark.parametrize("size", [0, 100, 5000])
def test_a_file_that_was_cut_short_is_refused(file, size):
    assert "is damaged" in refusal(file, SAMPLE.read_bytes()[:size])


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda entry: entry.pop("marks"), "recordings ▸ 1 ▸ marks is missing"),
        (lambda entry: entry["marks"][0].update(end_s="1"), "marks ▸ 1 ▸ end_s is not a number"),
        (lambda entry: entry["marks"][0].update(end_s=0), "marks ▸ 1 is not valid"),
        (lambda entry: entry.update(offset_s=float("nan")), "is not a finite number"),
        (lambda entry: entry.update(sources=[]), "does not name one or two files"),
        (lambda entry: entry.update(id="e2"), "recordings ▸ 2 repeats an id"),
    ],
)
@pytest.mark.parametrize("sample", ["study-1", "study-2"])
def test_damage_is_pointed_out(file, sample, change, problem):
    document = json.loads((SAMPLES / sample / "study.cdvec").read_bytes())
    change(document["recordings"][0])
    assert problem in refusal(file, document)


def places_in(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places_in(node[key])


@pytest.mark.parametrize(("sample", "every"), [("study-1", 1), ("study-2", 13)])
def test_no_wrong_value_anywhere_gives_a_traceback(file, sample, every):
    document = json.loads((SAMPLES / sample / "study.cdvec").read_bytes())
    wrong = cycle([None, -1, 1e308, "", "text", [], [[]], {}, True, 10**400, 0])
    refused = 0
    for node, key in list(places_in(document))[::every]:
        original, node[key] = node[key], next(wrong)
        file.write_text(json.dumps(document), encoding="ascii")
        node[key] = original
        try:
            cohort_of(load_study(file).study)
        except CdvecError:
            refused += 1
    assert refused > 100


def test_a_save_does_not_overwrite_what_another_has_saved(file):
    mine, theirs = (Study((person(code, file.parent),)) for code in "ab")
    stamp = save_study(Study(), file)
    assert stamp == load_study(file).stamp
    save_study(theirs, file, over=stamp)
    with pytest.raises(ChangedOnDiskError):
        save_study(mine, file, over=stamp)
    assert load_study(file).study == theirs
    assert list(file.parent.iterdir()) == [file]


def save_for_ever(studies, file, started):
    started.send(True)
    for study in cycle(studies):
        save_study(study, file)


def test_killing_the_process_during_saves_leaves_a_whole_study(file, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    methods = multiprocessing.get_all_start_methods()
    context = multiprocessing.get_context("forkserver" if "forkserver" in methods else "spawn")
    # Spares each of the hundred processes its imports.
    multiprocessing.set_forkserver_preload(
        ["pytest", "cdvec.study.storage", "cdvec.study.cohort.run"]
    )
    studies = [
        Study((person(code, file.parent, marks=(Mark(0, 1, code * 300_000),)),)) for code in "ab"
    ]
    save_study(studies[0], file)
    chance = random.Random(0)
    for _ in range(KILLS):
        listening, started = context.Pipe(duplex=False)
        process = context.Process(target=save_for_ever, args=(studies, file, started))
        process.start()
        with listening, started:
            assert listening.poll(120)
        time.sleep(chance.uniform(0, 0.02))
        process.kill()
        process.join()
        assert load_study(file).study in studies
    assert list(file.parent.glob(".cdvec-partial-*")), "no kill fell inside a write"
