import json

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QTextDocument, QWheelEvent
from PySide6.QtWidgets import (
    QApplication,
    QLabel,
    QLineEdit,
    QToolButton,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from recap.export.diagram import Diagram, Fact, Link, Node
from recap.gui.canvas import GraphCanvas
from recap.gui.theme import theme
from tests.support.diagrams import chained, random_diagram

Key = Qt.Key
LEFT = Qt.MouseButton.LeftButton
KINDS = {"a": "Person", "b": "Person", "m": "Film", "p": "City", "q": "Country"}
BOTH = chained(["amb", "apqb"], kinds=KINDS)
SECOND = chained(["apqb"], kinds=KINDS)
CORNER = QPoint(8, 8)


@pytest.fixture
def canvas(qtbot):
    canvas = GraphCanvas()
    qtbot.addWidget(canvas)
    canvas.resize(700, 400)
    canvas.set_diagram(BOTH)
    with qtbot.waitExposed(canvas):
        canvas.show()
    return canvas


@pytest.fixture
def heard(canvas):
    """What the canvas has signalled, as (name, first argument)."""
    log = []
    for name in [
        "node_clicked",
        "node_activated",
        "link_clicked",
        "background_clicked",
        "node_menu_requested",
        "link_menu_requested",
        "background_menu_requested",
    ]:
        getattr(canvas, name).connect(lambda *args, name=name: log.append((name, *args[:1])))
    return log


def colour(canvas, node):
    image = canvas.viewport().grab().toImage()
    return image.pixelColor(canvas.point_of(node) * image.devicePixelRatio()).name()


def drag(qtbot, canvas, start, by):
    qtbot.mousePress(canvas.viewport(), LEFT, pos=start)
    qtbot.mouseMove(canvas.viewport(), start + by / 2)
    qtbot.mouseMove(canvas.viewport(), start + by)
    qtbot.mouseRelease(canvas.viewport(), LEFT, pos=start + by)


def span(canvas):
    return canvas.point_of("b").x() - canvas.point_of("a").x()


def near(a, b):
    return (a - b).manhattanLength() <= 2


def test_clicks_name_what_they_hit(qtbot, canvas, heard):
    for point in (canvas.point_of("m"), canvas.point_of("q", "p"), CORNER):
        qtbot.mouseClick(canvas.viewport(), LEFT, pos=point)
    qtbot.mouseDClick(canvas.viewport(), LEFT, pos=canvas.point_of("p"))
    assert heard == [
        ("node_clicked", "m"),
        ("link_clicked", BOTH.links[3]),
        ("background_clicked",),
        ("node_activated", "p"),
    ]


def test_right_clicks_ask_for_menus(canvas, heard):
    for point in (canvas.point_of("m"), canvas.point_of("a", "m"), CORNER):
        event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, point + QPoint(5, 5))
        QApplication.sendEvent(canvas.viewport(), event)
    assert heard == [
        ("node_menu_requested", "m"),
        ("link_menu_requested", BOTH.links[0]),
        ("background_menu_requested", QPoint(13, 13)),
    ]


def test_a_dragged_node_is_pinned_until_freed(qtbot, canvas, heard):
    before, start = canvas.positions(), canvas.point_of("m")
    with qtbot.waitSignal(canvas.arrangement_changed):
        drag(qtbot, canvas, start, QPoint(60, -40))
    assert near(canvas.point_of("m"), start + QPoint(60, -40))
    assert (canvas.pinned(), heard) == ({"m"}, [])
    moved = canvas.positions()["m"]
    canvas.set_layout("force")
    assert canvas.positions()["m"] == moved
    assert canvas.positions()["p"] != before["p"]
    canvas.pin("m", False)
    canvas.set_layout("layered")
    assert canvas.positions() == before


def test_a_node_may_vanish_while_it_is_dragged(qtbot, canvas):
    start = canvas.point_of("m")
    qtbot.mousePress(canvas.viewport(), LEFT, pos=start)
    canvas.set_diagram(SECOND, keep_positions=True)
    qtbot.mouseMove(canvas.viewport(), start + QPoint(50, 0))
    qtbot.mouseRelease(canvas.viewport(), LEFT, pos=start + QPoint(50, 0))
    assert canvas.pinned() == set()


def test_pan_zoom_and_fit(qtbot, canvas):
    start, width = canvas.point_of("m"), span(canvas)
    drag(qtbot, canvas, CORNER, QPoint(40, 30))
    at = canvas.point_of("m")
    assert near(at, start + QPoint(40, 30))
    still = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase
    wheel = QWheelEvent(QPointF(at), QPointF(at), QPoint(), QPoint(0, 240), *still, False)
    QApplication.sendEvent(canvas.viewport(), wheel)
    assert span(canvas) == pytest.approx(1.44 * width, abs=2)
    assert near(canvas.point_of("m"), at)
    buttons = {button.accessibleName(): button for button in canvas.findChildren(QToolButton)}
    qtbot.mouseClick(buttons["Fit to view"], LEFT)
    assert canvas.point_of("m") == start
    qtbot.keyClick(canvas, Key.Key_Plus)
    assert span(canvas) > width
    qtbot.keyClicks(canvas, "-" * 30)
    assert width / 3 < span(canvas) < width / 2
    qtbot.keyClick(canvas, Key.Key_0)
    assert span(canvas) == width


def test_the_view_follows_the_window_until_the_user_moves_it(canvas):
    width = span(canvas)
    canvas.resize(900, 500)
    assert span(canvas) > width + 150
    canvas.zoom_in()
    zoomed = span(canvas)
    canvas.resize(600, 400)
    assert span(canvas) == pytest.approx(zoomed, abs=1)


def test_hover_and_highlight_fade_the_other_chains(qtbot, canvas):
    plain = {node: colour(canvas, node) for node in KINDS}

    def faded():
        return {node for node in KINDS if colour(canvas, node) != plain[node]}

    qtbot.mouseMove(canvas.viewport(), CORNER)
    qtbot.mouseMove(canvas.viewport(), canvas.point_of("p"))
    qtbot.waitUntil(lambda: faded() == {"m"})
    qtbot.mouseMove(canvas.viewport(), CORNER)
    qtbot.waitUntil(lambda: not faded())
    canvas.highlight_chains([("a", "m", "b"), ("a", "gone")])
    assert faded() == {"p", "q"}
    canvas.highlight_chains()
    assert not faded()


def test_filters_keep_places_and_colours_and_can_be_undone(canvas):
    def look(nodes):
        return [(canvas.point_of(node), colour(canvas, node)) for node in nodes]

    before = look("apqbm")
    canvas.set_diagram(SECOND, keep_positions=True)
    assert look("apqb") == before[:4]
    canvas.set_diagram(chained(["axb", "apqb"], kinds=KINDS), keep_positions=True)
    canvas.set_diagram(BOTH, keep_positions=True)
    assert look("apqbm") == before


def test_new_neighbours_come_into_view(canvas):
    canvas.set_diagram(chained(BOTH.chains, extra=["b1", "b2", "a3"]), keep_positions=True)
    assert all(canvas.viewport().rect().contains(canvas.point_of(node)) for node in "123")


def test_saved_positions_and_pins_come_back(qtbot, canvas):
    drag(qtbot, canvas, canvas.point_of("q"), QPoint(-30, 50))
    before = canvas.positions()
    positions, pinned = json.loads(json.dumps([before, sorted(canvas.pinned())]))
    canvas.set_diagram(BOTH)
    assert canvas.pinned() == set()
    canvas.set_positions(positions | {"gone": [1, 2]}, [*pinned, "gone"])
    assert (canvas.positions(), canvas.pinned()) == (before, {"q"})


def test_positions_that_cannot_be_drawn_are_found_anew(canvas):
    before = canvas.positions()
    canvas.set_positions({"m": (float("nan"), 0), "p": (1e300, 0)})
    assert canvas.positions() == before


def test_the_keyboard_walks_a_chain_and_acts(qtbot, canvas, heard):
    qtbot.keyClick(canvas, Key.Key_Home)
    qtbot.keyClick(canvas, Key.Key_PageDown)
    assert canvas.accessibleDescription() == "a → p → m"
    for key in (Key.Key_Space, Key.Key_Right, Key.Key_Return, Key.Key_Menu, Key.Key_P):
        qtbot.keyClick(canvas, key)
    assert canvas.pinned() == {"m"}
    start = canvas.point_of("m")
    qtbot.keyClick(canvas, Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    assert near(canvas.point_of("m"), start + QPoint(0, 12))
    qtbot.keyClick(canvas, Key.Key_P)
    qtbot.keyClick(canvas, Key.Key_Escape)
    assert canvas.pinned() == set()
    assert heard == [
        ("link_clicked", BOTH.links[0]),
        ("node_clicked", "m"),
        ("node_activated", "m"),
        ("node_menu_requested", "m"),
        ("background_clicked",),
    ]


def test_the_keyboard_reaches_everything_and_keeps_it_in_view(qtbot, canvas, heard):
    qtbot.keyClicks(canvas, "+++++")
    for _ in range(10):
        qtbot.keyClick(canvas, Key.Key_PageDown)
        qtbot.keyClick(canvas, Key.Key_Space)
        hit = heard[-1][1]
        ids = (hit.source, hit.target) if isinstance(hit, Link) else (hit,)
        assert canvas.viewport().rect().contains(canvas.point_of(*ids))
    assert {hit for _, hit in heard} == {*KINDS, *BOTH.links}


def test_tab_leaves_the_canvas(qtbot):
    window, canvas, field = QWidget(), GraphCanvas(), QLineEdit()
    qtbot.addWidget(window)
    column = QVBoxLayout(window)
    column.addWidget(canvas)
    column.addWidget(field)
    canvas.set_diagram(BOTH)
    window.show()
    canvas.setFocus()
    qtbot.keyClick(canvas, Key.Key_Tab)
    assert window.focusWidget() is field


def test_html_in_a_tooltip_shows_as_text(canvas):
    html = "<b>bold</b> &amp; <img src=x>"
    link = Link("a", "b", (Fact("p", "<i>", False),))
    canvas.set_diagram(Diagram((Node("a", html), Node("b", "B")), (link,)))
    for ids, expected in [("a", html), ("ab", f"B → <i> → {html}")]:
        point = canvas.point_of(*ids)
        QApplication.sendEvent(canvas.viewport(), QHelpEvent(QEvent.Type.ToolTip, point, point))
        shown = QTextDocument()
        shown.setHtml(QToolTip.text())
        assert shown.toPlainText() == expected
    QToolTip.hideText()


def test_an_empty_canvas_shows_its_message_and_ignores_input(qtbot, canvas):
    message = canvas.findChild(QLabel)
    assert not message.isVisible()
    canvas.clear("<b>No path</b>")
    assert message.isVisible()
    assert message.textFormat() == Qt.TextFormat.PlainText
    assert canvas.accessibleDescription() == "<b>No path</b>"
    for key in (Key.Key_Right, Key.Key_Home, Key.Key_Return, Key.Key_Plus, Key.Key_0, Key.Key_Menu):
        qtbot.keyClick(canvas, key)
    canvas.set_layout("force")
    assert not canvas.grab().isNull()


def test_every_label_fits_in_the_real_font(canvas):
    for seed in range(25):
        diagram = random_diagram(seed)
        canvas.set_diagram(diagram)
        assert len(canvas._stage.drawing.labels) == len(diagram.nodes) + len(diagram.links)


def test_the_canvas_follows_the_theme(canvas):
    papers = []
    for mode in ("dark", "light"):
        theme().set_mode(mode)
        papers.append(canvas.viewport().grab().toImage().pixelColor(CORNER).name())
    assert papers == ["#171a21", "#ffffff"]


def test_pictures_keep_the_colours_of_the_canvas(canvas):
    canvas.set_diagram(chained(["aqb"], kinds=KINDS), keep_positions=True)
    assert colour(canvas, "q") in canvas.svg()
    assert canvas.png().startswith(b"\x89PNG")
