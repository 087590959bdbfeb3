"""A window that shows the manual's pages from the installed files."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from cdvec.model import folders
from cdvec_gui import theme

READING_ORDER = (
    *("tutorial", "results", "formats", "marking", "tuning", "over-time", "studies", "exports"),
    *("method", "validation", "simulations", "install", "interface", "performance", "architecture"),
)
WIDEST_PICTURE = 720


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("cdvec manual")
        found = sorted(page.name for page in folders.manual().glob("*.md"))
        first = [f"{stem}.md" for stem in READING_ORDER]
        self.pages = [name for name in dict.fromkeys([*first, *found]) if name in found]
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Pages")
        self.contents.setFixedWidth(200)
        self.contents.setSpacing(3)
        self.contents.addItems([_text(name).partition("\n")[0].lstrip("# ") for name in self.pages])
        self.contents.currentRowChanged.connect(self._load)
        self.browser = _Browser(openLinks=False)
        self.browser.setAccessibleName("Page")
        self.browser.anchorClicked.connect(self._follow_link)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.browser, 1)
        self.resize(1020, 660)

    def show_page(self, name: str) -> None:
        if name in self.pages:
            self.contents.setCurrentRow(self.pages.index(name))
        self.show()
        self.raise_()

    def _follow_link(self, url: QUrl) -> None:
        if url.isRelative():
            self.show_page(url.fileName())

    def _load(self, row: int) -> None:
        self.browser.setMarkdown(_text(self.pages[row]))
        _give_room(self.browser.document())


class _Browser(QTextBrowser):
    def loadResource(self, _kind: int, name: QUrl | str) -> object:
        picture = QImage(str(folders.manual() / QUrl(name).path()))
        if picture.width() <= WIDEST_PICTURE:
            return picture
        ratio = self.devicePixelRatioF()
        smooth = Qt.TransformationMode.SmoothTransformation
        picture = picture.scaledToWidth(round(WIDEST_PICTURE * ratio), smooth)
        picture.setDevicePixelRatio(ratio)
        return picture


def _text(name: str) -> str:
    return (folders.manual() / name).read_text(encoding="utf-8")


def _give_room(document: QTextDocument) -> None:
    """Qt sets Markdown cramped, with heavy table borders."""
    document.setDocumentMargin(18)
    block = document.begin()
    while block.isValid():
        form = block.blockFormat()
        if form.headingLevel():
            form.setTopMargin(18)
            form.setBottomMargin(6)
        elif form.hasProperty(QTextFormat.Property.BlockCodeFence):
            form.setNonBreakableLines(False)
        QTextCursor(block).setBlockFormat(form)
        block = block.next()
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            table = frame.format()
            table.setBorderCollapse(True)
            table.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            table.setBorderBrush(QColor(theme.colours().line))
            table.setCellPadding(4)
            frame.setFormat(table)
