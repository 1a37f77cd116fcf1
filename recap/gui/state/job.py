"""What background work is given."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from recap.api.session import Options
from recap.run import Progress


@dataclass
class Job:
    on_progress: Callable[[Progress], None]
    preview: Callable[[Any], None]
    """Hands a provisional result to the UI thread. Only the newest is sure to arrive."""
    cancel: threading.Event = field(default_factory=threading.Event)
    timeout: float | None = None
    effort: int = 1
    """Multiply budgets by it: "Go on" makes it 4, then 16."""
    facts: Options = field(default_factory=Options)
    """Which of them count."""

    @property
    def options(self) -> Options:
        """For any question of `Graph`."""
        running = Options(timeout=self.timeout, cancel=self.cancel, on_progress=self.on_progress)
        return running | self.facts
