from pathlib import Path

import pytest

from cdvec.study.model import Source, Study
from cdvec.study.naming import numbered, suggested_design, suggested_groups, with_entries_added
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


@pytest.mark.parametrize(
    ("names", "design"),
    [
        ("s-be.mat s-bg.mat s-ca.mat t-be.mat t-bg.mat t-ca.mat", "be s,bg s,ca s,be t,bg t,ca t"),
        (
            "p1_pre.csv p1_post.csv p2_pre.csv p2_post.csv p3_pre.csv p3_post.csv",
            "p1 pre,p1 post,p2 pre,p2 post,p3 pre,p3 post",
        ),
        (
            "rest/1.edf rest/2.edf rest/3.edf tilt/1.edf tilt/2.edf tilt/3.edf",
            "1 rest,2 rest,3 rest,1 tilt,2 tilt,3 tilt",
        ),
        (
            "af_1.hea af_2.hea non_af_1.hea non_af_2.hea",
            "af_1 af,af_2 af,non_af_1 non af,non_af_2 non af",
        ),
        (
            "hf-ana.edf hf-bor.edf ctl-cene.edf ctl-dana.edf",
            "hf-ana hf,hf-bor hf,ctl-cene ctl,ctl-dana ctl",
        ),
        ("p-1.edf p-2.edf p-3.edf p-4.edf", ""),
        ("", ""),
    ],
)
def test_files_are_paired_where_a_person_recurs_under_each_condition(names, design):
    assert ",".join(map(" ".join, suggested_design(entries_for(names)).values())) == design


def test_files_of_one_name_do_not_become_one_person():
    study = with_entries_added(Study(), entries_for("a/rec.edf b/rec.tsv.gz c/REC.edf"))
    assert [entry.participant for entry in study.entries] == ["rec", "rec (2)", "REC (3)"]


def test_numbering_keeps_a_participants_recordings_together():
    study = numbered(Study(tuple(entries_for("a/Novak.edf Kos.edf b/novak.edf"))))
    assert [entry.participant for entry in study.entries] == ["P01", "P02", "P01"]
