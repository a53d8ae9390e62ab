"""A language on a keypad: its letters, their keys and their capitals."""

from .compat import TYPE_CHECKING, const
from .heap import character, characters

if TYPE_CHECKING:
    from typing import Any

MAX_WORD = const(40)  # characters
_LAST_LATIN = const(0x2FF)
_SHORT = const(3)  # letters at most between the dots of an abbreviation

# For when there is no dictionary to say otherwise. docs/formats.md describes the fields.
PLAIN = {
    "code": "en",
    "name": "English",
    "layout": "e161",
    "keys": "23456789",
    "groups": ["abc", "def", "ghi", "jkl", "mno", "pqrs", "tuv", "wxyz"],
    "guests": ["àáâäãåæç", "èéêë", "ìíîï", "", "ñòóôöõø", "ß", "ùúûü", ""],
    "small": "àáâäãåæçèéêëìíîïñòóôöõøùúûü",
    "capital": "ÀÁÂÄÃÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÖÕØÙÚÛÜ",
    "joiners": "'-",
    "marks": ".,?!'-:",
}


class Language:
    """What a dictionary's header says about its language and layout.

    `keys[i]` names the key that holds the letters `groups[i]`, in multitap order, and the foreign
    letters `guests[i]`. `joiners` stand inside words and need no key. `keymap[ord(c) - origin]` is
    `i + 1` for a letter of key `i` in either case, and 0 for any other character that it reaches.

    In `joins`, "prefixes" and "suffixes" have a line for each: its keys, its text, its cost, and
    the letters that may stand beside it.

    In a language with `readings`, a word is `written/reading`, and only the reading has keys.
    """

    def __init__(self, spec: "dict[str, Any]" = PLAIN) -> None:
        self.code: str = spec["code"]
        self.name: str = spec["name"]
        self.layout: str = spec["layout"]
        self.keys: str = spec["keys"]
        self.groups: list[str] = spec["groups"]
        self.guests: list[str] = spec["guests"]
        self.joiners: str = spec["joiners"]
        self.marks: str = spec["marks"]
        self.readings: bool = spec.get("readings", False)
        self.joins: dict[str, Any] = dict(spec.get("joins", ()))
        self.rules: dict[str, Any] = spec.get("rules", {})  # of its marks and abbreviations
        self.domains: str = self.rules.get("domains", "com org net edu gov io")
        self.small: str = spec["small"]
        self.capital: str = spec["capital"]
        self._ascii_is_plain = "I" not in self.capital
        letters = [own + foreign for own, foreign in zip(self.groups, self.guests)]
        letters = [group + self.upper(group) for group in letters]
        points = [ord(char) for char in characters("".join(letters))]
        first = min(points)
        self.origin = first if first > _LAST_LATIN else 0
        self.keymap = bytearray(max(max(points) + 1 - self.origin, 128))
        for number, group in enumerate(letters):
            for letter in characters(group):
                self.keymap[ord(letter) - self.origin] = number + 1
        for kind in ("prefixes", "suffixes") if self.joins else ():
            lines = b""  # these take a fifth of the RAM that lists would
            for text, cost, beside in self.joins.get(kind, ()):
                lines += ("\n%s %s %d %s" % (self.keys_of(text), text, cost, beside)).encode()
            self.joins[kind] = lines + b"\n"

    def key_of(self, char: str) -> str:
        """The key that holds this letter, or "" if none does."""
        at = ord(char) - self.origin
        number = self.keymap[at] if 0 <= at < len(self.keymap) else 0
        return self.keys[number - 1] if number else ""

    def keys_of(self, text: str) -> str:
        """The keys of the text's letters. Other characters are passed over."""
        keymap, size, names = self.keymap, len(self.keymap), self.keys.encode()
        if self.readings:
            text = "".join([word.rpartition("/")[2] for word in text.split(" ")])
        return bytes(
            [names[keymap[at] - 1] for at in self._places(text) if 0 <= at < size and keymap[at]]
        ).decode()

    def is_word(self, text: str) -> bool:
        """Whether the letter keys can find this text: letters, with joiners after the first."""
        keymap, size, letters = self.keymap, len(self.keymap), text
        if self.readings:
            written, _, letters = text.rpartition("/")
            if written.split() != [written] or min(written.encode()) < ord(" "):
                return False
        joiners = ""
        for at in self._places(letters):
            if not (0 <= at < size and keymap[at]) and character(at + self.origin) not in joiners:
                return False
            joiners = self.joiners
        return letters != "" and len(text) <= MAX_WORD

    def is_address(self, text: str) -> bool:
        """Whether the text is a web or e-mail address."""
        if "." not in text or not self.key_of(text[:1]) or text[-1:] in ".,@":
            return False
        small = text.lower()
        host = small.split("/")[0]
        if "@" in host[: host.rfind(".")] or "://" in text or small.startswith("www."):
            return True
        return "." in host and host.split(".")[-1] in self.domains.split()

    def is_abbreviation(self, text: str) -> bool:
        """Whether the text is one with dots inside, such as "e.g.", with its last dot."""
        if text.count(".") < 2:
            return False
        parts = text.split(".")
        if parts.pop() or self.is_address(text[:-1]):
            return False
        return all([len(p) <= _SHORT and self.is_word(p.lstrip("-")) for p in parts])

    def can_learn(self, text: str) -> bool:
        """Whether the text is a word, an abbreviation or an address."""
        is_word = self.is_word(text)
        if is_word or self.readings:
            return is_word
        is_dotted = len(text) <= MAX_WORD and (self.is_abbreviation(text) or self.is_address(text))
        return is_dotted and all([" " < char < "\x7f" or self.key_of(char) for char in text])

    def lower(self, text: str) -> str:
        if self._ascii_is_plain and len(text) == len(text.encode()):
            return text.lower()
        return "".join([_recase(c, self.capital, self.small, c.lower()) for c in characters(text)])

    def upper(self, text: str) -> str:
        if self._ascii_is_plain and len(text) == len(text.encode()):
            return text.upper()
        return "".join([_recase(c, self.small, self.capital, c.upper()) for c in characters(text)])

    def capitalize(self, text: str) -> str:
        """The text with a capital first; the rest stays as it is."""
        data = text.encode()
        if data and data[0] < 0x80 and self._ascii_is_plain:
            return text if data[0] < 97 else (data[:1].upper() + data[1:]).decode()
        return self.upper(text[:1]) + text[1:]

    def _places(self, text: str) -> "bytes | list[int]":
        """Each character's place in the keymap. Bytes spare MicroPython a string for each."""
        data, origin = text.encode(), self.origin
        return (
            data
            if len(data) == len(text) and not origin
            else [ord(c) - origin for c in characters(text)]
        )


def _recase(char: str, source: str, target: str, in_ascii: str) -> str:
    at = source.find(char)
    if at >= 0:
        return target[at]
    return in_ascii if char < "\x80" else char  # CPython must do as MicroPython does
