"""One read put to every member, so that a graph that is down does not take the others along."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

from recap.model.answer import Cause, Completeness
from recap.run import Run
from recap.sources.base import Source
from recap.sources.union.members import FileMember, Member

T = TypeVar("T")
AnyMember: TypeAlias = Member[Source]

_FIRST_SHARE = 0.4
"""Of the time left, for an endpoint that has not answered this question yet."""


@dataclass
class _Standing:
    """How the members have treated one question."""

    answered: set[str] = field(default_factory=set)
    silent: dict[str, Completeness] = field(default_factory=dict)
    put_off: list[Completeness] = field(default_factory=list)


def ask_each(
    members: Sequence[AnyMember], read: Callable[[AnyMember, Run], T], run: Run
) -> list[tuple[AnyMember, T]]:
    """The answers in the order of the members. One that kept silent before is left out."""
    standing = run.memo(_Standing, _Standing)

    def ask(member: AnyMember) -> list[tuple[AnyMember, T]]:
        if isinstance(member, FileMember):
            return [(member, read(member, run))]
        if silence := standing.silent.get(member.name):
            run.absorb(silence)
            return []
        untried = member.name not in standing.answered
        part, before = run.part(_FIRST_SHARE if untried else 1, optional=True), run.traffic.answers
        answer, outcome = read(member, part), part.completeness
        failures = tuple(gap for gap in outcome.gaps if gap.cause is Cause.FAILURE)
        if untried and failures and not part.seconds_left:
            outcome = standing.silent[member.name] = Completeness(failures)
        elif not failures and run.traffic.answers > before:
            standing.answered.add(member.name)
        run.absorb(outcome)
        return [(member, answer)]

    if sum(not isinstance(member, FileMember) for member in members) < 2:
        return [answer for member in members for answer in ask(member)]
    with ThreadPoolExecutor(len(members), thread_name_prefix="recap-union") as pool:
        return [answer for answers in pool.map(ask, members) for answer in answers]


@contextmanager
def putting_off(run: Run) -> Iterator[Run]:
    """A run whose gaps make the final answer partial, but do not fail the lookup at hand."""
    part = run.part(optional=True)
    yield part
    if not part.complete:
        run.memo(_Standing, _Standing).put_off.append(part.completeness)


def record_put_off(run: Run) -> None:
    for completeness in run.memo(_Standing, _Standing).put_off:
        run.absorb(completeness)
