"""Asking, seeing and filtering on a file."""

from collections import Counter

import pyoxigraph
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import recap
from recap.gui.widgets.basics import open_page
from tests.support.window import (
    CTRL,
    DEMO,
    ask,
    cell,
    click,
    click_button,
    click_item,
    click_row,
    click_tab,
    column,
    drag,
    drawn,
    type_in,
)

Key = Qt.Key
LANG, HARBOU, UFA = DEMO + "Fritz_Lang", DEMO + "Thea_von_Harbou", DEMO + "UFA"


@pytest.fixture
def tab(window, settle):
    click(window.tab.start.examples[0])
    settle()
    return window.tab


@pytest.fixture(scope="module")
def paths(demo_file):
    with recap.open_graph(demo_file, cache=False) as graph:
        return list(graph.paths(LANG, HARBOU, 3))


def passing(tab):
    return set(tab.answer.evidence.paths.take(tab.answer.passing))


def test_type_pick_and_explain_by_keyboard(window, qtbot, settle, paths):
    tab = window.tab
    for field, text in ((tab.fields.source, "Fritz La"), (tab.fields.target, "Thea von")):
        type_in(field, text)
        qtbot.waitUntil(field.popup.isVisible)
        assert "person · " in cell(field.popup, 0, role=Qt.ItemDataRole.UserRole)
        QTest.keyClick(field.popup, Key.Key_Down)
        QTest.keyClick(field.popup, Key.Key_Tab if field is tab.fields.source else Key.Key_Return)
        assert not tab.busy
    assert (tab.fields.source.value(), tab.fields.target.text()) == (LANG, "Thea von Harbou")
    settle()
    assert "Austrian-born" in tab.start.details.text()
    QTest.keyClick(tab.fields.target, Key.Key_Return)
    settle()
    assert window.status.text().startswith(f"{len(paths)} paths found")
    assert column(tab.body.results.chosen, 1) == tab.answer.sentences
    assert drawn(tab) == set(tab.answer.nodes)
    assert "Austrian-born" in tab.body.pane.details.text()


def test_every_example_has_an_answer(window, settle):
    assert window.tab.start.examples
    for example in window.tab.start.examples:
        example.click()
        settle()
        assert window.tab.answer.found and window.tab.banner.notice is None
        assert window.tab.fields.target.text() in example.text()


def test_namesakes_are_offered_with_their_types(window, settle):
    tab = window.tab
    ask(tab, "Metropolis", "Fritz Lang")
    settle()
    offered = tab.banner.candidates
    details = [cell(offered, row, role=Qt.ItemDataRole.UserRole) for row in range(2)]
    assert sorted(detail.split(" · ")[0] for detail in details) == ["film", "novel"]
    novel = next(row for row, detail in enumerate(details) if detail.startswith("novel"))
    click_row(offered, novel)
    settle()
    assert tab.answer.label(tab.answer.evidence.kinds[tab.answer.entities[0]]) == "novel"
    assert not tab.banner.isVisible()


def test_no_path_is_no_failure_and_offers_a_longer_distance(window, settle):
    tab = window.tab
    tab.fields.k.setValue(1)
    ask(tab, "Hedy Lamarr", "Fritz Lang")
    settle()
    assert tab.banner.notice.tone == "info" and "No path of at most 1" in tab.banner.notice.text
    click(tab.banner.buttons["Try distance 2"])
    settle()
    assert tab.answer.found and tab.fields.k.value() == 2


def test_a_predicate_filter_keeps_positions_and_is_undone(window, tab, settle, paths):
    filters, canvas = tab.body.filters, tab.body.pane.canvas
    before, evidence = canvas.positions(), tab.answer.evidence
    click_tab(tab.body.side.tabBar(), 1)
    row = column(filters.table).index("employer")
    kept = {p for p in paths if not any(s.predicate.endswith("/employer") for s in p.steps)}
    assert cell(filters.table, row, 1) == str(len(paths) - len(kept))
    click_row(filters.table, row, box=True)
    settle()
    assert passing(tab) == kept and UFA not in drawn(tab)
    assert tab.answer.evidence is evidence
    after = canvas.positions()
    assert all(after[node] == before[node] for node in after.keys() & before.keys())
    assert drawn(tab) == {node for chain in canvas.diagram().chains for node in chain}
    QTest.keyClick(filters.table, Key.Key_Z, CTRL)
    settle()
    assert passing(tab) == set(paths) and canvas.positions() == before
    assert row in filters.table.rows.ticks
    window.menus.actions["Redo"].trigger()
    settle()
    assert passing(tab) == kept


def test_length_hubs_types_and_reset(tab, settle, paths):
    filters, evidence = tab.body.filters, tab.answer.evidence
    click_tab(tab.body.side.tabBar(), 1)
    QTest.keyClick(filters.length, Key.Key_Down)
    filters.degree.setValue(6)
    settle()
    quiet = {
        p for p in paths if len(p) < 3 and all(evidence.degrees[n] <= 6 for n in p.nodes[1:-1])
    }
    assert passing(tab) == quiet and any(len(path) == 2 for path in quiet)
    click_tab(filters.groups, 1)
    click(filters.none_button)
    settle()
    assert passing(tab) == {path for path in paths if len(path) == 1}
    click_tab(filters.groups, 0)
    click(filters.none_button)
    settle()
    assert tab.body.note.text() == "The filters hide every path."
    click(filters.reset_button)
    settle()
    assert passing(tab) == set(paths) and not tab.body.note.isVisible()


def test_a_hidden_entity_stays_hidden_at_a_longer_distance(tab, settle):
    click_item(tab.body.pane.canvas, UFA)
    settle()
    click_button(tab.body.pane.details, "Hide")
    settle()
    tab.fields.k.setValue(4)
    click(tab.ask_button)
    settle()
    assert tab.answer.evidence.k == 4 and UFA not in drawn(tab)
    click_tab(tab.body.side.tabBar(), 1)
    click_button(tab.body.filters, "Show UFA")
    settle()
    assert UFA in drawn(tab)


def test_strategy_and_results_need_no_new_search(tab, settle, paths):
    evidence, strategy = tab.answer.evidence, tab.fields.strategy
    QTest.keyClick(tab.fields.top, Key.Key_Up)
    settle()
    assert tab.answer.chosen == 6
    for place in range(strategy.count()):
        strategy.setCurrentIndex(place)
        settle()
        assert tab.answer.view.strategy == strategy.currentData()
        assert tab.body.results.chosen.rows.rowCount() == tab.answer.chosen > 0
    assert tab.answer.chosen == len(paths) and tab.answer.evidence is evidence
    click_row(tab.body.results.chosen, 20)
    assert drawn(tab) == set(tab.answer.paths[20].nodes)


def test_tables_and_canvas_follow_each_other(tab, settle, paths):
    results, canvas, own = tab.body.results, tab.body.pane.canvas, drawn(tab)
    click_tab(results.bar, 1)
    settle()
    click_item(canvas, UFA)
    assert results.found.rows.rowCount() == sum(UFA in path.nodes for path in paths)
    click_item(canvas, LANG, HARBOU)
    assert results.found.rows.rowCount() == sum(len(path) == 1 for path in paths)
    assert "Thea von Harbou → spouse → Fritz Lang" in tab.body.pane.details.text()
    assert "Source: demo" in tab.body.pane.details.text()
    click(results.through)
    click_tab(results.bar, 2)
    counts = Counter(path.pattern for path in paths)
    assert [int(count) for count in column(results.patterns, 2)] == sorted(counts.values())[::-1]
    click_row(results.patterns, 0)
    (pattern,) = {path.pattern for path in results.selected()}
    assert drawn(tab) == own | {n for p in paths if p.pattern == pattern for n in p.nodes} != own
    click_tab(results.bar, 3)
    assert sum(results.histogram.counts) == len(paths) and drawn(tab) == own
    results.histogram.show_scores(*[tab.answer.evidence.scores[:0]] * 2)
    assert results.histogram.getAxis("left")._tickLevels == [[(0, "0"), (1, "1")]]


def test_less_like_this_moves_a_path_down(tab, settle):
    second = tab.answer.paths[1]
    click_row(tab.body.results.chosen, 1)
    click(tab.path_buttons["Less like this"])
    settle()
    assert tab.answer.view.disliked == (second.steps,)
    assert tab.answer.paths[1].pattern != second.pattern
    assert column(tab.body.results.chosen, 1) == tab.answer.sentences


def test_the_copied_query_finds_the_path(tab, demo_file):
    click_row(tab.body.results.chosen, 1)
    click(tab.path_buttons["Copy SPARQL"])
    store = pyoxigraph.Store()
    store.load(path=demo_file)
    rows = store.query(QApplication.clipboard().text())
    assert tab.answer.paths[1].nodes[1] in {row[0].value for row in rows}


def test_a_node_is_expanded_and_asked_about(tab, settle):
    own, details = drawn(tab), tab.body.pane.details
    click_item(tab.body.pane.canvas, UFA)
    settle()
    click_button(details, "Add neighbours")
    settle()
    assert drawn(tab) > own
    click_button(details, "Remove neighbours")
    settle()
    assert drawn(tab) == own
    click_button(details, "Ask to here")
    QTest.keyClick(QApplication.focusWidget(), Key.Key_Return)
    settle()
    assert tab.answer.entities == (LANG, UFA)


def test_a_real_address_has_a_page(open_window, settle, tmp_path, opened_pages):
    real, made_up = "http://dbpedia.org/resource/UFA", "http://example.org/Lang"
    (tmp_path / "g.nt").write_text(f"<{made_up}> <http://example.org/employer> <{real}> .")
    tab = open_window(tmp_path / "g.nt").tab
    ask(tab, real, made_up)
    for entity in (made_up, real):
        settle()
        click_item(tab.body.pane.canvas, entity)
        settle()
        actions = tab.body.pane.details.cards[0].actions
        assert ("Open web page" in actions) == (entity == real)
    click_button(tab.body.pane.details, "Open web page")
    assert opened_pages == [real]


@pytest.mark.parametrize("iri", ["file:///tmp/x", "javascript:1", "urn:x:y", "http:", "http://["])
def test_only_web_addresses_are_opened(iri, opened_pages):
    assert not open_page(iri) and not opened_pages


def test_back_and_forward_bring_back_pins_and_filters(window, tab, settle):
    canvas = tab.body.pane.canvas
    drag(canvas, UFA, QPoint(90, 10))
    tab.body.filters.length.setValue(2)
    settle()
    places, first = canvas.positions(), tab.answer
    ask(tab, "Albert Einstein", "Marie Curie")
    settle()
    assert tab.answer.view.max_length is None
    QTest.keyClick(canvas, Key.Key_Left, Qt.KeyboardModifier.AltModifier)
    settle()
    assert tab.answer is first and tab.fields.source.text() == "Fritz Lang"
    assert canvas.positions() == places and canvas.pinned() == {UFA}
    window.menus.actions["Forward"].trigger()
    assert DEMO + "Marie_Curie" in drawn(tab)


def test_several_entities(window, settle):
    tab = window.tab
    click(tab.fields.add_button)
    for name in ("Hedy Lamarr", "Alan Turing"):
        type_in(tab.fields.others.entry, name)
        QTest.keyClick(tab.fields.others.entry, Key.Key_Return)
    tab.fields.k.setValue(2)
    ask(tab, "Fritz Lang", "Thea von Harbou")
    settle()
    assert len(tab.answer.entities) == 4 and DEMO + "Vienna" in drawn(tab)
    assert tab.banner.notice.text == "Not connected within 2 links: Alan Turing."


def test_avoid_via_and_ignore(tab, settle, paths):
    click(tab.form.more)
    type_in(tab.form.fields["via"], "UFA")
    type_in(tab.form.fields["avoid"].entry, "Spies")
    type_in(tab.form.fields["ignore"].entry, "ds:spouse")
    click(tab.ask_button)
    settle()
    assert passing(tab) == {
        path
        for path in paths
        if UFA in path.nodes
        and DEMO + "Spies" not in path.nodes
        and not any(step.predicate.endswith("/spouse") for step in path.steps)
    }
    assert tab.form.more.text() == "More (3)"


def test_e4s_with_seeds_and_related_suggestions(tab, qtbot, settle, paths):
    click(tab.form.more)
    QTest.keyClick(tab.fields.algorithm, Key.Key_Down)
    entry = tab.fields.seeds.entry
    type_in(entry, "direc")
    qtbot.waitUntil(entry.popup.isVisible)
    click_row(entry.popup, 0)
    settle()
    with recap.open_graph("demo") as graph:
        related = graph.predicates("ds:director")
        expected = graph.explain(LANG, HARBOU, algorithm="e4s", predicates=["ds:director"])
    assert entry.popup.isVisible()
    assert cell(entry.popup, 0) == related.label(related.related[0].predicate)
    QTest.keyClick(entry.popup, Key.Key_Return)
    settle()
    assert passing(tab) == set(expected.evidence.paths) < set(paths)
    assert "starting from director. There may be other paths." in tab.banner.notice.text
    click(tab.banner.buttons["Search every path"])
    settle()
    assert passing(tab) == set(paths) and tab.banner.notice is None


def test_e4s_never_says_that_there_is_no_path(window, settle):
    window.shell.ask("explain", ["Fritz Lang", "Marie Curie"], k=1, algorithm="e4s")
    settle()
    said = window.tab.banner.notice.text
    assert said.startswith("No path of at most 1 link was found.") and "may be other" in said


def test_hiding_a_predicate_on_a_link_hides_its_namesakes(open_window, settle, tmp_path):
    (tmp_path / "g.ttl").write_text(
        "@prefix : <http://example.org/> . @prefix o: <http://example.org/other/> .\n"
        ":a :spouse :b ; o:spouse :b ; :knows :b ."
    )
    tab = open_window(tmp_path / "g.ttl").tab
    ask(tab, "a", "b")
    settle()
    canvas = tab.body.pane.canvas
    click_item(canvas, "http://example.org/a", "http://example.org/b")
    click_button(tab.body.pane.details, "Hide “spouse”")
    settle()
    assert [fact.label for fact in canvas.diagram().links[0].facts] == ["knows"]


def test_the_graph_filter_stays_open_over_the_next_question(open_window, settle, tmp_path):
    for name in "pq":
        (tmp_path / f"{name}.ttl").write_text(f"@prefix : <http://example.org/> . :a :{name} :b .")
    tab = open_window(tmp_path / "p.ttl", tmp_path / "q.ttl").tab
    ask(tab, "a", "b")
    settle()
    filters = tab.body.filters
    click_tab(tab.body.side.tabBar(), 1)
    click_tab(filters.groups, 2)
    click_row(filters.table, 0, box=True)
    settle()
    assert len(tab.answer.passing) == 1
    ask(tab, "b", "a")
    settle()
    assert column(filters.table) == ["p.ttl", "q.ttl"]


def test_html_in_a_label_stays_text(open_window, settle, tmp_path):
    markup = "<b>Bold</b> & <img src=x>"
    (tmp_path / "g.ttl").write_text(
        "@prefix : <http://example.org/> . @prefix r: <http://www.w3.org/2000/01/rdf-schema#> .\n"
        f':a :p :m . :m :p :b . :a r:label "{markup}" ; r:comment "{markup}" .'
        f' :p r:label "{markup}" .'
    )
    window = open_window(tmp_path / "g.ttl")
    tab = window.tab
    ask(tab, "http://example.org/a", "http://example.org/b")
    settle()
    click_item(tab.body.pane.canvas, "http://example.org/a")
    settle()
    labels = [label for label in window.findChildren(QLabel) if "<img src=x" in label.text()]
    assert len(labels) >= 3 and {x.textFormat() for x in labels} == {Qt.TextFormat.PlainText}
    tip = QTextDocument()
    tip.setHtml(cell(tab.body.results.chosen, 0, 1, Qt.ItemDataRole.ToolTipRole))
    assert markup in tip.toPlainText()


def test_too_many_paths_are_listed_lazily_and_drawn_in_part(open_window, settle, tmp_path):
    lines = [f"<e:a> <e:p> <e:x{i}> .\n<e:y{i}> <e:p> <e:b> .\n" for i in range(110)]
    lines += [f"<e:x{i}> <e:q> <e:y{j}> .\n" for i in range(110) for j in range(110)]
    (tmp_path / "g.nt").write_text("".join(lines).replace("e:", "http://example.org/"))
    tab = open_window(tmp_path / "g.nt").tab
    tab.form.set_question({"strategy": "all"})
    ask(tab, "http://example.org/a", "http://example.org/b")
    settle()
    assert tab.body.results.chosen.rows.rowCount() == 12_100 and len(drawn(tab)) <= 40
    assert tab.body.note.isVisible() and "of 12,100 paths" in tab.body.note.text()
    assert "paths" not in vars(tab.answer)
    assert "of 12,100 paths" in b"".join(tab.exporter(tab.answer, "svg")()).decode()


def test_a_click_on_the_summary_filters_by_its_group(tab, settle):
    buttons = tab.body.results.summary.buttons
    assert [made.text() for made in buttons] == [g.text for g in tab.answer.summary.groups]
    (company,) = [made for made in buttons if made.text() == "1 company that both worked at"]
    click(company)
    settle()
    assert company.isChecked()
    assert [path.nodes for path in passing(tab)] == [(LANG, UFA, HARBOU)]
    assert set(drawn(tab)) == {LANG, UFA, HARBOU}
    click(company)
    settle()
    assert not company.isChecked() and len(passing(tab)) == tab.answer.found
