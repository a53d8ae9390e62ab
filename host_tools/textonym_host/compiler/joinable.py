"""Finds the words that a language's joining rules would make if the dictionary lacked them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from textonym.engine.language import Language

from .model import Floats, Model
from .vocabulary import Vocabulary

# A joined word is mostly offered, but later than a stored one, and it is never completed.
STILL_WORTH = 0.2
_PLACES = 2  # among the words of its keys, that a part may have


def shared_with_parts(worth: Floats, model: Model, words: Vocabulary) -> Floats:
    """The words' worth, once those that can be joined have passed most of theirs to their parts."""
    language = Language(model.language)
    if not language.joins:
        return worth
    texts = [model.words[number] for number in words.source]
    splitter = _Splitter(language, model.language["joins"], texts, words)
    own, as_a_part = worth.copy(), np.zeros(len(worth))
    for row in np.flatnonzero(~words.quiet).tolist():  # a joined word would not be quiet
        if parts := splitter.likeliest(row):
            own[row] *= STILL_WORTH
            as_a_part[parts] += worth[row] - own[row]
    return own + as_a_part


class _Splitter:
    """Undoes the firmware's compounds and suffixes. A word's parts are rows of the vocabulary."""

    def __init__(
        self, language: Language, rules: dict[str, Any], texts: list[str], words: Vocabulary
    ) -> None:
        self._language, self._rules, self._texts = language, rules, texts
        self._prob: list[float] = words.prob.tolist()
        usable = (np.arange(len(words)) - words.groups() < _PLACES) & ~words.quiet
        self._rows = {language.lower(texts[row]): row for row in np.flatnonzero(usable)[::-1]}

    def likeliest(self, row: int) -> list[int]:
        """The parts, if there are any that are commoner than the word."""
        text = self._texts[row]
        small = self._language.lower(text)
        best, least = [], self._prob[row]
        for parts in (*self._stems(text, small), *self._halves(text, small)):
            if (rarer := min(self._prob[part] for part in parts)) > least:
                best, least = parts, rarer
        return best

    def _stems(self, text: str, small: str) -> Iterator[list[int]]:
        for suffix, _, after in self._rules.get("suffixes", ()):
            if small.endswith(suffix) and (stem := small[: -len(suffix)]) in self._rows:
                row = self._rows[stem]
                if self._texts[row] + suffix == text and (not after or stem[-1] in after):
                    yield [row]

    def _halves(self, text: str, small: str) -> Iterator[list[int]]:
        """A compound has a capital if its second part has."""
        rule = self._rules.get("compound")
        if not rule or text[1:] != small[1:]:
            return
        for at in range(rule["shortest"], len(small) - rule["shortest"] + 1):
            start, end = small[:at], small[at:]
            if (tail := self._rows.get(end)) is None:
                continue
            if self._texts[tail] != (end if text == small else self._language.capitalize(end)):
                continue
            for link in rule["links"]:
                first = start[: at - len(link)]
                if start.endswith(link) and len(first) >= rule["shortest"] and first in self._rows:
                    yield [self._rows[first], tail]
