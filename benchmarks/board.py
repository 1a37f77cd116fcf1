"""A board of 500 entities: the longest stall of the UI thread, against that of the Explain tab."""

import os
import random
import sys
from collections import Counter
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import recap
from benchmarks import window as explain_tab
from benchmarks import workload
from benchmarks.common import empty_cache, target
from benchmarks.window import Watch
from recap.gui.app import favour_the_window
from recap.gui.tabs.board.expanding import ExpandDialog
from recap.gui.window import Window

ENTITIES = 500
_AT_ONCE = 75
_LEFT = Qt.MouseButton.LeftButton


def use_the_explain_tab(watch, folder):
    """The steps of benchmarks.window."""
    window, ends = watch.window, list(workload.heaviest_pair())
    watch("ask", lambda: window.shell.ask("explain", ends, k=4))
    watch("open the filters", lambda: window.tab.body.side.setCurrentIndex(1))
    for name, change in explain_tab.filter_changes(window.tab):
        watch(name, change)
    explain_tab.browse(watch, window.tab, folder)


def grow(watch, tab, case):
    """From an explanation outwards, with every link among what is added."""
    watch("add an answer", watch.window.case.add_first)
    watch("show the board", lambda: watch.window.show_tab("board"))
    expanded = set()
    while (room := ENTITIES - len(case.board.entities)) > 0:
        links = Counter(end for ends in case.board.links for end in ends if end not in expanded)
        if not links:
            break
        expanded.add(entity := links.most_common(1)[0][0])
        watch("select an entity", partial(tab.canvas.choose, [entity]))
        watch("count neighbours", tab.expand)
        for dialog in tab.findChildren(ExpandDialog):
            if dialog.isVisible():
                dialog.most.setValue(min(room, _AT_ONCE))
                watch("add neighbours", dialog.accept)


def drag(watch, name, widget, start, by):
    QTest.mousePress(widget, _LEFT, pos=start)
    for step in range(1, 6):
        watch(name, partial(QTest.mouseMove, widget, start + by * step))
    watch(name, partial(QTest.mouseRelease, widget, _LEFT, pos=start + by * 5))


def work(watch, tab, case, folder):
    canvas, view, entities = tab.canvas, tab.canvas.viewport(), list(case.board.entities)
    watch("fit", canvas.fit)
    for entity in entities[::100]:
        watch("point at an entity", partial(QTest.mouseMove, view, canvas.point_of(entity)))
        watch("click", partial(QTest.mouseClick, view, _LEFT, pos=canvas.point_of(entity)))
    for key in "note":
        watch("type a note", partial(QTest.keyClick, tab.side.selection.note, key))
    drag(watch, "drag an entity", view, canvas.point_of(entities[0]), QPoint(9, 6))
    for zoom in [canvas.zoom_in] * 8 + [canvas.zoom_out] * 4:
        watch("zoom", zoom)
    drag(watch, "pan", view, QPoint(2, 2), QPoint(12, 8))
    watch("arrow key", partial(QTest.keyClick, canvas, Qt.Key.Key_Right))
    watch("fit", canvas.fit)
    watch("select all", partial(canvas.choose, entities))
    watch("tag all", partial(case.tag, entities, "seen"))
    watch("select two", partial(canvas.choose, entities[-2:]))
    watch("relate", tab.relate)
    watch("remove a hub", partial(case.remove, entities[0]))
    for step in (-1, 1, -1):
        watch("undo and redo", partial(tab.undo, step))
    for layout in ("layered", "force"):
        watch("arrange", partial(canvas.set_layout, layout))
    for page in (1, 2, 0):
        watch("turn a page", partial(tab.side.setCurrentIndex, page))
    watch("save", partial(tab.desk.saver.save_as, str(folder / "case.recap")))
    watch("reopen", partial(watch.window.keeper.open, [str(folder / "case.recap")]))


def dated_case(folder):
    """As many entities from a table in which every fact has a period, for the timeline."""
    draw, table, case = random.Random(0), folder / "terms.csv", recap.Case()
    rows = ["source,relation,target,start_date,end_date"]
    for number in range(2 * ENTITIES):
        person, firm, year = number % 300, draw.randrange(200), draw.randrange(1980, 2020)
        rows.append(f"Person {person},director of,Firm {firm},{year},{year + draw.randrange(8)}")
    table.write_text("\n".join(rows))
    with recap.open_graph(table) as graph:
        for person in range(300):
            case.add(graph.expand(f"Person {person}", top=10))
    return case


def use_the_timeline(watch, tab, case):
    strip = tab.view.timeline.strip
    watch("open a dated case", partial(watch.window.case.open, case))
    drag(watch, "drag on the timeline", strip, QPoint(30, 10), QPoint(strip.width() // 6, 0))
    watch("remove a dated entity", partial(case.remove, "Person 0"))
    for _ in range(2):
        watch("undo on a dated board", partial(tab.undo, -1))


def longest(watch):
    name = max(watch.stalls, key=watch.stalls.get)
    return watch.stalls[name], name


def main():
    workload.parser(__doc__).parse_args()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with empty_cache() as folder:
        os.environ["XDG_CONFIG_HOME"] = str(folder)
        QApplication([])
        window = Window([str(workload.graph_file())])
        window.resize(1280, 720)
        window.show()
        favour_the_window()
        Watch(window)("show", lambda: None)
        peer, ours = Watch(window), Watch(window)
        use_the_explain_tab(peer, folder)
        tab, case = window.tabs["board"], window.shell.desk.case
        grow(ours, tab, case)
        size = f"{len(case.board.entities):,} entities, {len(case.board.links):,} links"
        work(ours, tab, case, folder)
        use_the_timeline(ours, tab, dated_case(folder))
        window.case.close()
    for name, stall in ours.stalls.items():
        print(f"  {name}: stall {1000 * stall:.0f} ms")
    (stall, name), (usual, usual_name) = longest(ours), longest(peer)
    detail = f"{size}; {name} {1000 * stall:.0f} ms; {usual_name} {1000 * usual:.0f} ms"
    ratio = stall / usual
    return int(not target("longest stall, board / Explain", f"{ratio:.2f}", ratio <= 2, detail))


if __name__ == "__main__":
    sys.exit(main())
