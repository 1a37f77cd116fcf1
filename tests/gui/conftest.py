import pytest
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication

from recap.gui.window import Window
from recap.gui.worker import all_idle


@pytest.fixture(autouse=True)
def opened_pages(monkeypatch):
    """The addresses that would have gone to a web browser."""
    pages = []
    monkeypatch.setattr(
        QDesktopServices, "openUrl", lambda url: pages.append(url.toString()) or True
    )
    return pages


@pytest.fixture
def settle(qtbot):
    """settle() waits until all background work has ended and been shown."""

    def wait():
        qtbot.waitUntil(all_idle, timeout=60_000)
        QApplication.processEvents()  # A new widget is shown by an event of its own.
        qtbot.waitUntil(all_idle, timeout=60_000)

    return wait


@pytest.fixture
def open_window(qtbot, settle):
    """open_window(file_or_url, …, setup=Setup(…)) gives a window of 1280 by 720, on `demo` if none.

    Then: tab = window.show_tab("near"); tab.form.fields["entity"]; tab.ask_button; settle();
    tab.answer; tab.banner.notice; window.keeper.write(path); window.keeper.open([path]).
    """
    windows = []

    def start(*graphs, setup=None):
        window = Window([str(graph) for graph in graphs] or ["demo"], setup)
        windows.append(window)
        window.resize(1280, 720)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield start
    for window in windows:
        for visit in window.shell.history.visits:
            visit.unsaved = False
        window.close()
    settle()
    for window in windows:
        window.deleteLater()
    qtbot.wait(1)


@pytest.fixture
def window(open_window):
    return open_window()
