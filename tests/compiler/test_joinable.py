"""Where room is short, words that the joining rules can make give way to those that they cannot."""

import random

import pytest

from textonym.engine.decoder import Decoder
from textonym.engine.dictionary import Dictionary
from textonym_host.languages import language_spec
from tiny import tiny_dictionary

COMMON = {"Garten": 900, "Haus": 900, "Arbeit": 900, "Zimmer": 900, "schnell": 900, "Mist": 900}
JOINABLE = ["Gartenhaus", "Arbeitszimmer", "schnelle"]
OTHERS = ["Gartenmaus", "Arbeitozimmer", "schnellos", "gartenzimmer", "Misthaus", "Hausarbeit"]


@pytest.fixture(scope="module")
def german(tmp_path_factory):
    """Only some of the filling fits, and the words to test are a little likelier than it."""
    dice = random.Random(1)
    filling = {"".join(dice.choices("etaoinshrd", k=13)): dice.uniform(1, 1.2) for _ in range(2000)}
    counts = filling | COMMON | dict.fromkeys(JOINABLE + OTHERS, 2)
    counts |= {"Quitte": 0.6, "Quittengarten": 0.5, "Quittenhaus": 0.5, "Quittenzimmer": 0.5}
    counts |= {"Quarte": 0.6}
    path = tmp_path_factory.mktemp("joinable") / "de.dict"
    quiet = ["Mist", "Hausarbeit"]
    tiny_dictionary(path, counts, None, quiet, 12_000, **language_spec("de"))
    return Dictionary(str(path))


@pytest.mark.parametrize("word", JOINABLE)
def test_a_joinable_word_is_left_out_and_still_comes_first(german, word):
    assert german.find(word) < 0
    decoder = Decoder(german)
    decoder.start(["-"])
    for key in german.language.keys_of(word):
        decoder.press(key)
    assert decoder.top()[0].text == word


@pytest.mark.parametrize("word", OTHERS)
def test_a_word_stays_if_no_rule_would_give_it_as_it_is(german, word):
    assert german.find(word) >= 0


def test_a_rare_word_stays_for_the_sake_of_its_compounds(german):
    assert german.find("Quitte") >= 0
    assert german.find("Quarte") < 0
