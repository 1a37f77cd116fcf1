"""Every question that limits what it reads calls the limit `budget`."""

import inspect

import pytest

import recap
from recap.cli.main import recap as commands

PAIR = ("Fritz Lang", "Thea von Harbou")
SPOUSES = "SELECT ?source ?target { ?source ds:spouse ?target }"
OTHER_NAMES = {"compare": "max_facts", "similar": "sample", "predicates": "sample"}


@pytest.mark.parametrize("question", [*OTHER_NAMES, "routes", "near", "notable", "score"])
def test_the_flag_and_the_keyword_are_budget(question):
    (option,) = [o for o in commands.get_command(None, question).params if "--budget" in o.opts]
    names = {"budget", OTHER_NAMES.get(question, "budget")}
    assert option.name == "budget"
    assert set(option.opts) == {"--" + name.replace("_", "-") for name in names}
    assert names <= inspect.signature(getattr(recap.Graph, question)).parameters.keys()


@pytest.mark.parametrize(
    ("question", "entities", "choices"),
    [("compare", PAIR, {}), ("similar", (), {"query": SPOUSES})],
)
def test_either_name_cuts_the_answer_alike(question, entities, choices):
    other = OTHER_NAMES[question]
    with recap.open_graph("demo") as graph:
        ask = getattr(graph, question)
        one, two = (ask(*entities, **choices, **{name: 3}) for name in ("budget", other))
        assert one.warnings == two.warnings and "`budget`" in " ".join(one.warnings)
        assert not one.complete and ask(*entities, **choices).complete
        with pytest.raises(recap.UsageError, match=f"{other} is another name for budget"):
            ask(*entities, **choices, **{"budget": 3, other: 4})
