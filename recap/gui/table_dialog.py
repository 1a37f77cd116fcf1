"""The preview of a graph's tables, with a choice for each column."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import cast

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QLineEdit, QVBoxLayout, QWidget

from recap.api.table_preview import Preview, preview_tables
from recap.config import Config
from recap.gui.state.notices import Notice, error_text
from recap.gui.state.table_drafts import Draft, Drafts, RowKind
from recap.gui.widgets.banner import Banner
from recap.gui.widgets.basics import abreast, button, caption, choice, label, named
from recap.gui.widgets.column_grid import USES, ColumnGrid
from recap.gui.worker import Worker
from recap.model.text import listed, printable
from recap.remedies import Remedy
from recap.run import Run
from recap.sources.column_choices import SEPARATORS, TableOptions, UnclearLayoutError

_KINDS = {"links": "a link", "entities": "an entity", "nothing": "left out"}
_SETTINGS = {
    "dates": ("Dates", {"": "Automatic", "dmy": "Day first", "mdy": "Month first"}),
    "decimal": ("Decimals", {"": "Automatic", "point": "1,234.5", "comma": "1.234,5"}),
    "split": ("Lists", {"": "None"} | {name: f"Divided by {name}s" for name in SEPARATORS}),
}
_HOMES = {"source_table": "From is in", "target_table": "To is in"}
_ENCODINGS = {
    "": "Automatic",
    "utf-8": "Unicode (UTF-8)",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp1250": "Central European",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp932": "Japanese",
    "cp949": "Korean",
    "cp874": "Thai",
    "cp1254": "Turkish",
    "cp1258": "Vietnamese",
    "cp1252": "Western",
    "cp850": "Western (DOS)",
    "mac-roman": "Western (Mac)",
}
_SUGGESTED = "Its headings do not tell which columns hold the two ends of a link. Check these."
_SIZE = QSize(900, 580)
_TYPING_MS = 250
_LONGEST_SENTENCE = 300


class TableDialog(QDialog):
    """Once accepted, `drafts` has the choices. `first` is a preview under `options`."""

    def __init__(
        self,
        graphs: Sequence[str],
        options: TableOptions,
        first: Preview,
        config: Config,
        parent: QWidget,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Columns of the table")
        self.drafts = Drafts(options.encoding)
        self._graphs, self._config, self._worker = graphs, config, Worker(self)
        self.table, self.kind = choice("Table", {}), choice("Each row is", _KINDS)
        self.header = named(QCheckBox("The first row has &headings"), "The first row has headings")
        self.grid = ColumnGrid()
        self.relation = named(QLineEdit(), "Relation of every row")
        self.undirected = named(QCheckBox("Links hold &both ways"), "Links hold both ways")
        self.settings = {key: choice(*about) for key, about in _SETTINGS.items()}
        self.homes = {key: choice(name, {}) for key, name in _HOMES.items()}
        self._homes_row = QWidget()
        encodings = _ENCODINGS | {options.encoding: _ENCODINGS.get(options.encoding, "")}
        self.encoding = choice("Encoding", {key: text or key for key, text in encodings.items()})
        self.encoding.setCurrentIndex(self.encoding.findData(options.encoding))
        self.sentences = named(label(wrap=True), "Sample sentences")
        self.banner = Banner()
        self.open_button = button("Open", self._go_on, primary=True)
        self._typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        self._lay_out()
        self._listen()
        self.drafts.take(first.tables)
        for draft in self.drafts.tables:
            self.table.addItem(printable(draft.sample.report.title))
        waiting, kinds = self._next_to_check(), [draft.kind for draft in self.drafts.tables]
        usual = kinds.index("links") if "links" in kinds else 0
        self.table.setCurrentIndex(usual if waiting is None else waiting)
        self._arrive(options, 0, first)

    @property
    def draft(self) -> Draft:
        return self.drafts.tables[min(self.table.currentIndex(), len(self.drafts.tables) - 1)]

    def _lay_out(self) -> None:
        self.table.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.table.setMaximumWidth(380)
        self.relation.setMinimumWidth(160)
        self.sentences.setMinimumHeight(3 * self.fontMetrics().lineSpacing() + 4)
        self.sentences.setAlignment(Qt.AlignmentFlag.AlignTop)
        cancel = button("Cancel", self.reject)
        self.open_button.setDefault(True)
        boxes = (*self.settings.values(), self.encoding)
        notation = [part for box in boxes for part in (label(box.accessibleName()), box)]
        homes = [part for key, box in self.homes.items() for part in (label(_HOMES[key]), box)]
        self._homes_row.setLayout(row := abreast(*homes, None))
        row.setContentsMargins(0, 0, 0, 0)
        column = QVBoxLayout(self)
        column.setSpacing(8)
        column.addLayout(abreast(self.table, label("Each row is"), self.kind, None, self.header))
        column.addWidget(self.grid, 1)
        column.addLayout(
            abreast(label("Relation"), self.relation, self.undirected, None, self._homes_row)
        )
        column.addLayout(abreast(*notation, None))
        column.addWidget(label("The first rows say", "heading"))
        column.addWidget(self.sentences)
        column.addWidget(self.banner)
        column.addLayout(abreast(None, cancel, self.open_button))
        self.resize(self.screen().availableSize().boundedTo(self.sizeHint().expandedTo(_SIZE)))

    def _listen(self) -> None:
        """Only to signals of the user's own doing, since `_show` sets the same controls."""
        self.table.activated.connect(lambda _: self._read())
        self.kind.activated.connect(self._kind_chosen)
        self.header.clicked.connect(self._header_chosen)
        self.grid.chosen.connect(self._use_chosen)
        self.relation.textEdited.connect(self._relation_typed)
        self.undirected.clicked.connect(lambda on: self._set("undirected", "yes" * on))
        for key, box in (self.settings | self.homes).items():
            box.activated.connect(partial(self._setting_chosen, key, box))
        self.encoding.activated.connect(self._encoding_chosen)
        self._typing.timeout.connect(self._read)
        self.finished.connect(self._typing.stop)
        self.finished.connect(self._worker.drop)

    def _kind_chosen(self) -> None:
        if (kind := cast(RowKind, self.kind.currentData())) != self.draft.kind:
            self.draft.read_as(kind)
            self._read()

    def _use_chosen(self, at: int, use: str) -> None:
        self.draft.use(at, use)
        self._read()

    def _relation_typed(self, text: str) -> None:
        self.draft.set("relation", text.strip())
        self._typing.start()

    def _setting_chosen(self, key: str, box: QComboBox, place: int) -> None:
        self._set(key, box.itemData(place))

    def _set(self, key: str, value: str) -> None:
        self.draft.set(key, value)
        self._read()

    def _header_chosen(self, on: bool) -> None:
        self.draft.set("header", "yes" if on else "no")
        self._read(self.drafts.bare_options())

    def _encoding_chosen(self) -> None:
        self.drafts.encoding = self.encoding.currentData()
        self._read(self.drafts.bare_options())

    def _read(self, bare: TableOptions | None = None) -> None:
        """With `bare` options, the headings are about to change."""
        options, place = self.drafts.options() if bare is None else bare, self.table.currentIndex()
        graphs, config = self._graphs, self._config
        self._typing.stop()
        self._show()
        self.open_button.setEnabled(bare is None and self.open_button.isEnabled())
        self._worker.start(
            lambda job: preview_tables(graphs, options, config, Run(None, job.cancel), place),
            partial(self._arrive, options, place),
            self._fail,
        )

    def _arrive(self, options: TableOptions, place: int, preview: Preview) -> None:
        self.drafts.take(preview.tables or [draft.sample for draft in self.drafts.tables])
        if (options, place) != (self.drafts.options(), self.table.currentIndex()):
            self._read()
            return
        self._show()
        told = [printable(sentence)[:_LONGEST_SENTENCE] for sentence in preview.sentences]
        self.sentences.setText("" if self.draft.missing else "\n".join(told))
        remarks = preview.remarks.worded(_control).warnings
        if missing := [f"“{USES[self.draft.kind][use]}”" for use in self.draft.missing]:
            self.banner.say(Notice(f"Choose a column for {listed(missing)}.", tone="partial"))
        elif all(draft.kind != "links" for draft in self.drafts.tables) and preview.problem:
            text = "No table has links. Open a file of links with it, or make each row a link."
            self.banner.say(Notice(text, tone="partial") if preview.only_tables else None)
            self.open_button.setEnabled(not preview.only_tables)
        elif preview.problem:
            self._fail(preview.problem)
            # The first rows may be worse than the whole.
            if not isinstance(preview.problem, UnclearLayoutError):
                self.open_button.setEnabled(True)
        else:
            text = " ".join([*[_SUGGESTED] * self.draft.suggested, *self._own(remarks)])
            self.banner.say(Notice(text) if text else None)

    def _own(self, remarks: Sequence[str]) -> list[str]:
        """Those about the present table."""
        sample = self.draft.sample
        own = [remark for remark in remarks if sample.name in remark]
        return list(map(self._briefly, own))

    def _briefly(self, text: str) -> str:
        for sample in (draft.sample for draft in self.drafts.tables):
            text = text.replace(sample.name, sample.report.title)
        return text

    def _fail(self, error: Exception) -> None:
        self.sentences.clear()
        self.open_button.setEnabled(self._next_to_check() is not None)
        self.banner.say(Notice(self._briefly(error_text(error, _control)), tone="failure"))

    def _show(self) -> None:
        draft = self.draft
        draft.unchecked = False
        links, uses = draft.kind == "links", draft.uses
        self.table.setEnabled(self.table.count() > 1)
        self.kind.setCurrentIndex(self.kind.findData(draft.kind))
        self.header.setChecked(
            draft.settings.get("header", "yes" * draft.sample.headed or "no") == "yes"
        )
        self.grid.show_table(draft.sample, draft.kind, uses)
        if self.relation.text().strip() != (relation := draft.settings.get("relation", "")):
            self.relation.setText(relation)
        in_column = "relation" in uses.values()
        self.relation.setPlaceholderText("From its column" if in_column else "Such as: gave to")
        self.relation.setEnabled(links)
        self.undirected.setEnabled(links)
        self.undirected.setChecked("undirected" in draft.settings)
        self._list_homes()
        _select(self.settings | self.homes, draft.settings)
        self.open_button.setText(caption("Open" if self._next_to_check() is None else "Next table"))
        self.open_button.setEnabled(not draft.missing)

    def _list_homes(self) -> None:
        """Where several tables list entities, an id alone may not tell which is meant."""
        titles = [each.sample.title for each in self.drafts.tables if each.kind == "entities"]
        self._homes_row.setVisible(len(titles) > 1 and self.draft.kind == "links")
        for box in self.homes.values():
            box.clear()
            for title in ("", *titles):
                box.addItem(printable(title) or "any table", title)

    def _next_to_check(self) -> int | None:
        waiting = (draft.unchecked or draft.missing for draft in self.drafts.tables)
        others = (at for at, waits in enumerate(waiting) if waits)
        shown = self.table.currentIndex() if self.grid.columnCount() else None
        return next((at for at in others if at != shown), None)

    def _go_on(self) -> None:
        if (place := self._next_to_check()) is None:
            self.accept()
        else:
            self.table.setCurrentIndex(place)
            self._read()


def _select(boxes: Mapping[str, QComboBox], values: Mapping[str, str]) -> None:
    for key, box in boxes.items():
        box.setCurrentIndex(box.findData(values.get(key, "")))


def _control(remedy: Remedy) -> str | None:
    """The voice of this dialog."""
    if "source_table" in str(remedy.value):
        return "“From is in” and “To is in”"
    key, _, value = str(remedy.value or remedy.setting).rpartition(",")[2].partition("=")
    if key in _SETTINGS:
        return f"“{_SETTINGS[key][0]}: {_SETTINGS[key][1][value]}”"
    return {"relation": "“Relation”", "encoding": "“Encoding”"}.get(key)
