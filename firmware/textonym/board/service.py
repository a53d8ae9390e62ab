"""Runs the wiring wizard, and answers the console's `wizard` and `hardware`."""

from ..engine.compat import TYPE_CHECKING, const, ticks_ms
from ..engine.overlays import WIRING, Overlay
from ..ui.wizard import Wizard, pins_of

if TYPE_CHECKING:
    from typing import Any, Protocol

    from ..app import App
    from ..drivers.keypad import Keypad
    from ..drivers.oled import Oled

    class Parts(Protocol):
        """What is needed here of the Board."""

        app: App
        config: dict[str, Any]
        keypad: Keypad
        oled: Oled | None
        outputs: dict[str, Any]

        def log(self, message: str) -> None: ...
        def rewire(self, wiring: dict[str, Any]) -> None: ...


_CANCEL_MS = const(2500)  # longer than a hold
_STUCK_MS = const(10000)
_TITLE = "Keypad wiring"


class Service:
    """`asking` says that the wizard has the keypad. `shorted` are the pins that made it give up."""

    def __init__(self, board: "Parts") -> None:
        self.asking = False
        self.shorted = 0
        self._board = board
        self._declared: dict[str, Any] = board.config["keypad"]
        self._wizard: Wizard | None = None
        self._shown = ("", "")

    def wizard(self, argument: str, outcome: "dict[str, Any] | None") -> "dict[str, Any]":
        """A running wizard needs a call every few tens of milliseconds, to see the contacts.

        `outcome` is the last reply about an earlier wizard, if that is still to be told.
        """
        if argument == "start":
            self._start()
        elif argument not in ("", "status", "cancel", "reset"):
            raise ValueError("use: wizard start|status|cancel|reset")
        wizard = self._wizard
        if wizard:
            if argument in ("cancel", "reset"):
                wizard.cancel()
            wizard.update(self._board.keypad.touched, ticks_ms())
            if self.asking and wizard.state != "asking":
                self._finish(wizard)
            self._show(wizard)
        if argument == "reset":
            with Overlay(WIRING):
                from .wiring import forget

                forget()
            wizard = outcome = None
            self._board.rewire(self._declared)
        if not wizard:
            return outcome or {"wizard": "off", "key": "", "message": ""}
        reply: dict[str, Any] = {"wizard": wizard.state, "key": wizard.key}
        reply["message"] = wizard.message
        if wizard.wiring:
            reply["keypad"] = wizard.wiring
        return reply

    def hardware(self) -> "dict[str, Any]":
        keypad, oled, usb = self._board.keypad, self._board.oled, self._board.outputs.get("usb")
        display = None
        if oled:
            oled.check()
            if oled.address:
                display = {"controller": oled.controller, "address": oled.address}
        return {
            "display": display,
            "keypad": keypad.wiring,
            "wiring": "board file" if keypad.wiring == self._declared else "wizard",
            "down": keypad.down(ticks_ms(), 0),
            "stuck": keypad.down(ticks_ms(), _STUCK_MS),
            "joined": pins_of(keypad.touched),
            "grounded": pins_of(keypad.grounded),
            "usb": "off" if not usb else "ready" if usb.ready() else "waiting",
        }

    def _start(self) -> None:
        self._board.app.close_menu()
        cancel_ms = self._board.app.settings.hold + _CANCEL_MS
        self._wizard = Wizard(self._declared, ticks_ms(), cancel_ms)
        self.asking = True
        self._shown = ("", "")

    def _finish(self, wizard: Wizard) -> None:
        board = self._board
        self.asking = False
        self.shorted = board.keypad.touched if wizard.state == "failed" else 0
        board.rewire(wizard.wiring or board.keypad.wiring)
        if wizard.wiring:
            with Overlay(WIRING):
                from .wiring import save

                try:
                    save(self._declared, wizard.wiring)
                    wizard.conclude("Wiring saved")
                except OSError as error:
                    wizard.conclude("Works, but not saved")
                    board.log("cannot save the wiring: %r" % error)

    def _show(self, wizard: Wizard) -> None:
        if (wizard.key, wizard.message) != self._shown:
            self._shown = (wizard.key, wizard.message)
            lines = ["Press " + wizard.key, wizard.message] if wizard.key else [wizard.message]
            self._board.app.show(_TITLE, lines)
            self._board.log("wizard: " + ". ".join(lines))
