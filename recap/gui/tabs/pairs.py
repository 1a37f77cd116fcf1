"""A list of pairs: each row's result or problem, and the explanation of the chosen one."""

import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QSplitter, QWidget

from recap.api.graph import Graph
from recap.api.pair_lists import asked
from recap.config import LONGEST_PATH
from recap.errors import StoppedError
from recap.explanation.pairs import PairResult, tally
from recap.export.pairs import records
from recap.export.path_forms import no_path
from recap.export.report import Item, report_of
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.state.notices import told
from recap.gui.tabs.base import QuestionTab
from recap.gui.tabs.choices import fields_of
from recap.gui.tabs.form import DISTANCE_TIP
from recap.gui.widgets import (
    CanvasPane,
    ItemList,
    TableView,
    abreast,
    button,
    label,
    named,
    number,
    stacked,
)
from recap.model.answer import Answer, Cause, Completeness, Gap
from recap.model.pairs import Pair, PairList
from recap.model.scope import Scope
from recap.model.text import counted
from recap.remedies import Voice, worded

_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")
_LISTS = f"Pair lists (*{' *'.join(_ENDINGS)});;All files (*)"
_PREVIEW_SECONDS = 0.2
_MOST_SENTENCES = 200


@dataclass(frozen=True, kw_only=True)
class PairResults(Answer):
    kind: ClassVar[str] = "pairs"

    file: str
    options: str
    pairs: tuple[Pair, ...]
    results: Mapping[Pair, PairResult]
    """While the list is worked through, only those that are done."""


class _Rows(Sequence[tuple[int, Item, Item]]):
    """Worded only when they come into sight."""

    def __init__(self, answer: PairResults, voice: Voice) -> None:
        self._answer, self._voice = answer, voice

    def __len__(self) -> int:
        return len(self._answer.pairs)

    def __getitem__(self, place: Any) -> Any:
        pair = self._answer.pairs[place]
        result = self._answer.results.get(pair)
        names: Sequence[str] = pair[1:]
        if result and (found := result.explanation):
            names = [found.label(entity) for entity in found.entities]
        return pair.row, Item(" – ".join(filter(None, names))), _outcome(result, self._voice)


class PairsTab(QuestionTab[PairResults]):
    kind = "pairs"
    title = "Pair list"
    verb = "Explain all"
    hint = (
        "Import or drop a CSV, TSV or Excel file with two names in each row, to explain them all.\n"
        "A header is optional."
    )
    formats = records.FORMATS
    has_paths = True

    def build(self) -> QWidget:
        config = self.shell.config
        self.import_button = button("Import…", self._choose_file)
        self.form.row.addWidget(self.import_button)
        self.file = named(QLineEdit(placeholderText="A CSV, TSV or xlsx file"), "Pair list file")
        self.form.add("file", self.file)
        self.form.add(
            "k", number("Distance", 1, LONGEST_PATH, config.search.k), "Distance", tip=DISTANCE_TIP
        )
        self.form.add("top", number("Results", 1, 100, config.explain.top), "Results")
        self._shown: PairResults | None = None
        self._earlier: PairResults | None = None
        self._drawn: PairResult | None = None
        self._filling = False
        self.table = TableView("Pairs", ("Row", "Pair", "Result"), stretch=2, two_lines=True)
        self.table.chosen.connect(self._show_row)
        self.table.opened.connect(self._explore)
        body = QSplitter(handleWidth=10)
        body.addWidget(self.table)
        body.addWidget(self._detail())
        body.setChildrenCollapsible(False)
        body.setSizes([560, 700])
        return body

    def _detail(self) -> QWidget:
        self.caption = label("", "heading", wrap=True)
        self.explore_button = button("Open in Explain", self._explore)
        self.pane = CanvasPane(self.shell)
        self.sentences = ItemList("Explanation of the chosen pair")
        parts = QSplitter(Qt.Orientation.Vertical)
        parts.addWidget(self.pane)
        parts.addWidget(self.sentences)
        parts.setSizes([370, 190])
        return stacked(abreast(self.caption, self.explore_button), parts)

    def import_list(self, file: str) -> None:
        self.file.setText(file)
        self.ask()

    def take_file(self, file: str) -> bool:
        if is_list := file.lower().endswith(_ENDINGS):
            self.import_list(file)
        return is_list

    def ask(self) -> None:
        if self.file.text().strip():
            super().ask()
        else:
            self._choose_file()

    def run(self, question: Question, effort: int = 1, timeout: float | None = None) -> None:
        self._earlier = self.answer or self._earlier
        super().run(question, effort, timeout)

    def compute(self, graph: Graph, question: Question, job: Job) -> PairResults:
        config, earlier = self.shell.config, self._earlier
        choices = {key: question[key] for key in ("k", "top", "concurrent")} | job.facts
        listed = graph.read_pairs(question["file"], **job.options)
        answer = PairResults(
            file=question["file"],
            options=asked(choices, config),
            pairs=listed.pairs,
            results={},
            graphs=self.shell.connection.names,
            scope=Scope(
                during=question["during"],
                dated_only=question["dated_only"],
                concurrent=question["concurrent"],
                as_stored=config.as_stored,
            ),
        )
        results = _reusable(earlier, answer)
        waiting = [p for p in listed.pairs if p not in results or results[p].status != "complete"]
        choices |= {"max_paths": config.search.max_paths * job.effort, **job.options}
        job.preview(replace(answer, results=dict(results)))
        previewed = time.monotonic()
        for result in graph.explain_pairs(PairList(tuple(waiting)), **choices):
            if result.explanation or result.pair not in results:
                results[result.pair] = result
            if time.monotonic() - previewed > _PREVIEW_SECONDS:
                job.preview(replace(answer, results=dict(results)))
                previewed = time.monotonic()
        gaps = _gaps(results.values(), job.cancel.is_set())
        return replace(answer, results=results, completeness=Completeness(gaps, listed.notes))

    def show_answer(self, answer: PairResults) -> None:
        same = self._shown is not None and self._shown.pairs == answer.pairs
        row = max(0, self.table.chosen_row()) if same else 0
        scrolled = self.table.verticalScrollBar().value() if same else 0
        self._shown, self._filling = answer, True
        self.table.set_rows(_Rows(answer, self.form.voice()))
        self.table.setColumnWidth(1, min(self.table.columnWidth(1), 250))
        self.table.choose(row)
        self.table.verticalScrollBar().setValue(scrolled)
        self._filling = False
        self._show_row(row)

    def summary(self, answer: PairResults) -> str:
        return tally(result.status for result in answer.results.values())

    def heading(self, answer: PairResults) -> str:
        return f"Results of {Path(answer.file).stem}"

    def exporter(self, answer: PairResults, form: str) -> Callable[[], Iterable[bytes]]:
        records.check_format(form)
        results = [answer.results[pair] for pair in answer.pairs]
        return partial(records.rendered, results, form, answer.options, self.form.voice())

    def _choose_file(self) -> None:
        folder = str(self.shell.settings.value("folder", ""))
        file, _ = QFileDialog.getOpenFileName(self, "Import a pair list", folder, _LISTS)
        if file:
            self.shell.settings.setValue("folder", str(Path(file).parent))
            self.import_list(file)

    def _show_row(self, place: int) -> None:
        if self._filling or self._shown is None or place < 0:
            return
        pair = self._shown.pairs[place]
        result = self._shown.results.get(pair)
        answer = self.pane.answer = result.explanation if result else None
        if result is not None and result is self._drawn:
            return
        self._drawn = result
        self.caption.setText(f"Row {pair.row}")
        self.pane.setVisible(bool(answer and answer.found))
        if answer:
            self.caption.setText(f"Row {pair.row}: {report_of(answer).title()}")
            self.pane.set_diagram(report_of(answer).diagram())
        self.sentences.set_items(_details(result, self.form.voice()))

    def _explore(self, place: int | None = None) -> None:
        """In the Explain tab, which has the filters, and the choice among namesakes."""
        place = self.table.chosen_row() if place is None else place
        if self._shown is None or place < 0:
            return
        pair = self._shown.pairs[place]
        result = self._shown.results.get(pair)
        k, timing = self.form.question()["k"], fields_of(self._shown.scope)
        if result and (answer := result.explanation):
            self.shell.ask("explain", answer.entities, answer.labels, k=answer.evidence.k, **timing)
        else:
            self.shell.ask("explain", pair[1:], k=k, **timing)


def _reusable(earlier: PairResults | None, answer: PairResults) -> dict[Pair, PairResult]:
    """What an unfinished run on the same question has found."""
    if not earlier or earlier.complete:
        return {}
    if (earlier.options, earlier.graphs) != (answer.options, answer.graphs):
        return {}
    found = (earlier.results.get(pair) for pair in answer.pairs)
    return {result.pair: result for result in found if result and result.explanation}


def _gaps(results: Iterable[PairResult], cancelled: bool) -> tuple[Gap, ...]:
    """Why the list is unfinished. A row that needs correcting is finished as far as it can be."""
    gaps: dict[Gap, None] = {}
    for result in results:
        if result.explanation:
            gaps |= dict.fromkeys(result.explanation.completeness.gaps)
        elif result.error and result.status != "invalid":
            stopped = Cause.CANCELLED if cancelled else Cause.TIMEOUT
            cause = stopped if isinstance(result.error, StoppedError) else Cause.FAILURE
            # What follows a line break is a list of candidates.
            parts = tuple(
                p.partition("\n")[0] if isinstance(p, str) else p for p in result.error.parts
            )
            gaps[Gap(cause, worded(parts), parts)] = None
    return tuple(gaps)


def _problem(result: PairResult, voice: Voice) -> list[str]:
    """The error's own sentence, then a line for each candidate."""
    first, *candidates = records.error_of(result, voice).split("\n")
    first = first.rpartition(". ")[0] + "." if candidates else first  # Less the list's lead-in.
    return [first, *map(str.strip, candidates)]


def _outcome(result: PairResult | None, voice: Voice) -> Item:
    if result is None:
        return Item("Waiting…")
    if (answer := result.explanation) is None:
        words = {"invalid": "⚠ To correct", "failed": "⚠ Failed", "skipped": "Not reached"}
        return Item(words[result.status], _problem(result, voice)[0])
    if not answer.complete:
        return Item(f"⚠ Partial: {counted(answer.found, 'path')} so far", told(answer, voice))
    if not answer.found:
        within = f"within {counted(answer.evidence.k, 'link')}"
        return Item("No path", within + ", but one was left out" * bool(answer.left_out.omissions))
    best = next(iter(answer.ranked(0, 1)), None)
    return Item(counted(answer.found, "path"), best.sentence if best else "")


def _details(result: PairResult | None, voice: Voice) -> list[Item]:
    if result is None:
        return [Item("Waiting…")]
    if (answer := result.explanation) is None:
        first, *candidates = _problem(result, voice)
        advice = (
            "Correct the list, or choose the entity with Open in Explain." if candidates else ""
        )
        return [Item(first, advice), *(Item(*line.rsplit("  ", 1)) for line in candidates)]
    items = [Item(path.sentence, path.reason) for path in answer.ranked(0, _MOST_SENTENCES)]
    if not items:
        items = [Item(no_path(answer, answer.entities, answer.evidence.k))]
        items += [Item(each.message) for each in answer.left_out.worded(voice).omissions]
    if not answer.complete:
        items.insert(0, Item("This answer is partial.", told(answer, voice)))
    return items


TAB = PairsTab
