from pathlib import Path

import pytest

from cdvec.study.model import Source, Study
from cdvec.study.naming import numbered, suggested_groups, with_entries_added
from cdvec.study.sources import unread_entry


def entries_for(names):
    return [unread_entry(Source(Path("data", name))) for name in names.split()]


@pytest.mark.parametrize(
    ("names", "groups"),
    [
        ("icu_af_1.hea icu_af_2.hea icu_non_af_1.hea icu_non_af_2.hea", "af,af,non af,non af"),
        ("old/a.edf old/b.edf young/c.edf young/d.edf", "old,old,young,young"),
        ("p1_pre.csv p1_post.csv p2_pre.csv p2_post.csv", "pre,post,pre,post"),
        ("f1o01m.hea f1o02m.hea f1y01m.hea f1y02m.hea", "o,o,y,y"),
        ("hf-ana.edf hf-bor.edf ctl-cene.edf ctl-dana.edf", "hf,hf,ctl,ctl"),
        ("p1.edf p2.edf p3.edf p4.edf", ""),
        ("ana.edf bor.edf cene.edf dana.edf", ""),
        ("1.edf 2.edf", ""),
        ("", ""),
    ],
)
def test_groups_are_suggested_only_where_names_show_them(names, groups):
    assert ",".join(suggested_groups(entries_for(names)).values()) == groups


def test_files_of_one_name_do_not_become_one_person():
    study = with_entries_added(Study(), entries_for("a/rec.edf b/rec.tsv.gz c/REC.edf"))
    assert [entry.participant for entry in study.entries] == ["rec", "rec (2)", "REC (3)"]


def test_numbering_keeps_a_participants_recordings_together():
    study = numbered(Study(tuple(entries_for("a/Novak.edf Kos.edf b/novak.edf"))))
    assert [entry.participant for entry in study.entries] == ["P01", "P02", "P01"]
