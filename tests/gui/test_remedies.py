"""The window words a remedy with its own controls."""

from recap.config import Config, SearchSettings
from recap.gui.state.connection import Setup
from recap.remedies import Remedy
from tests.support.window import ask


def test_the_banner_names_controls_and_offers_a_button(open_window, settle):
    tab = open_window(setup=Setup(Config(search=SearchSettings(max_paths=2)))).tab
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    advice = "came first. Lower “Distance” or set “Skip hubs above”."
    assert tab.banner.notice.text.endswith(advice) and "Go on" in tab.banner.buttons
    assert advice in b"".join(tab.exporter(tab.answer, "text")()).decode()


def test_a_choice_is_named_as_its_box_shows_it(window):
    name = window.tab.form.voice()(Remedy("use {}", "algorithm", "e4d"))
    assert name == "“Search: Every path”"
