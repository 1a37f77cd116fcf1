"""Taking part of an answer for the board. Nothing here changes a case, so any thread may do it."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from msgspec import structs

from recap.case.board import Board, Entity, Finding, KeptEdge, Statement
from recap.errors import UsageError
from recap.explanation.explanation import Explanation, RankedPath
from recap.export.report import report_of
from recap.export.reports.screen import ScreeningReport
from recap.model.answer import Answer
from recap.model.entities import Neighbourhood
from recap.model.facts import Edge
from recap.model.glossary import Glossary
from recap.model.paths import LinkedPath, Path, Paths
from recap.model.text import counted, listed
from recap.score.answer import Score
from recap.screening.answer import Screening
from recap.similar.answer import Similar, Suggestion
from recap.vocabulary import TYPES
from recap.weighted.answers import Nearest, Routes
from recap.wording.paths import Teller
from recap.wording.words import Words

MOST_STATEMENTS = 100
"""Of a whole answer. Nobody reads more in a report."""
_MOST_LOOSE_EDGES = 60
"""Of an answer that has no paths, such as a comparison."""


class Part(NamedTuple):
    """Some of an answer: the whole of it, if there are no `paths`, `entities` or `edges`."""

    paths: Sequence[Path] = ()
    entities: Sequence[str] = ()
    edges: Sequence[Edge] = ()
    """Told together, as the facts of one link are."""
    sentences: Sequence[str] = ()
    """What is said of the `entities`, such as that one is on both lists of a screening."""
    beside: Sequence[Edge] = ()
    """Kept with no sentence, as the neighbours that were added to its picture are."""


def clip(answer: Answer, part: Part = Part()) -> Board:  # noqa: B008
    """A board of that part. It has one finding, unless only entities or neighbours are taken."""
    told = part.paths or part.edges or part.sentences
    if part.entities and not told:
        _require_known(answer, part.entities)
        return board_of(answer, part.beside, main=part.entities)
    if isinstance(answer, Neighbourhood) and not told:
        return _around(answer)
    finding, main = _some(answer, part) if told else _whole(answer)
    edges = [edge for statement in finding.statements for edge in statement.edges]
    return board_of(answer, [*edges, *part.beside], [*main, *part.entities], (finding,))


def board_of(
    answer: Answer, edges: Iterable[Edge], main: Sequence[str], findings: tuple[Finding, ...] = ()
) -> Board:
    edges, words = list(dict.fromkeys(edges)), Words.of(answer)
    answer.ledger.read(edges)
    iris = dict.fromkeys([*main, *(end for edge in edges for end in edge[::2])])
    types, glossary = _types(answer), answer.glossary
    kinds = {iri: words.kind_name(types[iri]) for iri in iris if iri in types}
    if isinstance(answer, Neighbourhood):
        kinds.setdefault(answer.about.entity, answer.about.type)
    entities = {
        iri: Entity(
            iri=iri,
            label=answer.label(iri),
            kind=kinds.get(iri, ""),
            main=iri in main,
            graphs=answer.graphs,
        )
        for iri in iris
    }
    terms = {edge.predicate for edge in edges} | answer.ledger.terms(edges)
    return Board(
        entities=entities,
        edges=tuple(
            KeptEdge(edge=e, facts=answer.facts_of(e), graphs=answer.graphs) for e in edges
        ),
        findings=findings,
        labels={term: answer.label(term) for term in sorted(terms)},
        glossary=Glossary(
            senses=glossary.senses,
            sorts={iri: glossary.sorts[iri] for iri in iris if iri in glossary.sorts},
            unnamed=glossary.unnamed.intersection(iris),
        ),
    )


def paths_of(answer: Answer) -> tuple[Iterable[Path], int]:
    """Those that the answer shows, best first, and how many they are."""
    found: Collection[Path] = ()
    if isinstance(answer, Explanation):
        if not answer.cheapest_route:
            return answer.ranked(), answer.chosen
        found = [answer.cheapest_route]
    elif isinstance(answer, Paths):
        return answer, len(answer)
    elif isinstance(answer, Screening):
        return (path for hit in answer for path in hit.paths), len(answer.matrix)
    elif isinstance(answer, Routes | Score):
        found = answer.paths
    elif isinstance(answer, Nearest):
        found = [neighbour.route for neighbour in answer if neighbour.route]
    return found, len(found)


def edges_of(answer: Answer) -> list[Edge]:
    """Every edge behind it: for an explanation, also those of the paths that were not chosen."""
    if isinstance(answer, Explanation) and answer.found:
        return list(answer.evidence.paths.distinct_edges())
    edges = dict.fromkeys(report_of(answer).edges().values())
    return [e for e in edges if e.predicate not in TYPES and e.subject != e.object]


def opening_of(answer: Answer) -> str:
    """What its report says first, such as that there is no path."""
    if isinstance(answer, Screening):
        return ScreeningReport(answer).summary()
    sections = islice(report_of(answer).sections(), 2)
    return " ".join(section.text for section in sections if section.text and not section.heading)


def unjoined(answer: Explanation) -> str:
    """Which of its entities no path was found for, as a sentence. Empty if there is none."""
    k = answer.evidence.k
    if not answer.found:
        return opening_of(answer)
    if not answer.unconnected:
        return ""
    names = listed([answer.label(entity) for entity in answer.unconnected])
    sure = answer.complete and answer.algorithm == "e4d" and answer.found == len(answer.passing)
    how = "Not connected" if sure else "Not connected by what was found and shown"
    return f"{how} within {counted(k, 'link')}: {names}."


def _around(answer: Neighbourhood) -> Board:
    """An entity stands out if it was wanted for itself, and not for its neighbours."""
    entity, asked = answer.about.entity, answer.asked
    board = board_of(answer, answer.edges, main=[entity])
    if asked and asked.method == "expand" and asked.settings.get("top") != 0:
        return board.with_entities([structs.replace(board.entities[entity], main=False)])
    return board


def _whole(answer: Answer) -> tuple[Finding, Sequence[str]]:
    report, (paths, count) = report_of(answer), paths_of(answer)
    main = _asked_about(answer)
    main = [answer.entity] if isinstance(answer, Nearest) else main
    statements = _told(answer, islice(paths, MOST_STATEMENTS))
    omitted = ""
    if count > MOST_STATEMENTS:
        omitted = f"These are the first {MOST_STATEMENTS} of {counted(count, 'path')}."
    if isinstance(answer, Screening):
        both = [answer[place] for place in range(min(len(answer.both), MOST_STATEMENTS))]
        main = [
            *(hit.entities[0] for hit in both),
            *(s.chain[e] for s in statements for e in (0, -1)),
        ]
        said = [opening_of(answer), *(hit.sentences[0] for hit in both)]
        statements[:0] = [Statement(sentence=sentence) for sentence in said]
    elif isinstance(answer, Similar) and answer.pairs:
        statements = [_of_pair(answer, pair) for pair in answer.pairs[:MOST_STATEMENTS]]
        main = [*main, *(e for pair in answer.pairs[:MOST_STATEMENTS] for e in pair.entities)]
    elif isinstance(answer, Score) or getattr(answer, "cheapest_route", None):
        statements.insert(0, Statement(sentence=opening_of(answer)))
    elif isinstance(answer, Explanation) and answer.found and answer.unconnected:
        statements.append(Statement(sentence=unjoined(answer)))
    elif isinstance(answer, Explanation) and answer.found and not count:
        statements = [Statement(sentence=report.conditions())]
    elif not count:
        statements, edges = list(islice(_prose(answer), MOST_STATEMENTS)), edges_of(answer)
        own = [edge for edge in edges if edge.subject in main or edge.object in main]
        finding = Finding(title=report.title(), statements=tuple(statements))
        return _with_loose(answer, finding, own), main
    return Finding(title=report.title(), statements=tuple(statements), omitted=omitted), main


def _with_loose(answer: Answer, finding: Finding, edges: Sequence[Edge]) -> Finding:
    """The facts about the entities of an answer that is no set of paths, each in a sentence."""
    teller = Teller(Words.of(answer))
    told = (Statement(sentence=teller.sentence([[e]]), edges=(e,)) for e in edges)
    cut = f"These are the first {_MOST_LOOSE_EDGES} of the {len(edges):,} facts behind it."
    return Finding(
        title=finding.title,
        statements=(*finding.statements, *islice(told, _MOST_LOOSE_EDGES)),
        omitted=cut if len(edges) > _MOST_LOOSE_EDGES else "",
    )


def _some(answer: Answer, part: Part) -> tuple[Finding, Sequence[str]]:
    statements = [*(Statement(sentence=s) for s in part.sentences), *_told(answer, part.paths)]
    main = [path.nodes[end] for path in part.paths for end in (0, -1)]
    links: dict[frozenset[str], list[Edge]] = {}
    for edge in part.edges:
        links.setdefault(frozenset(edge[::2]), []).append(edge)
    teller = Teller(Words.of(answer))
    for edges in links.values():
        told = teller.sentence([edges], most=len(edges))
        statements.append(Statement(sentence=told, edges=tuple(edges), chain=edges[0][::2]))
    ends = list(
        dict.fromkeys(main or part.entities or [end for link in part.edges for end in link[::2]])
    )
    names = [answer.label(end) for end in ends]
    title = listed(names) if len(names) <= 4 else report_of(answer).title()
    return Finding(title=title, statements=tuple(statements)), main


def _told(answer: Answer, paths: Iterable[Path]) -> list[Statement]:
    """Paths that read the same, as twin predicates make them, share a statement."""
    teller = Teller(Words.of(answer))
    stories: dict[tuple[str, tuple[str, ...]], dict[Edge, None]] = {}
    for path in paths:
        links: Sequence[Sequence[Edge]] = [[step.edge] for step in path.steps]
        if isinstance(path, RankedPath | LinkedPath):
            links = path.links
        sentence = path.sentence if isinstance(path, RankedPath) else teller.sentence(links)
        stories.setdefault((sentence, path.nodes), {}).update(dict.fromkeys(chain(*links)))
    return [
        Statement(sentence=sentence, edges=tuple(edges), chain=nodes)
        for (sentence, nodes), edges in stories.items()
    ]


def _of_pair(answer: Similar, pair: Suggestion) -> Statement:
    names = listed([answer.label(entity) for entity in pair.entities])
    return Statement(sentence=" ".join(answer.sentences(pair)) or names, edges=tuple(pair.edges))


def _prose(answer: Answer) -> Iterator[Statement]:
    for section in report_of(answer).sections():
        lead = f"{section.heading}: " if section.heading else ""
        texts = chain([section.text], (item.text for item in section.items))
        yield from (Statement(sentence=lead + text) for text in texts if text)


def _types(answer: Any) -> dict[str, str]:
    """The main type of each entity, wherever this kind of answer has it."""
    own = answer.types if isinstance(answer, Neighbourhood) else getattr(answer, "kinds", {})
    return dict(answer.glossary.kinds | own)


def _asked_about(answer: Answer) -> Sequence[str]:
    """In an `Info`, `entities` is a count."""
    entities = getattr(answer, "entities", ())
    return entities if isinstance(entities, tuple) else ()


def _require_known(answer: Answer, entities: Iterable[str]) -> None:
    unnamed = set(entities) - answer.labels.keys() - set(_asked_about(answer))
    if unnamed and (unknown := unnamed - {end for e in edges_of(answer) for end in e[::2]}):
        raise UsageError(f"'{min(unknown)}' is not in this answer. Give the IRI of one that is.")
