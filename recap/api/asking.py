"""Stamping each answer with the call that gave it, and making that call again."""

import datetime
import functools
import inspect
import os
import pathlib
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

import msgspec

from recap.errors import UsageError
from recap.explanation.explanation import Explanation, Pattern
from recap.explanation.refining import refined
from recap.explanation.view import View
from recap.model.answer import Answer
from recap.model.asked import Asked, now
from recap.model.facts import Role
from recap.model.paths import Path, Step
from recap.model.periods import Period
from recap.sources.column_choices import as_mapping

_STEERING = ("timeout", "cancel")
_QUESTIONS: set[str] = set()


def stamp_questions(mixin: type) -> None:
    """Makes each public method that returns an `Answer` fill in its `asked`."""
    for name, method in list(vars(mixin).items()):
        returned = inspect.isfunction(method) and method.__annotations__.get("return")
        if name[0] != "_" and isinstance(returned, type) and issubclass(returned, Answer):
            setattr(mixin, name, _stamping(method))
            _QUESTIONS.add(name)


def repeat(graph: Any, asked: Asked, view: View | None, options: Mapping[str, Any]) -> Answer:
    """`view` is how the explanation was refined. `options` steer the run."""
    if asked.method not in _QUESTIONS:
        raise UsageError(
            f"A case cannot repeat a question of the kind '{asked.method}'. Ask it anew."
        )

    def revived(value: Any) -> Any:
        match value:
            case {"$path": steps}:
                return Path(msgspec.convert(steps, tuple[Step, ...]))
            case {"$role": role}:
                return msgspec.convert(role, Role)
            case {"$file": str(name)}:
                return pathlib.Path(name)
            case {"$explanation": inner, "view": its_view}:
                call = msgspec.convert(inner, Asked)
                return repeat(graph, call, msgspec.convert(its_view, View), options)
            case list():
                return [revived(each) for each in value]
        return value

    method = getattr(graph, asked.method)
    try:
        arguments = revived(asked.arguments)
        settings = {name: revived(value) for name, value in asked.settings.items()}
        answer: Answer = method(*arguments, **{**settings, **options})
    except (TypeError, AttributeError, msgspec.ValidationError) as error:
        raise UsageError(f"The saved question is damaged ({error}). Ask it anew.") from error
    if view and isinstance(answer, Explanation) and view != answer.view:
        return refined(answer, vars(view))
    return answer


def _stamping(method: Callable[..., Answer]) -> Callable[..., Answer]:
    parameters = list(inspect.signature(method).parameters.values())[1:]
    # What has a default is a setting, even if it was given by position.
    optional = {
        place: each.name
        for place, each in enumerate(parameters)
        if each.kind is each.POSITIONAL_OR_KEYWORD and each.default is not each.empty
    }
    first_optional = min(optional, default=None)

    @functools.wraps(method)
    def stamped(self: Any, *arguments: Any, **settings: Any) -> Answer:
        answer = method(self, *arguments, **settings)
        settings |= {name: arguments[at] for at, name in optional.items() if at < len(arguments)}
        unknown: list[object] = []
        asked = Asked(
            method=method.__name__,
            arguments=_as_json(arguments[:first_optional], unknown),
            settings={
                name: _as_json(value, unknown)
                for name, value in settings.items()
                if not (value is None or name in _STEERING or callable(value))
            },
            date=now(),
            lang=self._config.lang,
            columns=[as_mapping(each) for each in self._tables.choices],
            encoding=self._tables.encoding,
            exact=not unknown,
        )
        return replace(answer, asked=asked)

    return stamped


def _as_json(value: Any, unknown: list[object]) -> Any:
    """What has no such form, as a spent iterator has none, goes into `unknown`."""
    match value:
        case None | str() | int() | float():
            return value
        case Period() | datetime.date():
            return str(value)
        case os.PathLike():
            return {"$file": os.path.abspath(value)}
        case Path():
            return {"$path": [list(step) for step in value.steps]}
        case Role():
            return {"$role": list(value)}
        case Pattern():
            return _as_json(value.roles, unknown)
        case Explanation(asked=Asked() as asked):
            call = msgspec.structs.replace(asked, date="")
            inner = msgspec.json.encode({"$explanation": call, "view": value.view})
            return msgspec.json.decode(inner)
        case Mapping() if not all(isinstance(each, str) for each in value.values()):
            return _as_json(list(value), unknown)  # Given for its keys, as a board's entities are.
        case Mapping():
            return {str(key): _as_json(each, unknown) for key, each in value.items()}
        case Collection():
            return [_as_json(each, unknown) for each in value]
    unknown.append(value)
    return None
