import recap
from recap.gui.indexing import IndexDialog
from recap.sources.endpoint import suggestions


def test_the_menu_builds_an_index_that_searches_use(window, demo_endpoint, settle, monkeypatch):
    monkeypatch.setattr(suggestions, "MOST_SCANNED", 2)
    window.shell.use([demo_endpoint])
    window.menus.actions["Index the names"].trigger()
    settle()
    assert window.findChild(IndexDialog).status.text().startswith("The index holds")
    found = recap.open_graph(demo_endpoint).search("harbou")
    assert (found.matches[0].label, found.complete) == ("Thea von Harbou", True)
