import re
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cdvec.model.marks import Period
from cdvec.reports import tables
from cdvec.reports.privacy import cohort_to_export
from cdvec.study.cohort.rows import Row
from tests.core.reports.reading import findings_of
from tests.core.study.cohort.builders import analysed, measured, person

READERS = {".csv": pd.read_csv, ".xlsx": pd.read_excel}


@pytest.mark.parametrize("kind", READERS)
def test_a_recording_has_a_line_and_so_has_each_period(tmp_path, kind):
    findings, _ = findings_of(participant="Žan 山田")
    result, path = findings.result, tmp_path / f"t{kind}"
    periods = [
        Row(findings.entry, Period(0, 9, "now"), "analysed", result),
        Row(findings.entry, Period(9, 20, "old"), "stale", stale_result=result),
    ]
    tables.write_tables(tables.recording_sheets(replace(findings, periods=periods)), path)
    table = READERS[kind](path)
    assert list(table.status) == ["analysed", "analysed", "stale"]
    assert set(table.participant) == {"Žan 山田"}
    assert list(table.c_y_to_x) == pytest.approx(
        [result.y_to_x.c] * 2 + [np.nan], 1e-14, nan_ok=True
    )
    key = pd.read_csv(tables.key_path(path)) if kind == ".csv" else pd.read_excel(path, "Key")
    assert list(key.column)[: len(table.columns)] == list(table.columns)
    assert key.meaning.notna().all()


def test_a_workbook_has_a_line_a_person_for_paired_tests(tmp_path):
    periods = (Period(0, 9, "At rest"), Period(9, 20, "傾斜"))
    entries = [person(code, tmp_path, periods=periods) for code in "AB"]

    def c(part):
        return "AB".index(part.entry.participant) + (part.period.end_s / 100 if part.period else 0)

    cohort = cohort_to_export(analysed(measured(entries), c))
    tables.write_tables(tables.cohort_sheets(cohort), tmp_path / "t.xlsx")
    sheets = pd.read_excel(tmp_path / "t.xlsx", None)
    wide = sheets["By person"].set_index("participant")
    assert list(wide.loc["B", ["c_y_to_x", "c_y_to_x_1_at_rest", "c_y_to_x_2"]]) == [1, 1.09, 1.2]
    assert len(sheets["Results"]) == 6
    assert all(
        re.fullmatch("[a-z][a-z0-9_]{,63}", name) for each in sheets.values() for name in each
    )


@pytest.mark.parametrize("text", ["=1+1", "@SUM(A1)", "#N/A", "007"])
def test_text_is_never_a_formula(tmp_path, text):
    sheets = tables.recording_sheets(findings_of(participant=text, group="a\x07b")[0])
    for kind in READERS:
        tables.write_tables(sheets, tmp_path / f"t{kind}")
    cell = openpyxl.load_workbook(tmp_path / "t.xlsx")["Results"]["A2"]
    assert (cell.value, cell.data_type) == (text, "s")
    assert (tmp_path / "t.csv").read_text(encoding="utf-8").splitlines()[1][0] not in "=@"


def test_vectors_keep_every_digit_and_their_bands(tmp_path):
    result = findings_of()[0].result
    tables.write_vectors(result, tmp_path / "v.csv")
    table = np.genfromtxt(tmp_path / "v.csv", delimiter=",", names=True)
    assert table["rank"][0] == 1
    for key, each in result.directions.items():
        assert list(table[f"vector_{key}"]) == list(each.vector)
        assert list(table[f"null_low_{key}"][:30]) == list(each.null.low)
        assert list(table[f"null_high_{key}"][:30]) == list(each.null.high)


@pytest.mark.parametrize(("code", "start"), [("Müller", b"\xef\xbb\xbfpart"), ("Miller", b"part")])
def test_a_table_has_a_byte_order_mark_where_excel_needs_one(tmp_path, code, start):
    sheet = tables.Sheet("Results", {"participant": "The code."}, [[code]])
    tables.write_tables([sheet], tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_bytes().startswith(start)
    assert list(pd.read_csv(tmp_path / "t.csv").participant) == [code]


def test_released_columns_keep_their_places_in_every_sheet(tmp_path):
    study = measured([person(code, tmp_path) for code in "AB"])
    cohort = cohort_to_export(analysed(study, lambda _: 0.1, rhythm=lambda _: 0.2))
    results, by_person, _ = tables.cohort_sheets(cohort, identify=True)
    assert list(results.meanings)[38:41] == ["error", "warnings", "path"]
    assert " ".join(by_person.meanings).startswith(
        "participant group c_y_to_x control_c_y_to_x c_x_to_y control_c_x_to_y "
        "rhythm_strength_y_to_x rhythm_control_strength_y_to_x"
    )
    assert by_person.lines[0][2::4][:2] == [0.1, 0.2]
