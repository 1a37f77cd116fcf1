from PySide6.QtCore import QUrl

from recap.config import load_config
from recap.gui.manual import Manual
from recap.gui.settings_dialog import SettingsDialog
from recap.gui.state.connection import Setup
from tests.support.window import ask, click_button, column, type_in

GRAPH = """@prefix : <http://x.example/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:a :near :b ; rdfs:label "Vienna"@en, "Wien"@de ."""


def test_settings_are_saved_beside_what_the_file_had_and_used_at_once(
    open_window, settle, tmp_path
):
    (tmp_path / "g.ttl").write_text(GRAPH)
    file = tmp_path / "config.toml"
    file.write_text("# Mine\ntimeout = 50\n[search]\nmax_degree = 900  # No hubs\n")
    window = open_window(tmp_path / "g.ttl", setup=Setup(load_config(file), config_file=str(file)))
    window.menus.actions["Settings"].trigger()
    dialog = window.findChild(SettingsDialog)
    type_in(dialog.fields["lang"], "German language")
    click_button(dialog, "Save")
    assert "as a code" in dialog.banner.notice.text and "lang" not in file.read_text()
    type_in(dialog.fields["lang"], "de")
    dialog.fields["search.k"].setValue(2)
    dialog.fields["timeout"].setValue(0)
    dialog.fields["graph"].setChecked(True)
    click_button(dialog, "Save")
    saved = load_config(file)
    assert (saved.lang, saved.timeout, saved.search.k, saved.search.max_degree) == (
        "de",
        None,
        2,
        900,
    )
    assert saved.graphs == (str(tmp_path / "g.ttl"),) and "# No hubs" in file.read_text()
    ask(window.tab, "http://x.example/a", "http://x.example/b")
    settle()
    assert "Wien" in window.tab.answer.sentences[0] and window.tab.answer.evidence.k == 2


def test_help_opens_the_manual_at_the_page_of_the_tab(window, opened_pages):
    window.show_tab("similar")
    window.menus.actions["Manual"].trigger()
    manual = window.findChild(Manual)
    assert manual.isVisible() and manual.reader.toPlainText().startswith("Similar pairs")
    manual.reader.anchorClicked.emit(QUrl("window.md#keyboard-and-access"))
    assert manual.reader.textCursor().block().text() == "Keyboard and access"
    manual.reader.anchorClicked.emit(QUrl("file:///etc/hostname"))
    assert manual.page.name == "window.md" and not opened_pages
    type_in(manual.search, "GEDCOM")
    assert 0 < len(column(manual.contents)) < len(manual.pages) / 2
    assert manual.reader.textCursor().selectedText() == "GEDCOM"
