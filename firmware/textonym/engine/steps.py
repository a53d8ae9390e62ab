"""The decoder's state after each key of a word."""

from .compat import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from .candidate import Candidate
    from .trie import Node

JOIN_KEY = "1"  # stands for an apostrophe, a hyphen or a dot inside a word


class Branch:
    """A joined word's first part, and the node that the keys after it have led to.

    It stands here and not in joins.py, so that steps do not keep that code in RAM.
    """

    def __init__(self, head: str, cost: int, node: "Node", starts: str, shortest: int) -> None:
        self.head = head
        self.cost = cost
        self.node = node
        self.starts = starts  # the letters that the second part may start with; "" for any
        self.shortest = shortest  # of a compound's second part; 0 if this is no compound


class Step:
    """`node` is where the keys lead in the dictionary, and `branches` the words being joined.

    The decoder notes in it the candidates that it has found, so as not to search twice. Deep in
    a dead end, `parent` is several keys earlier: the steps between would only take room.
    """

    top: "list[Candidate] | None" = None
    all: "list[Candidate] | None" = None
    dead_end = False
    joined = False  # whether the join key is among the keys; a layout may have letters on it
    corrected = False  # whether `top` has been searched for corrections

    def __init__(
        self,
        parent: "Step | None",
        keys: str,
        node: "Node | None",
        branches: "Sequence[Any]" = (),
        joins: bool = False,
    ) -> None:
        self.parent = parent
        self.keys = keys
        self.node = node
        self.branches = branches
        if parent and (joins or parent.joined):
            self.joined = True

    def forget(self) -> None:
        """Let go of the candidates."""
        self.top, self.corrected = None, False

    def is_needless(self) -> bool:
        """Whether `back` can make this step again from the one before it."""
        parent = self.parent
        if self.node or self.branches or not (self.dead_end and parent):
            return False
        return parent.dead_end and parent.joined == self.joined

    def back(self, keys: int) -> "Step":
        """The step so many keys earlier."""
        step, length = self, len(self.keys) - keys
        while step.parent and len(step.keys) > length:
            step = step.parent
        if len(step.keys) < length:
            step = Step(step, self.keys[:length], None)
            step.dead_end = True
        return step
