from pathlib import Path

from cdvec.model.marks import Mark
from cdvec.study.migration import clock_notice
from cdvec.study.model import Entry, Source, Study
from cdvec.study.storage import load_study, save_study

SAMPLE = Path(__file__).resolve().parents[2] / "samples" / "study-1" / "study.cdvec"


def test_only_marked_files_whose_clock_may_have_moved_are_counted():
    bids, edf = (Source(Path("a_physio.tsv.gz")),), (Source(Path("b.edf")),)
    unaffected = Entry(bids), Entry(edf, marks=(Mark(1, 2),))
    assert not clock_notice(Study(unaffected))
    assert "(1 recording may)" in clock_notice(
        Study((*unaffected, Entry(bids, marks=(Mark(1, 2),))))
    )


def test_the_notice_comes_with_format_1_only(tmp_path):
    stored = load_study(SAMPLE)
    assert "check that they still lie" in stored.notice
    save_study(stored.study, tmp_path / "new.cdvec")
    assert not load_study(tmp_path / "new.cdvec").notice
