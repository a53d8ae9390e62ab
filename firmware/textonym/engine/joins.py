"""Makes words that the dictionary lacks out of words that it has.

The join key puts a hyphen, an apostrophe or a dot between any two words. joining_rules.py adds
what a language joins by itself.
"""

from array import array

from . import heap
from .candidate import Candidate, Guess
from .compat import TYPE_CHECKING, const
from .language import MAX_WORD
from .ranking import BEHIND_EXACT, SHOWN
from .shortlist import COST_SHIFT, DEAREST, EMPTY, NUMBER_BITS, NUMBER_MASK, clear
from .steps import JOIN_KEY, Branch

if TYPE_CHECKING:
    from collections.abc import Callable

    from .dictionary import Dictionary
    from .steps import Step

BRANCHES = 4 if heap.CRAMPED else 7  # a shortlist's tag has three bits
_TRIED = 8 if heap.CRAMPED else 16  # second parts on the shortlist; some will not fit the rules
_EXPLAINED = const(6)  # off a branch's cost for each key of its second part, when choosing branches
_BY_KEY = (("-", 48), ("'", 72), (".", 84))  # what the join key may stand for, with its cost
_BY_KEY_IN_ADDRESS = ((".", 24), ("-", 60))
_SHORT_PART = const(3)  # an abbreviation has a dot within so many letters
_DOMAIN = const(16)  # the cost of the likeliest ending of an address
_NEXT_DOMAIN = const(8)  # and what each later one costs more
_COUNTRY = const(2)  # letters in a country's ending
_TWO_PARTS = const(48)  # off the cost, if another ending stands before that


class Joins:
    """`exact` gives the best words of just a step's keys."""

    _floor = 0  # the least that a part costs

    def __init__(
        self, dictionary: "Dictionary", exact: "Callable[[Step], list[Candidate]]"
    ) -> None:
        self._dictionary = dictionary
        self._exact = exact
        self._trie = dictionary.trie
        self._language = dictionary.language
        self._shortlist = array("i", [0] * (_TRIED + 1))

    def follow(self, step: "Step", key: int) -> list[Branch]:
        """The branches that are alive after the step and one more letter key."""
        language = self._language
        branches = list(step.branches)
        if not step.keys.endswith(JOIN_KEY):
            branches += self._sprout(step)
        alive: list[Branch] = []
        parent = child = None
        for _, at in sorted([(_promise(branch), at) for at, branch in enumerate(branches)]):
            branch = branches[at]
            starts = branch.starts if branch.node[3] == 0 else ""
            if starts and not any(letter in starts for letter in language.groups[key]):
                continue
            if branch.node is not parent:
                parent = branch.node
                child = self._trie.child(parent, key)
            if child:
                head, cost = branch.head, branch.cost
                alive.append(Branch(head, cost, child, branch.starts, branch.shortest))
                if len(alive) == BRANCHES:
                    break
        return alive

    def _sprout(self, step: "Step") -> list[Branch]:
        """Branches whose first part ends with the step. Only a language's rules give any."""
        return []

    def join(self, step: "Step", head: "Candidate | None") -> list[Branch]:
        """The branches after the join key."""
        found = []
        heads = self._exact(step)[:1] if head is None or head.extra or head.slip else [head]
        if step.keys == self._language.keys_of("www") and not (head and head.spelled):
            heads = [Guess("www", min([word.cost for word in heads] + [DEAREST]), 0)] + heads
        for head in heads:
            is_address = "." in head.text[_SHORT_PART:] or head.text.startswith("www")
            for mark, cost in _BY_KEY_IN_ADDRESS if is_address else _BY_KEY:
                found.append(Branch(head.text + mark, head.cost + cost, self._trie.root, "", 0))
        return (found + list(step.branches))[:BRANCHES]

    def add_words(self, pool: list[Candidate], step: "Step", whole: bool) -> None:
        """Add the likeliest joined words; if `whole`, more of them, and only exact ones."""
        self._add_addresses(pool, step)
        branches = step.branches
        if not branches:
            return
        dictionary = self._dictionary
        best = self._shortlist
        clear(best, _TRIED)
        least = min([branch.cost for branch in branches])  # an entry has room for little more
        for exact in (True,) if whole else (True, False):
            for tag, branch in enumerate(branches):
                cost = min(branch.cost - least, DEAREST) + (0 if exact else BEHIND_EXACT)
                dictionary.ngrams.offer(best, branch.node, exact, tag + 1, cost)
            if exact:
                first = best[1]
        entries = list(best[1:])
        if first not in entries:  # longer words must not crowd out the best exact one
            entries.insert(0, first)
        # Spelling takes time, so stop at the first that the pool's own words would hide.
        rivals = sorted([word.cost + BEHIND_EXACT * (word.extra > 0) for word in pool])
        for entry in entries:
            cost = (entry >> COST_SHIFT) + least
            hidden = len(rivals) >= SHOWN and cost >= rivals[SHOWN - 1]
            if entry == EMPTY or (
                hidden and entry != first and not (whole or JOIN_KEY in step.keys)
            ):
                continue
            branch = branches[(entry >> NUMBER_BITS & 7) - 1]
            text, keys, quiet = dictionary.wordlist.spell(entry & NUMBER_MASK)
            extra = keys - branch.node[3]
            behind = BEHIND_EXACT if extra else 0
            cost = max(cost - behind, branch.cost + self._floor)
            word = Guess("" if quiet else self._joined(branch, text), cost, extra)
            if 0 < len(word.text) <= MAX_WORD and self._is_new(pool, word):
                pool.append(word)
                rivals.append(cost + behind)
                rivals.sort()

    def _joined(self, branch: Branch, tail: str) -> str:
        """The whole word, or "" if that second part may not follow the first."""
        return branch.head + tail

    def _add_addresses(self, pool: list[Candidate], step: "Step") -> None:
        """Add web addresses, if the keys after the last join key are those of an ending."""
        parts = step.keys.split(JOIN_KEY)
        for rank, domain in self._domains(parts[-1]) if step.joined else ():
            for branch in step.back(len(domain)).branches:
                if not branch.head.endswith(".") or branch.node[3]:
                    continue
                # The marks before were chosen for plain words, but may have been meant as dots.
                host = self._language.lower(branch.head)
                hosts = [(host, 0), (host.replace("-", "."), _NEXT_DOMAIN)]
                if len(domain) == _COUNTRY and len(parts) > 2:  # as in "co.uk"
                    for _, inner in self._domains(parts[-2]):
                        hosts.insert(0, (host[: -len(inner) - 2] + "." + inner + ".", -_TWO_PARTS))
                for host, more in hosts:
                    cost = branch.cost + _DOMAIN + _NEXT_DOMAIN * rank + more
                    word = Guess(host + domain, cost, 0)
                    if self._is_new(pool, word):
                        pool.append(word)

    def _domains(self, keys: str) -> "list[tuple[int, str]]":
        """The endings of addresses that have these keys, each with its rank."""
        return [
            (rank, domain)
            for rank, domain in enumerate(self._language.domains.split())
            if len(domain) == len(keys) and self._language.keys_of(domain) == keys
        ]

    def _is_new(self, pool: list[Candidate], word: Candidate) -> bool:
        """Whether the pool lacks the word."""
        lower = self._language.lower
        size = len(word.text)
        return not any([len(w.text) == size and lower(w.text) == lower(word.text) for w in pool])

    def fitting(self, pool: list[Candidate], keys: str) -> list[Candidate]:
        """The candidates that have a joiner wherever the keys have the join key."""
        pool = [candidate for candidate in pool if self._fits(candidate.text, keys)]
        known = [candidate for candidate in pool if not candidate.guess]
        return known if any(candidate.extra == 0 for candidate in known) else pool

    def _fits(self, text: str, keys: str) -> bool:
        key_of = self._language.key_of
        at = 0
        for key in keys:
            joiner = at < len(text) and not key_of(text[at]) and text[at] != " "
            if key == JOIN_KEY and not joiner:
                return False
            at += 2 if joiner and key != JOIN_KEY else 1
        return True


def _promise(branch: Branch) -> int:
    """Lower is better. A second part that has come far has explained more of the keys."""
    return branch.cost - _EXPLAINED * branch.node[3]
