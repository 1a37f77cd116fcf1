"""The manual, read in a window of its own."""

import re
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QTextBlock, QTextCursor, QTextDocument, QTextTable
from PySide6.QtWidgets import QDialog, QLineEdit, QSplitter, QTextBrowser, QVBoxLayout, QWidget

from recap.gui.theme import theme
from recap.gui.widgets import ItemList, named, stacked
from recap.gui.widgets.basics import open_page

_PACKAGE = Path(__file__).parent.parent
_WIDEST_PICTURE = 660
_PAGES = {
    "explain": "window",
    "near": "routes",
    "pairs": "pair-lists",
    "screen": "screening",
    "board": "cases",
}
"""For the tabs whose page has another name."""


def manual_folder() -> Path:
    """A wheel carries a copy. A checkout has the pages themselves."""
    copy = _PACKAGE / "manual"
    return copy if copy.is_dir() else _PACKAGE.parent


class Manual(QDialog):
    """`pages` has the text of each, in the order of the README's contents."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("RECAP manual")
        self.pages = _pages(manual_folder())
        self.search = named(QLineEdit(placeholderText="Search"), "Search the manual")
        self.contents = ItemList("Pages", wrap=False)
        self.reader = named(QTextBrowser(openLinks=False), "Page")
        self.page = Path()
        self._listed: list[Path] = []
        parts = QSplitter(childrenCollapsible=False)
        parts.addWidget(stacked(self.search, self.contents))
        parts.addWidget(self.reader)
        parts.setSizes([260, 740])
        QVBoxLayout(self).addWidget(parts)
        self.resize(self.screen().availableSize().boundedTo(QSize(1020, 720)))
        self.search.textChanged.connect(self._list)
        self.contents.chosen.connect(
            lambda row: self._turn_to(self._listed[row]) if row >= 0 else None
        )
        self.reader.anchorClicked.connect(self._follow)
        self._list()

    def open_at(self, tab: str) -> None:
        """At the page about the tab of this kind."""
        by_name = {page.stem: page for page in self.pages}
        if page := by_name.get(_PAGES.get(tab, tab)) or by_name.get("window"):
            self._go_to(page)
        self.show()
        self.raise_()

    def _list(self) -> None:
        words = self.search.text().casefold().split()
        texts = self.pages.items()
        self._listed = [page for page, text in texts if all(w in text.casefold() for w in words)]
        self.contents.set_items(self.pages[p].partition("\n")[0].strip("# ") for p in self._listed)
        if self._listed:
            self.contents.choose(self._listed.index(self.page) if self.page in self._listed else 0)
        else:
            self.reader.setPlainText(
                "No page has these words." if words else "The manual is missing."
            )

    def _go_to(self, page: Path, anchor: str = "") -> None:
        self.search.clear()
        self.contents.choose(self._listed.index(page))
        for block in _blocks(self.reader.document()) if anchor else ():
            slug = re.sub(r"[^\w -]", "", block.text().casefold()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == anchor:
                self.reader.moveCursor(QTextCursor.MoveOperation.End)  # So that it is at the top.
                self.reader.setTextCursor(QTextCursor(block))

    def _turn_to(self, page: Path) -> None:
        self.page, document = page, self.reader.document()
        self.reader.setSearchPaths([str(page.parent)])
        self.reader.setMarkdown(self.pages[page])
        _set_in_type(document, page.parent)
        for word in self.search.text().split()[:1]:
            self.reader.find(word)

    def _follow(self, link: QUrl) -> None:
        page = (self.page.parent / link.path()).resolve() if link.path() else self.page
        if not link.isRelative():
            open_page(link.toString())
        elif page in self.pages:
            self._go_to(page, link.fragment())


def _pages(folder: Path) -> dict[Path, str]:
    readme = folder / "README.md"
    if not readme.is_file():
        return {}
    contents = re.findall(r"(?m)^\|.*", readme.read_text(encoding="utf-8"))
    named_first = [folder / name for name in re.findall(r"\((docs/[\w-]+\.md)", "".join(contents))]
    pages = [readme, *named_first, *sorted(folder.glob("docs/*.md"))]
    return {page.resolve(): page.read_text(encoding="utf-8") for page in pages if page.is_file()}


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


def _set_in_type(document: QTextDocument, folder: Path) -> None:
    """Qt's Markdown has cramped tables and headings, and pictures at their full size."""
    document.setDocumentMargin(14)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            look = frame.format()
            look.setCellPadding(5)
            look.setBorderCollapse(True)
            look.setBorderBrush(QColor(theme().colours.border))
            look.setBottomMargin(8)
            frame.setFormat(look)
    for block in _blocks(document):
        cursor, margins = QTextCursor(block), block.blockFormat()
        if margins.headingLevel():
            margins.setTopMargin(16)
            margins.setBottomMargin(6)
        margins.setNonBreakableLines(False)
        cursor.setBlockFormat(margins)
        cursor.movePosition(
            QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor
        )
        if (picture := cursor.charFormat().toImageFormat()).isValid():
            image = QImage(str(folder / picture.name()))
            if image.width() > _WIDEST_PICTURE:
                fitted = image.scaledToWidth(
                    2 * _WIDEST_PICTURE, Qt.TransformationMode.SmoothTransformation
                )
                fitted.setDevicePixelRatio(2)
                document.addResource(
                    QTextDocument.ResourceType.ImageResource, QUrl(picture.name()), fitted
                )
                picture.setWidth(_WIDEST_PICTURE)
                cursor.setCharFormat(picture)
