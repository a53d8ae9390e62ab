"""Rewrites the last words of the text when a later word shows that they were wrong."""

from ..engine.candidate import Candidate
from ..engine.revise import likeliest, options_for
from .methods.method import Kit
from .transcript import Entry, Transcript

_GAP = 2  # characters at most between two words that are in a row: ", "


def revise(transcript: Transcript, kit: Kit, free: "Candidate | None") -> None:
    """Weigh the word just entered together with the `delay` words before it.

    `free` is its candidate, unless the user settled on it so that it may not change.
    """
    decoder, delay = kit.decoder, kit.settings.delay
    last = transcript.entries[-1]
    last.options = options_for(decoder, free) if free else [(last.word, last.number, 0)]
    row: list[Entry] = []
    for entry in reversed(transcript.entries[-delay - 1 :]):
        if not entry.options or (row and row[0].start - entry.end > _GAP):
            break
        row.insert(0, entry)
    places = [entry.options or [] for entry in row]
    while places and len(places[0]) == 1:  # a word that cannot change is only context
        places.pop(0)
        row.pop(0)
    if len(row) < 2:
        return
    text = transcript.tail()
    offset = transcript.size - len(text)
    if row[0].start < offset:
        return
    before = kit.punctuation.sentence_so_far(text[: row[0].start - offset])
    best = likeliest(decoder, list(map(decoder.number_of, before)), places)
    while row and best[0] is places[0][0]:
        del row[0], best[0], places[0]
    if not row:
        return
    at = row[0].start - offset
    transcript.cut(len(text) - at)
    for old, option, options in zip(row, best, places):
        start, end = old.start - offset, old.end - offset
        entry = Entry(option[0], old.spelled, old.case)
        entry.number, entry.keys = option[1], old.keys
        entry.options = [option] + [other for other in options if other is not option]
        transcript.put(text[at:start])
        transcript.put(kit.punctuation.cased(entry.word, entry.case), entry)
        at = end
    transcript.put(text[at:])
