"""Screen readers, small or magnified screens, and names in other scripts."""

import importlib
import pkgutil
import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QFont, QTextLayout
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QHeaderView,
    QLabel,
    QScrollBar,
    QWidget,
)

import recap.gui
from recap.export.writing import rendered
from recap.gui.canvas import GraphCanvas
from recap.gui.tabs.board.expanding import ExpandDialog
from recap.gui.widgets import ItemList, TableView
from recap.gui.widgets.rows import DETAIL
from recap.model.answer import Completeness
from recap.model.entities import NeighbourCount, NeighbourCounts
from tests.support.window import DEMO, cell, click_item, column

EXAMPLES = Path(__file__).parents[2] / "docs" / "examples"


def unnamed(root):
    """The controls within `root` for which a screen reader would say no word."""
    found = []
    for widget in root.findChildren(QWidget):
        within = widget.parentWidget()
        while within and not isinstance(within, QComboBox | QAbstractSpinBox):
            within = within.parentWidget()
        control = widget.focusPolicy() & Qt.FocusPolicy.TabFocus or isinstance(
            widget, QAbstractButton
        )
        own_of_qt = (
            within
            or widget.objectName().startswith("qt_")
            or isinstance(widget, QScrollBar | QHeaderView)
        )
        if control and not (own_of_qt or widget.focusProxy()):
            said = QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
            # Qt reads a combo box's value where it has no name.
            said = widget.accessibleName() if isinstance(widget, QComboBox) else said
            if not re.search(r"\w\w", said):
                found.append(f"{type(widget).__name__} in {type(widget.parentWidget()).__name__}")
    return found


def jargon_in(root):
    """The texts that hold a term which belongs in a tooltip."""
    texts = [each.text() for kind in (QLabel, QAbstractButton) for each in root.findChildren(kind)]
    for box in root.findChildren(QComboBox):
        texts += map(box.itemText, range(box.count()))
    for view in root.findChildren(TableView) + root.findChildren(ItemList):
        for place, heading in enumerate(view.rows.columns):
            details = (cell(view, row, place, DETAIL) for row in range(len(view.rows.rows)))
            texts += [heading, *column(view, place), *details]
    for canvas in root.findChildren(GraphCanvas):
        texts += [node.label for node in canvas.diagram().nodes]
    assert len(texts) > 500
    jargon = re.compile(r"(?i)E4[DS]|\?\w|metapath|pagerank|pfitf|\de-\d|\bp = ")
    return list(filter(jargon.search, texts))


def test_every_tab_has_named_controls_and_plain_words_and_fits_at_twice_the_scale(window, settle):
    for kind, tab in window.tabs.items():
        window.show_tab(kind)
        if names := tab.example or {"explain": ["Fritz Lang", "Thea von Harbou"]}.get(kind):
            tab.try_example(names)
            settle()
        tab.form.more.setChecked(True)
        QApplication.processEvents()
        least = window.minimumSizeHint()
        assert least.width() <= 1920 / 2 and least.height() <= 1000 / 2, kind
    click_item(window.show_tab("explain").main_pane().canvas, DEMO + "UFA")
    settle()
    assert not unnamed(window), unnamed(window)
    assert not jargon_in(window), jargon_in(window)


def dialog_types():
    modules = pkgutil.walk_packages(recap.gui.__path__, "recap.gui.")
    members = (vars(importlib.import_module(module.name)).values() for module in modules)
    types = {each for own in members for each in own if isinstance(each, type)}
    return {t for t in types if issubclass(t, QDialog) and t.__module__.startswith("recap.")}


def test_every_control_of_every_dialog_has_a_name(window, settle):
    for entry in ("Add an endpoint", "Index the names", "Settings", "Manual"):
        window.menus.actions[entry].trigger()
    window.keeper.open([str(EXAMPLES / "gifts.csv")])
    settle()
    dialogs = window.findChildren(QDialog)
    counts = (NeighbourCount("film", ("x:Film",), 2, 1),)
    dialogs.append(ExpandDialog("UFA", NeighbourCounts(counts, counts, Completeness()), window))
    assert set(map(type, dialogs)) == dialog_types(), "Open each new kind of dialog above."
    for dialog in dialogs:
        assert dialog.windowTitle() and unnamed(dialog) == []
        dialog.reject()


def from_the_left(text, names):
    """`names` in the order in which Qt shows them on a line."""
    layout = QTextLayout(text, QFont())
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    return sorted(names, key=lambda name: line.cursorToX(text.index(name) + 1)[0])


@pytest.mark.parametrize(
    "fact", [("هند", "صديق", "ليلى"), ("דוד", "חבר", "שרה"), ("张伟", "朋友", "李娜")]
)
def test_an_arrow_points_from_subject_to_object_in_any_script(open_window, settle, tmp_path, fact):
    (tmp_path / "g.csv").write_text(f"source,relation,target\n{','.join(fact)}\n", encoding="utf-8")
    window = open_window(tmp_path / "g.csv")
    window.shell.ask("explain", fact[::2])
    settle()
    tab = window.tab
    click_item(tab.main_pane().canvas, *tab.answer.entities)
    lines = [each.text() for each in tab.main_pane().details.widget().findChildren(QLabel)]
    lines += column(tab.body.results.chosen, 1)
    for form in ("text", "html"):
        written = b"".join(rendered(tab.answer, form, evidence=True)).decode()
        lines += re.split("[\n<>]", written)
    told = [line for line in lines if all(name in line for name in fact)]
    assert sum("→" in line for line in told) >= 3
    assert {tuple(from_the_left(line, fact)) for line in told} == {fact}
