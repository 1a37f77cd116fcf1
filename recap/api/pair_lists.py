"""Explaining or scoring a list of pairs."""

import math
import os
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any, TypeAlias, cast, get_args

from recap.api.explain import ExplainQuestions
from recap.api.score import TOP_CONTRIBUTIONS
from recap.api.session import Options, as_list, given, period_of
from recap.config import Config, user_path
from recap.errors import (
    EndpointError,
    EntityError,
    FileError,
    RecapError,
    StoppedError,
    UnknownEntityError,
    UsageError,
)
from recap.explanation.pairs import PairQuestion, PairResult, Status
from recap.model.answer import Cause
from recap.model.pairs import Pair, PairList
from recap.remedies import Voice, keywords
from recap.run import Progress, Run
from recap.sources.editions import edition
from recap.sources.names.resolver import as_typed, resolve

_File: TypeAlias = str | os.PathLike[str]
Pairs: TypeAlias = _File | PairList | Iterable[Sequence[str]]

_MOST_FAILURES = 10
"""In a row, from a source that still answers the simplest question."""
_PROBE_SECONDS = 15.0
_SHAPING = (
    *("reference", "diversity", "algorithm", "predicates", "related", "formula", "ontology"),
    *("avoid", "via", "require", "max_degree", "ignore", "allow", "follow"),
)
"""Choices that change an answer, unlike budgets, which only decide whether it is whole."""


class PairListQuestions(ExplainQuestions):
    def read_pairs(self, file: _File, **options: Any) -> PairList:
        """The pairs in a table, and notes on what was guessed, such as its header or separator.

        Args:
            file: A CSV, TSV or xlsx file with two names in each row.
            **options: Those that every question takes; see `Graph`.

        Raises:
            FileError: It cannot be read as a list of pairs.

        Example:
            >>> with open("pairs.csv", "w") as file:
            ...     print("Fritz Lang,Thea von Harbou", file=file)
            >>> graph.read_pairs("pairs.csv").pairs
            (Pair(row=1, source='Fritz Lang', target='Thea von Harbou'),)
        """
        from recap.sources.pair_lists import read_pairs

        run = self._start(cast(Options, options))
        path = user_path(file)
        return read_pairs(path, self._config.files, lambda pair: self._names_nothing(pair, run))

    def explain_pairs(self, pairs: Pairs, **choices: Any) -> Iterator[PairResult]:
        """One result for each pair, in order, as it is found. A bad row does not stop the others.

        When time runs out, `cancel` is set or the source stops answering, the remaining pairs come
        as "skipped".

        Args:
            pairs: A file, what `read_pairs` gave, or pairs of names.
            **choices: The keywords of `explain`. `timeout` is for the whole list.

        Example:
            >>> pairs = [("Fritz Lang", "Thea von Harbou"), ("Fritz Lang", "Nobody At All")]
            >>> [result.status for result in graph.explain_pairs(pairs, k=2)]
            ['complete', 'invalid']
        """
        whole = self._whole_run(choices)
        return self._results("explain", self._listed(pairs, choices, whole).pairs, choices, whole)

    def score_pairs(self, pairs: Pairs, **choices: Any) -> Iterator[PairResult]:
        """As `explain_pairs`, but each result has a `score`.

        Args:
            pairs: A file, what `read_pairs` gave, or pairs of names.
            **choices: The keywords of `score`. `timeout` is for the whole list.

        Example:
            >>> (result,) = graph.score_pairs([("Fritz Lang", "Thea von Harbou")])
            >>> result.score.reading
            'very closely related'
        """
        whole = self._whole_run(choices)
        return self._results("score", self._listed(pairs, choices, whole).pairs, choices, whole)

    def export_pairs(
        self,
        pairs: Pairs,
        output: _File,
        *,
        format: str | None = None,
        resume: bool = False,
        on_result: Callable[[PairResult], None] | None = None,
        on_note: Callable[[str], None] | None = None,
        voice: Voice = keywords,
        evidence: bool = False,
        question: PairQuestion = "explain",
        **choices: Any,
    ) -> dict[int, Status]:
        """Write the results of `explain_pairs` as they come, and give the status of each row.

        Args:
            pairs: A file, what `read_pairs` gave, or pairs of names.
            output: The file to write. Its extension picks the format.
            format: In place of the extension: text, json or csv.
            resume: Do not ask again the rows that have a whole answer in `output`. Without it, an
                existing file is kept under a numbered name.
            on_result: Called with each result, once it is written.
            on_note: Called with each note on the list or on the file.
            voice: For a front end: gives its own name for the setting of a `Remedy`.
            evidence: Tell where every fact is stored, in text and JSON.
            question: "score" writes the results of `score_pairs`.
            **choices: The keywords of that question. `timeout` is for the whole list.

        Example:
            >>> graph.export_pairs([("Fritz Lang", "Thea von Harbou")], "results.csv", k=2)
            {1: 'complete'}
        """
        from recap.export.pairs.output import GRAPH, ResultsFile
        from recap.export.writing import format_of

        if question not in get_args(PairQuestion):
            raise UsageError(f"A pair list cannot be asked {question!r}. Use explain or score.")
        if isinstance(pairs, str | os.PathLike):
            refuse_overwriting(pairs, output)
        whole, tell = self._whole_run(choices), on_note or (lambda _: None)
        options = asked(choices, self._config, question) + GRAPH + edition(self._source)
        file = ResultsFile(output, format or format_of(output), options, voice, evidence, question)
        listed = self._listed(pairs, choices, whole)
        for note in listed.notes:
            tell(note)
        waiting = file.resume(listed.pairs) if resume else listed.pairs
        with closing(file):
            for place, result in enumerate(self._results(question, waiting, choices, whole)):
                file.add(result)
                if file.moved_to and not place:
                    tell(f"What {output} held before is now in {file.moved_to}.")
                if on_result:
                    on_result(result)
        return file.statuses

    def _whole_run(self, choices: Mapping[str, Any]) -> Run:
        timeout = given(choices.get("timeout"), self._config.timeout)
        return self._start(Options(timeout=given(timeout, math.inf), cancel=choices.get("cancel")))

    def _listed(self, pairs: Pairs, choices: Mapping[str, Any], whole: Run) -> PairList:
        if isinstance(pairs, PairList):
            return pairs
        if isinstance(pairs, str | os.PathLike):
            return self.read_pairs(pairs, timeout=whole.timeout, cancel=choices.get("cancel"))
        rows = [as_list(pair) for pair in pairs]
        if not all(len(row) == 2 and all(isinstance(name, str) for name in row) for row in rows):
            raise UsageError("Each pair must be two names, such as ('Fritz Lang', 'Vienna').")
        return PairList(tuple(Pair(number, *row) for number, row in enumerate(rows, 1)))

    def _results(
        self, question: PairQuestion, pairs: Sequence[Pair], choices: Mapping[str, Any], whole: Run
    ) -> Iterator[PairResult]:
        stop: RecapError | None = None
        failures = 0
        for done, pair in enumerate(pairs):
            if stop := stop or _stopped(whole):
                yield PairResult(pair, "skipped", error=stop)
                continue
            own = {
                "timeout": self._share(whole, len(pairs) - done),
                "on_progress": _reporter(choices.get("on_progress"), whole, done, len(pairs)),
            }
            yield (result := self._result(question, pair, {**choices, **own}))
            failures = failures + 1 if _source_failed(result) else 0
            if failures and (failures >= _MOST_FAILURES or self._is_down(whole)):
                stop = EndpointError(f"{self.name} kept failing, so the list was not finished.")

    def _share(self, whole: Run, waiting: int) -> float | None:
        """Seconds for the next pair. On an endpoint, a heavy one must not starve the rest."""
        if whole.timeout is None:
            return self._source.default_timeout or math.inf
        left = max(whole.seconds_left, 1e-3)
        return min(left, max(self._source.default_timeout or left, 3 * left / waiting))

    def _result(self, question: PairQuestion, pair: Pair, choices: Mapping[str, Any]) -> PairResult:
        names = pair[1:]
        if not all(map(str.strip, names)):
            missing = UsageError("A name is missing. A pair needs two, in separate columns.")
            return PairResult(pair, "invalid", error=missing)
        try:
            explanation = self.explain(*names, **choices) if question == "explain" else None
            score = self.score(*names, **choices) if question == "score" else None
        except UsageError as error:
            if not self._is_to_blame(pair, error, choices):
                raise  # A wrong option would spoil every row.
            return PairResult(pair, "invalid", error=error.with_traceback(None))
        except RecapError as error:
            return PairResult(pair, "failed", error=error.with_traceback(None))
        whole = all(answer.complete for answer in (explanation, score) if answer)
        return PairResult(pair, "complete" if whole else "partial", explanation, score=score)

    def _is_to_blame(self, pair: Pair, error: UsageError, choices: Mapping[str, Any]) -> bool:
        if isinstance(error, EntityError):
            return error.name in pair[1:]
        names = [*pair[1:], *filter(None, [choices.get("via")])]
        if len({as_typed(self._source, name) or name for name in names}) < len(names):
            return True
        with suppress(RecapError):
            run = self._start(Options(timeout=choices["timeout"], cancel=choices.get("cancel")))
            return len(set(resolve(self._source, names, run))) < len(names)
        return False

    def _is_down(self, whole: Run) -> bool:
        if _stopped(whole):
            return False
        probe = whole.part(optional=True) if whole.seconds_left < _PROBE_SECONDS else None
        probe = probe or Run(_PROBE_SECONDS)
        # A new IRI each time, which no cache can answer for.
        self._source.known([f"urn:recap:probe:{secrets.token_hex(8)}"], probe)
        return not probe.complete and not _stopped(whole)

    def _names_nothing(self, pair: Pair, run: Run) -> bool:
        """Whether the graph knows neither name, as with the cells of a header."""
        for name in pair[1:]:
            if not name or as_typed(self._source, name):
                return False
            try:
                resolve(self._source, [name], run.part(0.25, optional=True))
            except UnknownEntityError:
                continue
            except RecapError:
                return False
            return False
        return True


def asked(choices: Mapping[str, Any], config: Config, question: PairQuestion = "explain") -> str:
    """The choices that shape the answers, on one line."""
    shown = {
        "k": given(choices.get("k"), config.search.k),
        "top": given(choices.get("top"), config.explain.top),
        "strategy": given(choices.get("strategy"), config.explain.strategy),
    }
    if question == "score":
        shown = {"question": question, "top": given(choices.get("top"), TOP_CONTRIBUTIONS)}
    shown |= {
        key: choices[key]
        for key in _SHAPING
        if choices.get(key) not in (None, (), [], "e4d", "roles")
    }
    switches = {
        "during": period_of(choices.get("during")),
        "dated_only": choices.get("dated_only"),
        "concurrent": choices.get("concurrent"),
        "as_stored": config.as_stored,
        "quick": choices.get("quick"),
    }
    shown |= {key: value for key, value in switches.items() if value}
    return " ".join(
        f"{key}={','.join(sorted(value)) if isinstance(value, list | tuple) else value}"
        for key, value in shown.items()
    )


def refuse_overwriting(pairs: _File, output: _File) -> None:
    with suppress(OSError):
        if user_path(pairs).samefile(user_path(output)):
            raise FileError(f"{output} is the pair list itself. Choose another output file.")


def _stopped(whole: Run) -> StoppedError | None:
    return StoppedError(*whole.completeness.gaps[0].parts) if whole.should_stop() else None


def _source_failed(result: PairResult) -> bool:
    gaps = result.answer.completeness.gaps if result.answer else ()
    return result.status == "failed" or any(gap.cause is Cause.FAILURE for gap in gaps)


def _reporter(
    listener: Callable[[Progress], None] | None, whole: Run, done: int, total: int
) -> Callable[[Progress], None] | None:
    """Tells of one pair's progress as that of the list."""
    if listener is None:
        return None
    before = whole.traffic.requests

    def report(progress: Progress) -> None:
        requests = before + progress.requests
        whole.count(requests=max(0, requests - whole.traffic.requests))
        stage = f"Pair {done + 1:,} of {total:,}"
        listener(
            replace(
                progress,
                stage=stage,
                done=done,
                total=total,
                requests=requests,
                seconds=whole.seconds,
            )
        )

    report(Progress(""))
    return report
