"""A report's blocks on A4 pages."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

from reportlab import platypus
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_JUSTIFY, TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm

import cdvec
from cdvec.model.progress import Progress
from cdvec.reports import content, fonts
from cdvec.reports.pdf.drawing import Drawing
from cdvec.reports.pdf.lettering import SANS, SANS_BOLD, SERIF, SERIF_BOLD, markup, registered

MARGIN = 20 * mm
WIDTH = A4[0] - 2 * MARGIN
INK, GREY, WASH = HexColor("#1a1a1a"), HexColor("#555b63"), HexColor("#f1f4f7")
# With more, a row of wide characters could be taller than a page.
CHARACTERS_TO_A_ROW = 1800
MOST_ROWS_KEPT_TOGETHER = 16
LACKING = (
    "Some characters are given by their Unicode numbers, as [U+…], because this computer has no "
    "font for them. An HTML report keeps them as they are."
)


def _style(font: str, size: float, **more: Any) -> ParagraphStyle:
    registered(font)
    usual = {"leading": size * 1.28, "textColor": INK, "allowWidows": 0, "bulletFontName": font}
    return ParagraphStyle("", fontName=font, fontSize=size, **usual | more)


_TITLE = _style(SERIF_BOLD, 21, spaceAfter=3)
_SUBTITLE = _style(SERIF, 11.5, textColor=GREY, spaceAfter=7)
_HEADING = _style(SANS_BOLD, 9.5, spaceBefore=13, spaceAfter=4)
_TEXTS = {
    "body": _style(SERIF, 10.5, spaceAfter=5, alignment=TA_JUSTIFY),
    "verdict": _style(SERIF_BOLD, 14, spaceBefore=6, spaceAfter=7),
    "note": _style(SERIF, 9, textColor=GREY, spaceAfter=4),
}
_BULLET = _style(SERIF, 10, leftIndent=11, spaceAfter=2.5)
_CAPTION = _style(SERIF, 9, spaceBefore=6, spaceAfter=5)
_CELL, _NUMBER = _style(SERIF, 9), _style(SERIF, 9, alignment=TA_RIGHT)


def write_pdf(report: content.Report, path: Path, progress: Progress) -> None:
    story = [
        _paragraph(report.title, _TITLE),
        _paragraph(report.subtitle, _SUBTITLE),
        platypus.HRFlowable(width="100%", thickness=1, color=INK, spaceAfter=4),
    ]
    if any(map(fonts.is_lacking, report.characters)):
        story.append(_paragraph(LACKING, _TEXTS["note"]))
    heading: list[platypus.Flowable] = []
    for index, (block, label) in enumerate(report.numbered()):
        progress.update(0.2 * index / len(report.blocks))
        if isinstance(block, content.Heading):
            heading = [_Heading(block.text)]
        else:
            story += _flowables(block, label, heading)
            heading = []
    count, setting = len(story), progress.part(0.2, 1)
    with path.open("wb") as file:
        document = _document(report, file)
        document.afterFlowable = lambda _flowable: setting.update(1 - len(story) / count)
        document.build(story)


def _document(report: content.Report, file: Any) -> platypus.BaseDocTemplate:
    frame = platypus.Frame(MARGIN, MARGIN, WIDTH, A4[1] - 2 * MARGIN, 0, 0, 0, 0)
    return platypus.BaseDocTemplate(
        file,
        pagesize=A4,
        pageTemplates=[platypus.PageTemplate(frames=[frame], onPage=partial(_margins, report))],
        title=fonts.plain(f"{report.title}: {report.subtitle}"),
        author="",
        subject="",
        creator=f"cdvec {cdvec.__version__}",
        lang="en-GB",
        initialFontName=SERIF,
    )


def _margins(report: content.Report, canvas: Any, document: Any) -> None:
    def write(text: str, height: float, **more: Any) -> None:
        line = _paragraph(text, _style(SANS, 6.5, textColor=GREY, **more))
        line.wrapOn(canvas, WIDTH, MARGIN)
        line.drawOn(canvas, MARGIN, height)

    write(content.DISCLAIMER, 11 * mm)
    write(str(document.page), 11 * mm, alignment=TA_RIGHT)
    if document.page > 1:
        write(f"{report.title} · {fonts.fitted(report.subtitle, 70)}", A4[1] - 14 * mm)


class _Heading(platypus.Paragraph):
    """Also an entry in the PDF's bookmarks."""

    def __init__(self, text: str) -> None:
        super().__init__(markup(text, SANS_BOLD), _HEADING)
        self._title = text

    def draw(self) -> None:
        self.canv.bookmarkHorizontal(self._title, 0, self.height)
        self.canv.addOutlineEntry(self._title, self._title)
        super().draw()


def _flowables(
    block: content.Block, label: str, heading: list[platypus.Flowable]
) -> Iterator[platypus.Flowable]:
    """The block after its heading, if it has one, which never ends a page."""
    room = platypus.CondPageBreak((30 if heading else 0) * mm)
    match block:
        case content.Text():
            yield from (room, *heading, _paragraph(block.text, _TEXTS[block.role]))
        case content.Bullets():
            yield from (room, *heading)
            yield from (_paragraph(item, _BULLET, bulletText="•") for item in block.items)
        case content.Picture():
            parts = [platypus.Spacer(0, 5), Drawing(block.figure), _caption(label, block.caption)]
            yield from (platypus.KeepTogether([*heading, *parts]), platypus.Spacer(0, 4))
        case content.Table():
            parts = [*heading, _caption(label, block.caption), _table(block)]
            if len(block.rows) <= MOST_ROWS_KEPT_TOGETHER:
                yield platypus.KeepTogether(parts)
            else:
                yield from (platypus.CondPageBreak(50 * mm), *parts)
        case content.EndOfSummary():
            yield _EndOfFirstPage()


class _EndOfFirstPage(platypus.ActionFlowable):
    """A summary that has run over is followed at once, rather than by a nearly empty page."""

    def apply(self, document: Any) -> None:
        if document.page == 1:
            document.handle_pageBreak()


def _table(table: content.Table) -> platypus.Flowable:
    styles = [_NUMBER if column.is_number else _CELL for column in table.columns]
    titles = [
        platypus.Paragraph(markup(column.title, SERIF_BOLD), style)
        for column, style in zip(table.columns, styles, strict=True)
    ]
    after_numbers = [
        place
        for place, (before, column) in enumerate(pairwise(table.columns), start=1)
        if before.is_number and not column.is_number
    ]
    room = [round(CHARACTERS_TO_A_ROW * share) for share in table.shares]
    rows = [list(map(_paragraph, map(fonts.fitted, row, room), styles)) for row in table.rows]
    return platypus.LongTable(
        [titles, *rows],
        colWidths=[WIDTH * share for share in table.shares],
        repeatRows=1,
        spaceAfter=8,
        style=[
            ("FONTNAME", (0, 0), (-1, -1), SERIF),
            ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
            ("VALIGN", (0, 1), (-1, -1), "TOP"),
            ("LINEABOVE", (0, 0), (-1, 0), 0.8, INK),
            ("LINEBELOW", (0, 0), (-1, 0), 0.4, INK),
            ("LINEBELOW", (0, -1), (-1, -1), 0.8, INK),
            ("ROWBACKGROUNDS", (0, 1), (-1, -1), [None, WASH]),
            ("TOPPADDING", (0, 0), (-1, -1), 1.5),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 2.5),
            ("LEFTPADDING", (0, 0), (-1, -1), 4),
            ("RIGHTPADDING", (0, 0), (-1, -1), 4),
            *(("LEFTPADDING", (place, 0), (place, -1), 12) for place in after_numbers),
        ],
    )


def _caption(label: str, text: str) -> platypus.Flowable:
    return platypus.Paragraph(f"{markup(label, SERIF_BOLD)} {markup(text, SERIF)}", _CAPTION)


def _paragraph(text: str, style: ParagraphStyle, **more: Any) -> platypus.Flowable:
    return platypus.Paragraph(markup(text, style.fontName), style, **more)
