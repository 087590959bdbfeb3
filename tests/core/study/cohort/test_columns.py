import codecs
import csv
from dataclasses import replace

import pytest

from cdvec.model.physiology import Physiology
from cdvec.study.cohort.columns import COLUMNS, excel_path, record_of, write_rows
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.model import Study
from cdvec.study.outcomes import Outcome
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
    (row,) = written(Study((entry,)).with_outcomes(entry.id, file=failure), tmp_path)
    assert (row["status"], row["error"], row["c_y_to_x"]) == ("failed", "a.edf is bad.", "")


def test_an_undefined_index_is_missing_rather_than_nan(tmp_path):
    (row,) = cohort_of(analysed(measured([person("a", tmp_path)]), lambda _: 0.1)).rows
    result = replace(row.result, y_to_x=replace(row.result.y_to_x, m=float("nan")))
    assert record_of(replace(row, result=result))["m_y_to_x"] is None


def test_the_columns_of_release_1_come_first_and_in_their_order():
    released = """
        recording participant group period status segments c_y_to_x c_x_to_y p_y_to_x p_x_to_y
        p_fdr_y_to_x p_fdr_x_to_y m_y_to_x m_x_to_y verdict control_c_y_to_x control_c_x_to_y
        control_m_y_to_x control_m_x_to_y control_participant compared usable_seconds
        left_out_seconds x y preset rate_hz segment_length decimation k1 k2 theiler_s surrogates
        start_s duration_s engine version checksum error warnings
    """
    names = [column.name for column in COLUMNS]
    assert " ".join(names).startswith(" ".join(released.split()) + " ")
    assert len(set(names)) == len(names)


def test_the_rhythm_and_the_physiology_have_columns_of_their_own(tmp_path):
    study = measured([person(code, tmp_path) for code in "ab"])
    study = analysed(study, lambda _: 0.5, control=lambda _: 0.002, rhythm=lambda _: 0.2)
    row = cohort_of(study).rows[0]
    result = replace(row.result, physiology=Physiology(61.5, reasons={"lf_ms2": "Too short."}))
    record = record_of(replace(row, result=result))
    expected = {
        "c_y_to_x": 0.5,
        "strength_y_to_x": 0.5,
        "rhythm_c_y_to_x": 0.2,
        "rhythm_strength_x_to_y": 0.02,
        "rhythm_control_strength_y_to_x": 0.002,
        "rhythm_p_fdr_x_to_y": 0.5,
        "rhythm_verdict": "y_to_x",
        "summary": result.summary,
        "heart_rate_bpm": 61.5,
        "lf_ms2": None,
        "physiology_notes": "Too short.",
    }
    assert {name: record[name] for name in expected} == expected


def test_only_the_copy_for_excel_has_a_byte_order_mark(tmp_path):
    path = tmp_path / "results.csv"
    write_rows(path, cohort_of(Study((person("Müller", tmp_path),))).rows)
    assert path.read_bytes().startswith(b"recording,")
    assert "Müller".encode() in path.read_bytes()
    assert excel_path(path).read_bytes() == codecs.BOM_UTF8 + path.read_bytes()
