"""The menu bar and its shortcuts."""

from collections.abc import Callable
from functools import partial
from importlib.metadata import version

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from recap.gui.canvas import GraphCanvas
from recap.gui.case_menu import CaseMenu
from recap.gui.frame import Frame
from recap.gui.indexing import IndexDialog
from recap.gui.keeping import EXPORTS, Keeper
from recap.gui.manual import Manual
from recap.gui.settings_dialog import SettingsDialog
from recap.gui.theme import MODES, Mode, theme
from recap.gui.widgets.basics import caption

_Key = QKeySequence.StandardKey
_KEYS = """In the picture:

Arrows: move between entities and links
Page Down, Page Up: walk the paths
Space: show the facts
Enter: add neighbours
Menu or Shift+F10: more actions
P: pin or unpin
Shift+arrows: move an entity
Ctrl+arrows: pan
+, -, 0: zoom in, zoom out, fit

On the board: Ctrl+Space adds to the selection, Ctrl+A selects all, Delete removes.
In a table: Space ticks, Enter opens, Ctrl+C copies.
The menus show the other shortcuts."""


class Menus:
    """`actions` has each entry by its text, without & and …."""

    def __init__(self, window: Frame, keeper: Keeper, case: CaseMenu) -> None:
        self._window, self._keeper, self._case = window, keeper, case
        self.actions: dict[str, QAction] = dict(case.actions)
        self._exports: dict[str, QAction] = {}
        self._drawing: list[QAction] = []
        bar = window.menuBar()
        self._file(bar.addMenu("&File"))
        self._edit(bar.addMenu("&Edit"))
        self._question(bar.addMenu("&Question"))
        bar.addMenu(case.menu)
        bar.addMenu(window.sources.choices)
        self._view(bar.addMenu("&View"))
        self._help(bar.addMenu("&Help"))

    def refresh(self) -> None:
        tab = self._window.tab
        answered = tab.visit is not None
        saves = tab is self._case.tab or (answered and "recap" in tab.formats)
        self._case.refresh()
        enabled = {
            "Save": saves,
            "Save as": saves,
            "Cancel": tab.busy,
            "Undo": tab.can_undo(-1),
            "Redo": tab.can_undo(1),
            "Back": self._window.beside(-1) is not None,
            "Forward": self._window.beside(1) is not None,
        }
        for name, on in enabled.items():
            self.actions[name].setEnabled(on)
        for form, action in self._exports.items():
            action.setEnabled(answered and form in tab.formats)
        for action in self._drawing:
            action.setEnabled(tab.main_canvas() is not None)

    def _add(self, menu: QMenu, text: str, act: Callable[[], object], *keys: str | _Key) -> QAction:
        action = menu.addAction(text)
        bound = [QKeySequence.keyBindings(k) if isinstance(k, _Key) else [k] for k in keys]
        texts = dict.fromkeys(QKeySequence(key).toString() for group in bound for key in group)
        action.setShortcuts([QKeySequence(text) for text in texts])
        action.triggered.connect(lambda: act())
        self.actions[text.replace("&", "").rstrip("…")] = action
        return action

    def _file(self, menu: QMenu) -> None:
        window, keeper = self._window, self._keeper
        self._add(menu, "&Open…", keeper.choose_and_open, _Key.Open)
        self._add(menu, "Add an e&ndpoint…", window.sources.add_endpoint)
        self._add(menu, "&Index the names…", lambda: IndexDialog(window.shell, window).show())
        menu.addSeparator()
        self._add(menu, "&Save", keeper.save, _Key.Save)
        self._add(menu, "Save &as…", partial(keeper.save, True), "Ctrl+Shift+S")
        exports = menu.addMenu("&Export")
        for form, kind in EXPORTS.items():
            text = kind.replace("*", "") + "…"
            keys = ["Ctrl+E"] if form == "html" else []
            self._exports[form] = self._add(exports, text, partial(keeper.export, form), *keys)
        menu.addSeparator()
        self._add(menu, "&Quit", window.close, "Ctrl+Q", _Key.Close)

    def _edit(self, menu: QMenu) -> None:
        self._add(menu, "&Undo", lambda: self._window.tab.undo(-1), _Key.Undo)
        self._add(menu, "&Redo", lambda: self._window.tab.undo(1), _Key.Redo, "Ctrl+Shift+Z")
        menu.addSeparator()
        self._add(menu, "Se&ttings…", self._change_settings, "Ctrl+,")

    def _change_settings(self) -> None:
        window, before = self._window, self._window.shell.config
        dialog = SettingsDialog(window.shell, window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def show_defaults() -> None:
            now = window.shell.config
            for tab in window.tabs.values() if now.search.k != before.search.k else ():
                tab.form.set_question({"k": now.search.k})
            if now.explain.top != before.explain.top:
                window.tabs["explain"].form.set_question({"top": now.explain.top})

        dialog.accepted.connect(show_defaults)
        dialog.open()

    def _question(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "&Edit the question", lambda: window.tab.form.focus(), "Ctrl+L", _Key.Find)
        self._add(menu, "&Ask", lambda: window.tab.ask(), "Ctrl+Return", _Key.Refresh)
        self._add(menu, "About the &graph", window.describe_graph, "Ctrl+I")
        self._add(menu, "&Cancel", lambda: window.tab.cancel(), "Esc")
        menu.addSeparator()
        self._add(menu, "&Back", partial(window.step, -1), "Alt+Left", "Back")
        self._add(menu, "&Forward", partial(window.step, 1), "Alt+Right", "Forward")
        history = menu.addMenu("&History")
        history.aboutToShow.connect(partial(self._list_history, history))
        menu.addSeparator()
        for place, (kind, tab) in enumerate(window.tabs.items(), 1):
            self._add(
                menu, tab.title, partial(window.show_tab, kind), *[f"Ctrl+{place}"] * (place < 10)
            )

    def _list_history(self, menu: QMenu) -> None:
        window = self._window
        menu.clear()
        for visit in reversed(window.shell.history.visits):
            action = menu.addAction(caption(window.tabs[visit.kind].heading(visit.answer), 80))
            action.setCheckable(True)
            action.setChecked(visit is window.tab.visit)
            action.triggered.connect(lambda _=False, chosen=visit: window.go_to(chosen))
        if menu.isEmpty():
            menu.addAction("No questions yet").setEnabled(False)

    def _view(self, menu: QMenu) -> None:
        def draw(text: str, act: Callable[[GraphCanvas], object], *keys: str | _Key) -> None:
            def on_canvas() -> None:
                if canvas := self._window.tab.main_canvas():
                    act(canvas)

            self._drawing.append(self._add(menu, text, on_canvas, *keys))

        draw("Zoom &in", GraphCanvas.zoom_in, _Key.ZoomIn, "Ctrl+=")
        draw("Zoom &out", GraphCanvas.zoom_out, _Key.ZoomOut)
        draw("&Fit to view", GraphCanvas.fit, "Ctrl+0")
        menu.addSeparator()
        draw("Arrange in &layers", lambda canvas: canvas.set_layout("layered"))
        draw("Arrange by fo&rce", lambda canvas: canvas.set_layout("force"))
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(menu)
        for mode in MODES:
            action = self._add(themes, f"&{mode.title()}", partial(self._set_theme, mode))
            action.setCheckable(True)
            action.setChecked(mode == theme().mode)
            group.addAction(action)

    def _set_theme(self, mode: Mode) -> None:
        theme().set_mode(mode)
        self._window.shell.settings.setValue("theme", mode)

    def _help(self, menu: QMenu) -> None:
        def about() -> None:
            text = "Shows how entities of a knowledge graph are related."
            QMessageBox.about(self._window, "RECAP", f"RECAP {version('recap-kg')}\n\n{text}")

        def manual() -> None:
            window = self._window
            (window.findChild(Manual) or Manual(window)).open_at(window.tab.kind)

        keys = partial(QMessageBox.about, self._window, "Keyboard", _KEYS)
        self._add(menu, "&Manual", manual, "F1")
        self._add(menu, "&Keyboard", keys)
        self._add(menu, "&About RECAP", about)
