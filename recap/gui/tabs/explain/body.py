"""An explanation on the screen: the canvas, the tables and the side panel, kept in step."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabWidget

from recap.explanation.explanation import RankedPath
from recap.export.diagram import Diagram, Link
from recap.export.reports.explain import shown_score
from recap.export.reports.score import ScoreReport
from recap.gui.canvas.footer import tooltip
from recap.gui.shell import Shell
from recap.gui.state.exploring import Picture
from recap.gui.tabs.explain.filters import FilterPanel
from recap.gui.tabs.explain.results import Results
from recap.gui.widgets import CanvasPane, label, named, stacked
from recap.gui.widgets.details import Card
from recap.model.facts import Edge

_FEW = 8


class Body(QSplitter):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self.pane = CanvasPane(shell, floating=False)
        self.results, self.filters = Results(), FilterPanel()
        self.note = label(role="muted", wrap=True)
        self.relatedness = label(wrap=True)
        self.relatedness.setContentsMargins(6, 6, 0, 0)
        self.side = named(QTabWidget(), "Side panel")
        self.side.tabBar().setAccessibleName("Side panel")
        self.side.addTab(stacked(self.relatedness, self.pane.details), "Details")
        self.side.addTab(self.filters, "Filters")
        self.pane.details.setViewportMargins(0, 6, 0, 0)
        self._picture: Picture | None = None
        self._lay_out()
        canvas = self.pane.canvas
        canvas.node_clicked.connect(lambda id_: self._narrow(id_))
        canvas.link_clicked.connect(self._narrow_to_link)
        canvas.background_clicked.connect(self._show_all)
        self.results.picked.connect(self._light_up)
        self.pane.graphs_of = self._graphs_of

    def show_picture(self, picture: Picture, keep_positions: bool, final: bool = True) -> None:
        """Until the picture is `final`, its paths change and a summary could not be clicked."""
        earlier = self._picture.answer.view if self._picture else picture.answer.view
        self._picture, answer = picture, picture.answer
        self.pane.answer = answer
        note = picture.note
        if answer.view.strategy == "list" and answer.chosen:
            note = "Select a path below to draw it."
        score = shown_score(answer)
        if score is not None:
            self.relatedness.setText(ScoreReport(score).headline())
            self.relatedness.setToolTip(tooltip([ScoreReport(score).in_short(answer.evidence.k)]))
        self.relatedness.setVisible(score is not None)
        self.note.setText(note)
        self.note.setVisible(bool(note))
        self.results.setVisible(bool(answer.found))
        self.side.setTabEnabled(1, bool(answer.found))
        before = {node.id for node in self.pane.canvas.diagram().nodes}
        before -= self.pane.added_entities()
        diagram = self._diagram(picture, ())
        self.pane.set_diagram(diagram, keep_positions)
        after = {node.id for node in diagram.nodes}
        chosen_anew = (earlier.top, earlier.strategy) != (answer.view.top, answer.view.strategy)
        # Many new entities would not fit in the gaps, and a few left of many make a tangle.
        upheaval = len(before ^ after) > max(len(before & after), _FEW)
        if keep_positions and before != after and (chosen_anew or upheaval):
            self.pane.rearrange()
        self.pane.canvas.highlight_chains()
        self.pane.show_cards(())
        self.results.summary.show_summary(answer.summary if final else None, answer.view.group)
        self.results.show_answer(answer)

    def _lay_out(self) -> None:
        drawing = stacked(self.pane, self.note, grow=0)
        left = QSplitter(Qt.Orientation.Vertical)
        for splitter, main, other, sizes in (
            (left, drawing, self.results, [370, 230]),
            (self, left, stacked(self.side, self.results.buttons, grow=0), [980, 270]),
        ):
            splitter.addWidget(main)
            splitter.addWidget(other)
            splitter.setCollapsible(0, False)
            splitter.setHandleWidth(6)
            splitter.setSizes(sizes)
        self.setStretchFactor(0, 1)

    def _diagram(self, picture: Picture, paths: Sequence[RankedPath]) -> Diagram:
        """`list` merges nothing, so it draws only what is selected, or else the first path."""
        if picture.answer.view.strategy != "list" or not picture.answer.found:
            return picture.with_paths(paths) if paths else picture.diagram
        return picture.only(paths or list(picture.answer.ranked(0, 1)))

    def _light_up(self, paths: Sequence[RankedPath]) -> None:
        if self._picture:
            self.pane.set_diagram(self._diagram(self._picture, paths), keep_positions=True)
            self.pane.canvas.highlight_chains(path.nodes for path in paths)
            self.pane.show_cards(
                [Card(f"Score {p.score:.2f}", "", p.sentence, (), p.reason) for p in paths]
            )

    def _narrow(self, *ids: str) -> None:
        names = {node.id: node.label for node in self.pane.canvas.diagram().nodes}
        self.side.setCurrentIndex(0)
        self.pane.canvas.highlight_chains()
        self.results.narrow(ids, names[ids[0]] if len(ids) == 1 else "the selected link")

    def _narrow_to_link(self, link: Link) -> None:
        self._narrow(link.source, link.target)

    def _show_all(self) -> None:
        self.results.narrow(())
        self.results.picked.emit([])

    def _graphs_of(self, edge: Edge) -> list[str]:
        origins = self._picture.answer.evidence.paths.origins if self._picture else {}
        return sorted({origin.graph for origin in origins.get(edge, ())})
