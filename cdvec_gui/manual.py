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
    *("tutorial", "results", "physiology", "formats", "marking", "beats", "tuning", "over-time"),
    *("studies", "cohorts", "exports", "upgrading", "install", "method", "simulations"),
)
"""The pages for users. The others follow by name, each with its folder of pages, if it has one."""
WIDEST_PICTURE = 720


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("cdvec manual")
        self.pages = _pages()
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setAccessibleName("Pages")
        self.contents.setFixedWidth(230)
        self.contents.setSpacing(3)
        self.contents.addItems([_title(name) for name in self.pages])
        self.contents.currentRowChanged.connect(self._load)
        self.browser = _Browser(openLinks=False)
        self.browser.setAccessibleName("Page")
        self.browser.anchorClicked.connect(self._follow_link)
        layout = QHBoxLayout(self)
        layout.addWidget(self.contents)
        layout.addWidget(self.browser, 1)
        self.resize(1060, 660)

    def show_page(self, name: str) -> None:
        if name in self.pages:
            self.contents.setCurrentRow(self.pages.index(name))
        self.show()
        self.raise_()

    def _follow_link(self, url: QUrl) -> None:
        if url.isRelative():
            self.show_page(self.browser.linked(url))

    def _load(self, row: int) -> None:
        self.browser.page = self.pages[row]
        self.browser.setMarkdown(_text(self.pages[row]))
        _give_room(self.browser.document())


class _Browser(QTextBrowser):
    page = ""

    def linked(self, url: QUrl) -> str:
        """The path, within the manual, that a link on the present page leads to."""
        return QUrl(self.page).resolved(url).path()

    def loadResource(self, _kind: int, name: QUrl | str) -> object:
        picture = QImage(str(folders.manual() / self.linked(QUrl(name))))
        if picture.width() <= WIDEST_PICTURE:
            return picture
        ratio = self.devicePixelRatioF()
        smooth = Qt.TransformationMode.SmoothTransformation
        picture = picture.scaledToWidth(round(WIDEST_PICTURE * ratio), smooth)
        picture.setDevicePixelRatio(ratio)
        return picture


def _pages() -> list[str]:
    root = folders.manual()
    found = sorted(page.relative_to(root).as_posix() for page in root.rglob("*.md"))
    first = [f"{stem}.md" for stem in READING_ORDER]
    return [name for name in dict.fromkeys([*first, *found]) if name in found]


def _title(name: str) -> str:
    return "– " * name.count("/") + _text(name).partition("\n")[0].lstrip("# ")


def _text(name: str) -> str:
    return (folders.manual() / name).read_text(encoding="utf-8")


def _give_room(document: QTextDocument) -> None:
    """Space the page out and lighten its tables, since Qt sets Markdown cramped."""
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
