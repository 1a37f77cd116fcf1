"""The window with the heaviest pair at k=4 loaded: the cost of a filter, and the longest stall."""

import os
import statistics
import sys
import time
from itertools import pairwise

from benchmarks import workload
from benchmarks.common import empty_cache, igraph_listing, target
from benchmarks.workload import graph_file


class Watch:
    """Times actions up to their painted result. A 1 ms timer shows where the UI thread stalled."""

    def __init__(self, window):
        self.window = window
        self.stalls = {}

    def __call__(self, name, action):
        from PySide6.QtCore import QEventLoop, Qt, QTimer

        from recap.gui.worker import all_idle

        loop, timer = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        beats, quiet = [time.perf_counter()], []

        def beat():
            beats.append(time.perf_counter())
            quiet.append(all_idle())
            if quiet[-3:] == [True] * 3:  # Two more turns, for the layout and the painting.
                loop.quit()

        timer.timeout.connect(beat)
        action()
        timer.start()
        loop.exec()
        timer.stop()
        stall = max(later - earlier for earlier, later in pairwise(beats))
        self.stalls[name] = max(stall, self.stalls.get(name, 0))
        return beats[-1] - beats[0]


def filter_changes(tab):
    """What a user does in the Filters panel, each followed by its undoing."""
    filters, results = tab.body.filters, tab.body.results

    def untick(group):
        filters.groups.setCurrentIndex(group)
        filters.table.rows.toggle(0)

    def like():
        results.chosen.choose(2)
        tab.path_buttons["More like this"].click()

    changes = {
        "hide the commonest predicate": lambda: untick(0),
        "hide the commonest type": lambda: untick(1),
        "hide hubs": lambda: filters.degree.setValue(500),
        "shorten": lambda: filters.length.setValue(3),
        "ten results": lambda: tab.fields.top.setValue(10),
        "more like this": like,
    }
    for name, change in changes.items():
        yield name, change
        yield "undo", lambda: tab.undo(-1)


def browse(watch, tab, folder):
    results, strategy, keeper = tab.body.results, tab.fields.strategy, watch.window.keeper
    for page in (1, 2, 3):
        watch("turn to a table", lambda page=page: results.bar.setCurrentIndex(page))
    watch("turn to a table", lambda: results.bar.setCurrentIndex(1))
    watch("scroll to the last path", results.found.scrollToBottom)
    watch("select a path", lambda: results.found.choose(len(results.found.keys) - 1))
    for place in [*range(1, strategy.count()), 0]:
        name = f"strategy {strategy.itemData(place)}"
        watch(name, lambda place=place: strategy.setCurrentIndex(place))
    watch("save", lambda: keeper.write(str(folder / "work.recap")))
    watch("reopen", lambda: keeper.open([str(folder / "work.recap")]))


def main():
    workload.parser(__doc__).parse_args()
    ends = workload.heaviest_pair()
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with empty_cache() as folder:
        os.environ["XDG_CONFIG_HOME"] = str(folder)
        from PySide6.QtWidgets import QApplication

        import recap
        from recap.gui.app import favour_the_window
        from recap.gui.window import Window

        with recap.open_graph(graph_file()) as graph:
            listing = igraph_listing(graph)
            peer = min(listing(*ends, 4) for _ in range(3))
        QApplication([])
        window = Window([str(graph_file())])
        window.resize(1280, 720)
        window.show()
        favour_the_window()
        watch, tab = Watch(window), window.tab
        Watch(window)("show", lambda: None)
        asking = watch("ask", lambda: window.shell.ask("explain", list(ends), k=4))
        if tab.answer.stopped:  # The filters are to be timed over every path.
            asking += watch("find the rest", tab.banner.buttons["Find the rest"].click)
        print(f"{tab.answer.found:,} paths shown after {asking:.2f} s; igraph takes {peer:.2f} s")
        watch("open the filters", lambda: tab.body.side.setCurrentIndex(1))
        costs = {}
        for _ in range(3):
            for name, change in filter_changes(tab):
                before = tab.answer.view
                costs.setdefault(name, []).append(watch(name, change))
                assert tab.answer.view != before, name
        browse(watch, tab, folder)
        window.close()
    medians = {name: statistics.median(times) for name, times in costs.items()}
    for name, stall in watch.stalls.items():
        cost = f", {1000 * medians[name]:.0f} ms in all" if name in medians else ""
        print(f"  {name}: stall {1000 * stall:.0f} ms{cost}")
    slowest, longest = max(medians, key=medians.get), max(watch.stalls, key=watch.stalls.get)
    ratio, stall = medians[slowest] / peer, watch.stalls[longest]
    met = target("slowest filter change / igraph", f"{ratio:.3f}", ratio < 0.1, slowest)
    target("longest stall of the UI thread", f"{1000 * stall:.0f} ms", stall <= 0.1, longest)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
