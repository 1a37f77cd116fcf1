"""One investigation, as programs and the window work on it."""

import os
from collections.abc import Sequence

from msgspec.structs import replace

from recap.case import file
from recap.case.board import Board, Ends, Entity, Finding, ends_of
from recap.case.clipping import Part, clip
from recap.case.file import Contents
from recap.case.questions import Change, Question, question_of
from recap.case.state import CaseState
from recap.config import user_path
from recap.errors import FileError, UsageError
from recap.export.saved import Work
from recap.export.writing import write_atomically
from recap.model.answer import Answer
from recap.model.facts import Edge
from recap.model.paths import Path
from recap.model.periods import Period
from recap.model.text import listed

_Item = str | tuple[str, str] | Finding


class Case:
    """An investigation: a board of what was found, notes on it, and the questions that were asked.

    It holds all that it shows, so it needs no graph. An entity is named by its IRI or by its label
    on the board, and a link by a pair of entities. Every change to the board can be undone. Use it
    from one thread at a time.

    Example:
        >>> case = recap.Case("Lang's circle")
        >>> finding = case.add(graph.explain("Fritz Lang", "Thea von Harbou", top=2))
        >>> case.note("Fritz Lang", "Left for Paris in 1933.")
        >>> case.save("lang.recap")
        >>> recap.open_case("lang.recap").entity("Fritz Lang").note
        'Left for Paris in 1933.'
    """

    def __init__(self, title: str = "") -> None:
        self.state = CaseState(Contents(title=title))
        self.file = ""
        """Where it was last saved, or opened from."""

    @property
    def title(self) -> str:
        """Its name, which heads its report. It can be set."""
        return self.state.contents.title

    @title.setter
    def title(self, text: str) -> None:
        self.state.become(replace(self.state.contents, title=text))

    @property
    def summary(self) -> str:
        """The analyst's words on the case as a whole. It can be set."""
        return self.state.contents.summary

    @summary.setter
    def summary(self, text: str) -> None:
        self.state.become(replace(self.state.contents, summary=text))

    @property
    def board(self) -> Board:
        """Its `entities` by IRI, `edges`, `link_notes` and `findings`. It is read-only."""
        return self.state.contents.board

    @property
    def questions(self) -> tuple[Question, ...]:
        """In the order asked, each with its `title`, `graphs`, `asked`, `date` and `complete`."""
        return self.state.contents.questions

    @property
    def changes(self) -> tuple[Change, ...]:
        """What `ask_again` found the last time."""
        return self.state.contents.changes

    def record(self, answer: Answer) -> Question:
        """Note that a question was asked, without putting anything on the board.

        Args:
            answer: That of any question. One that is recorded already is not recorded twice.

        Example:
            >>> asked = recap.Case().record(graph.paths("Fritz Lang", "Thea von Harbou", k=2))
            >>> asked.graphs, asked.asked.settings, asked.complete
            (('demo',), {'k': 2}, True)
        """
        return self.state.record(question_of(Work(answer)))

    def add(
        self,
        answer: Answer,
        *,
        paths: Sequence[Path] = (),
        entities: Sequence[str] = (),
        edges: Sequence[Edge] = (),
    ) -> Finding | None:
        """Put an answer, or part of it, on the board, merged by entity, and record its question.

        Gives the finding, which is the part in sentences. Entities and neighbours make none.

        Args:
            answer: That of any question. Of a large one, the first 100 paths are taken.
            paths: Only these of its paths.
            entities: Only these of its entities, by IRI.
            edges: Only these of its edges.

        Example:
            >>> case, answer = recap.Case(), graph.explain("Fritz Lang", "Thea von Harbou")
            >>> finding = case.add(answer, paths=answer.paths[:1])
            >>> "married" in finding.statements[0].sentence, len(case.board.entities)
            (True, 2)
        """
        entities = [entities] if isinstance(entities, str) else entities
        part = Part(paths, entities, [Edge(*edge) for edge in edges])
        return self.state.keep(clip(answer, part), question_of(Work(answer)))

    def entity(self, name: str) -> Entity:
        """One on the board, with its `iri`, `label`, `kind`, `note`, `tags` and `pinned`.

        Args:
            name: Its IRI or its label.

        Raises:
            UsageError: The name fits none or several.

        Example:
            >>> case = recap.Case()
            >>> case.add(graph.describe("Fritz Lang"))
            >>> case.entity("fritz lang").kind
            'person'
        """
        entities = self.board.entities
        if name in entities:
            return entities[name]
        found = [each for each in entities.values() if each.label.casefold() == name.casefold()]
        if not found:
            raise UsageError(f"'{name}' is not on the board. Add it first.")
        if len(found) > 1:
            iris = listed([each.iri for each in found[:5]], "or")
            raise UsageError(f"Several entities on the board are called '{name}'. Use {iris}.")
        return found[0]

    def note(self, item: _Item, text: str, *, typing: bool = False) -> None:
        """Write a note, in place of the one that was there.

        Args:
            item: An entity, a link as a pair of entities, or a finding.
            text: Plain text. Empty takes the note away.
            typing: Undo it together with the last change, if that was typed into this note too.

        Example:
            >>> case = recap.Case()
            >>> finding = case.add(graph.explain("Fritz Lang", "Thea von Harbou"))
            >>> case.note(finding, "They parted in 1933.")
            >>> case.note(("Fritz Lang", "Thea von Harbou"), "Check the date.")
            >>> case.board.findings[0].note, case.board.link_notes[0].note
            ('They parted in 1933.', 'Check the date.')
        """
        entities, links, findings = self._sorted(item)
        board = self.board.with_entities(replace(each, note=text) for each in entities)
        for ends in links:
            board = board.with_link_note(replace(board.link_note(*ends), note=text))
        numbers = {each.number for each in findings}
        noted = (replace(f, note=text) if f.number in numbers else f for f in board.findings)
        key = ([each.iri for each in entities], links, numbers) if typing else None
        self.state.edit(board.with_findings(noted), "Note", key)

    def tag(self, items: _Item | list[_Item], *tags: str, remove: bool = False) -> None:
        """Add tags to entities or links.

        Args:
            items: An entity, a link as a pair of entities, or a list of those.
            *tags: Any short texts.
            remove: Take them away instead.

        Example:
            >>> case = recap.Case()
            >>> case.add(graph.describe("Fritz Lang"))
            >>> case.tag("Fritz Lang", "client", "checked")
            >>> case.tag("Fritz Lang", "checked", remove=True)
            >>> case.entity("Fritz Lang").tags
            ('client',)
        """
        given = [text for tag in tags if (text := " ".join(tag.split()))]

        def changed(old: tuple[str, ...]) -> tuple[str, ...]:
            kept = [tag for tag in old if tag not in given] if remove else [*old, *given]
            return tuple(dict.fromkeys(kept))

        entities, links, findings = self._sorted(items)
        if findings:
            raise UsageError("Only entities and links take tags. Write a note on the finding.")
        board = self.board.with_entities(replace(e, tags=changed(e.tags)) for e in entities)
        for old in (board.link_note(*ends) for ends in links):
            board = board.with_link_note(replace(old, tags=changed(old.tags)))
        self.state.edit(board, "Tag")

    def pin(self, *entities: str, pinned: bool = True) -> None:
        """Keep entities where they are when the picture is arranged anew.

        Args:
            *entities: On the board.
            pinned: False frees them.

        Example:
            >>> case = recap.Case()
            >>> case.add(graph.describe("Fritz Lang"))
            >>> case.pin("Fritz Lang")
            >>> case.entity("Fritz Lang").pinned
            True
        """
        changed = (replace(self.entity(name), pinned=pinned) for name in entities)
        self.state.edit(self.board.with_entities(changed), "Pin" if pinned else "Unpin")

    def remove(self, *items: _Item) -> None:
        """Take things off the board. The sentences that told of them go too.

        Args:
            *items: Entities, with their links; links, as pairs of entities; or findings, whose
                entities and links stay.

        Example:
            >>> case = recap.Case()
            >>> finding = case.add(graph.explain("Fritz Lang", "Thea von Harbou", k=1))
            >>> case.remove("Fritz Lang")
            >>> len(case.board.entities), case.board.findings
            (1, ())
        """
        entities, links, findings = self._sorted(list(items))
        board = self.board.without({entity.iri for entity in entities}, links)
        numbers = {finding.number for finding in findings}
        left = (each for each in board.findings if each.number not in numbers)
        self.state.edit(board.with_findings(left), "Remove")

    def narrow(self, during: str = "") -> None:
        """Show in the picture only the facts that held at some time in a period, or have no date.

        Args:
            during: Such as "2010..2015". Empty shows all.

        Example:
            >>> case = recap.Case()
            >>> case.narrow("1920..1929")
            >>> case.board.during
            '1920..1929'
        """
        period = str(Period.parse(during)) if during else ""
        self.state.edit(replace(self.board, during=period), "Period")

    def undo(self) -> bool:
        """Take back the last change to the board. False if there is none. Questions stay recorded.

        Example:
            >>> case = recap.Case()
            >>> case.add(graph.describe("Fritz Lang"))
            >>> case.undo(), len(case.board.entities), case.undo()
            (True, 0, False)
        """
        return self.state.step(back=True)

    def redo(self) -> bool:
        """Make the last undone change again. False if there is none.

        Example:
            >>> case = recap.Case()
            >>> case.add(graph.describe("Fritz Lang"))
            >>> case.undo(), case.redo(), len(case.board.entities)
            (True, True, 1)
        """
        return self.state.step(back=False)

    def save(self, path: str | os.PathLike[str] | None = None) -> None:
        """Write the case file. If that fails, a file of the same name stays as it was.

        Args:
            path: Usually ending in `.recap`. By default where it was saved or opened.

        Raises:
            FileError: The file cannot be written.

        Example:
            >>> recap.Case("Empty").save("empty.recap")
            >>> recap.open_case("empty.recap").title
            'Empty'
        """
        if not (path := path or self.file):
            raise UsageError("This case has no file yet. Give a name, such as case.recap.")
        require_no_graph(self.state.contents, path)
        write_atomically(path, [file.encode(self.state.contents)])
        self.file = os.path.abspath(user_path(path))

    def _sorted(self, items: _Item | list[_Item]) -> tuple[list[Entity], list[Ends], list[Finding]]:
        entities, links, findings = [], [], []
        for item in items if isinstance(items, list) else [items]:
            if isinstance(item, Finding):
                if all(item.number != each.number for each in self.board.findings):
                    raise UsageError(f"'{item.title}' is not on the board. Add it first.")
                findings.append(item)
            elif isinstance(item, str):
                entities.append(self.entity(item))
            else:
                one, other = (self.entity(name) for name in item)
                if (ends := ends_of(one.iri, other.iri)) not in self.board.links:
                    raise UsageError(
                        f"No link on the board joins {one.label} and {other.label}. Add one first."
                    )
                links.append(ends)
        return entities, links, findings


def require_no_graph(contents: Contents, path: str | os.PathLike[str]) -> None:
    graphs = {graph for question in contents.questions for graph in question.graphs}
    if os.path.exists(path) and any(
        os.path.isfile(g) and os.path.samefile(g, path) for g in graphs
    ):
        raise FileError(f"{path} is a graph of this case. Choose another name.")


def opened(path: str | os.PathLike[str]) -> Case:
    """Saved work of one answer gives a case with no file, so that it is never written over."""
    case, (contents, is_case) = Case(), file.read(path)
    case.state.contents = contents
    case.file = os.path.abspath(user_path(path)) if is_case else ""
    return case
