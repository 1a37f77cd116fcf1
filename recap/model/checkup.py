"""What a check of a source found."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from recap.remedies import Part, Voice, worded

Verdict: TypeAlias = Literal["ok", "warning", "failure"]


class Finding(NamedTuple):
    """One thing that was checked, how it turned out, and a sentence about that."""

    topic: str
    verdict: Verdict
    text: str
    parts: tuple[Part, ...] = ()
    """The text before it was worded, if it has remedies."""

    def worded(self, voice: Voice) -> str:
        """The text, with its remedies in the words of a front end."""
        return worded(self.parts or [self.text], voice)


@dataclass(frozen=True)
class Checkup:
    """What `check` found.

    Attributes:
        graph: The name that it was given.
        findings: Each has a `topic`, a `verdict` ("ok", "warning" or "failure") and a `text`.
        profile: The settings to save for this graph, as a profile in the config has them.

    Example:
        >>> recap.check("demo").findings[0].verdict
        'ok'
    """

    graph: str
    findings: tuple[Finding, ...]
    profile: dict[str, object] = field(default_factory=dict)

    @property
    def works(self) -> bool:
        """Whether questions can be asked, with `profile`."""
        return all(finding.verdict != "failure" for finding in self.findings)
