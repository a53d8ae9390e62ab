"""Weighs words and n-grams on one scale, presses saved a byte, and keeps the best that fit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from textonym.engine import ngrams
from textonym.engine.decoder import MAX_EXACT
from textonym.engine.shortlist import NUMBER_BITS, NUMBER_MASK

from .joinable import shared_with_parts
from .model import Floats, Ints, Model
from .pack_ngrams import backoff_weights, context_keys
from .usefulness import Usefulness
from .vocabulary import Vocabulary

Mask = NDArray[np.bool_]

# Estimates. The packer measures what they come to, and asks again.
WORD_BYTES = 3.9
NGRAM_BYTES = (2.4, 2.7)
CONTEXT_BYTES = 3.5
SENTENCE_STARTS = 0.1  # for each word
LONGEST_LIST = (
    (ngrams.LIST_BYTES[0] - 256) // 2,
    ngrams.LIST_BYTES[1] // 3,
)  # at most 256 of a list's gaps are long


@dataclass
class Table:
    """N-grams of one order, by the vocabulary's rows, sorted."""

    rows: Ints
    prob: Floats
    weight: Floats  # the probability of the whole n-gram

    def take(self, which: NDArray[np.bool_] | Ints) -> "Table":
        return Table(self.rows[which], self.prob[which], self.weight[which])

    def look_up(self, pairs: Ints, fallback: Floats) -> Floats:
        """The probabilities of these bigrams, backed off to their words' `fallback`."""
        weights = backoff_weights(
            self.rows[:, 0], self.prob, fallback[self.rows[:, 1]], len(fallback)
        )
        found = weights[pairs[:, 0]] * fallback[pairs[:, 1]]
        if len(self.prob):
            keys, wanted = _row_keys(self.rows), _row_keys(pairs)
            at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
            found = np.where(keys[at] == wanted, self.prob[at], found)
        return np.asarray(found)


@dataclass
class Selection:
    words: Mask
    bigrams: Table
    trigrams: Table

    @property
    def size(self) -> float:
        """In bytes, roughly."""
        size = WORD_BYTES * int(self.words.sum())
        for table, each in zip((self.bigrams, self.trigrams), NGRAM_BYTES, strict=True):
            contexts = np.count_nonzero(np.diff(context_keys(table.rows), prepend=-1))
            size += each * len(table.prob) + CONTEXT_BYTES * int(contexts)
        return size


class Pruner:
    def __init__(self, model: Model, words: Vocabulary) -> None:
        self.prob = np.r_[words.prob, SENTENCE_STARTS]
        self._useful = Usefulness(words)
        self._worth = shared_with_parts(self._useful.of_words(), model, words) / WORD_BYTES
        self._worth[np.arange(len(words)) - words.groups() >= MAX_EXACT] = -1
        self._worth[np.argsort(-self._worth, kind="stable")[NUMBER_MASK - 1 :]] = -1
        row_of = np.full(model.start + 1, -1)
        row_of[np.r_[words.source, model.start]] = np.arange(len(words) + 1)
        self._bigrams = _table(row_of[model.bigrams.rows], model.bigrams.prob, len(words))
        self._bigrams.weight *= self.prob[self._bigrams.rows[:, 0]]
        self._trigrams = _table(row_of[model.trigrams.rows], model.trigrams.prob, len(words))
        rows = self._trigrams.rows
        self._trigrams.weight *= self.prob[rows[:, 0]]
        self._trigrams.weight *= self._bigrams.look_up(rows[:, :2], self.prob)
        self._bigram_gain = self._gains(self._bigrams, self.prob[self._bigrams.rows[:, 1]])
        # What a trigram would gain if no bigram were kept; with them it mostly gains less.
        self._trigram_hope = self._gains(self._trigrams, self.prob[rows[:, 2]])

    def _gains(self, table: Table, lower: Floats) -> Floats:
        return table.weight * self._useful.of_ngrams(table.rows, table.prob, lower)

    def select(self, price: float) -> Selection:
        """All that saves more than `price` presses a word typed for each byte that it takes."""
        words = self._worth >= price
        words[self._worth.argmax()] = True
        known = np.r_[words, True]
        hopeful = self._bigram_gain > price * NGRAM_BYTES[0]
        bigrams = _best(self._bigrams.take(hopeful), self._bigram_gain[hopeful], known, price)
        trigrams = self._trigrams.take(self._trigram_hope > price * NGRAM_BYTES[1])
        gains = self._gains(trigrams, bigrams.look_up(trigrams.rows[:, 1:], self.prob))
        return Selection(words, bigrams, _best(trigrams, gains, known, price))


def _row_keys(rows: Ints) -> Ints:
    return np.asarray(context_keys(rows) << NUMBER_BITS + 3 | rows[:, -1])


def _table(rows: Ints, prob: Floats, start: int) -> Table:
    usable = (rows >= 0).all(axis=1) & (rows[:, 1:] != start).all(axis=1)
    table = Table(rows, prob, prob).take(usable)
    return table.take(np.lexsort((table.rows[:, -1], context_keys(table.rows))))


def _best(table: Table, gains: Floats, known: Mask, price: float) -> Table:
    """The n-grams that pay for themselves, in the contexts that they pay for together."""
    which = table.rows.shape[1] - 2
    profit = gains - price * NGRAM_BYTES[which]
    keep = (profit > 0) & known[table.rows].all(axis=1)
    table, profit = table.take(keep), profit[keep]
    owner = np.cumsum(np.diff(context_keys(table.rows), prepend=-1) > 0) - 1
    keep = (np.bincount(owner, profit) > price * CONTEXT_BYTES)[owner]
    for crowded in np.flatnonzero(np.bincount(owner) > LONGEST_LIST[which]):
        first, end = np.searchsorted(owner, [crowded, crowded + 1])
        keep[first + np.argsort(-profit[first:end], kind="stable")[LONGEST_LIST[which] :]] = False
    return table.take(keep)
