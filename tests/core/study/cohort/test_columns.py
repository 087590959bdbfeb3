import csv
from dataclasses import replace

import pytest

from cdvec.study.cohort.columns import COLUMNS, record_of, write_rows
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.model import FILE, Outcome, Study
from tests.core.study.cohort.builders import analysed, measured, person


def written(study, folder):
    write_rows(folder / "table.csv", cohort_of(study).rows)
    with (folder / "table.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_numbers_keep_every_digit_and_their_sign(tmp_path):
    study = measured([person(code, tmp_path) for code in "ab"])
    first, _ = written(analysed(study, lambda _: -1 / 3, control=lambda _: 0.002), tmp_path)
    assert list(first) == [column.name for column in COLUMNS]
    assert (float(first["c_y_to_x"]), float(first["c_x_to_y"])) == (-1 / 3, -1 / 3 / 10)
    assert (first["p_y_to_x"], first["p_x_to_y"]) == ("0.01", "0.5")
    assert (first["control_c_y_to_x"], first["control_participant"]) == ("0.002", "b")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@a", "\t=1", " =1"])
def test_text_is_never_a_formula(tmp_path, text):
    (row,) = written(Study((person("李", tmp_path, group=text),)), tmp_path)
    assert (row["participant"], row["group"]) == ("李", f"'{text}")


def test_a_failed_row_has_its_cause_no_numbers_and_no_folder(tmp_path):
    entry = person("a", tmp_path)
    failure = Outcome(entry.recording_key, "", error=f"{entry.sources[0].path} is bad.")
    (row,) = written(Study((entry,)).with_outcome(entry.id, FILE, failure), tmp_path)
    assert (row["status"], row["error"], row["c_y_to_x"]) == ("failed", "a.edf is bad.", "")


def test_an_undefined_index_is_missing_rather_than_nan(tmp_path):
    (row,) = cohort_of(analysed(measured([person("a", tmp_path)]), lambda _: 0.1)).rows
    result = replace(row.result, y_to_x=replace(row.result.y_to_x, m=float("nan")))
    assert record_of(replace(row, result=result))["m_y_to_x"] is None
