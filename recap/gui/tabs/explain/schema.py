"""The patterns that the guided search took from the schema, and what became of each."""

from recap.explanation.explanation import Explanation
from recap.gui.widgets import TableView
from recap.gui.widgets.rows import Explained, Row
from recap.model.schema_patterns import SchemaPattern

_COLUMNS = ("Pattern of the schema", "Verified", "Paths", "Fit to seeds")
_TIPS = {
    "Verified": "Whether the graph has a path with these links, through entities of these types",
    "Fit to seeds": "How close its predicates are to the seed predicates, from 0 to 1",
}


class SchemaTable(TableView):
    def __init__(self) -> None:
        super().__init__("Patterns of the schema", _COLUMNS, two_lines=True)
        self.rows.tips = dict(_TIPS)

    def show_answer(self, answer: Explanation) -> None:
        self.set_rows([_row(pattern, answer) for pattern in answer.schema_patterns])


def _row(pattern: SchemaPattern, answer: Explanation) -> Row:
    name = answer.label
    kinds = [name(kind) if kind else "anything" for kind in pattern.types]
    text = kinds[0]
    for (predicate, inverse), kind in zip(pattern.roles, kinds[1:], strict=True):
        text += (
            f"  ← {name(predicate)} –  {kind}" if inverse else f"  – {name(predicate)} →  {kind}"
        )
    ends = "From {} to {}".format(*map(name, pattern.ends))
    iris = " · ".join(role.predicate for role in pattern.roles)  # Twins read the same.
    verified = "Yes" if pattern.verified else "No"
    return Explained(text, ends).with_term(iris), verified, pattern.count, pattern.score
