"""The question of the Explain tab, and how it is put to the graph."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QLineEdit, QToolButton, QWidget

from recap.api.graph import Graph
from recap.config import LONGEST_PATH, Config
from recap.explanation.explanation import Explanation
from recap.explanation.view import View
from recap.gui.shell import Shell
from recap.gui.state.exploring import Picture
from recap.gui.state.history import Question
from recap.gui.state.job import Job
from recap.gui.tabs.form import DISTANCE_TIP, Form
from recap.gui.widgets import EntitiesField, EntityField, choice, named, number
from recap.gui.widgets.predicates_field import IGNORE_TIP, PredicatesField

_STRATEGIES = {
    "best": ("Best", "Short paths through specific entities, each chosen for what it adds"),
    "top-paths": ("Top paths", "The most informative paths"),
    "top-patterns": ("Top patterns", "All paths of the rarest patterns"),
    "top-diverse": ("Most different", "A few paths that have the fewest predicates in common"),
    "diverse": ("Diverse", "Every path that differs strongly from some other one"),
    "paths-diverse": ("Paths + diverse", "The top paths and the diverse ones"),
    "patterns-diverse": ("Patterns + diverse", "The top patterns and the diverse paths"),
    "all": ("All, merged", "Every path in one picture"),
    "list": ("All, one by one", "Every path, drawn when it is selected"),
}
_WITHOUT_TOP = ("diverse", "all", "list")
_ALGORITHMS = {"e4d": "Every path", "e4s": "Guided by the schema"}
_ALGORITHM_TERMS = {"e4d": "The algorithm E4D", "e4s": "The algorithm E4S"}
_FORMULAS = {"roles": "Shared subjects or objects", "paper": "Shared pairs (the paper's)"}
_REFERENCES = {"paths": "The paths found", "graph": "The whole graph"}
_TIPS = {
    "algorithm": "The guided search tries only likely kinds of path, so it can miss some",
    "predicates": "The kinds of link that the guided search starts from",
    "related": "How many similar kinds of link each seed brings along",
    "formula": "When two kinds of link count as similar",
    "ontology": "A file that says which types of entity each kind of link joins",
    "reference": "Rare kinds of link score higher. This says where they are counted",
}


class Fields:
    def __init__(self, form: Form, shell: Shell) -> None:
        config = shell.config
        self.source = form.add("source", EntityField(shell, "First entity"))
        form.row.addWidget(_tool("⇄", "Swap the two entities", self._swap))
        self.target = form.add("target", EntityField(shell, "Second entity"))
        self.add_button = _tool("+", "Add more entities", self._offer_more)
        form.row.addWidget(self.add_button)
        self.others = form.register("others", EntitiesField(shell, "More entities"))
        self.others.changed.connect(lambda: self.others.setVisible(bool(self.others.value())))
        form.column.insertWidget(1, self.others)
        self.others.hide()
        self.k = form.add(
            "k", number("Distance", 1, LONGEST_PATH, config.search.k), "Distance", tip=DISTANCE_TIP
        )
        self.top = form.add("top", number("Results", 1, 999, config.explain.top), "Results")
        self.strategy = choice("Strategy", {key: text for key, (text, _) in _STRATEGIES.items()})
        for place, (_, tip) in enumerate(_STRATEGIES.values()):
            self.strategy.setItemData(place, tip, Qt.ItemDataRole.ToolTipRole)
        self.strategy.setToolTip("How the paths to show are chosen")
        form.add("strategy", self.strategy)
        self._fill_fold(form, shell)
        for box in (self.strategy, self.algorithm):
            box.currentIndexChanged.connect(lambda: self._enable())
        form.set_question({"strategy": config.explain.strategy})
        self._enable()

    def show_view(self, view: View) -> None:
        self.top.setValue(min(view.top, self.top.maximum()))
        self.strategy.setCurrentIndex(self.strategy.findData(view.strategy))

    def _fill_fold(self, form: Form, shell: Shell) -> None:
        form.add("via", EntityField(shell, "Pass through", "An entity"), "Pass through", more=True)
        form.add("avoid", EntitiesField(shell, "Avoid", "Entities"), "Avoid", more=True)
        self.ignore = form.add(
            "ignore", PredicatesField(shell, "Ignore"), "Ignore", more=True, tip=IGNORE_TIP
        )
        self.algorithm = form.add(
            "algorithm",
            choice("Search", _ALGORITHMS, _ALGORITHM_TERMS),
            "Search",
            more=True,
            tip=_TIPS["algorithm"],
        )
        self.seeds = PredicatesField(shell, "Seed predicates", "Chosen for you", related=True)
        form.add("predicates", self.seeds, "Seed predicates", more=True, tip=_TIPS["predicates"])
        self.related = number("Related predicates", -1, 1000, -1)
        self.related.setSpecialValueText("Chosen for you")
        form.add("related", self.related, "Related predicates", more=True, tip=_TIPS["related"])
        self.formula = choice("Related by", _FORMULAS)
        form.add("formula", self.formula, "Related by", more=True, tip=_TIPS["formula"])
        self.ontology = form.add(
            "ontology", _FileField("The graph's own"), "Ontology", more=True, tip=_TIPS["ontology"]
        )
        reference = choice("Rarity among", _REFERENCES)
        reference.setCurrentIndex(reference.findData(shell.config.explain.reference))
        form.add("reference", reference, "Rarity among", more=True, tip=_TIPS["reference"])
        hubs = number("Skip hubs above", 0, 10**7, shell.config.search.max_degree or 0)
        hubs.setSpecialValueText("No limit")
        hubs.setSuffix(" neighbours")
        hubs.setSingleStep(100)
        form.add("max_degree", hubs, "Skip hubs above", more=True)

    def _enable(self) -> None:
        self.top.setEnabled(self.strategy.currentData() not in _WITHOUT_TOP)
        for field in (self.seeds, self.related, self.formula, self.ontology):
            field.setEnabled(self.algorithm.currentData() == "e4s")

    def _swap(self) -> None:
        first, second = self.source.value(), self.target.value()
        labels = self.source.labels() | self.target.labels()
        self.source.set_value(second, labels)
        self.target.set_value(first, labels)

    def _offer_more(self) -> None:
        self.others.show()
        self.others.setFocus()


class _FileField(QLineEdit):
    def __init__(self, placeholder: str) -> None:
        super().__init__()
        self.setPlaceholderText(placeholder)
        icon = self.style().standardIcon(self.style().StandardPixmap.SP_DirOpenIcon)
        browse = self.addAction(icon, QLineEdit.ActionPosition.TrailingPosition)
        browse.setText("Choose a file")
        browse.triggered.connect(self._browse)

    def _browse(self) -> None:
        self.setText(QFileDialog.getOpenFileName(self, "Choose an ontology")[0] or self.text())


def _tool(sign: str, name: str, action: Any) -> QWidget:
    made = named(QToolButton(), name)
    made.setText(sign)
    made.setToolTip(name)
    made.clicked.connect(action)
    return made


def explain(graph: Graph, question: Question, job: Job, config: Config) -> Explanation:
    guided = question["algorithm"] == "e4s"
    return graph.explain(
        question["source"],
        question["target"],
        *question["others"],
        k=question["k"],
        top=question["top"],
        strategy=question["strategy"],
        reference=question["reference"],
        algorithm=question["algorithm"],
        predicates=question["predicates"] if guided else (),
        related=question["related"] if guided and question["related"] >= 0 else None,
        formula=question["formula"] if guided else "roles",
        ontology=(guided and question["ontology"]) or None,
        avoid=question["avoid"],
        via=question["via"] or None,
        max_degree=question["max_degree"] or None,
        max_paths=config.search.max_paths * job.effort,
        concurrent=question["concurrent"],
        quick=question.get("quick", True) and question["strategy"] == "best" and not guided,
        details=True,
        on_preview=lambda so_far: job.preview(Picture(so_far)),
        **{**job.options, "ignore": question["ignore"]},
    )
