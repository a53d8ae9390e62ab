"""What the decoder, the editor and the menu ask of learning."""

import os
from errno import ENOENT

from .. import heap
from ..compat import TYPE_CHECKING, const
from ..overlays import LOADING, PHRASES, RANKER, SAVING, Overlay
from ..ranking import first_exact
from .history import History
from .journal import APPEND, WHEN_IDLE, WIPE, Journal
from .lexicon import (
    ADDED,
    BLOCKED,
    END,
    FAVOURITE,
    FEW_BOOSTS,
    FIRST,
    GAP,
    MAX_PINNED,
    MAX_WEIGHT,
    OWN_CASE,
    PICKED,
    QUIET,
    RECASED,
    SLOTS,
    UNKNOWN,
    USE,
    Lexicon,
    zeros,
)
from .upkeep import least_useful

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence
    from typing import Any, TypeAlias

    from ..candidate import Candidate
    from ..language import Language
    from .ranker import Ranker

    # A slot as it was: its weight, its flags, its letters if their capitals changed, and the
    # batch in which it was as saved, if it was.
    Change: TypeAlias = tuple[int, int, int, bytes, int]

FADE_EVERY = const(512)  # words; a weight then halves in 5,500
_CLOCK_WRAP = const(16 * FADE_EVERY)
_UNDO_DEPTH = const(8)
_MANY_UNSAVED = 24 if heap.CRAMPED else 64  # new words, which take 60 bytes each until saved
_MOST_UNSAVED = const(128)


class StoreFull(ValueError):
    """Added and blocked words fill the store, and they are never dropped."""


class Learner:
    """Learns from `learn`, and shows it through `mix`. With no `path`, it keeps nothing.

    `dirty` tells that there is something to `save`. `problem` is "", or a line for the screen
    about the file. One that is `newer` or `unreadable` is left as it is.
    """

    def __init__(self, language: "Language", path: "str | None" = None) -> None:
        self.history = History()
        self.lexicon = Lexicon()
        self._boosts = zeros(FEW_BOOSTS if heap.CRAMPED else SLOTS)  # outlasts the ranker's code
        self._ranker: Ranker | None = None
        self.phrases = True  # whether to offer them
        self.open(language, path)

    def open(self, language: "Language", path: "str | None") -> None:
        """Start again on another file. A used heap may have no room for a new learner."""
        self.language = language
        self.path = path or ""
        self.problem = ""
        self.dirty = self.newer = self.unreadable = False
        self.damaged = 0  # records
        self._clear()
        try:
            if not (path and os.stat(path)[6]):
                return
            with Overlay(LOADING):
                from .loading import Loader

                loader = Loader(path, self.lexicon, self.history, FADE_EVERY)
                loader.load()
        except (OSError, MemoryError) as error:
            self._clear()
            if error.args[:1] != (ENOENT,):
                self.unreadable = True  # saving what little there is would destroy the rest
                self.problem = "Words: cannot be read"
            return
        self.newer, self.damaged = loader.file.newer, loader.file.damaged
        self._clock = loader.clock % _CLOCK_WRAP
        self.journal.saved(loader.appended, WHEN_IDLE if self.damaged else APPEND)
        if self.newer:
            self._clear()
            self.problem = "Words: newer version"
        elif self.damaged:
            self.problem = "Words: %d damaged" % self.damaged

    def start(self, before: "Sequence[str]") -> None:
        """Begin a word, after these of its sentence."""
        self._before = before[-2:]
        self._stale = True

    def mix(self, keys: str, pool: "list[Candidate]", whole: bool = False) -> bool:
        """Re-cost the pool in place, add the user's words and phrases, and drop blocked words.

        `whole` asks for every exact word. Returns False if the pool is as it was.
        """
        changed = self.lexicon.size > FIRST and self.ranker().mix(
            keys.encode(), pool, whole, self.phrases
        )
        if keys:
            first = first_exact(pool)
            self._first = first.text if first else ""
        return changed

    def weigh(self, words: "list[Any]") -> None:
        """Re-cost candidates in place, whatever their keys, and drop those that are blocked."""
        self.ranker().recost(words, {})

    def own_words(self, keys: bytes) -> list[str]:
        """The words of just these keys that the dictionary lacks."""
        lexicon, found = self.lexicon, []
        for slot in lexicon.with_signature(lexicon.fingerprint.signature_of(keys, len(keys))):
            if lexicon.flags[slot] & (UNKNOWN | QUIET) == UNKNOWN and lexicon.word(slot)[1] == keys:
                found.append(lexicon.word(slot)[0].decode())
        return found

    def blocks(self, text: str) -> bool:
        """Whether any of the text's words is blocked."""
        lexicon = self.lexicon
        for word in text.split(" ") if lexicon.flags_seen & BLOCKED else ():
            if lexicon.flags[lexicon.slot_of(word)] & BLOCKED:
                return True
        return False

    def ranker(self) -> "Ranker":
        """Ready for the present context. Its code stays in RAM until `unload`."""
        if not self._ranker:
            with Overlay(RANKER if heap.CRAMPED else PHRASES):
                if heap.CRAMPED:
                    from .ranker import Ranker as Kind
                else:
                    from .phrases import PhraseRanker as Kind  # type: ignore[assignment]

                self._ranker = Kind(self.lexicon, self.history, self._boosts)
            self._stale = True
        if self._stale:
            self.lexicon.load()
            self._ranker.start(self._before)
            self._stale = False
        return self._ranker

    def prepare(self) -> None:
        """Weigh the context now, to spare the next `mix`."""
        if self._ranker:
            self.ranker()

    def unload(self) -> None:
        self._ranker = None
        if heap.TIGHT:
            self.lexicon.unload()

    def take_first(self) -> str:
        """The best exact word of the last keys that were mixed, once."""
        first, self._first = self._first, ""
        return first

    def learn(
        self,
        word: str,
        spelled: bool = False,
        quiet: bool = False,
        usual: str = "",
        first: "str | None" = None,
        unknown: bool = False,
    ) -> None:
        """Count a use of the word. What `Language.can_learn` refuses, such as a number, is a gap.

        `usual` is the word as the dictionary has it, if it does; a word that was `spelled` without
        one is `unknown` to it. `first` is from `take_first`, if other keys have been mixed since.
        """
        lexicon = self.lexicon
        if first is None:
            first = self.take_first()
        slot = self._slot_for(word)
        changes: list[Change] = []
        if not slot or lexicon.flags[slot] & BLOCKED:
            self._append(GAP, changes)
            return
        data, keys, mixed = lexicon.describe(word.encode())
        for rival in lexicon.with_signature(lexicon.fingerprint.signature):
            flags = lexicon.flags[rival]
            if rival != slot and flags & PICKED and lexicon.word(rival)[1] == keys:
                plain = flags & ~(PICKED | FAVOURITE)
                changes.append(self._change(rival, lexicon.weights[rival], plain))

        weight, flags = lexicon.weights[slot], lexicon.flags[slot]
        if not weight:
            flags = UNKNOWN if spelled and not usual else 0
            as_usual = usual and lexicon.describe(usual.encode())[2] == mixed
            lexicon.spell(slot, usual.encode() if as_usual else data)
        old = b""
        if lexicon.word(slot)[0] == data or flags & ADDED:
            flags &= ~RECASED
        elif flags & RECASED:  # the second time in a row
            old = lexicon.word(slot)[0]
            lexicon.spell(slot, data)
            flags = flags & ~RECASED | OWN_CASE
        else:
            flags |= RECASED

        if first and first != word and not spelled:
            _, first_keys, first_mixed = lexicon.describe(first.encode())
            spelled = first_keys == keys and first_mixed != mixed  # it was picked over that one
        if spelled or quiet:  # a quiet word is seldom entered without being picked
            flags |= FAVOURITE if flags & PICKED else PICKED
        flags |= QUIET * quiet | UNKNOWN * unknown
        changes.append(self._change(slot, min(weight + USE, MAX_WEIGHT), flags, old))
        self._append(slot, changes)
        self._clock = (self._clock + 1) % _CLOCK_WRAP
        if not self._clock % FADE_EVERY:
            lexicon.fade(self._clock // FADE_EVERY)
            self.journal.faded()

    def end_sentence(self) -> None:
        self._append(END, [])

    def unlearn(self) -> None:
        """Take back the last `learn` or `end_sentence` that still stands."""
        if not self._undo:
            return
        changes, appended = self._undo.pop()
        journal = self.journal
        if appended and self.history.size:
            self.history.cut(1)
            journal.took_back()
            self._touch()
        for slot, weight, flags, data, batch in changes:
            self.lexicon.set(slot, weight, flags)
            if data:
                self.lexicon.spell(slot, data)
            journal.mark(slot, batch != journal.batch or journal.fades > 0)

    def add(self, word: str) -> None:
        """Keep the word, with these capitals, until it is forgotten. ValueError says why not."""
        lexicon, slot = self.lexicon, self._pin(word)
        lexicon.spell(slot, word.encode())
        flags = lexicon.flags[slot] & ~(BLOCKED | RECASED) | ADDED | OWN_CASE | UNKNOWN
        self._edit(slot, max(lexicon.weights[slot], USE), flags)

    def block(self, word: str) -> None:
        """Never offer the word, the dictionary's or not. ValueError says why not."""
        slot = self._pin(word)
        self._edit(slot, self.lexicon.weights[slot], self.lexicon.flags[slot] | BLOCKED)

    def unblock(self, word: str) -> bool:
        """Returns whether it was blocked."""
        slot = self.lexicon.slot_of(word)
        flags = self.lexicon.flags[slot]
        if flags & BLOCKED:
            self._edit(slot, self.lexicon.weights[slot], flags ^ BLOCKED)
        return bool(flags & BLOCKED)

    def count_uses(self, word: str, uses: int) -> None:
        """Have the word weigh at least as much as so many uses, without any text around it."""
        slot, weight = self._slot_for(word), min(uses * USE, MAX_WEIGHT)
        if slot and weight > self.lexicon.weights[slot]:
            self._edit(slot, weight, self.lexicon.flags[slot])

    def forget(self, word: str) -> bool:
        """Remove the word from words and phrases; a block stays. Returns whether it was there."""
        slot = self.lexicon.slot_of(word)
        known = self.lexicon.weights[slot] > 0
        if known:
            self._edit(slot, 0, self.lexicon.flags[slot] & BLOCKED)
            self.history.blank(slot)
        # Even a word that was unlearned may be in the file.
        self.journal.forgot(self.lexicon.describe(word.encode())[2])
        self._touch()
        return known

    def forget_all(self) -> None:
        """Remove everything, blocks too."""
        self._clear()
        self.journal.demand(WIPE)
        if not self.newer:
            self.unreadable = False
            self.problem = ""
        self._touch()

    def entries(self) -> "Iterator[tuple[str, int, int]]":
        """Each word with its weight and its flags, in no order."""
        lexicon = self.lexicon
        for slot in range(FIRST, lexicon.size):
            if lexicon.weights[slot] or lexicon.flags[slot]:
                yield lexicon.utf8(slot).decode(), lexicon.weights[slot], lexicon.flags[slot]

    @property
    def words(self) -> int:
        """How many words it holds, blocked ones included."""
        weights, flags = self.lexicon.weights, self.lexicon.flags
        return sum(1 for slot in range(FIRST, self.lexicon.size) if weights[slot] or flags[slot])

    def is_overdue(self) -> bool:
        """Whether so many words wait to be saved that they crowd a small heap."""
        return heap.SMALL and self.dirty and len(self.lexicon.held) >= _MANY_UNSAVED

    def save(self, in_a_hurry: "Callable[[], bool] | None" = None) -> None:
        """Write what has changed. After an OSError nothing is lost, and it can be tried again.

        Now and then the file is written whole, which takes a board seconds. That is put off if
        `in_a_hurry` says so at any point.
        """
        if not (self.path and (self.dirty or any(self.journal.changed))):
            return
        with Overlay(SAVING):
            from ..records import NewerFormat
            from .saving import Saver

            if self.newer:
                raise NewerFormat("%s is from a newer version" % self.path)
            if self.unreadable:
                raise OSError("%s could not be read, so it is left as it is" % self.path)
            saver = Saver(self.path, self.lexicon, self.history, self.journal, self._clock)
            saver.save(in_a_hurry)
        self.dirty = False
        self._stale = True  # dead words have lost their slots

    def _clear(self) -> None:
        self.lexicon.clear(self.language)
        self.history.clear()
        self.journal = Journal()
        self.start(())
        self._first = ""
        self._clock = 0  # counts words, for fading
        self._undo: list[tuple[list[Change], bool]] = []  # and whether the history grew

    def _slot_for(self, word: str) -> int:
        """The word's slot, a new one if need be. 0 if it is no word, or there is no room."""
        lexicon = self.lexicon
        slot = lexicon.slot_of(word)
        if slot or not self.language.can_learn(word):
            return slot
        if len(lexicon.held) > _MOST_UNSAVED and heap.lacks(0):  # saving must be failing
            return 0
        data = word.encode()
        mixed = lexicon.describe(data)[2]
        signature = lexicon.fingerprint.signature
        slot = lexicon.add(data, mixed, signature)
        if slot:
            return slot
        for slot in least_useful(lexicon, self.history):
            self._edit(slot, 0, 0)
            self.journal.mark(slot, False)
            self.history.blank(slot)
            lexicon.free(slot)
        self.journal.demand(WHEN_IDLE)
        return lexicon.add(data, mixed, signature)

    def _pin(self, word: str) -> int:
        """The slot for a word that is to stay for good."""
        if not self.language.can_learn(word):
            raise ValueError("Not one word")
        lexicon, pinned = self.lexicon, ADDED | BLOCKED
        if lexicon.size > MAX_PINNED and not lexicon.flags[lexicon.slot_of(word)] & pinned:
            count = sum(1 for slot in range(FIRST, lexicon.size) if lexicon.flags[slot] & pinned)
            if count >= MAX_PINNED:
                raise StoreFull("Word store is full")
        slot = self._slot_for(word)
        if not slot:
            raise StoreFull("No memory for a word")
        return slot

    def _change(self, slot: int, weight: int, flags: int, data: bytes = b"") -> "Change":
        lexicon, journal = self.lexicon, self.journal
        batch = 0 if journal.mark(slot, True) else journal.batch
        old = slot, lexicon.weights[slot], lexicon.flags[slot], data, batch
        lexicon.set(slot, weight, flags)
        return old

    def _edit(self, slot: int, weight: int, flags: int) -> None:
        """A change that no `unlearn` may take back."""
        for changes, _ in self._undo:
            changes[:] = [change for change in changes if change[0] != slot]
        self._change(slot, weight, flags)
        self._touch()

    def _append(self, symbol: int, changes: "list[Change]") -> None:
        history = self.history
        size = history.size
        is_news = symbol >= FIRST or (size > 0 and history.symbols[size - 1] != symbol)
        if is_news:
            for each in (symbol,) if size else (END, symbol):
                history.append(each)
                self.journal.wrote()
            self._touch()
        self._undo.append((changes, is_news))
        del self._undo[:-_UNDO_DEPTH]

    def _touch(self) -> None:
        self._stale = True
        self.dirty = bool(self.path) and not (self.newer or self.unreadable)
