"""Using the window as a person does: with keys and the mouse."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton

DEMO = "https://recap.example/demo/"
LEFT = Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, LEFT)


def click_button(parent, text):
    (found,) = [b for b in parent.findChildren(QPushButton) if b.text() == text and b.isVisible()]
    click(found)


def type_in(field, text):
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)


def ask(tab, first, second):
    type_in(tab.fields.source, first)
    type_in(tab.fields.target, second)
    click(tab.ask_button)


def cell(view, row, column=0, role=Qt.ItemDataRole.DisplayRole):
    return view.model().index(row, column).data(role)


def column(view, number=0):
    return [cell(view, row, number) for row in range(view.model().rowCount())]


def click_row(view, row, *, box=False):
    index = view.model().index(row, 0)
    view.scrollTo(index)
    area = view.visualRect(index)
    at = QPoint(area.left() + 14 if box else area.right() - 4, area.center().y())
    QTest.mouseClick(view.viewport(), LEFT, pos=at)


def click_tab(bar, place):
    QTest.mouseClick(bar, LEFT, pos=bar.tabRect(place).center())


def click_item(canvas, *ids):
    QTest.mouseClick(canvas.viewport(), LEFT, pos=canvas.point_of(*ids))


def drag(canvas, node, by):
    start = canvas.point_of(node)
    QTest.mousePress(canvas.viewport(), LEFT, pos=start)
    for share in (0.5, 1):
        QTest.mouseMove(canvas.viewport(), start + by * share)
    QTest.mouseRelease(canvas.viewport(), LEFT, pos=start + by)


def drawn(tab):
    return {node.id for node in tab.main_pane().canvas.diagram().nodes}


def in_next_dialog(act):
    """Calls act(dialog) once a modal dialog is up."""

    def look():
        if dialog := QApplication.activeModalWidget():
            act(dialog)
        else:
            QTimer.singleShot(5, look)

    QTimer.singleShot(0, look)


def choose_file(window, entry, path):
    """Picks a menu entry, and types `path` into the file dialog that it opens."""

    def fill(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    in_next_dialog(fill)
    window.menus.actions[entry].trigger()
