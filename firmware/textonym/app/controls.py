"""What the menu and the console's commands can do to the device.

A method that cannot do what it is asked raises ValueError, with a line for the user.
"""

import os

from ..engine.compat import TYPE_CHECKING
from ..engine.overlays import LAYOUTS, NOTES, Overlay
from .choices import CHOICES, parse, text_of

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from ..ui.editor import Editor
    from ..ui.screen import Screen
    from .language import OpenLanguage
    from .routing import Router
    from .settings import Settings

    class Host(Protocol):
        """What is needed here of the App."""

        settings: Settings
        language: OpenLanguage
        editor: Editor
        router: Router
        screen: Screen
        requests: list[str]
        remote: bool
        failure: str

        def notify(self, notice: str) -> None: ...
        def show(self, title: str, lines: list[str]) -> None: ...
        def beep(self) -> None: ...
        def write(self, save: Callable[[], None]) -> bool: ...
        def save_soon(self) -> None: ...
        def defer(self, action: Callable[..., None], *arguments: str) -> None: ...
        def change_language_soon(self, code: str) -> None: ...


class Controls:
    """Fulfils `ui.menu.device.Device`, which describes the methods."""

    def __init__(self, app: "Host") -> None:
        self.editor = app.editor
        self.notify = app.notify
        self.show = app.show
        self.beep = app.beep
        self._app = app
        self._router = app.router

    # Settings

    def setting(self, name: str) -> str:
        return text_of(self._app.settings, name)

    def choices(self, name: str) -> "tuple[str, ...]":
        unfit = "letterwise" if self.editor.language.readings else "latin"
        return tuple([value for value in CHOICES[name] if value != unfit])

    def set(self, name: str, text: str) -> None:
        settings, value = self._app.settings, parse(name, text)
        if name == "language":
            self._change_language(value)
        elif name == "note":
            self.editor.accept()
            self._switch("notes", value)
        elif name != "output":
            settings.assign(name, value)
        elif value in ("usb", "uart") and value not in self._router.outputs:
            raise ValueError("No %s here" % value.upper())
        elif value != self._router.name:
            self.editor.accept()
            self._switch(value, settings.note)

    def languages(self) -> "list[tuple[str, str]]":
        return [found[:2] for found in self._app.language.catalogue()]

    def layouts(self, first: int, count: int) -> "list[tuple[str, str]]":
        with Overlay(LAYOUTS):
            from ..engine.host_choices import layouts

            return layouts(self._app.settings.language, first, count)

    def allow_console(self, allowed: bool) -> None:
        if self._app.remote:
            raise ValueError("Only on the keypad")
        self._router.allow_console(allowed)

    def console_allowed(self) -> bool:
        return self._router.console_allowed

    def start_wizard(self) -> None:
        self._app.requests.append("wizard")

    def spell(self) -> None:
        self._app.defer(self.editor.spell)

    def type_text(self, text: str) -> None:
        self._app.defer(self.editor.type_text, text)

    def special(self, name: str) -> None:
        self._router.special(name, self._app.screen.width)

    # Words

    def word_counts(self) -> "tuple[int, int]":
        dictionary, learner = self._app.language.dictionary, self._app.language.learner
        return dictionary.words if dictionary else 0, learner.words if learner else 0

    def change_word(self, action: str, word: str) -> bool:
        learner = self._app.language.learner
        if not learner:
            raise ValueError(self._app.language.fault)
        words = [word]
        if learner.language.readings and "/" not in word:  # then with each reading that it has
            words = [own for own, _, _ in learner.entries() if own.startswith(word + "/")]
            words += self._app.language.dictionary.wordlist.tokens(word)  # type: ignore[union-attr]
        if not (words and learner.language.can_learn(words[0])):
            raise ValueError("Not one word")
        changed = False
        for word in words:
            if action == "block":
                learner.block(word)
                changed = True
            else:
                changed |= learner.unblock(word) if action == "unblock" else learner.forget(word)
        self._words_changed()
        return changed

    def forget_everything(self) -> None:
        language = self._app.language
        if not self._app.write(self._erase):
            raise ValueError(self._app.failure)
        if language.learner:
            language.learner.forget_all()
        self._words_changed()

    # Notes

    def open_note(self) -> int:
        return self._router.note

    def notes(self) -> list[int]:
        self._app.write(self._router.save)
        try:
            return self._router.notebook().numbers()
        except OSError:
            raise ValueError("Notes cannot be read")

    def read_note(self, number: int, most: int = 0) -> str:
        return self._router.notebook().read(number, most)

    def delete_note(self, number: int) -> None:
        self._router.notebook().delete(number)
        if number == self._router.note:
            self.editor.load("", self._router.limit)

    def keep_as_note(self) -> None:
        self.editor.accept()
        text = self.editor.text + self.editor.after
        self._switch("notes", 0)
        self.editor.load(text[-self._router.limit :], self._router.limit)
        self._router.hear_typing(self._app.remote)

    def _change_language(self, code: str) -> None:
        codes = [found[0] for found in self.languages()]
        if code not in codes:
            raise ValueError("language must be one of: " + ", ".join(codes))
        if code != self._app.settings.language:
            self.editor.accept()
            self._app.change_language_soon(code)

    def _switch(self, name: str, note: int) -> None:
        """Change the output, with no word pending. Note 0 is a new one."""
        app, router = self._app, self._router
        if router.note:
            with Overlay(NOTES):  # further in, the stack has no room to load it
                if not app.write(router.save):
                    raise ValueError(app.failure)
        if name == "notes":
            book = router.notebook()
            note = note or book.free_number(self.notes())
            text = book.read(note)
            if book.newer:
                raise ValueError("Note is too new")
            if book.damaged:
                app.notify("Note was damaged")
            app.settings.assign("note", note)
            router.switch(name, note, book.limit, text)
        else:
            router.switch(name, 0, 0, "")
        app.settings.assign("output", name)

    def _erase(self) -> None:
        """Remove the files of the other languages, and this one's letter profiles."""
        language = self._app.language
        if language.folder:
            for name in os.listdir(language.folder):
                code, kind = (name.split(".") + [""])[:2]
                if kind in ("words", "letters") and not (
                    language.learner and code == language.code
                ):
                    os.remove(language.folder + "/" + name)
        if language.letters:
            language.unload()
            language.letters.forget_all()

    def _words_changed(self) -> None:
        # The console must not change a word that the user is about to send to the computer.
        self._app.defer(self.editor.settle if self._router.muted() else self.editor.refresh)
        self._app.save_soon()
        learner = self._app.language.learner
        if learner and not learner.dirty:  # its file is not to be touched, and this says why
            self._app.write(learner.save)
