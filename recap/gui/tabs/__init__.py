"""One tab for each question. A module named in `NAMES` has its tab class as `TAB`.

    class NearTab(QuestionTab[Nearest]):
        kind = "near"                      # the module's name, and `Answer.kind`
        title = "Nearest"
        verb = "Find"                      # on the button
        hint = "Name an entity to see what is closest to it."       # until there is an answer
        example = ("Fritz Lang",)          # offered beneath the hint

        def build(self) -> QWidget:        # adds the fields, and gives the answer's widget
            self.form.add("entity", EntityField(self.shell, "Entity"))
            self.form.add("top", number("Results", 1, 100, 10), "Results")
            self.form.add("among", EntitiesField(self.shell, "Among"), "Among", more=True)
            self.pane = CanvasPane(self.shell)
            return self.pane

        def compute(self, graph, question, job):       # off the UI thread: touch no widget
            return graph.near(question["entity"], top=question["top"], **job.options)

        def show_answer(self, answer):
            self.pane.set_diagram(report_of(answer).diagram())

    TAB = NearTab

`QuestionTab` (base.py, whose first methods are the ones to override) does the rest: progress and
Cancel, dropping late answers, banners, "Go on" (multiply your budget by `job.effort`), choosing
among namesakes, history, and saving, reopening and exporting through the kind's report. Every
`CanvasPane` in the tab has its positions kept. Parts are in `recap.gui.widgets`.

    self.shell.ask("explain", [a, b], answer.labels)     asks another tab, through its `receive`
    self.replace_answer(answer), self.touch()            another view of it; work worth saving
    Worker(self).start(self.shell.on_graph(work), done, self.fail)      any other background work

"Add to board" takes the whole answer or what is selected in the picture; `board_offers` adds more.

Explain calls `ask("routes", [a, b], labels)`, `ask("compare", [a, b], labels)` and
`ask("similar", [a, b], labels, explanation=…, paths=[Path, …], patterns=[Pattern, …])`, with
the paths and patterns that are ticked, which may be none.
"""

from importlib import import_module
from typing import Any

from recap.gui.tabs.base import QuestionTab

NAMES = (
    "explain",
    "similar",
    "routes",
    "near",
    "compare",
    "notable",
    "pairs",
    "screen",
    "score",
    "board",
)


def tab_types() -> list[type[QuestionTab[Any]]]:
    return [import_module(f"{__name__}.{name}").TAB for name in NAMES]
