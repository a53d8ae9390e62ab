"""Finds the words that are one slip of the finger away from the keys.

A slip is a wrong, missing, extra or swapped key. Each has a cost, which is added to its word's.
"""

from array import array

from .candidate import Candidate, Correction
from .compat import TYPE_CHECKING, const
from .ranking import BEHIND_EXACT, SHOWN
from .shortlist import COST_SHIFT, EMPTY, NUMBER_MASK, clear

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .dictionary import Dictionary
    from .learning import Learner
    from .steps import Step

_DOUBLED = const(56)
_MISSING = const(58)
_SWAPPED = const(62)
_NEIGHBOUR = const(64)
_STRAY = const(84)  # an extra key that is next to the right one
_FAR = const(100)  # a wrong or an extra key that is not
_EARLY = const(12)  # more on any of those in the first three keys, which mostly start a longer word

_MARGIN = const(14)  # the most that a correction may cost more than the likeliest candidate
_SPREAD = const(48)  # and than the likeliest correction
_RARE = const(232)  # a third correction that costs more is less use than a second made-up word
_CHEAPEST = const(64)  # hardly any word of a few letters costs less, in any context
_CONTEXT = const(24)  # about the most that its context takes off a rare word's cost
_NO_BAR = const(276)
# Keys that touch stand side by side here: the rows and columns of a phone, and of the Q layouts.
_TOUCHING = b"123 456 789 147 258 369 qetuo adgjl zcbm qaz edc tgb ujm qwertyuiop"


def correct(
    dictionary: "Dictionary",
    learner: "Learner | None",
    step: "Step",
    top: list[Candidate],
    in_a_hurry: "Callable[[], bool] | None",
) -> "list[Candidate] | None":
    """The step's first candidates with corrections among them, or None if there was no time."""
    bar = min([word.cost + _MARGIN for word in top if not word.quiet] + [_NO_BAR])
    search = _Search(dictionary, learner, step, bar)
    early = _EARLY * (len(step.keys) <= 3)
    for cost, fork, rest in search.slips():
        if in_a_hurry and in_a_hurry():
            return None
        search.follow(cost + early, fork, rest)
    found = search.found
    if learner and found:
        learner.weigh(found)
    listed = [dictionary.language.lower(word.text) for word in top]
    corrections: list[Candidate] = []
    for _, at in sorted([(word.cost + word.slip, at) for at, word in enumerate(found)]):
        word = found[at]
        small = dictionary.language.lower(word.text)
        word.cost += word.slip
        if small not in listed and word.cost < min([bar] + [c.cost + _SPREAD for c in corrections]):
            listed.append(small)
            corrections.append(word)
    count = 3 if len(corrections) > 2 and corrections[2].cost < _RARE else 2
    return _merge(top, corrections[:count]) if corrections else top


def _merge(top: list[Candidate], corrections: list[Candidate]) -> list[Candidate]:
    """Corrections compete with completions and made-up words, and stay behind likelier words.

    The list grows only by a correction that beats all of it, so that "Spell?" stays within reach.
    Made-up completions are the first to give up their places.
    """
    merged = list(top)
    for word in corrections:
        at = 0
        while at < len(merged) and _rank(merged[at], at) <= word.cost + BEHIND_EXACT:
            at += 1
        merged.insert(at, word)
    is_best = merged[0].slip or corrections[0].cost < min([word.cost for word in top])
    room = min(len(top) + bool(is_best), SHOWN)
    known = [word for word in top if not (word.extra or word.guess)]
    last_first = merged[:0:-1]
    for word in [word for word in last_first if word.guess and word.extra] + last_first:
        # A short list must keep its exact words, since no page follows it.
        if len(merged) > room and word in merged and not (room < SHOWN and word in known):
            merged.remove(word)
    return merged


def _rank(word: Candidate, place: int) -> int:
    if word.extra or word.slip:
        return word.cost + BEHIND_EXACT
    return word.cost + BEHIND_EXACT * word.guess if place or word.guess else word.cost - _MARGIN


class _Search:
    """`found` has the words that the dictionary and the learner have for the keys tried so far."""

    def __init__(
        self, dictionary: "Dictionary", learner: "Learner | None", step: "Step", bar: int
    ) -> None:
        self.found: list[Correction] = []
        self._dictionary = dictionary
        self._learner = learner
        self._step = step
        self._bar = bar
        self._names = dictionary.language.keys.encode()
        self._keys = step.keys.encode()
        self._best = array("i", [0, 0, 0])
        self._slip = 0  # the cost of the one being followed

    def slips(self) -> "Iterator[tuple[int, Step, bytes]]":
        """Each slip's cost, the step before it, and the keys that were meant from there on.

        The likely slips come first, since what they find spares the search for the others.
        """
        keys, names = self._keys, self._names
        others = [names[at : at + 1] for at in range(len(names))]
        for likely in (True, False):
            for at in range(len(keys)):
                if self._bar < _CHEAPEST + (_DOUBLED if likely else _FAR):
                    return
                fork = self._step.back(len(keys) - at)
                key, before, after = keys[at : at + 1], keys[max(at - 1, 0) : at], keys[at + 1 :]
                if key == after[:1]:
                    if likely:
                        yield _DOUBLED, fork, after
                elif key != before and likely == (
                    _is_beside(key, before) or _is_beside(key, after[:1])
                ):
                    yield _STRAY if likely else _FAR, fork, after
                if likely and after and after[:1] != key:
                    yield _SWAPPED, fork, after[:1] + key + after[1:]
                for other in others:
                    if other != key:
                        if likely:
                            yield _MISSING, fork, other + keys[at:]
                        if likely == _is_beside(key, other):
                            yield _NEIGHBOUR if likely else _FAR, fork, other + after

    def follow(self, cost: int, fork: "Step", rest: bytes) -> None:
        if cost + _CHEAPEST > self._bar:
            return
        if self._learner:
            for text in self._learner.own_words(self._keys[: len(fork.keys)] + rest):
                self.found.append(Correction(text, _NO_BAR, cost))
        dictionary, node, skip = self._dictionary, fork.node, self._is_hopeless
        self._slip = cost
        for at in range(len(rest)):
            if not node:
                return
            node = dictionary.trie.child(node, self._names.find(rest[at : at + 1]), skip)
        if node:
            clear(self._best, 2)
            dictionary.ngrams.offer(self._best, node, True, 0, 0)
            for entry in self._best[1:]:
                if entry != EMPTY and (entry >> COST_SHIFT) + cost < self._bar:
                    self._take(entry & NUMBER_MASK, entry >> COST_SHIFT, cost)

    def _is_hopeless(self, first: int, end: int) -> bool:
        """Whether a few words are all too rare. That is far quicker to see than their keys."""
        return self._dictionary.ngrams.least_cost(first, end) + self._slip - _CONTEXT > self._bar

    def _take(self, number: int, cost: int, slip: int) -> None:
        text, _, quiet = self._dictionary.wordlist.spell(number)
        if not quiet:
            self.found.append(Correction(text, cost, slip, number))
            self._bar = min(self._bar, cost + slip + _SPREAD)


def _is_beside(key: bytes, other: bytes) -> bool:
    return bool(other) and (key + other in _TOUCHING or other + key in _TOUCHING)
