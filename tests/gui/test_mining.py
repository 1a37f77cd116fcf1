"""Searching and sorting what was found."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.support.window import LEFT, ask, click_row, click_tab, column, type_in


@pytest.fixture
def tab(window, settle):
    ask(window.tab, "Fritz Lang", "Thea von Harbou")
    settle()
    click_tab(window.tab.body.results.bar, 1)
    settle()
    return window.tab


def numbers(table, place):
    return [float(text) for text in column(table, place)]


def test_a_path_has_one_score_in_every_table(tab):
    results = tab.body.results
    scores = numbers(results.found, 2)
    assert scores == sorted(scores, reverse=True) and 0 < scores[-1] < scores[0] == 1
    listed = dict(zip(results.found.keys.tolist(), scores, strict=True))
    assert [listed[row] for row in results.chosen.keys.tolist()] == numbers(results.chosen, 2)
    click_tab(results.bar, 2)
    assert set(numbers(results.patterns, 3)) <= set(scores)
    assert f"{tab.answer.relatedness.score:.2f}" in tab.body.relatedness.text()
    assert tab.body.relatedness.isVisible()


def test_the_search_box_lists_paths_with_all_its_words(tab):
    results, name = tab.body.results, tab.answer.label
    type_in(results.search, "METRO writer")
    texts = [
        " ".join(name(iri) for edge in path.edges for iri in edge).casefold()
        for path in tab.answer.evidence.paths
    ]
    rows = [row for row, text in enumerate(texts) if "metro" in text and "writer" in text]
    assert rows and sorted(results.found.keys.tolist()) == rows
    assert results.bar.tabText(1) == f"All paths ({len(rows)} of {tab.answer.found})"
    click_tab(results.bar, 2)
    assert sum(numbers(results.patterns, 2)) == len(rows)
    type_in(results.search, "zzz")
    assert not column(results.patterns)


def test_patterns_sort_by_any_column(tab):
    click_tab(tab.body.results.bar, 2)
    table = tab.body.results.patterns
    header = table.horizontalHeader()

    def sort_by(place):
        at = QPoint(header.sectionViewportPosition(place) + 20, 8)
        QTest.mouseClick(header.viewport(), LEFT, pos=at)
        names = [[step.strip("←→ ") for step in text.split(" · ")] for text in column(table)]
        return numbers(table, place) if place else names

    for place in range(4):
        orders = [sort_by(place), sort_by(place)]
        assert sorted(orders) == [sorted(orders[0]), sorted(orders[0], reverse=True)]


def test_a_ticked_predicate_is_required(tab, settle):
    filters = tab.body.filters
    tab.body.side.setCurrentWidget(filters)
    click_tab(filters.groups, 3)
    click_row(filters.table, column(filters.table).index("employer"), box=True)
    settle()
    assert 0 < len(tab.answer.passing) < tab.answer.found
    assert all(
        "employer" in [tab.answer.label(s.predicate) for s in p.steps] for p in tab.answer.paths
    )


def test_raising_results_adds_paths_among_several_entities(window, settle):
    window.shell.ask("explain", ["Fritz Lang", "Thea von Harbou", "Peter Lorre", "UFA", "Vienna"])
    settle()
    window.tab.fields.top.setValue(9)
    settle()
    assert window.tab.answer.chosen == 9
