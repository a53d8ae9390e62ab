"""Puts the application together with the hardware that /board.json describes."""

import json
import os

from ..engine.compat import TYPE_CHECKING, const, ticks_ms
from ..engine.overlays import (
    BOARD,
    DECODING,
    LEARNING,
    TYPING,
    USB,
    WIRING,
    Overlay,
)

if TYPE_CHECKING:
    from typing import Any

    from ..drivers.keypad import Keypad
    from .jobs import Board

_DATA = "/data"
_DICTIONARIES = "/dict"
_CONFIG = "/board.json"
_CONFIG_VERSION = const(1)
_JUST_POWERED_MS = const(1000)

# The wiring of boards/pico.toml, for a board that has no usable file
_USUAL = (
    '{"keypad":{"rows":[2,3,4,5],"columns":[6,7,8],"keys":["123","456","789","*0#"]},'
    '"display":{"sda":16,"scl":17,"height":64,"controller":"auto","address":null,"flip":false,'
    '"frequency":400000},"buzzer":null,"uart":null}'
)


def at_power_on() -> None:
    """Start the USB keyboard together with the serial port, which then need not vanish for it.

    Not after a soft reset: mpremote begins with one, which drops the port if the keyboard is on.
    Were the keyboard started again here, every attempt would fail like the first.
    """
    if ticks_ms() < _JUST_POWERED_MS:
        from ..app.settings import Settings

        if Settings(_DATA).output == "usb":
            Overlay(USB)
            from ..drivers.usb_hid import KEYBOARD

            KEYBOARD.connect()


def _read_config() -> "tuple[dict[str, Any], str]":
    """The board file's parts, and what is wrong with it."""
    usual = json.loads(_USUAL)
    try:
        with open(_CONFIG) as file:
            own = json.load(file)
        if own["version"] > _CONFIG_VERSION:
            raise ValueError("newer format")
        return {part: own[part] for part in usual} | {"settle": own.get("settle")}, ""
    except (OSError, ValueError, KeyError, TypeError) as error:
        return usual, "cannot use %s (%r); assuming the usual pins" % (_CONFIG, error)


def set_up() -> "Board | None":
    """None if Ctrl-C came first. The keypad starts at once, so that early keys are queued."""
    from ..drivers.keypad import Keypad

    config, problem = _read_config()
    keypad = Keypad(_found_wiring(config["keypad"]) or config["keypad"], config.get("settle"))
    try:
        for name in (DECODING, LEARNING, TYPING, BOARD):
            Overlay(name)
        board = _assemble(config, keypad)
    except BaseException as error:
        keypad.close()
        if isinstance(error, KeyboardInterrupt):
            return None
        raise
    if problem:
        board.log(problem)
    board.tidy_heap()  # now, and not under the first key
    board.log("ready")
    return board


def _assemble(config: "dict[str, Any]", keypad: "Keypad") -> "Board":
    from ..app.device import App
    from ..drivers.buzzer import Buzzer
    from ..drivers.oled import Oled
    from ..drivers.serial import Serial
    from .jobs import Board

    display, buzzer = config["display"], config["buzzer"]
    oled = Oled(display) if display else None
    if oled:
        oled.check()
    outputs = {"usb": None, "uart": None} if config["uart"] else {"usb": None}
    beep = Buzzer(buzzer["pin"]).beep if buzzer else None
    app = App(
        _dictionaries(),
        _DATA,
        display["height"] if display else 64,
        outputs,
        beep,
        "D" in keypad.names,
    )
    return Board(app, config, keypad, oled, Serial(), outputs)


def _found_wiring(declared: "dict[str, Any]") -> "dict[str, Any] | None":
    """What the wizard found, if it has been run for this board file's keypad."""
    if "wiring" not in os.listdir("/"):
        return None
    with Overlay(WIRING):
        from .wiring import load

        return load(declared)


def _dictionaries() -> "list[str]":
    try:
        names = sorted(os.listdir(_DICTIONARIES))
    except OSError:
        return []
    return [_DICTIONARIES + "/" + name for name in names if name.endswith(".dict")]
