"""The fields that say which facts count. Every tab has them."""

from typing import Any

from PySide6.QtWidgets import QCheckBox

from recap.api.session import Options
from recap.gui.shell import Shell
from recap.gui.state.history import Question
from recap.gui.tabs.form import Form
from recap.gui.widgets.basics import named
from recap.gui.widgets.period_field import PeriodField
from recap.gui.widgets.predicates_field import PredicatesField
from recap.model.omissions import Omission
from recap.model.scope import Scope

_TIPS = {
    "follow": "Kinds of link to use although they are ignored by default, such as rdfs:seeAlso",
    "during": "Use only facts that held at some time then, and those with no date. "
    "Write 2010, 2010-05 or 2010-05-31",
    "dated_only": "Leave out the facts that have no date",
    "concurrent": "Keep only paths whose facts could all have held at the same time",
}
_LEFT_OUT = {"during": "", "dated_only": False, "concurrent": False, "via": "", "max_degree": 0}


def add_choices(form: Form, shell: Shell, *, concurrent: bool) -> None:
    form.add("follow", PredicatesField(shell, "Follow"), "Follow", more=True, tip=_TIPS["follow"])
    form.new_line()
    form.add("during", PeriodField("During"), "During", more=True, tip=_TIPS["during"])
    boxes = {"dated_only": "Dated facts only", "concurrent": "Held at the same time"}
    for name, text in list(boxes.items())[: 1 + concurrent]:
        form.add(name, named(QCheckBox(text), text), more=True, tip=_TIPS[name])


def options_of(question: Question) -> Options:
    return Options(
        follow=question.get("follow", ()),
        during=question.get("during"),
        dated_only=bool(question.get("dated_only")),
    )


def fields_of(scope: Scope) -> Question:
    return {"during": scope.during, "dated_only": scope.dated_only, "concurrent": scope.concurrent}


def letting_in(omission: Omission, question: Question) -> Question | None:
    """The changes to the question that would show this path; None if no field can."""
    changes: dict[str, Any] = {}
    for remedy in omission.remedies:
        if remedy.setting not in question:
            return None
        if remedy.setting == "follow":
            changes["follow"] = [*(question | changes)["follow"], remedy.value]
        else:
            changes[remedy.setting] = _LEFT_OUT.get(remedy.setting, [])
    return changes or None
