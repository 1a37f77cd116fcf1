"""What Undo and Redo go through: changes of any kind, in the order in which they were made."""

from collections.abc import Callable
from typing import NamedTuple


class Edit(NamedTuple):
    owner: object
    go: Callable[[int], object]
    """Takes it back (-1) or makes it again (1)."""


class Edits:
    def __init__(self) -> None:
        self._stacks: dict[int, list[Edit]] = {-1: [], 1: []}

    def add(self, owner: object, go: Callable[[int], object]) -> None:
        self._stacks = {-1: [*self._stacks[-1], Edit(owner, go)], 1: []}

    def forget(self, owner: object) -> None:
        """For when what it edited is no longer shown."""
        for stack in self._stacks.values():
            stack[:] = [edit for edit in stack if edit.owner is not owner]

    def can_go(self, step: int) -> bool:
        return bool(self._stacks[step])

    def go(self, step: int) -> None:
        if self.can_go(step):
            edit = self._stacks[step].pop()
            self._stacks[-step].append(edit)
            edit.go(step)
