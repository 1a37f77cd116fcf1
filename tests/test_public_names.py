import inspect
import types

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
    assert len(answers) == 10
    assert {answer.__name__ for answer in answers} <= set(recap.__all__)
