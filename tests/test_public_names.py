import importlib
import inspect
import types
from pathlib import Path

import recap


def test_all_lists_every_visible_name():
    visible = {
        name
        for name, value in vars(recap).items()
        if not name.startswith("_") and not isinstance(value, types.ModuleType)
    }
    assert visible == set(recap.__all__)


def test_every_answer_that_a_question_returns_is_public():
    methods = inspect.getmembers(recap.Graph, inspect.isfunction)
    returned = {method.__annotations__.get("return") for name, method in methods if name[0] != "_"}
    answers = {r for r in returned if inspect.isclass(r) and issubclass(r, recap.Answer)}
    assert len(answers) == 13
    assert {answer.__name__ for answer in answers} <= set(recap.__all__)


def test_what_was_released_is_where_it_was():
    """Each line has a module, a name in it, and that one's members."""
    released = Path(__file__).parent / "saved" / "public-names-v1.txt"
    lost = []
    for line in released.read_text(encoding="utf-8").splitlines():
        module, name, *members = line.split()
        found = getattr(importlib.import_module(module), name)
        fields = {f for c in getattr(found, "__mro__", ()) for f in inspect.get_annotations(c)}
        lost += [f"{name}.{m}" for m in members if not (hasattr(found, m) or m in fields)]
    assert not lost
