from concurrent.futures import ThreadPoolExecutor

import pypdf
import pytest

from cdvec.model.marks import Mark, Period
from cdvec.reports import fonts
from cdvec.reports.content import Report, Text
from cdvec.reports.pdf import lettering
from cdvec.reports.recording_report import recording_report
from cdvec.reports.writing import write_report
from tests.core.reports.reading import KINDS, Page, findings_of, pages_of, report_at, text_of
from tests.core.samples import coupled, recording_of

AWKWARD = ["<b>", "$x^$", "=1+1", "&amp;", "$title", "{x}", "<img/src=x>"]
NO_FONT_HAS = "\U0010fffd"


@pytest.mark.parametrize("kind", KINDS)
def test_users_text_stays_text(tmp_path, kind):
    x, y = coupled()
    path = report_at(
        tmp_path / f"r{kind}",
        recording_of(**{r"$\no$": x, "<i>y": y}),
        participant="<u>P\x00\ud800",
        marks=tuple(Mark(10 * n, 10 * n + 1, f"<{text}>") for n, text in enumerate(AWKWARD)),
        periods=(Period(0, 600, r"$\bad$"),),
    )
    text = text_of(path)
    for typed in (*(f"<{each}>" for each in AWKWARD), "<u>P", r"<i>y → $\no$", r"$\bad$"):
        assert typed in text


def test_the_web_page_needs_nothing_else(tmp_path):
    page = Page(report_at(tmp_path / "r.html"))
    links = [
        value for _, given in page.tags for key, value in given.items() if key in ("src", "href")
    ]
    assert len(links) == 3
    assert all(link.startswith("data:image/svg+xml") for link in links)
    assert "script" not in dict(page.tags)


def test_every_font_is_embedded_and_figures_have_real_text(tmp_path):
    path = report_at(tmp_path / "r.pdf", participant="Żółć Ωμέγα Жук שלום")
    used = [
        font
        for page in pypdf.PdfReader(path).pages
        for font in page["/Resources"]["/Font"].values()
    ]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in used)
    first = pages_of(path)[0]
    assert "Żółć Ωμέγα Жук" in first
    assert "Rank of nearness" in first


@pytest.mark.usefixtures("blank_figures")
def test_a_character_without_a_font_is_spelt_out_and_explained(tmp_path):
    assert "A[U+10FFFD]" in (
        text := text_of(report_at(tmp_path / "r.pdf", participant="A" + NO_FONT_HAS))
    )
    assert "no font for them" in text
    write_report(Report("Title", "", [Text(NO_FONT_HAS)]), tmp_path / "r.html")
    assert NO_FONT_HAS in text_of(tmp_path / "r.html")


def test_chinese_is_selectable_where_a_font_has_it(tmp_path):
    write_report(Report("心電図", "", [Text("x")]), tmp_path / "r.pdf")
    lacking = any(map(fonts.is_lacking, "心電図"))
    assert ("[U+5FC3]" if lacking else "心電図") in text_of(tmp_path / "r.pdf")


def test_words_that_read_from_the_right_are_shaped_together():
    pieces = [
        run.lstrip("\u2060") for _, run in lettering.runs("a שלום עולם 12 b", lettering.SERIF, 30)
    ]
    assert pieces == ["a ", "שלום\u00a0עולם\u00a012", " b"]
    assert "<br/>" in lettering.markup("שלום עולם " * 5, lettering.SERIF)


def test_no_text_is_too_long_for_a_page(tmp_path):
    x, y = coupled()
    path = report_at(
        tmp_path / "r.pdf",
        recording_of(**{"W" * 500: x, "y " * 500: y}),
        participant="M" * 3000,
        marks=(
            Mark(1, 2, "W" * 5000),
            Mark(3, 4, "長" * 5000),
            Mark(5, 6, "ش" * 500),
            Mark(7, 8, NO_FONT_HAS * 5000),
        ),
        periods=(Period(0, 600, "長W" * 2000),),
    )
    assert "Table 7." in text_of(path)


def test_two_reports_can_be_written_at_once(tmp_path):
    findings, recording = findings_of()

    def written(name):
        write_report(recording_report(findings, recording), tmp_path / name)
        return pages_of(tmp_path / name)

    with ThreadPoolExecutor(2) as threads:
        first, second = threads.map(written, ["a.pdf", "b.pdf"])
    assert first == second == written("c.pdf")
