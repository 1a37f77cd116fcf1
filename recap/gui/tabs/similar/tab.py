"""Asking for pairs like an example, and refining the question."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import msgspec
from PySide6.QtWidgets import QWidget

from recap.api.graph import Graph
from recap.case.clipping import Part
from recap.config import LONGEST_PATH
from recap.errors import UsageError
from recap.explanation.explanation import Explanation, RankedPath
from recap.export.reports.similar import SimilarReport
from recap.gui.desk import Offers
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import Notice
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.form import DISTANCE_TIP
from recap.gui.tabs.similar.body import Body
from recap.gui.widgets import EntityField, number
from recap.gui.widgets.basics import Actions
from recap.model.facts import Role
from recap.model.paths import Path
from recap.model.text import counted
from recap.similar.answer import Similar
from recap.similar.example import MOST_PATHS
from recap.similar.pattern import Pair
from recap.similar.search import ENDPOINT_SAMPLE, FILE_SAMPLE

_EXAMPLE = ("source", "target", "k", "during", "dated_only")
_LASTING = ("parts", "liked", "disliked")


class _Parts(msgspec.Struct):
    """What the Explain tab handed over: its ticks, or else the paths that it showed."""

    shown: list[RankedPath] = []
    paths: list[Path] = []
    patterns: list[tuple[Role, ...]] = []


class SimilarTab(QuestionTab[Similar]):
    kind = "similar"
    title = "Similar"
    verb = "Find"
    hint = "Name two related entities to find other pairs that are related in the same way."
    example = ("Marie Curie", "Pierre Curie")

    def build(self) -> QWidget:
        form, k = self.form, self.shell.config.search.k
        form.add("source", EntityField(self.shell, "First entity"))
        form.add("target", EntityField(self.shell, "Second entity"))
        form.add(
            "k", number("Most links on a path", 1, LONGEST_PATH, k), "Distance", tip=DISTANCE_TIP
        )
        form.add("top", number("Pairs to show", 1, 200, 5), "Pairs")
        relaxing = number("Relax the pattern until this many pairs match", 0, 1000, 5)
        relaxing.setSpecialValueText("Exact matches only")
        relaxing.setSuffix(" pairs")
        tip = "Parts of the example are dropped until this many pairs match"
        form.add("at_least", relaxing, "Find at least", more=True, tip=tip)
        self._handed: Explanation | None = None
        self.body = body = Body(self.shell)
        body.run_query.connect(self._run_query)
        body.use_pattern.connect(self._refine)
        body.constraints.changed.connect(self._refine)
        body.explain.connect(self._explain)
        body.judged.connect(self._judge)
        body.forget.connect(lambda: self._steer([], []))
        body.query.textChanged.connect(self.touch)
        body.pane.node_actions = self._node_actions
        return body

    def ask(self) -> None:
        """While the example stays the same, so do its ticks, feedback, kept entities and types."""
        if self.body.query.hasFocus():  # The window's shortcut, pressed while editing.
            self._run_query()
        elif self.form.ready():
            question, before = self.form.question(), self._asked()
            if all(question[field] == before.get(field) for field in _EXAMPLE):
                question |= {name: before[name] for name in _LASTING if name in before}
                question |= self.body.constraints.question()
            self.run(question)

    def receive(self, entities: Sequence[str], labels: Mapping[str, str], **extras: Any) -> None:
        explanation: Explanation | None = extras.get("explanation")
        names = {entity: labels[entity] for entity in entities if entity in labels}
        fields = self.form.spread(entities) | {"labels": names}
        parts = _Parts()
        if explanation and explanation.entities == tuple(entities):
            self._handed = explanation
            fields["k"] = explanation.evidence.k
            parts.paths = list(extras.get("paths", ()))
            parts.patterns = [pattern.roles for pattern in extras.get("patterns", ())]
            if not (parts.paths or parts.patterns):
                parts.shown = list(explanation.ranked(0, MOST_PATHS + 1))
        self.form.set_question(fields)
        self.run(self.form.question() | {"parts": msgspec.to_builtins(parts)})

    def compute(self, graph: Graph, question: Question, job: Job) -> Similar:
        try:
            parts = msgspec.convert(question.get("parts", {}), _Parts)
        except msgspec.ValidationError as error:
            raise UsageError("The saved example is damaged. Explain the two again.") from error
        ends, handed = (question["source"], question["target"]), self._handed
        example: Sequence[str | Explanation] = ends if all(ends) else ()
        k = question["k"]
        if question.get("parts") and handed and (handed.entities, handed.evidence.k) == (ends, k):
            example, k = [handed], None
        # Only "Go on" raises the effort, and exact PageRank tells that the graph is at hand.
        earlier = self.answer
        usual = FILE_SAMPLE if earlier and earlier.ranking == "pagerank" else ENDPOINT_SAMPLE
        return graph.similar(
            *example,
            k=k,
            top=question["top"],
            paths=[*parts.shown, *parts.paths],
            patterns=parts.patterns,
            keep=question.get("keep", ()),
            types=question.get("types"),
            at_least=question["at_least"],
            query=question.get("query"),
            liked=question.get("liked", ()),
            disliked=question.get("disliked", ()),
            budget=usual * job.effort if job.effort > 1 else None,
            **job.options,
        )

    def board_offers(self) -> Offers:
        row, offers = self.body.pairs.chosen_row(), Offers()
        if self.answer and row >= 0:
            pair = self.answer.pairs[row]
            offers["The selected pair"] = (
                self.answer,
                Part(entities=pair.entities, edges=pair.edges),
            )
        return offers | super().board_offers()

    def show_answer(self, answer: Similar) -> None:
        self.body.show_answer(answer)

    def remark(self, answer: Similar) -> Notice | None:
        if answer.pairs:
            return None
        actions: Actions = {}
        if not answer.query and answer.k and answer.k < LONGEST_PATH:
            actions[f"Try distance {answer.k + 1}"] = partial(self._ask_with, k=answer.k + 1)
        return Notice(SimilarReport(answer).summary(), actions)

    def summary(self, answer: Similar) -> str:
        return counted(len(answer.pairs), "pair")

    def question_of(self, answer: Similar) -> Question:
        opinions = {"liked": answer.liked, "disliked": answer.disliked}
        return super().question_of(answer) | opinions | ({"k": answer.k} if answer.k else {})

    def part_drawn(self) -> str:
        return self.body.note.text() if self.body.pairs.chosen_row() >= 0 else ""

    def view_state(self) -> dict[str, Any]:
        body = self.body
        return {"draft": body.query.toPlainText(), "pair": body.pairs.chosen_row()}

    def restore_view(self, state: dict[str, Any]) -> None:
        if isinstance(draft := state.get("draft"), str):
            self.body.query.setPlainText(draft)
        if state.get("pair") in range(self.body.pairs.rows.rowCount()):
            self.body.pairs.choose(int(state["pair"]))

    def _asked(self) -> Question:
        """The question on the screen, less what only held for one run of it."""
        asked = self.form.question() | (self.visit.question if self.visit else {})
        once = ("query", "keep", "types", "budget")
        return (
            {name: value for name, value in asked.items() if name not in once} if self.visit else {}
        )

    def _refine(self) -> None:
        self._rerun(self.body.constraints.question())

    def _judge(self, row: int, liked: bool) -> None:
        """Saying the same again takes it back."""
        if answer := self.answer:
            pair = answer.pairs[row].entities
            others = [each for each in answer.liked if set(each) != set(pair)]
            more = [pair] * (liked and len(others) == len(answer.liked))
            self._steer([*others, *more], [*answer.disliked, *[pair] * (not liked)])

    def _steer(self, liked: Sequence[Pair], disliked: Sequence[Pair]) -> None:
        answer = self.answer
        own = {"query": answer.query} if answer and answer.edited else None
        opinions = {"liked": list(map(list, liked)), "disliked": list(map(list, disliked))}
        self._rerun((own or self.body.constraints.question()) | opinions)

    def _run_query(self) -> None:
        self._rerun({"query": self.body.query.toPlainText()})

    def _rerun(self, changes: Question) -> None:
        """About the example on the screen, whatever has been typed into the name fields since."""
        asked = self._asked()
        self.form.set_question({name: asked[name] for name in (*_EXAMPLE, "labels")})
        self.run(asked | self.form.question() | changes)

    def _ask_with(self, **changes: Any) -> None:
        self.form.set_question(self._asked() | changes)
        self.run(self.form.question())

    def _explain(self, row: int) -> None:
        if answer := self.answer:
            distance = {"k": answer.k} if answer.k else {}
            self.shell.ask("explain", answer.pairs[row].entities, answer.labels, **distance)

    def _node_actions(self, node: str) -> Actions:
        answer = self.answer
        if not answer or answer.edited:
            return {}
        entity = answer.pattern.example.get(node, node)
        box = self.body.constraints.keeps.get(entity)
        if box is None or (node == entity and not box.isChecked()):
            return {}
        return {f"{'Free' if box.isChecked() else 'Keep'} {answer.label(entity)}": box.click}
