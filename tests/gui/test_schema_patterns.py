from tests.support.window import cell


def test_the_guided_search_shows_its_patterns(window, settle):
    ends = ["Fritz Lang", "Thea von Harbou"]
    window.shell.ask("explain", ends, algorithm="e4s", related=2)
    settle()
    results, patterns = window.tab.body.results, window.tab.answer.schema_patterns
    assert results.bar.isTabVisible(4)
    results.bar.setCurrentIndex(4)
    shown = [cell(results.schema, row, 1) for row in range(len(patterns))]
    assert shown == ["Yes" if pattern.verified else "No" for pattern in patterns]
    assert set(shown) == {"Yes", "No"}
    window.shell.ask("explain", ends, algorithm="e4d")
    settle()
    assert not results.bar.isTabVisible(4)
