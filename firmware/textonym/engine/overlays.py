"""Loads the code for rare work when it is needed, and lets it go afterwards.

Code takes RAM on a board, and not all of it fits at once. Work that plain typing does not need is
therefore written like this:

    with Overlay(NOTES):
        from .notes import Notebook

At the end of the block the modules are forgotten. Their RAM is free as soon as nothing refers to
them, so an object that outlives the block goes on working.

An import takes nearly a third of the stack, and one within another takes more. So an overlay is
entered only a few calls below the main loop, and its modules are imported one by one.
"""

import sys

from . import heap
from .compat import MICROPYTHON, const

DECODING = const(0)
LEARNING = const(1)
TYPING = const(2)
SAVING = const(3)
LOADING = const(4)
PROFILES = const(5)
PROFILE_FILE = const(6)
DELAY = const(7)
CARD = const(8)
CURSOR = const(9)
SETTINGS = const(10)
NOTES = const(11)
CONTROLS = const(12)
COMMANDS = const(13)
MENU = const(14)
TYPING_PAGES = const(15)
WORD_PAGES = const(16)
OUTPUT_PAGES = const(17)
SETUP_PAGES = const(18)
SETUP = const(19)
WIRING = const(20)
SERVICE = const(21)
USB = const(22)
UART = const(23)
CODE_POINTS = const(24)
RANKER = const(25)
JOINS = const(26)
SLIPS = const(27)
LAYOUTS = const(28)
BOARD = const(29)
CONSOLE = const(30)
KANA = const(31)
ENDINGS = const(32)
KANA_TYPING = const(33)
WIDE_FONT = const(34)
LETTERS = const(35)
SPELLING = const(36)
LETTER_MODEL = const(37)
NOTE_PAGES = const(38)
STYLES = const(39)
PREDICTION = const(40)
NGRAMS = const(41)
WRITER = const(42)
KANA_SPELLING = const(43)
JOINING_RULES = const(44)
UNIGRAMS = const(45)
PHRASES = const(46)

# Each overlay's modules. Those that a module imports come before it, so that imports barely nest.
TABLE = {
    # The first four are loaded at start-up, for good.
    DECODING: (
        "engine.candidate engine.language engine.blob engine.wordlist engine.trie engine.shortlist "
        "engine.dictionary engine.ranking engine.steps engine.decoder"
    ),
    LEARNING: (
        "engine.learning.fingerprint engine.learning.lexicon engine.learning.history "
        "engine.learning.journal engine.learning.upkeep engine.learning.learner"
    ),
    TYPING: (
        "ui.glyphs ui.font ui.canvas ui.screen ui.transcript ui.keyroles "
        "ui.methods.method ui.editor "
        "app.autosave app.language app.routing app.device"
    ),
    BOARD: "drivers.buzzer drivers.oled drivers.serial board.jobs",
    UNIGRAMS: "engine.unigrams",
    NGRAMS: "engine.unigrams engine.ngrams",
    WRITER: "ui.punctuation ui.writer",
    LETTERS: "engine.letters",
    PREDICTION: "ui.methods.marks ui.methods.prediction",
    SPELLING: "ui.methods.multitap ui.methods.digits ui.methods.letterwise ui.methods.prefixes",
    # These are what predicting needs besides. They leave only to make room for other work.
    RANKER: "engine.learning.ranker",
    PHRASES: "engine.learning.ranker engine.learning.repeats engine.learning.phrases",
    LETTER_MODEL: "engine.letter_model",
    JOINS: "engine.joins",
    JOINING_RULES: "engine.joins engine.joining_rules",
    SLIPS: "engine.slips",
    # Japanese has these in place of the n-grams and the joins.
    KANA: "engine.kana.words engine.kana.context",
    ENDINGS: "engine.kana.endings",
    KANA_TYPING: (
        "ui.methods.marks ui.methods.prediction ui.kana.forms ui.kana.prediction ui.kana.writer"
    ),
    KANA_SPELLING: (
        "ui.methods.multitap ui.methods.digits ui.kana.forms ui.kana.conversion ui.kana.multitap"
    ),
    WIDE_FONT: "ui.kana.font",
    SAVING: "engine.records engine.learning.saving",
    LOADING: "engine.records engine.learning.loading",
    PROFILES: "engine.profiles",
    STYLES: "engine.profiles engine.styles",
    PROFILE_FILE: "engine.records engine.profiles engine.profile_file",
    DELAY: "engine.revise ui.delay",
    CARD: "ui.card",
    CURSOR: "ui.cursor",
    SETTINGS: "engine.records app.choices app.settings_file",
    NOTES: "engine.records app.notes",
    LAYOUTS: "engine.host_layouts engine.host_choices",
    CONTROLS: "app.choices app.controls",
    CONSOLE: "app.console",
    COMMANDS: "app.choices app.controls app.commands",
    MENU: "app.choices app.controls ui.menu.page ui.menu.view ui.menu.menu",
    TYPING_PAGES: "ui.cursor ui.menu.page ui.menu.typing",
    WORD_PAGES: "ui.menu.page ui.menu.words",
    NOTE_PAGES: "engine.records app.notes ui.menu.page ui.menu.notes",
    OUTPUT_PAGES: "ui.menu.page ui.menu.outputs",
    SETUP_PAGES: "ui.menu.page ui.menu.setup",
    SETUP: "board.setup",
    WIRING: "engine.records board.wiring",
    SERVICE: "ui.wizard board.service",
    USB: "drivers.output engine.host_layouts drivers.usb_hid drivers.usb_keyboard",
    UART: "drivers.output drivers.uart",
    CODE_POINTS: "drivers.code_points",
}

_OFTEN_NEEDED = (SPELLING, SAVING)  # so they stay, where there is room


class Overlay:
    """Loads one row of the table. Without a `with`, the code stays until `unload` is called."""

    def __init__(self, name: int) -> None:
        self._loaded: list[str] = []
        modules = ["textonym." + module for module in TABLE[name].split()]
        modules = [module for module in modules if module not in sys.modules]
        if modules:
            heap.before_loading()
        try:
            for module in modules:
                if module not in sys.modules:
                    self._loaded.append(module)
                    __import__(module)
        except BaseException:
            self.unload()
            raise
        if name in _OFTEN_NEEDED and not heap.TIGHT:
            self._loaded.clear()

    def __enter__(self) -> None:
        pass

    def __exit__(self, *exception: object) -> None:
        self.unload()

    def unload(self) -> None:
        """Forget the modules that were not there before."""
        while self._loaded and MICROPYTHON and heap.SMALL:
            module = self._loaded.pop()
            package, name = module.rsplit(".", 1)
            # MicroPython leaves a deleted entry's value in its table, which would keep it alive.
            sys.modules[module] = sys
            del sys.modules[module]
            setattr(sys.modules[package], name, None)
            delattr(sys.modules[package], name)
