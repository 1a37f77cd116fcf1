import pytest

from recap.quick import arrays, outward, search, server


@pytest.fixture
def small_budgets(monkeypatch):
    """So that graphs of a few dozen entities are too large to list."""
    for module, name, value in (
        (arrays, "MOST_PATHS", 25),
        (arrays, "MANY_PATHS", 4),
        (arrays, "FIRST_RUNG", 3),
        (outward, "MOST_READ", 22),
        (outward, "CHEAP", 4),
        (outward, "MOST_COUNTED", 12),
        (search, "ENOUGH_PATHS", 4),
        (server, "MOST_SHORT", (3, 12)),
        (server, "FIRST", server.Allowance(4, 8)),
        (server, "SECOND", server.Allowance(12, 20)),
    ):
        monkeypatch.setattr(module, name, value)
