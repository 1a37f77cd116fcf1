"""The context, for the user to edit."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from recap.export.report import Item
from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.widgets import EntityField, ItemList, button, label
from recap.model.text import counted, listed
from recap.notable.answer import Notable
from recap.notable.texts import how_found, metapath_texts, peers_by_way, peers_caveat


class Peers(QWidget):
    """Untick some, add others; `applied` then asks for a test against `chosen()`."""

    applied = Signal()

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.heading = label(role="heading", wrap=True)
        self.ways = label(role="muted", wrap=True)
        self.list = ItemList("Peers", wrap=False, tickable=True)
        self.entry = EntityField(shell, "Add a peer")
        self.apply = button("Test again", self.applied.emit)
        self._tested: tuple[str, ...] = ()
        self._rows: dict[str, Item] = {}
        self.list.rows.ticked.connect(self._count)
        self.entry.picked.connect(self._add)
        self.entry.submitted.connect(self._add)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for part in (self.heading, self.ways, self.list, self.entry, self.apply):
            column.addWidget(part)

    def present(self, answer: Notable) -> None:
        self._tested = answer.context
        ways = list(peers_by_way(answer))
        self._rows = {
            peer: Item(answer.label(peer), how_found(peer, answer) if len(ways) > 1 else "")
            for peer in answer.context
        }
        self.heading.setText(counted(len(answer.context), "peer"))
        self.ways.setText(f"{listed(ways)}. {peers_caveat(answer)}".strip() if ways else "")
        used = (f"{weight:.0%}  {text}" for text, weight in metapath_texts(answer)[:8])
        self.heading.setToolTip(tooltip(used))
        self._show(set(answer.context))

    def chosen(self) -> list[str]:
        return [peer for row, peer in enumerate(self._rows) if row in self.list.rows.ticks]

    def _add(self) -> None:
        if not (peer := self.entry.value()):
            self.apply.click()
            return
        ticked = {*self.chosen(), peer}
        self._rows = {peer: Item(self.entry.text().strip())} | self._rows
        self.entry.set_value("")
        self._show(ticked)

    def _show(self, ticked: set[str]) -> None:
        rows = [row for row, peer in enumerate(self._rows) if peer in ticked]
        self.list.set_items(self._rows.values(), rows)
        self._count()

    def _count(self) -> None:
        chosen = self.chosen()
        changed = bool(chosen) and set(chosen) != set(self._tested)
        self.apply.setEnabled(changed)
        self.apply.setText(
            f"Test against {counted(len(chosen), 'peer')}" if changed else "Test again"
        )
