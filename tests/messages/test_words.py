"""Quiet words, joined words, abbreviations, addresses and capitals."""

import pytest

from writing_pad import Writer


def test_a_quiet_word_gives_way_to_a_rarer_one_and_is_there_with_next():
    pad = Writer().type("the shit")
    assert pad.offered[0] == "shiv"
    assert pad.press("* 0").text == "The shit "


def test_a_quiet_word_is_first_if_nothing_else_fits():
    assert Writer().tell("block shiv").type("the shit").offered[0] == "shit"


def test_a_quiet_word_is_not_shown_on_the_way_to_a_longer_one():
    pad = Writer().type("the damm")
    assert pad.app.editor.pending == "damm-"
    assert "damn" in pad.offered


def test_a_quiet_word_is_never_completed_nor_a_correction():
    assert "damn" not in Writer().type("the dam").offered
    assert "damn" not in Writer().type("the damt").offered


def test_a_quiet_word_is_first_once_it_was_picked_twice():
    pad, firsts = Writer(), []
    for _ in range(3):
        firsts.append(pad.tell("clear").type("the damn").offered[0])
        pad.choose("damn").press("0")
    assert firsts == ["dammed", "dammed", "damn"]


def test_a_joined_word_of_just_the_keys_comes_before_a_likelier_longer_one():
    offered = Writer().type("a well").press("1 866").offered
    assert offered[0] == "well-ton" and "well-tomorrow" in offered


def test_a_compound_of_two_words_beats_an_invented_one():
    assert Writer("de").type("die gartenhaus ").text == "Die Gartenhaus "


@pytest.mark.parametrize(
    ("code", "typed", "written"),
    [
        ("en", "bring fruit e.g. water ", "Bring fruit e.g. water "),
        ("en", "call at 5 p.m. tomorrow ", "Call at 5 p.m. tomorrow "),
        ("en", "see dr. smith ", "See Dr. Smith "),
        ("en", "bring fruit etc. see you ", "Bring fruit etc. See you "),
        ("en", "come back. see you ", "Come back. See you "),
        ("de", "ich komme z.b. heute ", "Ich komme z.B. heute "),
        ("de", "wir essen ca. zehn ", "Wir essen ca. zehn "),
    ],
)
def test_abbreviations(code, typed, written):
    pad = Writer(code)
    for number, part in enumerate(typed.split(".")):  # a dot is key 1 and nothing more
        pad.press("1" * bool(number)).type(part)
    assert pad.text == written


def test_an_abbreviation_that_was_spelled_is_learned(tmp_path):
    pad = Writer(data=tmp_path).type("come ").press("_*22")  # multitap
    pad.press("2 1 7777 1 2 1 7 1 0").tell("set mode predict", "save")
    assert pad.text == "Come a.s.a.p. "
    assert Writer(data=tmp_path).type("call ").press("2727").offered[0] == "a.s.a.p."
    assert Writer(data=tmp_path).type("call ").press("21712171 0").text == "Call a.s.a.p. "


@pytest.mark.parametrize(
    ("keys", "written"),
    [
        ("427336 1 674 0 2", "See garden.org "),
        ("999 1 37848 1 266 0 2", "See www.fruit.com "),
        ("76484 1 266 0 2", "See smith.com "),
        ("999 1 76484 1 674 0 2", "See www.smith.org "),
        ("37848 1 26 1 85 0 2", "See fruit.co.uk "),
    ],
)
def test_a_web_address_is_typed_with_the_mark_key_alone(keys, written):
    pad = Writer().type("see ").press(keys)
    assert (pad.text, pad.app.editor.pending) == (written, "a")


def test_each_mark_of_an_address_may_be_a_hyphen_or_a_dot():
    offered = Writer().type("see ").press("6245 1 37848 1 266").offered
    assert {"mail-fruit.com", "mail.fruit.com"} <= set(offered[:4])


def test_an_address_gets_no_capital_at_a_sentences_start():
    assert Writer().press("427336 1 674 0").text == "garden.org "


def test_an_e_mail_address_that_was_typed_in_pieces_is_offered_whole(tmp_path):
    pad = Writer(data=tmp_path).type("mail friend@").press("427336 1 674 0").tell("save")
    assert pad.text == "Mail friend@garden.org "
    assert "friend@garden.org" in Writer(data=tmp_path).type("call frie").offered[:4]


def test_two_spellings_come_in_the_order_of_their_context():
    assert Writer().type("come in may").offered[:2] == ["May", "may"]
    assert Writer().type("i may").offered[:2] == ["may", "May"]
    assert Writer().type("in the us").offered[:2] == ["US", "us"]
    assert Writer().type("call us").offered[:2] == ["us", "US"]
    assert Writer("de").type("das essen").offered[:2] == ["Essen", "essen"]
    assert Writer("de").type("wir essen").offered[:2] == ["essen", "Essen"]


def test_two_spellings_come_in_the_order_of_the_users_habit():
    pad = Writer()
    for _ in range(3):
        pad.type("call us").choose("US").press("0").tell("clear")
    assert pad.type("call us").offered[:2] == ["US", "us"]


def test_spellings_that_look_alike_are_offered_once():
    assert Writer().type("may").offered.count("May") == 1


@pytest.mark.parametrize(
    ("code", "typed", "written"),
    [("de", "die straße ", "DIE STRASSE "), ("el", "αύριο μαΐου ", "ΑΥΡΙΟ ΜΑΪΟΥ ")],
)
def test_all_capitals(code, typed, written):
    assert Writer(code).press("_*12").type(typed).text == written


def test_one_capital_keeps_its_accent():
    assert Writer("el").tell("insert έλα").text == "Έλα "
