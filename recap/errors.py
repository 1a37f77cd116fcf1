"""Every error RECAP raises on purpose. Each message names a cause and a remedy."""

from collections.abc import Sequence

from recap.remedies import Part, Remedy, remedies_in, worded


class RecapError(Exception):
    """Base of every error that RECAP raises on purpose.

    Attributes:
        exit_status: What the command line ends with.
    """

    exit_status = 1

    def __init__(self, *parts: Part) -> None:
        super().__init__(worded(parts))
        self.parts = parts
        """The message before it was worded for Python."""

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """The settings and questions that the message suggests."""
        return remedies_in(self.parts)


class EndpointError(RecapError):
    """An endpoint gave no usable answer."""


class StoppedError(RecapError):
    """The question was cancelled, or ran out of time, before there was anything to show."""


class UsageError(RecapError, ValueError):
    """The call itself is wrong."""

    exit_status = 2


class ConfigError(UsageError):
    """A setting is unknown or has a wrong value."""


class FileError(UsageError):
    """A file cannot be read or written."""


class EntityError(UsageError):
    """A name does not pick out one entity.

    Attributes:
        name: As it was given.
        candidates: The nearest IRIs, best first.

    Example:
        >>> try:
        ...     graph.resolve("Fritz Langg")
        ... except recap.EntityError as error:
        ...     error.candidates[0]
        'https://recap.example/demo/Fritz_Lang'
    """

    def __init__(self, message: str, name: str = "", candidates: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.name = name
        self.candidates = tuple(candidates)


class UnknownEntityError(EntityError):
    """No entity has this name."""


class AmbiguousEntityError(EntityError):
    """Several entities have this name."""
