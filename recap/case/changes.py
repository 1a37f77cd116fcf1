"""Which facts came or went between two answers to one question."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from itertools import islice
from typing import TypeAlias

from recap.case.board import Board, Statement, claim_of
from recap.case.clipping import board_of, clip, edges_of, opening_of
from recap.case.questions import Change, Question
from recap.model.answer import Answer
from recap.model.facts import Edge, Fact
from recap.model.ledger import Ledger, StoredLedger, affirmed
from recap.model.text import counted
from recap.wording.paths import Teller
from recap.wording.words import Words

Stated: TypeAlias = Mapping[Edge, tuple[Fact, ...]]
"""The facts that a graph has for each edge now, which may be none. One that could not be asked
about is left out."""

BOARD_TITLE = "The facts on the board"
_MOST_TOLD = 500


def change_of(
    question: Question, answer: Answer, date: str, look_up: Callable[[Collection[Edge]], Stated]
) -> Change:
    """A fact may leave an answer for many reasons, so `look_up` decides whether it has gone."""
    doubts = []
    if earlier := question.saved():
        before = board_of(earlier.answer, edges_of(earlier.answer), ())
        after = board_of(answer, edges_of(answer), ())
    else:
        before, after = question.shown or Board(), clip(answer)
        doubts.append("The answer was too large to keep, so only its first facts are compared.")
    if not question.complete:
        doubts.append("The earlier answer was partial, so it may only have missed what came.")
    if not answer.complete:
        doubts.append(" ".join(("The new answer is partial.", *answer.completeness.warnings)))
    if not question.asked.exact:
        doubts.append("Not all its settings were saved, so the new question may differ.")
    missing = _beyond(_facts(before), _facts(after))
    stated = look_up({fact.edge for fact in missing}) if missing else {}
    checked = [fact for fact in _facts(before) if fact.edge in stated]
    went = _beyond(checked, (fact for facts in stated.values() for fact in facts))
    if any(fact.edge not in stated for fact in missing):
        doubts.append("The graph did not say whether it still states the facts that left.")
    came, left = _beyond(_facts(after), _facts(before)), _beyond(missing, went)
    if (most := max(map(len, (came, went, left)))) > _MOST_TOLD:
        doubts.append(f"A list of {counted(most, 'fact')} is cut to the first {_MOST_TOLD}.")
    return Change(
        question=question.number,
        title=question.title,
        date=date,
        summary="" if (summary := opening_of(answer)) == question.summary else summary,
        came=_told(after, came),
        went=_told(before, went),
        left=_told(before, left),
        doubts=tuple(doubts),
    )


def board_change(board: Board, stated: Stated, date: str, failures: Iterable[str]) -> Change:
    """The board holds only some facts of a graph, so none is said to have come."""
    checked = [fact for fact in _facts(board) if fact.edge in stated]
    went = _beyond(checked, (fact for facts in stated.values() for fact in facts))
    doubts = list(dict.fromkeys(failures))
    if unchecked := len(board.kept.keys() - stated.keys()):
        doubts.insert(0, f"{counted(unchecked, 'link')} could not be checked.")
    told = _told(board, went, most=len(went))
    return Change(question=0, title=BOARD_TITLE, date=date, went=told, doubts=tuple(doubts))


def _facts(board: Board) -> list[Fact]:
    return [fact for each in board.edges for fact in affirmed(each.facts)]


def _beyond(some: Iterable[Fact], others: Iterable[Fact]) -> list[Fact]:
    """Two equal payments are two facts, but one that has moved to another row is the same."""
    spare = Counter(map(claim_of, others))
    found = []
    for fact in some:
        spare[claim_of(fact)] -= 1
        if spare[claim_of(fact)] < 0:
            found.append(fact)
    return found


def _told(board: Board, facts: Iterable[Fact], most: int = _MOST_TOLD) -> tuple[Statement, ...]:
    """Each alone, without the other facts of its edge."""
    labels = board.labels | {iri: entity.label for iri, entity in board.entities.items()}
    statements = []
    for fact in islice(facts, most):
        ledger = Ledger()
        ledger.restore(StoredLedger(facts=[fact]))
        sentence = Teller(Words(labels, board.glossary, ledger)).sentence([[fact.edge]])
        statements.append(Statement(sentence=sentence, edges=(fact.edge,)))
    return tuple(statements)
