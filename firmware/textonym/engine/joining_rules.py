"""A language's rules for joining: elisions (l'amic), clitics (dir-les), compounds (Hauptgang)."""

from .candidate import Candidate, Guess
from .compat import TYPE_CHECKING, const
from .joins import BRANCHES, Joins
from .language import MAX_WORD
from .steps import JOIN_KEY, Branch

if TYPE_CHECKING:
    from collections.abc import Callable

    from .dictionary import Dictionary
    from .steps import Step

_HEADS = const(2)  # first parts that are tried at each place
_LONGEST_HEAD = const(16)  # letters, in a first part that is itself joined
_CLOSE = const(30)  # the most that the second may cost more than the first


def _affixes(lines: bytes, keys: str) -> "list[tuple[str, int, str]]":
    """The text, cost and neighbouring letters of those prefixes or suffixes that have the keys."""
    found, start, at = [], b"\n" + keys.encode() + b" ", 0
    while (at := lines.find(start, at)) >= 0:
        end = lines.find(b"\n", at + 1)
        _, text, cost, beside = lines[at:end].split(b" ", 3)
        found.append((text.decode(), int(cost), beside.decode()))
        at = end
    return found


class RuledJoins(Joins):
    def __init__(
        self, dictionary: "Dictionary", exact: "Callable[[Step], list[Candidate]]"
    ) -> None:
        super().__init__(dictionary, exact)
        language = dictionary.language
        rules = language.joins
        self._prefixes: bytes = rules["prefixes"]
        self._suffixes: bytes = rules["suffixes"]
        self._longest_suffix = max([line.find(b" ") for line in self._suffixes.split(b"\n")])
        self._floor = rules.get("floor", 0)  # short common words are not as likely inside others
        self._compound = rules.get("compound")
        links = self._compound["links"] if self._compound else ()
        self._links = [(link, language.keys_of(link)) for link in links]

    def join(self, step: "Step", head: "Candidate | None") -> list[Branch]:
        found = self._sprout(step) if _affixes(self._prefixes, step.keys) else []
        return (found + super().join(step, head))[:BRANCHES]

    def add_words(self, pool: list[Candidate], step: "Step", whole: bool) -> None:
        self._add_endings(pool, step)
        super().add_words(pool, step, whole)

    def _sprout(self, step: "Step") -> list[Branch]:
        """Branches whose first part ends with the step."""
        root = self._trie.root
        found = [
            Branch(text, cost, root, starts, 0)
            for text, cost, starts in _affixes(self._prefixes, step.keys)
        ]
        if self._compound:
            shortest = self._compound["shortest"]
            for link, keys in self._links:
                if step.keys.endswith(keys) and len(step.keys) - len(keys) >= shortest:
                    cost = self._compound["cost"]
                    for head in self._heads(step.back(len(keys))):
                        text = head.text + link
                        if all(text != branch.head for branch in found):
                            total = max(head.cost, self._floor) + cost
                            found.append(Branch(text, total, root, "", shortest))
        return found

    def _joined(self, branch: Branch, tail: str) -> str:
        language, head = self._language, branch.head
        small = language.lower(tail)
        if branch.starts and small[0] not in branch.starts:
            return ""
        if not branch.shortest:
            return head + tail
        if len(tail) < branch.shortest or small[1:] != tail[1:]:
            return ""
        if small == tail:  # a compound has a capital if its second part has
            return language.lower(head[0]) + head[1:] + small
        return language.capitalize(head) + small

    def _heads(self, step: "Step") -> list[Candidate]:
        """The words of the step's keys that are worth joining to."""
        heads = self._exact(step)[:_HEADS]
        return [
            head
            for head in heads
            if head.cost <= heads[0].cost + _CLOSE
            and not (head.guess and len(head.text) > _LONGEST_HEAD)
            and not head.quiet
        ]

    def _add_endings(self, pool: list[Candidate], step: "Step") -> None:
        """Add the words that are a known word and a suffix."""
        keys = ""
        earlier = step
        while earlier.parent and len(keys) < self._longest_suffix:
            key = earlier.keys[-1]
            earlier = earlier.back(1)
            if key == JOIN_KEY:
                continue
            keys = key + keys
            base = earlier.back(1) if earlier.keys.endswith(JOIN_KEY) else earlier
            for text, cost, ends in _affixes(self._suffixes, keys) if base.keys else ():
                for head in self._exact(base):
                    if not head.guess and (not ends or self._language.lower(head.text[-1]) in ends):
                        word = Guess(head.text + text, max(head.cost, self._floor) + cost, 0)
                        if len(word.text) <= MAX_WORD and self._is_new(pool, word):
                            pool.append(word)
