"""The user's words: a table in RAM of what changes, with the letters left in the file."""

from array import array

from .. import heap
from ..compat import TYPE_CHECKING, const, micropython, ptr16
from .fingerprint import NO_SIGNATURE, Fingerprint

if TYPE_CHECKING:
    from typing import BinaryIO, TypeAlias

    from ..language import Language

    Word: TypeAlias = tuple[bytes, bytearray, int]  # its UTF-8, its keys and its hash

# Slots 0 and 1 hold no word. In the history they stand for a sentence's end, and for something
# that was typed but is not kept.
END = const(0)
GAP = const(1)
FIRST = const(2)

MAX_WORDS = const(2096)
SLOTS = const(FIRST + MAX_WORDS)
SHARING_BITS = const(9)  # on a cramped heap, slots that agree in so many low bits share a boost
FEW_BOOSTS = const(1 << SHARING_BITS)
MAX_PINNED = const(2032)  # added and blocked words, so that there is always room to learn
USE = const(4)  # the weight of one use, before it fades
MAX_WEIGHT = const(255)

# A word's flags.
ADDED = const(1)  # on purpose
BLOCKED = const(2)
QUIET = const(4)  # never predicted or completed
UNKNOWN = const(8)  # to the dictionary
OWN_CASE = const(16)  # its capitals count for more than the dictionary's
RECASED = const(32)  # its last use had other capitals
PICKED = const(64)  # chosen over the first word of its keys, and no other has been used since
FAVOURITE = const(128)  # and chosen again
FLAG_LETTERS = b"abquocpf"  # in a file, from the lowest bit

_PLACE_UNIT = const(8)  # bytes; with it, 16 bits can say where in 512 KiB a record is
_LONGEST_LINE = const(160)  # bytes from such a place to the end of a word's record
_REMEMBERED = const(24)  # words that were read lately
_FEW_REMEMBERED = const(8)  # on a tight heap
_SHORT = const(256)  # numbers in an array


def zeros(count: int) -> "array[int]":
    if count <= (_SHORT if heap.TIGHT else 2 * _SHORT):
        return array("H", bytes(2 * count))
    items = array("H", range(count))  # this is slower, but does not need twice the room
    fill(items, count, 0)
    return items


@micropython.viper
def fill(items: ptr16, count: int, value: int) -> object:
    while count:
        count -= 1
        items[count] = value
    return None


@micropython.viper
def last_before(items: ptr16, at: int, wanted: int) -> int:
    """The last index below `at` that holds the value, or -1."""
    if at <= 0:
        return -1
    first = items[0]
    items[0] = wanted  # so that the loop needs just one test, which makes it three times as quick
    at -= 1
    while items[at] ^ wanted:
        at -= 1
    items[0] = first
    return at if at or first == wanted else -1


class Lexicon:
    """Each word has a slot below `size`, in no order, with its weight, flags and signature.

    A word with no weight and no flags is dead, and keeps its slot until that is `free`d. `held`
    has the letters of the words that are not in the file yet; on a large heap, those of all words.
    """

    def __init__(self) -> None:
        self.signatures = zeros(SLOTS)
        self.weights = bytearray(SLOTS)
        self.flags = bytearray(SLOTS)
        self._places = zeros(SLOTS)
        # Where there is room for each word's hash, finding a word needs no reading.
        self._hashes = None if heap.TIGHT else array("i", range(SLOTS))
        self._line = bytearray(_LONGEST_LINE)
        self._path = ""
        self._file: BinaryIO | None = None
        # A table for all words is made at once: a used heap may have no room for it to grow.
        self.held: dict[int, bytes] = {} if heap.SMALL else dict.fromkeys(range(SLOTS), b"")

    def clear(self, language: "Language") -> None:
        self.fingerprint = Fingerprint(language)
        self.size = FIRST
        self.total = 0  # of the weights
        self.flags_seen = 0  # every flag that any word has had
        self._remembered: dict[int, Word] = {}
        if heap.SMALL:
            self.held.clear()
        fill(self.signatures, SLOTS, NO_SIGNATURE)
        self.read_from("")

    def read_from(self, path: str) -> None:
        """Open the file afresh, after it has been written. With "", just close it."""
        self._close()
        self._path = path if heap.SMALL else ""
        if not heap.TIGHT:  # there it waits until it is needed
            self.load()

    def load(self) -> None:
        """Open the file now, if words are read from one. That takes much of the stack."""
        if self._path and not self._file:
            self._file = open(self._path, "rb")

    def unload(self) -> None:
        """Let go of the open file and of what was read from it, until a word is needed."""
        self._close()
        self._remembered.clear()

    def _close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    def describe(self, data: bytes) -> "Word":
        mixed = self.fingerprint.hash(data, 0, len(data))
        return data, self.fingerprint.keys(), mixed

    def word(self, slot: int) -> "Word":
        word = self._remembered.get(slot)
        if not word:
            if len(self._remembered) == (_FEW_REMEMBERED if heap.TIGHT else _REMEMBERED):
                self._remembered.clear()
            word = self._remembered[slot] = self.describe(self.utf8(slot))
        return word

    def hash_of(self, slot: int) -> int:
        return self._hashes[slot] if self._hashes else self.word(slot)[2]

    def utf8(self, slot: int) -> bytes:
        if slot in self.held or not self._path:
            return self.held[slot]
        line = self._line
        file = self._file = self._file or open(self._path, "rb")
        file.seek(self._places[slot] * _PLACE_UNIT)
        size = file.readinto(line)  # type: ignore[union-attr]
        end = line.find(b"\n", _PLACE_UNIT, size) % (size + 1)  # the last line may lack its end
        return bytes(line[line.rfind(b" ", 0, end) + 1 : end].rstrip())

    def with_signature(self, signature: int) -> list[int]:
        found = []
        slot = self.size
        while (slot := last_before(self.signatures, slot, signature)) > 0:
            found.append(slot)
        return found

    def slot_of(self, text: str) -> int:
        """The slot of the word in any case, or 0."""
        data, fingerprint = text.encode(), self.fingerprint
        mixed = fingerprint.hash(data, 0, len(data))
        slot, signature = self.size, fingerprint.signature
        while (slot := last_before(self.signatures, slot, signature)) > 0:
            if (self._hashes[slot] if self._hashes else self.word(slot)[2]) == mixed:
                return slot
        return 0

    def add(self, data: bytes, mixed: int, signature: int, offset: int = 0) -> int:
        """A slot for a word that has none, or 0 if all are taken. `offset` is as for `spell`."""
        slot = self.size
        if slot < SLOTS:
            self.size += 1
        elif (slot := last_before(self.signatures, SLOTS, NO_SIGNATURE)) < FIRST:
            return 0
        self.signatures[slot] = signature
        if self._hashes:
            self._hashes[slot] = mixed
        self.weights[slot] = self.flags[slot] = 0
        self.spell(slot, data, offset)
        return slot

    def spell(self, slot: int, data: bytes, offset: int = 0) -> None:
        """Set the word's capitals. `offset` is that of a record which has them, if there is one."""
        self._remembered.pop(slot, None)
        if not (offset and self.place(slot, offset)):
            self.held[slot] = data

    def place(self, slot: int, offset: int) -> bool:
        """The word's record is now at this offset. Returns whether it will be read from there."""
        if not heap.SMALL or offset >= _PLACE_UNIT << 16:
            return False
        self._places[slot] = offset // _PLACE_UNIT
        self.held.pop(slot, None)
        return True

    def set(self, slot: int, weight: int, flags: int) -> None:
        self.total += weight - self.weights[slot]
        self.weights[slot] = weight
        self.flags[slot] = flags
        self.flags_seen |= flags

    def free(self, slot: int) -> None:
        self.set(slot, 0, 0)
        self.signatures[slot] = NO_SIGNATURE
        self.held.pop(slot, None)
        self._remembered.pop(slot, None)

    def free_the_dead(self) -> None:
        weights, slot = self.weights, FIRST - 1
        while (slot := weights.find(b"\0", slot + 1, self.size)) > 0:
            if not self.flags[slot]:
                self.free(slot)

    def fade(self, turn: int) -> None:
        """Take a sixteenth off each weight. A word that has become rare is no favourite."""
        weights, flags = self.weights, self.flags
        # A sixteenth of a small weight is less than 1, so each turn rounds at another fraction.
        fraction = turn * 7 & 15
        for slot in range(FIRST, self.size):
            weight = weights[slot]
            if weight > 1:
                weights[slot] = weight = weight - (weight + fraction >> 4)
                if 2 * weight <= USE:
                    flags[slot] &= ~(PICKED | FAVOURITE)
        self.total = sum(memoryview(weights)[FIRST : self.size])
