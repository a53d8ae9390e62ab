"""The small jobs of the board's main loop. Each returns whether there may be more to do at once."""

import gc
from time import sleep_ms

from micropython import kbd_intr

from ..drivers.debounce import HOLD, LONG_HOLD
from ..drivers.keypad import Keypad
from ..engine import heap
from ..engine.compat import TYPE_CHECKING, const, ticks_diff, ticks_ms
from ..engine.overlays import CONSOLE, SERVICE, UART, USB, Overlay

if TYPE_CHECKING:
    from typing import Any

    from ..app import App
    from ..app.console import Console
    from ..drivers.oled import Oled
    from ..drivers.serial import Serial
    from .service import Service

_LIVELY_MS = const(2000)  # after any input, the loop stays quick for so long
_SETTLED_MS = const(250)
_NAP_MS = const(3)
_QUIET_NAP_MS = const(10)
_NAPS_A_TICK = const(10)
_DISPLAY_CHECK_MS = const(1000)
_STRAY_MS = const(50)  # a contact that no key explains starts the wizard after so long
_LEAVE_ALONE_MS = const(3000)  # but not so soon after it has ended
_REMEMBER_MS = const(30_000)  # how it ended
_CTRL_C = const(3)
_SERVICE_SIZE = const(10_000)  # bytes of RAM
_CONSOLE_SIZE = const(4_000)


class Board:
    """`config` is the board file. `outputs` is the app's, and gets each driver when chosen."""

    def __init__(
        self,
        app: "App",
        config: "dict[str, Any]",
        keypad: Keypad,
        oled: "Oled | None",
        serial: "Serial",
        outputs: "dict[str, Any]",
    ) -> None:
        self.app = app
        self.config = config
        self.keypad = keypad
        self.oled = oled
        self.outputs = outputs
        self._serial = serial
        self._drivers: list[Any] = []  # the outputs that have been loaded
        self._service: Service | None = None  # while the wizard has the keypad
        self._outcome: dict[str, Any] | None = None  # the wizard's last status, for a while
        self._shorted = 0  # pins that stayed in contact until the wizard gave up
        self._last_input = self._ticked = self._checked = self._heard = ticks_ms()
        self._explained = self._ended = ticks_ms()
        self._nap = _NAP_MS
        self._sending = self._uncorrected = False
        self._untidy = True  # whether there is garbage to collect
        self._last_error = ""
        self._console: Console | None = None  # on a tight heap, only while it is in use
        app.log = self.log
        app.on_settings = self._follow_settings
        self._follow_settings()

    def log(self, message: str) -> None:
        self._serial.write_line("textonym: " + message.rstrip().replace("\n", "\r\ntextonym: "))

    def rewire(self, wiring: "dict[str, Any]") -> None:
        """Scan anew. A key that is still down will not act."""
        self.keypad.close()
        self.keypad = Keypad(wiring, self.config.get("settle"))
        self._follow_settings()

    def _follow_settings(self) -> None:
        app, settings = self.app, self.app.settings
        self.keypad.set_times(settings.debounce, settings.hold, settings.repeat_guard)
        app.key_waiting = self.keypad.waiting
        name = app.router.name
        if name not in self.outputs or self.outputs[name]:
            return
        # The output is chosen for the first time. Its driver then stays in RAM.
        if name == "usb":
            Overlay(USB)
            from ..drivers.usb_keyboard import UsbKeyboard

            self.outputs[name] = UsbKeyboard(lambda: settings.host_layout, lambda: settings.unicode)
        else:
            Overlay(UART)
            from ..drivers.uart import UartOutput

            self.outputs[name] = UartOutput(self.config["uart"])
        self._drivers.append(self.outputs[name])

    def take_key(self) -> bool:
        keypad = self.keypad
        event = keypad.take()
        if event < 0:
            return False
        self._drop_console()
        if not self._service:  # the wizard watches the contacts themselves
            if event & LONG_HOLD:
                self._wizard("start")
            else:
                self.app.key_down(keypad.names[event % HOLD], keypad.when, False, event >= HOLD)
        self._draw()
        self._stir(True)
        self._uncorrected = True
        return True

    def send_output(self) -> bool:
        drew = self._draw()
        self._sending = False
        for output in self._drivers:
            output.poll()
            self._sending |= output.busy
        return bool(self._serial.unsent and self._serial.send()) or drew

    def _draw(self) -> bool:
        app, oled = self.app, self.oled
        dirty = app.take_dirty() if app.dirty else 0
        if not oled:
            return False
        oled.pending |= dirty
        if not oled.pending:
            return oled.set_look(app.brightness, app.settings.flip)
        while oled.pending and not self.keypad.waiting():
            oled.send(app.frame)
        return True

    def tidy_heap(self) -> bool:
        """Collect garbage just after a frame, when the next key is furthest away, or in a pause."""
        if not (self._untidy and self.keypad.can_be_left()):
            return False
        self.app.tidy()
        self._untidy = False
        return True

    def correct_slips(self) -> bool:
        """Tidying follows, to clear this garbage too. It goes first if the heap is too small for
        that, or if it stops the scan and so must be over before the next key.
        """
        if self._untidy and (heap.TIGHT or not self.keypad.is_hard):
            return False
        if not (self._uncorrected and self.keypad.can_be_left()):
            return False
        self._uncorrected = False
        self.app.correct()
        return True

    def answer_console(self) -> bool:
        data = self._serial.read()
        if data:
            self._stir(True)
            now = ticks_ms()
            if not self.keypad.waiting():
                self.app.tick(now, False)
            console = self._console = self._console or self._new_console()
            self._heard = now
            for line in console.lines(data):
                self._serial.write_line(console.answer(line))
        return bool(data)

    def _drop_console(self) -> None:
        if heap.TIGHT and self._console and self._console.is_idle():
            self._console = None

    def _new_console(self) -> "Console":
        self.app.make_room(_CONSOLE_SIZE)
        try:
            code = Overlay(CONSOLE)
        except MemoryError:  # the free space is in pieces; what is loaded has the long stretches
            self.app.unload()
            code = Overlay(CONSOLE)
        with code:
            from ..app.console import Console

            return Console(self.app, {"hardware": self._hardware, "wizard": self._wizard})

    def wait_for_input(self) -> None:
        """Sleep until there is input, or a tick is due."""
        if self._serial.unsent or self._sending:
            sleep_ms(self._nap // 2)
            return
        keypad, wait, nap = self.keypad, self._serial.wait, self._nap
        for _ in range(_NAPS_A_TICK):
            if keypad.waiting() or wait(0 if nap == _NAP_MS else nap):
                return
            if nap == _NAP_MS:  # while someone types, the scan that finds a key ends the sleep
                keypad.doze()

    def keep_time(self) -> bool:
        now = ticks_ms()
        if ticks_diff(now, self._ticked) < self._nap * _NAPS_A_TICK or self.app.dirty:
            return False
        self._ticked = now
        self.keypad.revive(now)
        self._watch_wiring(now)
        if ticks_diff(now, self._heard) > _LIVELY_MS:
            self._drop_console()
        quiet = ticks_diff(now, self._last_input)
        if quiet > _LIVELY_MS:
            self._nap = _QUIET_NAP_MS
            self.keypad.pace(False)
        lively = self._nap == _NAP_MS
        if not lively or quiet > _SETTLED_MS or self._service:
            # Starting the keyboard drops the serial port, so a reply must have had time to leave.
            for output in self._drivers:
                output.connect()
            if not 0 <= ticks_diff(now, self._checked) < _DISPLAY_CHECK_MS:
                self._checked = now
                self._untidy = True
                if self.oled:
                    self.oled.check()
        # A key that is still queued was pressed before now, and a time-out must not overtake it.
        now = ticks_ms()
        if not self.keypad.waiting():
            in_a_line = self._console and not self._console.is_idle()
            busy = self.keypad.touched or self._untidy or in_a_line
            self.app.tick(now, not (lively and busy))  # a stuck key must not put off saving
        return False

    def _stir(self, made_garbage: bool) -> None:
        self._untidy |= made_garbage
        self._last_input = ticks_ms()
        self._nap = _NAP_MS
        self.keypad.pace(True)

    def _watch_wiring(self, now: int) -> None:
        """Run the wizard, and start it when the user or a stray contact asks for it."""
        if self.app.requests:
            self.app.requests.clear()
            self._wizard("start")
        if self._service:
            self._stir(False)
            self._wizard("status")
        since = ticks_diff(now, self._ended) if self._outcome else _REMEMBER_MS
        if since >= _REMEMBER_MS:
            self._outcome = None
        if self._service or not self.keypad.stray() or self.keypad.touched == self._shorted:
            self._explained = now
        elif ticks_diff(now, self._explained) >= _STRAY_MS and since >= _LEAVE_ALONE_MS:
            self._wizard("start")

    def _wizard(self, argument: str) -> "dict[str, Any]":
        """Carry out the console's `wizard`. Its code leaves RAM as soon as it has ended."""
        service = self._served()
        reply = service.wizard(argument, self._outcome)
        if self._service or service.asking:
            self._outcome, self._ended, self._shorted = reply, ticks_ms(), service.shorted
        if argument == "reset":
            self._outcome = None
        self._service = service if service.asking else None
        return reply

    def _hardware(self, argument: str) -> "dict[str, Any]":
        return self._served().hardware()

    def _served(self) -> "Service":
        if self._service:
            return self._service
        self.app.make_room(_SERVICE_SIZE)
        with Overlay(SERVICE):
            from .service import Service

            return Service(self)

    def recover(self, error: Exception) -> None:
        try:
            if repr(error) != self._last_error:
                self._last_error = repr(error)
                self.app.report(error)
            # The job that failed may fail on every turn, and the console must still answer.
            self._serial.send()
            self.answer_console()
        except Exception:  # reporting needs memory, which may be what ran out
            gc.collect()
        sleep_ms(_NAP_MS)

    def shut_down(self) -> None:
        kbd_intr(-1)  # tools send a second Ctrl-C, which must not stop the save
        try:
            self.keypad.close()
            for output in self._drivers:
                output.close()
            self.app.log = print
            self.app.close_menu()
            self.app.save()
            self.app.language.close()  # littlefs would count an open file's blocks twice
            print("\ntextonym: stopped; Ctrl-D starts it again")
        finally:
            kbd_intr(_CTRL_C)
