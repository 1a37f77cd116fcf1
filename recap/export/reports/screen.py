"""One list screened against another."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

import msgspec
import numpy as np

from recap.export.diagram.model import Diagram
from recap.export.path_forms import among, arrows, path_data, paths_diagram
from recap.export.report import Cell, Item, Report, Section, Table
from recap.export.stored_paths import StoredPaths
from recap.model.facts import Edge, Triple
from recap.model.glossary import Glossary
from recap.model.name_lists import ListedName, NameStatus
from recap.model.text import counted, listed
from recap.screening.answer import Hit, Screening
from recap.sources.prefixes import Prefixes

HIT, NO_HIT, UNFINISHED = "hit", "no-hit", "unfinished"
IN_WORDS = {
    NO_HIT: "no hit",
    UNFINISHED: "not fully searched",
    NameStatus.UNKNOWN: "not found",
    NameStatus.AMBIGUOUS: "ambiguous",
    NameStatus.UNCHECKED: "not looked up",
}
_MOST_TOLD = 100
_MOST_DRAWN = 40
_MOST_NAMED = 3
_MOST_INTERMEDIARIES = 10
_COLUMNS = (
    *("status", "name", "against", "score", "length", "through", "sentence", "other_paths"),
    *("path", "name_iri", "against_iri", "name_row", "against_row"),
)


class Outcome(NamedTuple):
    """What became of a name that has no hit to show. It is `watched` if of the second list."""

    name: ListedName
    watched: bool
    status: str
    sentence: str


class _Stored(msgspec.Struct):
    names: tuple[ListedName, ...]
    against: tuple[ListedName, ...]
    types: tuple[str, ...]
    k: int
    top: int
    finished: bool
    both: tuple[str, ...]
    edges: tuple[Edge, ...]
    degrees: dict[str, int]
    glossary: Glossary
    matrix: StoredPaths
    scores: list[float]


class ScreeningReport(Report[Screening]):
    answer_type = Screening

    def title(self) -> str:
        answer = self.answer
        kinds = dict.fromkeys(f"any “{answer.label(kind)}”" for kind in answer.types)
        other = [self._side(answer.against)] * bool(answer.against)
        return f"Screening of {self._side(answer.names)} against {listed([*other, *kinds])}"

    def _side(self, names: tuple[ListedName, ...]) -> str:
        label = self.answer.label
        parts = [
            name.file_name or (label(name.entity) if name.entity else name.text) for name in names
        ]
        parts = list(dict.fromkeys(parts))
        return listed(parts) if len(parts) <= _MOST_NAMED else counted(len(names), "name")

    def summary(self) -> str:
        answer = self.answer
        within = f"within {counted(answer.k, 'link')}{among(answer)}"
        searched = len({name.entity for name in answer.names} - {""})
        which = counted(searched, "name") + " that could be searched" * bool(answer.unsearched)
        if not len(answer) and not answer.finished:
            return "Not everything could be searched, so there may be hits although none was found."
        if not len(answer):
            return f"No hit {within} for the {which}{self._but()}."
        hits = f"{counted(len(answer), 'hit')} {within}"
        some = f"{len(answer.hit_counts):,} of" if len(answer.hit_counts) < searched else "each of"
        told = f"{hits}, for {some} the {which}." if searched > 1 else f"{hits}."
        return (
            told
            if answer.finished
            else f"{told} Not everything could be searched: there may be more."
        )

    def _but(self) -> str:
        missing = sum(not name.entity for name in self.answer.against)
        return f", but {counted(missing, 'name')} of the other list could not be searched" * (
            missing > 0
        )

    def outcomes(self) -> list[Outcome]:
        """Of the names that could not be searched, then of the screened ones without a hit."""
        answer = self.answer
        sides = ((False, answer.names), (True, answer.against))
        found = [
            Outcome(name, watched, name.status, self._trouble(name))
            for watched, names in sides
            for name in names
            if not name.entity
        ]
        status, told = UNFINISHED, "Not everything could be searched, so it may still have hits."
        if answer.finished:
            status = NO_HIT
            told = f"No hit within {counted(answer.k, 'link')}{among(answer)}{self._but()}."
        rest = (n for n in answer.names if n.entity and n.entity not in answer.hit_counts)
        return found + [Outcome(n, False, status, f"{told} {n.remark}".strip()) for n in rest]

    def _trouble(self, name: ListedName) -> str:
        label, shorten = self.answer.label, Prefixes({}).shorten
        some = listed([f"{label(i)} ({shorten(i)})" for i in name.candidates[:_MOST_NAMED]], "or")
        return f"Not searched. {name.remark}" + (f" It may be {some}." if some else "")

    def sections(self) -> Iterator[Section]:
        answer, label = self.answer, self.answer.label
        more = f" These are the first {_MOST_TOLD}; CSV, xlsx and JSON have them all."
        yield Section(
            text=self.summary() + more * (len(answer) > _MOST_TOLD),
            items=map(self.item, islice(answer, _MOST_TOLD)),
        )
        yield from self.left_out()
        if passed := answer.intermediaries[:_MOST_INTERMEDIARIES]:
            rows = [(label(entity), hits, neighbours) for entity, hits, neighbours in passed]
            yield Section(
                "Most hits pass through", table=Table(("entity", "hits", "neighbours"), rows)
            )
        outcomes = self.outcomes()
        if unsearched := [each for each in outcomes if not each.name.entity]:
            yield Section("Not searched", items=map(_unsearched_item, unsearched))
        if rest := [each for each in outcomes if each.name.entity]:
            names = list(dict.fromkeys(label(each.name.entity) for each in rest))
            if len(names) > _MOST_TOLD:
                names[_MOST_TOLD:] = [f"{len(names) - _MOST_TOLD:,} more"]
            heading = IN_WORDS[rest[0].status].capitalize() + self._but() * answer.finished
            yield Section(heading, f"{listed(names)}.")
        if remarks := [n.remark for n in (*answer.names, *answer.against) if n.entity and n.remark]:
            yield Section("How names were read", items=map(Item, dict.fromkeys(remarks)))

    def item(self, hit: Hit) -> Item:
        names = " – ".join(map(self.answer.label, dict.fromkeys(hit.entities)))
        return Item(f"{names} ({hit.score:.2f})", hit.sentences[0])

    def data(self) -> dict[str, Any]:
        answer = self.answer
        unsettled = (each for each in self.outcomes() if each.status != NO_HIT)
        return {
            "k": answer.k,
            "types": answer.types,
            "finished": answer.finished,
            "hits": chain(map(self._hit_data, answer), map(_outcome_data, unsettled)),
            "intermediaries": [each._asdict() for each in answer.intermediaries],
            "clear": [name.entity for name in answer.clear],
            "screened": answer.names,
            "against": answer.against,
        }

    def _hit_data(self, hit: Hit) -> dict[str, Any]:
        paths = [path_data(p, self.words) | {"score": p.score, "links": p.links} for p in hit.paths]
        return {
            "status": HIT,
            "entities": hit.entities,
            "score": hit.score,
            "sentences": hit.sentences,
            "paths": paths,
        }

    def table(self) -> Table:
        answer, outcomes = self.answer, self.outcomes()
        places = [_places(answer.names), _places(answer.against)]
        rows = (self._hit_row(hit, places) for hit in answer)
        edges = ([e for path in hit.paths for link in path.links for e in link] for hit in answer)
        return Table(
            _COLUMNS,
            chain(rows, map(self._outcome_row, outcomes)),
            chain(edges, ([] for _ in outcomes)),
        )

    def other_tables(self) -> dict[str, Table]:
        answer = self.answer
        passed = [(answer.label(e), hits, size, e) for e, hits, size in answer.intermediaries]
        sides = (("screened", answer.names), ("against", answer.against))
        names = [
            (side, _place(n), n.text, n.status.value, n.entity, n.remark)
            for side, listed_there in sides
            for n in listed_there
        ]
        return {
            "Intermediaries": Table(("entity", "hits", "neighbours", "iri"), passed),
            "Names": Table(("list", "row", "name", "status", "iri", "remark"), names),
        }

    def _hit_row(self, hit: Hit, places: list[dict[str, str]]) -> tuple[Cell, ...]:
        label, best = self.answer.label, hit.paths[0] if hit.paths else None
        return (
            HIT,
            *map(label, hit.entities),
            hit.score,
            len(best) if best else 0,
            "; ".join(map(label, best.nodes[1:-1])) if best else "",
            hit.sentences[0],
            " ".join(hit.sentences[1:]),
            arrows(best, self.words) if best else "",
            *hit.entities,
            *(rows.get(entity, "") for rows, entity in zip(places, hit.entities, strict=True)),
        )

    def _outcome_row(self, outcome: Outcome) -> tuple[Cell, ...]:
        name, side = outcome.name, "against" if outcome.watched else "name"
        cells = {
            "status": str(outcome.status),
            side: self.answer.label(name.entity) if name.entity else name.text,
            "sentence": outcome.sentence,
            f"{side}_iri": name.entity,
            f"{side}_row": _place(name),
        }
        return tuple(map(cells.get, _COLUMNS))

    def facts(self) -> Iterator[Triple]:
        return (Triple(*edge) for edge in self.edges())

    def edges(self) -> dict[Edge, Edge]:
        return self.answer.matrix.stored_forms(self.answer.edges)

    def diagram(self) -> Diagram:
        return self._drawn()[0]

    def omitted(self) -> str:
        drawn, total = self._drawn()[1], len(self.answer) - len(self.answer.both)
        if drawn >= total:
            return ""
        return (
            f"Too large to draw: this shows the best path of the first {drawn} of {total:,} hits."
        )

    def _drawn(self) -> tuple[Diagram, int]:
        best = [*islice((hit.paths[0] for hit in self.answer if hit.paths), _MOST_DRAWN)]
        kinds = self.answer.glossary.kinds
        drawn = paths_diagram(((p, chain(*p.links)) for p in best), (), self.words, kinds)[1]
        ends = dict.fromkeys(path.nodes[end] for end in (0, -1) for path in best[:drawn])
        return paths_diagram(
            ((p, chain(*p.links)) for p in best[:drawn]), [*ends], self.words, kinds
        )

    def stored(self) -> Any:
        answer = self.answer
        fields = {name: getattr(answer, name) for name in _Stored.__struct_fields__}
        arrays = {"matrix": StoredPaths.of(answer.matrix), "scores": answer.scores.tolist()}
        return _Stored(**fields | arrays)

    @classmethod
    def restored(cls, stored: Any) -> Screening:
        saved = msgspec.convert(stored, _Stored)
        if len(saved.scores) != len(saved.matrix.rows):
            raise ValueError("each path needs a score")
        fields = msgspec.structs.asdict(saved)
        fields.update(matrix=saved.matrix.paths(), scores=np.array(saved.scores))
        return Screening(**fields)


def _place(name: ListedName) -> str:
    return f"{name.file_name}, row {name.row}" if name.file else ""


def _places(names: tuple[ListedName, ...]) -> dict[str, str]:
    return {name.entity: _place(name) for name in reversed(names)}


def _unsearched_item(outcome: Outcome) -> Item:
    name = outcome.name
    where = _place(name) or ("the other list" if outcome.watched else "")
    text = f"“{name.text}”{where and f' ({where})'}: {IN_WORDS[outcome.status]}"
    return Item(text, outcome.sentence.removeprefix("Not searched. "))


def _outcome_data(outcome: Outcome) -> dict[str, Any]:
    name = outcome.name
    return {
        "status": outcome.status,
        "entities": [name.entity] if name.entity else [],
        "score": None,
        "sentences": [outcome.sentence],
        "paths": [],
        "name": name.text,
        "list": "against" if outcome.watched else "screened",
        "file": name.file,
        "row": name.row,
        "candidates": name.candidates,
    }


REPORT = ScreeningReport
