"""The console protocol of docs/console.md: a line of UTF-8 in, a line of JSON out."""

import gc
import json

from ..engine import heap
from ..engine.compat import MICROPYTHON, TYPE_CHECKING, const
from ..engine.overlays import COMMANDS, Overlay

if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator
    from typing import Any, TypeAlias

    from .device import App

    Extra: TypeAlias = Callable[[str], dict[str, Any]]

MAX_LINE = const(4096)  # bytes
_LONG_LINE = const(256)
_PIECE = const(200)  # characters of a long text that are made JSON at a time
_COMMAND_SIZE = const(17_000)  # bytes of RAM, with the code for a file that it may write
_KEYS = "0123456789*#ABCD"
_STATE = '", "keys": %s, "candidates": %s, "selected": %d, "us": %d'


class Console:
    """`extra` maps further commands to functions from their argument to the reply's new fields.

    Such a function refuses by raising ValueError. A long reply comes as an iterator of pieces,
    since a board may have no room for it in one.
    """

    def __init__(self, app: "App", extra: "dict[str, Extra] | None" = None) -> None:
        self.app = app
        self.extra = extra or {}
        self._parts: list[bytes] = []  # of the line so far
        self._size = 0
        self._after_return = False

    def is_idle(self) -> bool:
        """Whether no line has been begun."""
        return not self._size

    def feed(self, data: bytes) -> "list[str | Iterable[str]]":
        """The replies to the lines that these bytes complete, each without a line end."""
        return [self.answer(line) for line in self.lines(data)]

    def lines(self, data: bytes) -> "list[bytes | None]":
        """The lines that these bytes complete, with None for one that is too long."""
        data = bytes(data)
        skipped = int(self._after_return and data.startswith(b"\n"))
        self._after_return = data.endswith(b"\r") if data else self._after_return
        parts = data[skipped:].replace(b"\r\n", b"\n").replace(b"\r", b"\n").split(b"\n")
        lines = []
        for number, part in enumerate(parts):
            if number:
                lines.append(b"".join(self._parts) if self._size <= MAX_LINE else None)
                self._parts, self._size = [], 0
            self._size += len(part)
            self._parts.append(part)
            if self._size > MAX_LINE:
                self._parts = []
        if _LONG_LINE < self._size <= MAX_LINE:
            self.app.make_room(self._size)  # for joining its parts
        return lines

    def answer(self, line: "bytes | None") -> "str | Iterable[str]":
        app = self.app
        errors = app.errors
        try:
            name, argument = (_decode(line).strip().split(None, 1) + ["", ""])[:2]
            app.hear_console()
            slowest = 0
            fields: dict[str, Any] = {}
            if name == "keys":
                for key, held in self._strokes(argument):
                    app.key_down(key, app.now, True, held)
                    slowest = max(slowest, app.last_us)
                    app.catch_up()
            elif name in self.extra:
                fields.update(self.extra[name](argument))
            elif name and name != "state":
                app.make_room(_COMMAND_SIZE)
                fields = self._command(name, argument)
                if name == "set":  # here the command's own code has left RAM
                    app.write(app.settings.save)
                app.catch_up(False)
                app.draw()
                app.catch_up()
                if app.failure and name not in ("notes", "note"):  # which only try to save
                    raise ValueError(app.failure)
            app.load()
            if name == "stats":  # measured here, where the command's own code has left RAM
                gc.collect()
                fields["free_ram"] = gc.mem_free() if MICROPYTHON else None
            if app.errors == errors:
                return self._reply(slowest, fields)
        except ValueError as error:
            return _refusal(str(error))
        except Exception as error:
            app.report(error)
        return _refusal("internal error, which the log describes; the text is kept")

    def _command(self, name: str, argument: str) -> "dict[str, Any]":
        with Overlay(COMMANDS):
            from .commands import Commands

            return Commands(self.app, sorted(self.extra)).run(name, argument)

    def _strokes(self, script: str) -> "Iterator[tuple[str, bool]]":
        """Each key and whether it is held, if all of them exist. The caller has more stack."""
        app = self.app
        keys = _KEYS + app.editor.language.keys.strip(_KEYS)
        hold = False
        for key in script:
            if key != " ":
                if key not in keys and (hold or key not in "._"):
                    raise ValueError("'%s' is no key; the keys are %s" % (key, keys))
                hold = key == "_"
        if hold:
            raise ValueError("'_' needs the key to hold after it")
        for key in script:
            if key == ".":
                app.attend(True)
                app.editor.time_out()
                app.draw()
            elif key in keys:
                yield key, False
                if hold:
                    yield key, True
                if MICROPYTHON and heap.SMALL:
                    app.tidy()
            if key != " ":
                hold = key == "_"

    def _reply(self, slowest: int, fields: "dict[str, Any]") -> "str | Iterable[str]":
        app, editor = self.app, self.app.editor
        menu, notice = app.menu and app.menu.page.title, app.notice or editor.notice
        more = {
            "after": editor.after,
            "menu": menu,
            "notice": notice,
            "cure": app.notice and app.cure,
        }
        fields.update({name: more[name] for name in more if more[name]})
        state = _STATE % (_json(editor.keys), _json(editor.candidates()), editor.selected, slowest)
        text = editor.pieces()
        pieces = _pieces(text, state, fields)
        return pieces if fields or len(text) > 1 or len(text[0]) > _PIECE else "".join(pieces)


def _pieces(text: "tuple[str, ...]", state: str, fields: "dict[str, Any]") -> "Iterator[str]":
    """A field's value may be a function that yields its JSON in pieces."""
    yield '{"ok": true, "text": "'
    for piece in text:
        yield from _escaped(piece)
    yield state
    for name, value in fields.items():
        yield ', "%s": ' % name
        if callable(value):
            yield from value()
        elif isinstance(value, str):
            yield '"'
            yield from _escaped(value)
            yield '"'
        else:
            yield _json(value)
    yield "}"


def _escaped(text: str) -> "Iterator[str]":
    for at in range(0, len(text), _PIECE):
        yield _json(text[at : at + _PIECE])[1:-1]


def _json(value: "Any") -> str:
    return json.dumps(value) if MICROPYTHON else json.dumps(value, **{"ensure_ascii": False})


def _refusal(why: str) -> str:
    return '{"ok": false, "error": %s}' % _json(why)


def _decode(line: "bytes | None") -> str:
    if line is None:
        raise ValueError("the line is longer than %d bytes" % MAX_LINE)
    try:
        text = line.decode()
        # MicroPython's own check lets overlong forms and surrogates through.
        if len(text) == len(line):
            return text
        for at in range(0, len(text), _PIECE // 8):
            for char in heap.characters(text[at : at + _PIECE // 8]):
                if "\ud7ff" < char < "\ue000" or heap.character(ord(char)) != char:
                    raise ValueError
        return text
    except ValueError:
        pass
    raise ValueError("the line is not valid UTF-8")
