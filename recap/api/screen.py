"""Screening one list against another."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TypeAlias, Unpack

import numpy as np

from recap.api.explain import ExplainQuestions
from recap.api.session import SEARCH_SHARE, Options, as_list, given, require_counts
from recap.config import user_path
from recap.errors import UnknownEntityError, UsageError
from recap.explanation.chains import strength
from recap.model.answer import Cause
from recap.model.name_lists import ListedName, NameStatus
from recap.model.omissions import LeftOut
from recap.model.scope import Narrowing, Scope
from recap.model.text import counted, listed, printable
from recap.omissions.check import check
from recap.omissions.obstacles import Search
from recap.remedies import Remedy
from recap.run import Run
from recap.screening import classes
from recap.screening.answer import Screening
from recap.screening.search import Members, Screen
from recap.sources.abilities import Ability
from recap.sources.base import Source
from recap.sources.ledgers import ledger_of
from recap.sources.names.lists import known_names, resolve_each
from recap.sources.names.resolver import resolve
from recap.vocabulary import SUBCLASSES
from recap.wording.reading import read_glossary

_Entry: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = _Entry | Iterable[_Entry]

TOP_PATHS = 3
MOST_PATHS = 5_000_000
_MOST_MEMBERS = 5_000
"""On an endpoint, a larger class is not listed: what the search reaches is asked for its type."""
_NAMES_IN_A_BUDGET = 200
"""An endpoint's usual time is for so many names."""
_MOST_TYPED = 2_000
_MOST_CHECKED = 5
_MOST_QUOTED = 5
_TROUBLES = {
    NameStatus.UNKNOWN: "not found",
    NameStatus.AMBIGUOUS: "ambiguous",
    NameStatus.UNCHECKED: "not looked up",
}


class ScreenQuestions(ExplainQuestions):
    def screen(
        self,
        names: Names,
        against: Names = (),
        *,
        type: str | Sequence[str] = (),
        k: int | None = None,
        top: int = TOP_PATHS,
        meaning: Mapping[str, str] | None = None,
        avoid: Sequence[str] = (),
        via: str | None = None,
        require: Sequence[str] = (),
        max_degree: int | None = None,
        max_paths: int | None = None,
        concurrent: bool = False,
        **options: Unpack[Options],
    ) -> Screening:
        """Which entities of one list lead to which of another, strongest first.

        A pair is a hit exactly if `paths` finds a path for it, and so is an entity that is on both
        sides. A name that fits no entity or several makes the answer partial, and the rest are
        still screened. It raises `EntityError` only if a whole side is such.

        Args:
            names: Those to screen. A `pathlib.Path`, or a name that starts with "@", is a text
                file, CSV, TSV or xlsx with one name in each row.
            against: The other side, given in the same way.
            type: One or more classes whose members, and those of their subclasses, are on the
                other side.
            k: The most edges on a path, from 1 to 6. By default the config's, or 3.
            top: The most paths to give for each hit.
            meaning: What to take some names of the lists for, such as the IRI of an ambiguous one.
            avoid: Entities that no path may pass through.
            via: An entity that every path must pass through.
            require: Predicates or namespaces, of which every path must use at least one.
            max_degree: Pass no entity with more neighbours. The two ends of a path are exempt.
            max_paths: Stop at this many paths in all, which makes the answer partial; 5,000,000.
            concurrent: Keep only paths whose facts could all have held at the same time.
            **options: Those that every question takes; see `Graph`. On an endpoint, the default
                `timeout` is 120 seconds for every 200 names.

        Example:
            >>> answer = graph.screen(["Fritz Lang", "Alan Turing"], ["Thea von Harbou"], k=2)
            >>> [answer.label(hit.entities[0]) for hit in answer], answer.clear[0].text
            (['Fritz Lang'], 'Alan Turing')
        """
        require_counts(top=top)
        run = self._start(options)
        limits = self._limits(k, avoid, via, max_degree, given(max_paths, MOST_PATHS), run)
        required = self._predicates(require, run)
        naming = self._view((), options, run) if self._source.renames_entities else self._source
        own, other = (self._listed_names(side, naming, run) for side in (names, against))
        if not own or not (other or type):
            raise UsageError(
                "Name what to screen, and what to screen it against.",
                Remedy("give {}", "against"),
                Remedy("give {}", "type"),
            )
        run = self._allowing_for(len(own) + len(other), options, run)
        kinds = [c for name in as_list(type) for c in classes.classes_called(naming, name, run)]
        own, other = _resolved(naming, own, other, meaning or {}, bool(kinds), run)
        starts, watched = ({name.entity for name in side} - {""} for side in (own, other))
        view = self._view(starts | watched, options, run)
        searching = run.part(SEARCH_SHARE)
        ends, both = _other_side(view, starts, watched, kinds, searching)
        found = Screen(view, limits, top, concurrent, required).find(starts, ends, searching)
        costs, cost_of = np.unique(found.costs.round(9), return_inverse=True)
        answer = Screening(
            names=tuple(own),
            against=tuple(other),
            types=tuple(dict.fromkeys(kinds)),
            k=limits.k,
            top=top,
            narrowing=Narrowing(
                require=required, avoid=limits.avoid, via=limits.via, max_degree=limits.max_degree
            ),
            finished=searching.complete and self._source.loading.complete,
            both=tuple(sorted(both)),
            matrix=replace(found.paths, origins=view.origins(found.edges, run)),
            scores=np.array([strength(cost) for cost in costs.tolist()])[cost_of],
            edges=tuple(found.edges),
            degrees=found.degrees,
            scope=Scope(concurrent=concurrent),
        )
        search = Search(view, self._source.rule, limits, concurrent=concurrent)
        left_out = LeftOut()
        if not (len(answer) or kinds or required) and len(starts) * len(watched) <= _MOST_CHECKED:
            left_out = check(search, list(product(sorted(starts), sorted(watched))), run)
        answer = replace(answer, left_out=replace(left_out, narrowed=search.is_narrowed))
        _report_unsearched(answer.unsearched, run)
        return self._finish(_worded(answer, view, run), run, view=view)

    def _listed_names(self, side: Names, source: Source, run: Run) -> list[ListedName]:
        from recap.sources.name_lists import read_names

        def known(texts: Iterable[str]) -> set[str]:
            asking = run.part()
            found = known_names(source, list(texts), asking)
            asking.require_complete()
            return found

        names: list[ListedName] = []
        for entry in [side] if isinstance(side, str | os.PathLike) else side:
            if not isinstance(entry, str | os.PathLike):
                raise UsageError(f"A name must be text, not {entry!r}.")
            if isinstance(entry, str) and (entry.startswith("@@") or not entry.startswith("@")):
                names.append(ListedName(entry.removeprefix("@")))
                continue
            file = user_path(entry[1:] if isinstance(entry, str) else entry)
            listed_there, notes = read_names(file, self._config.files, known)
            names += listed_there
            for note in notes:
                run.note(note)
        return names

    def _allowing_for(self, names: int, options: Options, run: Run) -> Run:
        """A run with time for so many names, unless the user has set the time."""
        usual = self._source.default_timeout
        if (
            not usual
            or names <= _NAMES_IN_A_BUDGET
            or options.get("timeout")
            or self._config.timeout
        ):
            return run
        longer = self._start(options | Options(timeout=usual * names / _NAMES_IN_A_BUDGET))
        longer.absorb(run.completeness)
        return longer


def _resolved(
    source: Source,
    own: list[ListedName],
    other: list[ListedName],
    meaning: Mapping[str, str],
    by_type: bool,
    run: Run,
) -> tuple[list[ListedName], list[ListedName]]:
    """Raises if one side is left with nothing."""
    asking = run.part(0.5)
    typed_in = [*own, *other]
    meant = [replace(name, text=meaning.get(name.text, name.text)) for name in typed_in]
    every = [
        replace(found, text=name.text)
        for name, found in zip(typed_in, resolve_each(source, meant, asking), strict=True)
    ]
    own, other = every[: len(own)], every[len(own) :]
    for side in (own,) if by_type else (own, other):
        if any(name.entity for name in side):
            continue
        asking.require_complete()
        if len(side) == 1:
            resolve(source, [meaning.get(side[0].text, side[0].text)], run)  # For its own error.
        first = listed([f"'{name.text[:60]}'" for name in side[:3]])
        raise UnknownEntityError(
            printable(
                f"None of these {len(side):,} names stands for one entity of {source.name}. The "
                f"first are {first}. Check the graph, and that each row of a list holds one name."
            )
        )
    return own, other


def _other_side(
    view: Source, starts: set[str], watched: set[str], kinds: Sequence[str], run: Run
) -> tuple[set[str] | Members, set[str]]:
    """(its entities or how to tell them, those of `starts` that are among them)."""
    if not kinds:
        _report_mixed_classes(view, starts, watched, run)
        return watched, starts & watched
    wanted = classes.with_subclasses(view, kinds, run)
    most = None if view.can(Ability.FREE_READS, run) else _MOST_MEMBERS
    if (members := classes.members(view, wanted, run, most)) is not None:
        return watched | members, starts & (watched | members)
    typed = partial(classes.members_among, view, wanted)
    return lambda entities, run: watched | typed(entities, run), starts & watched | typed(
        starts, run
    )


def _report_mixed_classes(view: Source, starts: set[str], watched: set[str], run: Run) -> None:
    """`paths` follows subclass links between two classes, and a mixed list cannot."""
    if view.as_stored or SUBCLASSES[0] in view.rule.followed:
        return
    found = view.classes_among(starts | watched, run)
    if found & starts and found & watched:
        run.gap(
            Cause.SKIPPED,
            "Only some of the names are classes, so links to superclasses were not followed.",
            Remedy("to follow them, add {}", "follow", "rdfs:subClassOf"),
        )


def _report_unsearched(names: Sequence[ListedName], run: Run) -> None:
    if names:
        counts = Counter(name.status for name in names)
        parts = [f"{counts[s]:,} {words}" for s, words in _TROUBLES.items() if counts[s]]
        which = [f"“{printable(name.text[:60])}”" for name in names[:_MOST_QUOTED]]
        which += [f"{len(names) - _MOST_QUOTED:,} more"] * (len(names) > _MOST_QUOTED)
        run.gap(
            Cause.SKIPPED,
            f"{counted(len(names), 'name')} could not be searched ({', '.join(parts)}), "
            f"so hits may be missing: {listed(which)}.",
        )


def _worded(answer: Screening, view: Source, run: Run) -> Screening:
    every = (*answer.names, *answer.against)
    asked = {name.entity for name in every} - {""}
    candidates = {iri for name in every for iri in name.candidates}
    passed = dict.fromkeys(end for edge in answer.edges for end in edge[::2])
    ledger = ledger_of(view, lambda: answer.edges, run, located=True)
    typed = None
    if not view.can(Ability.FREE_READS, run) and len(passed) > _MOST_TYPED:
        strongest = answer.matrix.take(slice(_MOST_TYPED // 2))
        typed = strongest.terms.iris(strongest.entities)
    labels, glossary = read_glossary(
        view,
        {*passed, *asked, *candidates},
        {edge.predicate for edge in answer.edges},
        run,
        asked=asked,
        also={*ledger.terms(), *answer.types},
        typed=typed,
    )
    return replace(answer, labels=labels, glossary=glossary, ledger=ledger)
