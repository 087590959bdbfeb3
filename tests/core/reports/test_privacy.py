import datetime
from dataclasses import replace

import edfio
import pytest

from cdvec.io.formats.choices import ImportChoices
from cdvec.reports import provenance, tables
from cdvec.reports.cohort_report import cohort_report
from cdvec.reports.findings import current_findings
from cdvec.reports.privacy import cohort_to_export, discreet
from cdvec.reports.recording_report import recording_report
from cdvec.reports.writing import write_report
from cdvec.study.cohort.rows import cohort_of
from cdvec.study.cohort.run import run_cohort
from cdvec.study.model import Entry, Source, Study
from cdvec.study.sources import open_entry
from tests.core.reports.reading import KINDS, everything_in
from tests.core.study.cohort.builders import QUICK, henon, person

SECRETS = ("Quillfeather", "Oncology", "Featherstone", "1961-0", "2019-03-17", "MAR-2019")


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Two patients' files, one of them without a code; a broken one; and a missing one."""
    folder = tmp_path_factory.mktemp("Oncology")
    paths = [folder / f"Featherstone {number}.edf" for number in range(4)]
    for seed, path in enumerate(paths[:2]):
        edfio.Edf(
            [
                edfio.EdfSignal(each, 10, label=name)
                for name, each in zip("xy", henon(seed, 400), strict=True)
            ],
            patient=edfio.Patient(name="Quillfeather", birthdate=datetime.date(1961, 5, 2)),
            recording=edfio.Recording(startdate=datetime.date(2019, 3, 17)),
        ).write(path)
    paths[2].write_bytes(paths[0].read_bytes()[:300])
    codes = ("P1", "", "P3", "P4")
    entries = (Entry((Source(path),), code) for path, code in zip(paths, codes, strict=True))
    return run_cohort(Study(tuple(entries), QUICK))


def leaks_of_every_export(study, folder, identify):
    findings = current_findings(study, study.entries[0])
    of_one = recording_report(findings, open_entry(findings.entry)[1], identify=identify)
    of_all = cohort_report(study, identify=identify)
    for kind in KINDS:
        write_report(of_one, folder / f"one{kind}")
        write_report(of_all, folder / f"all{kind}")
    cohort = cohort_to_export(study, identify=identify)
    for kind in tables.TABLE_KINDS:
        tables.write_tables(
            tables.recording_sheets(findings, identify=identify), folder / f"one{kind}"
        )
        tables.write_tables(tables.cohort_sheets(cohort, identify=identify), folder / f"all{kind}")
    contents = {path.name: everything_in(path) for path in folder.iterdir()}
    return {name: {each for each in SECRETS if each in text} for name, text in contents.items()}


def test_nothing_identifies_a_patient(study, tmp_path):
    assert [row.state for row in cohort_of(study).rows] == ["analysed"] * 2 + ["failed"] * 2
    leaks = leaks_of_every_export(study, tmp_path, identify=False)
    assert leaks == {name: set() for name in leaks}


@pytest.mark.usefixtures("blank_figures")
def test_paths_and_the_date_are_there_when_asked_for(study, tmp_path):
    leaks = leaks_of_every_export(study, tmp_path, identify=True)
    assert leaks["one.pdf"] == leaks["one.html"] == {"Oncology", "Featherstone", "2019-03-17"}
    for name in ("all.pdf", "all.html", "all.csv", "all.xlsx", "one.csv", "one.xlsx"):
        assert leaks[name] == {"Oncology", "Featherstone"}


@pytest.mark.parametrize(
    ("error", "shown"),
    [
        ("“Ann.edf” is cut short.", "The file is cut short."),
        ("The file “Ann.edf” is empty.", "The file is empty."),
        ("Cannot open {folder}/Ann.dat: denied.", "Cannot open the file: denied."),
        ("No “ECG” among “Ann Lee, 1961”.", "No “ECG” among “…”."),
        ("Time falls at 2019-03-17 10:02:11, 17.03.2019.", "Time falls at …, …."),
        ("It needs 0.5 to 2.25 s.", "It needs 0.5 to 2.25 s."),
    ],
)
def test_an_error_keeps_its_cause_and_loses_the_names(tmp_path, error, shown):
    (row,) = cohort_of(Study((person("Ann", tmp_path, x="ECG"),))).rows
    assert discreet(replace(row, error=error.format(folder=tmp_path))).error == shown


def test_a_sheet_may_be_named_after_its_patient():
    source = Source(None, choices=ImportChoices(sheet="Ann Lee"))
    assert "Ann" not in provenance.choices_of(source, identify=False)
    assert "Ann" in provenance.choices_of(source, identify=True)
