"""Chooses again among earlier words' rivals, once later words are known (Klarlund and Riley)."""

from .candidate import Candidate
from .compat import const
from .decoder import Decoder

# A word, its number, and what it costs beyond the dictionary's cost: the user's habits.
Option = tuple

_PATHS = const(4)
_HOPELESS = const(84)  # no later word makes up for this much more cost


def options_for(decoder: Decoder, first: Candidate) -> list[Option]:
    """What the keys just typed could be: the first candidate, and its rivals."""
    rivals = [word for word in decoder.exact(decoder.step) if word is not first]
    options = []
    for word in [first] + rivals:
        if word.cost < first.cost + _HOPELESS:
            usual = decoder.dictionary.ngrams.cost(word.number) if word.number >= 0 else 0
            options.append((word.text, word.number, word.cost - usual))
    return options


def likeliest(decoder: Decoder, before: list[int], places: list[list[Option]]) -> list[Option]:
    """The best option for each place in a row, after the words numbered `before`.

    Leaves the decoder in some other context: call its `start` next.
    """
    paths: list[tuple[int, tuple[int, ...], list[int]]] = [(0, (), before)]
    for options in places:
        longer = []
        for cost, picks, numbers in paths:
            decoder.set_context(numbers)
            cost_of = decoder.dictionary.ngrams.cost
            for pick, (_, number, habit) in enumerate(options):
                total = cost + habit + (cost_of(number) if number >= 0 else 0)
                longer.append((total, picks + (pick,), numbers + [number]))
        longer.sort()
        paths = [path for path in longer[:_PATHS] if path[0] < longer[0][0] + _HOPELESS]
    return [options[pick] for options, pick in zip(places, paths[0][1])]
