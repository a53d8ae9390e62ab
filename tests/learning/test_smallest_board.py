"""A short form of benchmarks/memory.py."""

from itertools import cycle
from pathlib import Path

import pytest

from app_pad import WORDS, dictionary
from learned_state import Chance, nth_word, write
from pico import booted_pico
from textonym.app.notes import MAX_LENGTH, Notebook
from textonym.engine.language import Language
from textonym.engine.learning import Learner
from textonym.engine.learning.lexicon import MAX_WORDS
from textonym_host.emulator import SMALLEST_HEAP
from textonym_host.languages import dictionary_for, language_spec
from workout import LEAST_FREE, MOST_STACK, Workout, losses

pytestmark = pytest.mark.emulator
LANGUAGES = [Language(language_spec(code)) for code in ("en", "ru")]


def full_store(path):
    learner = Learner(LANGUAGES[0], str(path))
    learner.add("McTavish")
    learner.block("hood")
    for number in range(MAX_WORDS - 200):
        learner.learn(nth_word(number, length=7), spelled=True)
    write(learner, Chance(1), 1000, 190)
    learner.save()
    return path.read_bytes()


def test_all_that_needs_ram_leaves_room_to_spare_and_loses_nothing(tmp_path):
    files = {"/data/en.words": full_store(tmp_path / "en.words")}
    dictionaries = {"en": dictionary_for("en"), "ru": Path(dictionary("ru"))}
    scripts = {
        each.code: cycle(each.keys_of(word) + "0" for word in WORDS[each.code].split())
        for each in LANGUAGES
    }
    with booted_pico(dictionaries, files=files, heap=SMALLEST_HEAP) as pico:
        workout = Workout(pico, scripts)
        for step in workout.steps(words=2):
            assert pico.least_free() >= LEAST_FREE, step
            assert pico.stack_used() <= MOST_STACK, step
        assert workout.faults() == []
        assert losses(files, pico.files(), LANGUAGES, forgotten=1) == []


def test_a_full_note_opens_and_is_saved_after_a_long_dead_end(tmp_path):
    text = ("мир и дела " * MAX_LENGTH)[: MAX_LENGTH - 101] + " "
    Notebook(str(tmp_path)).write(1, text)
    files = {"/data/1.note": (tmp_path / "1.note").read_bytes()}
    with booted_pico({"en": dictionary_for("en")}, files=files, heap=SMALLEST_HEAP) as pico:
        workout = Workout(pico, {})
        workout.press("_*721" + "2" * 60 + " _*3 _# 43556 0")
        workout.pause()
        assert workout.faults() == []
        assert pico.stack_used() <= MOST_STACK
        (tmp_path / "1.note").write_bytes(pico.files()["/data/1.note"])
    assert Notebook(str(tmp_path)).read(1) == text + "hello "


def test_code_that_has_been_let_go_takes_no_room():
    with booted_pico({"en": dictionary_for("en")}, heap=SMALLEST_HEAP) as pico:

        def free_after(*lines):
            assert all(pico.ask(line)["ok"] for line in lines)
            return pico.ask("stats")["free_ram"]

        free_after("set output usb")
        pico.run(3000)
        plain = free_after("set corrections off")
        # `stats` drops the code for joining in the middle of the word. A copy takes 2,600 bytes.
        assert free_after("keys 4663 1 2") > plain - 3500
        assert free_after("clear", "wizard start", "wizard cancel") > plain - 1500
        assert pico.ask("wizard status")["wizard"] == "cancelled"
