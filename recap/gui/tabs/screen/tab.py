"""The question of the Screen tab."""

import re
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QGridLayout, QLineEdit, QWidget

from recap.api.graph import Graph
from recap.api.screen import MOST_PATHS, TOP_PATHS
from recap.case.clipping import Part
from recap.config import LONGEST_PATH
from recap.export.reports.screen import Outcome
from recap.gui.desk import Offers
from recap.gui.shell import Shell
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.choices import fields_of
from recap.gui.tabs.form import DISTANCE_TIP
from recap.gui.tabs.screen.body import Body
from recap.gui.widgets import EntitiesField, EntityField, button, label, named, number
from recap.gui.widgets.predicates_field import IGNORE_TIP, PredicatesField
from recap.model.name_lists import ListedName
from recap.model.text import counted
from recap.screening.answer import Hit, Screening

_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")
_LISTS = f"Lists of names (*{' *'.join(_ENDINGS)});;All files (*)"
_MOST_PASTED = 40
_SHARED = ("k", "avoid", "via", "max_degree", "ignore", "follow")
"""Fields that Explain has too."""


class _ListField(EntitiesField):
    """Names, and files of names as "@" and their path."""

    def __init__(self, shell: Shell, name: str) -> None:
        super().__init__(shell, name, "Type names, or add a list")
        self._shell = shell
        self.entry.installEventFilter(self)
        self.add_button = named(button("Add list…", self._choose), f"Add a list to {name.lower()}")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A pasted column is a name for each line, which one line of text would run together."""
        pasted = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Paste)
        if not (pasted and event.type() == QEvent.Type.KeyPress):
            return False
        lines = [line.strip() for line in QApplication.clipboard().text().splitlines()]
        names = [f"@{line}" if line.startswith("@") else line for line in lines if line]
        if len(names) > _MOST_PASTED:
            self._shell.said.emit(f"Save over {_MOST_PASTED} names as a file, and use Add list.")
        elif len(names) > 1:
            self.set_value([*self.value(), *names], self.labels())
        return len(names) > 1

    def add_file(self, file: str) -> None:
        self.set_value([*self.value(), f"@{file}"], self.labels())

    def set_value(self, values: Sequence[str], labels: Mapping[str, str] | None = None) -> None:
        files = {value: Path(value).name for value in values if re.match("@[^@]", value)}
        super().set_value(values, {**(labels or {}), **files})

    def _forget(self) -> None:
        self.set_value([v if v.startswith("@") else name for v, name in self.chips.items()])

    def _choose(self) -> None:
        folder = str(self._shell.settings.value("folder", ""))
        file, _ = QFileDialog.getOpenFileName(self, "Add a list of names", folder, _LISTS)
        if file:
            self._shell.settings.setValue("folder", str(Path(file).parent))
            self.add_file(file)


class ScreenTab(QuestionTab[Screening]):
    kind = "screen"
    title = "Screen"
    verb = "Screen"
    hint = (
        "See which names of one list lead to those of another, or to any entity of a type.\n"
        "Type the names, or add or drop a text, CSV or Excel file with one in each row."
    )
    example = ("Fritz Lang", "UFA", "Peter Lorre")
    has_paths = True

    def build(self) -> QWidget:
        form, shell = self.form, self.shell
        self.names = form.register("names", _ListField(shell, "Names to screen"))
        self.against = form.register("against", _ListField(shell, "Names to screen against"))
        lists = QGridLayout()
        for line, (text, field) in enumerate(
            {"Screen": self.names, "Against": self.against}.items()
        ):
            for place, part in enumerate((label(text, "muted"), field, field.add_button)):
                lists.addWidget(part, line, place)
        lists.setColumnStretch(1, 1)
        form.column.insertLayout(0, lists)
        self.type = QLineEdit(placeholderText="A type, such as Politician")
        form.add("type", self.type, "Or against any", tip="Every entity of this type or a subtype")
        distance = number("Distance", 1, LONGEST_PATH, shell.config.search.k)
        form.add("k", distance, "Distance", tip=DISTANCE_TIP)
        form.add("via", EntityField(shell, "Pass through", "An entity"), "Pass through", more=True)
        form.add("avoid", EntitiesField(shell, "Avoid", "Entities"), "Avoid", more=True)
        form.add("ignore", PredicatesField(shell, "Ignore"), "Ignore", more=True, tip=IGNORE_TIP)
        tip = "Keep only paths that have a link of one of these kinds"
        form.add("require", PredicatesField(shell, "Require"), "Require", more=True, tip=tip)
        form.add("top", number("Paths for each hit", 1, 50, TOP_PATHS), "Paths for each", more=True)
        hubs = number("Skip hubs above", 0, 10**7, shell.config.search.max_degree or 0)
        hubs.setSpecialValueText("No limit")
        hubs.setSuffix(" neighbours")
        form.add("max_degree", hubs, "Skip hubs above", more=True)
        self.body = Body(shell)
        self.body.explored.connect(self._explore)
        self.body.corrected.connect(self._correct)
        return self.body

    def ask(self) -> None:
        if not self.names.value():
            self.names.setFocus()
        elif not (self.against.value() or self.type.text().strip()):
            self.against.setFocus()
        else:
            super().ask()

    def receive(self, entities: Sequence[str], labels: Mapping[str, str], **extras: Any) -> None:
        """The first is screened against the rest."""
        names = {entity: labels[entity] for entity in entities if entity in labels}
        sides = {"names": entities[:1], "against": entities[1:], "type": ""}
        self.form.set_question(sides | extras | {"labels": names})
        self.ask()

    def take_file(self, file: str) -> bool:
        if is_list := file.lower().endswith(_ENDINGS):
            (self.against if self.names.value() else self.names).add_file(file)
            self.ask()
        return is_list

    def compute(self, graph: Graph, question: Question, job: Job) -> Screening:
        answer = graph.screen(
            question["names"],
            question["against"],
            type=question["type"] or (),
            k=question["k"],
            top=question["top"],
            meaning=question.get("meaning"),
            avoid=question["avoid"],
            require=question.get("require", ()),
            via=question["via"] or None,
            max_degree=question["max_degree"] or None,
            max_paths=MOST_PATHS * job.effort,
            concurrent=question["concurrent"],
            **{**job.options, "ignore": question["ignore"]},
        )
        _ = (
            answer.hit_counts,
            answer.intermediaries,
        )  # Here they keep the window waiting for nothing.
        return answer

    def show_answer(self, answer: Screening) -> None:
        self.body.show_answer(answer)
        for field in self.form.findChildren(PredicatesField):
            if field is not self.form.fields["follow"]:
                field.known = {iri: answer.label(iri) for iri in answer.glossary.senses}

    def summary(self, answer: Screening) -> str:
        unsearched = len(answer.unsearched)
        parts = [counted(len(answer), "hit"), unsearched and f"{unsearched:,} not searched"]
        return " · ".join(part for part in parts if isinstance(part, str))

    def part_drawn(self) -> str:
        drawn = isinstance(self.body.found, Hit) and self.body.found.paths
        return f"One hit of a screening: {self.body.caption.text()}." if drawn else ""

    def board_offers(self) -> Offers:
        hit, offers = self.body.found, Offers()
        if self.answer is not None and isinstance(hit, Hit):
            part = Part(hit.paths, hit.entities, sentences=() if hit.paths else hit.sentences)
            offers["The selected hit"] = self.answer, part
        return offers | super().board_offers()

    def view_state(self) -> dict[str, Any]:
        return self.body.state()

    def restore_view(self, state: dict[str, Any]) -> None:
        self.body.restore(state)

    def question_of(self, answer: Screening) -> Question:
        narrowing = answer.narrowing
        return {
            "names": _as_asked(answer.names),
            "against": _as_asked(answer.against),
            "type": answer.label(answer.types[0]) if answer.types else "",
            "k": answer.k,
            "top": answer.top,
            "avoid": list(narrowing.avoid),
            "ignore": list(narrowing.ignore),
            "require": list(narrowing.require),
            "via": narrowing.via or "",
            "max_degree": narrowing.max_degree or 0,
            "labels": {entity: answer.label(entity) for entity in narrowing.iris},
        }

    def _explore(self, hit: Hit) -> None:
        if self.visit and (answer := self.answer) is not None:
            asked = self.visit.question
            shared = {name: asked[name] for name in _SHARED if name in asked}
            ask = partial(self.shell.ask, "explain", hit.entities, answer.labels)
            ask(**shared, **fields_of(answer.scope))

    def _correct(self, outcome: Outcome, entity: str) -> None:
        if self.visit:
            asked = self.form.question() | self.visit.question
            self.run(asked | {"meaning": asked.get("meaning", {}) | {outcome.name.text: entity}})


def _as_asked(names: Sequence[ListedName]) -> list[str]:
    return list(dict.fromkeys(f"@{name.file}" if name.file else name.text for name in names))
