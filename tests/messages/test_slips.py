"""A word that is one slip of the finger away is offered."""

import pytest

from app_pad import Pad
from textonym_host.languages import language_spec
from tiny import tiny_dictionary
from writing_pad import Writer

TOMORROW = "86667769"


def after_the(keys, *lines):
    return Writer().tell(*lines).type("the ").press(keys)


@pytest.mark.parametrize(
    "keys",
    [
        pytest.param("86657769", id="a key beside the right one"),
        pytest.param("86627769", id="a key far from it"),
        pytest.param("56667769", id="the first key"),
        pytest.param("86667768", id="the last key"),
        pytest.param("8667769", id="a missing key"),
        pytest.param("6667769", id="the first one missing"),
        pytest.param("886667769", id="a doubled key"),
        pytest.param("866627769", id="an extra key"),
        pytest.param("86676769", id="two keys swapped"),
    ],
)
def test_the_word_comes_before_made_up_ones_and_is_typed(keys):
    pad = after_the(keys)
    assert pad.offered[0] == "tomorrow"
    assert pad.press("0").text == "The tomorrow "


def test_two_slips_are_too_many():
    assert "tomorrow" not in after_the("56667768").offered


def test_of_two_words_as_likely_that_of_the_neighbouring_key_is_first():
    # "water" is 92837 and "later" 52837. Key 4 touches 5 and not 9.
    assert after_the("42837").offered[0] == "later"
    for first, second in (("wozzle", "lozzle"), ("lozzle", "wozzle")):
        pad = after_the("469953", "insert " + first, "insert " + second, "clear")
        assert pad.offered[:2] == ["lozzle", "wozzle"]


def test_a_doubled_key_is_likelier_than_a_stray_one():
    for first, second in (("idaw", "ibbw"), ("ibbw", "idaw")):
        pad = after_the("43229", "insert " + first, "insert " + second, "clear")
        assert pad.offered[:2] == ["idaw", "ibbw"]


def test_an_exact_word_is_never_displaced():
    pad = Writer().tell("set learning off")
    for word, _ in pad.app.dictionary.entries():
        keys = pad.app.editor.language.keys_of(word)
        first = pad.tell("clear", "set corrections off").type("the ").press(keys).offered[0]
        assert pad.tell("clear", "set corrections on").type("the ").press(keys).offered[0] == first


def test_a_learned_word_is_corrected_too():
    assert after_the("9672539", "insert zorblax", "clear").offered[0] == "zorblax"
    assert after_the("9672539").offered[0] != "zorblax"


def test_a_blocked_word_is_not():
    assert "tomorrow" not in after_the("8667769", "block tomorrow").offered


def test_it_can_be_turned_off_on_the_console_and_in_the_menu(tmp_path):
    assert "tomorrow" not in after_the("8667769", "set corrections off").offered
    Writer(data=tmp_path).press("_* 0 1 6 _#")
    assert "Tomorrow" not in Writer(data=tmp_path).press("8667769").offered


def test_a_word_that_was_selected_stays_so_when_corrections_come_late():
    pad = Writer().type("the ").press("866776")
    pad.app.key_down("9", 0)
    pad.app.key_down("*", 0)
    selected = pad.app.editor.pending
    pad.app.catch_up()
    assert pad.app.editor.pending == selected


def test_deleting_back_reopens_the_corrected_word_with_its_own_keys():
    pad = after_the("8667769 0 #")
    assert (pad.app.editor.pending, pad.app.editor.keys) == ("tomorrow", TOMORROW)


def test_a_name_that_is_one_slip_from_a_word_takes_no_more_presses_to_spell():
    def presses_to_spell(setting):
        return len(after_the("427335", setting).offered)  # "Gardel", and 427336 is "garden"

    assert "garden" in after_the("427335").offered
    assert presses_to_spell("set corrections on") <= presses_to_spell("set corrections off")


def offers(tmp_path, code, counts, letters, *lines):
    path = tiny_dictionary(tmp_path / f"{code}.dict", counts, **language_spec(code))
    pad = Pad(None, dictionaries=[path]).tell("insert x", *lines)
    return pad.press(pad.app.editor.language.keys_of(letters)).app.editor.candidates()


@pytest.mark.parametrize(("count", "shown"), [(100, 3), (1, 2)])
def test_a_rare_third_correction_leaves_its_place_to_a_made_up_word(tmp_path, count, shown):
    near = ["later", "water", "hater"]
    counts = {"the": 5e6} | dict.fromkeys(near, count)
    offered = offers(tmp_path, "en", counts, "ater")
    assert len(offered) == 4
    assert [word in near for word in offered] == [True] * shown + [False] * (4 - shown)


def test_a_correction_takes_the_place_of_a_made_up_completion(tmp_path):
    counts = {"die": 1e6, "Hausarzt": 9e4, "Haustür": 9e4, "Garten": 900, "Gartenlaus": 90}
    counts |= {"Haus": 9, "Gaus": 1}
    before = offers(tmp_path, "de", counts, "gartenhaus", "set corrections off")
    assert before[:4] == ["Gartenhaus", "Gartenhausarzt", "Gartenhaustür", "Gartengaus"]
    after = offers(tmp_path, "de", counts, "gartenhaus")
    assert after[:4] == ["Gartenlaus", "Gartenhaus", "Gartenhausarzt", "Gartengaus"]
