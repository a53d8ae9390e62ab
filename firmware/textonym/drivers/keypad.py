"""Scans the key matrix from a timer interrupt."""

import sys
from array import array
from time import sleep_us

from machine import Pin, Timer, idle

from ..engine.compat import TYPE_CHECKING, const, micropython, ptr32, ticks_ms
from .debounce import Debouncer

if TYPE_CHECKING:
    from typing import Any

_FAST_MS = const(3)  # a scan takes 0.2 ms from other work
_SLOW_MS = const(10)
_DEAD_MS = const(25)
_SETTLE_US = const(20)  # unless the board file asks for longer
_FALL_SHIFT = const(4)  # a line may take a sixteenth of that to fall
_WAKINGS = const(11)  # idle() returns three times a millisecond, woken by its own time-out

# The scan uses the SIO block, which alone can read all pins at one instant, and the timer's count
# of microseconds. These are from the Pico SDK's `hardware/regs`, and count words of four bytes.
_SIO = const(0xD0000000 // 4)
_GPIO_IN = const(1)
# TIMERAWL, and the places in SIO of GPIO_OE_SET and GPIO_OE_CLR
_RP2040 = const((0x40054028 // 4, 0x24 // 4, 0x28 // 4))
_RP2350 = const((0x400B0028 // 4, 0x38 // 4, 0x40 // 4))

# Places in `_plan`, which starts with one of those
_CLOCK = const(0)
_DRIVE = const(1)
_RELEASE = const(2)
_SETTLE = const(3)
_ALL = const(4)
_SCANNED = const(5)  # whether there has been a scan since `doze` began
_COUNT = const(6)
_PINS = const(7)


class Keypad(Debouncer):
    """`touched` is the set of pins that are in contact; `grounded`, those that are low undriven.

    `settle` is the most microseconds that a line needs to rise. Falling may take a sixteenth of it.
    """

    def __init__(self, wiring: "dict[str, Any]", settle: "int | None" = None) -> None:
        super().__init__(wiring, ticks_ms())
        self.wiring = wiring
        self.touched = 0
        self.grounded = 0
        chip = _RP2350 if "RP2350" in sys.implementation._machine else _RP2040
        settle = _SETTLE_US if settle is None else settle
        plan = self._plan = array("i", chip + (settle, 0, 0, len(self.sample)))
        # No pin is ever driven high, so no combination of keys can short two outputs.
        for pin in wiring["rows"] + wiring["columns"]:
            Pin(pin, Pin.OPEN_DRAIN, Pin.PULL_UP, value=1)
            plan[_ALL] |= 1 << pin
            plan.append(1 << pin)
        sleep_us(10 * settle)  # for the pull-ups to charge the lines from nothing
        self._scan(None)
        self.set_times(10, 500, 0)
        self._timer: Any = Timer(-1)
        self._period = 0
        self.is_hard = True  # whether the timer interrupts even a garbage collection
        self.pace(True)

    def pace(self, fast: bool) -> None:
        """Scanning slowly saves power, and still hears every key."""
        period = _FAST_MS if fast else _SLOW_MS
        if period != self._period:
            self._period = period
            try:
                self._timer.init(period=period, callback=self._scan, hard=True)
            except TypeError:  # MicroPython 1.25 runs timers only between bytecodes
                self.is_hard = False
                self._timer.init(period=period, callback=self._scan)

    def can_be_left(self) -> bool:
        """Whether a garbage collection now would neither delay a key nor hide one from the scan."""
        return not self.waiting() and (self.is_hard or self.is_settled())

    def revive(self, now: int) -> None:
        """MicroPython stops a timer for good if its interrupt finds the stack nearly full."""
        if self.silence(now) > _DEAD_MS:
            self._period = 0
            self.pace(True)

    def doze(self) -> None:
        """Sleep until the next scan, or for 4 ms if that is sooner."""
        plan = self._plan
        plan[_SCANNED] = 0
        for _ in range(_WAKINGS):
            idle()
            if plan[_SCANNED]:
                return

    def stray(self) -> bool:
        """Whether just two pins are in contact, and no key is known to join them."""
        touched = self.touched
        others = touched & (touched - 1)
        return bool(others) and not others & (others - 1) and not self.is_key(touched)

    def close(self) -> None:
        self._timer.deinit()

    # Viper all the way down: bytecode in here could receive a Ctrl-C, which would then be lost.
    @micropython.viper
    def _scan(self, timer: object) -> int:
        plan = ptr32(self._plan)
        sio = ptr32(int(_SIO) << 2)
        clock = ptr32(plan[_CLOCK] << 2)
        sample = ptr32(self.sample)
        live = sio[_GPIO_IN] & plan[_ALL]
        touched = 0
        index = plan[_COUNT]
        while index:
            index -= 1
            pin = plan[_PINS + index]
            sio[plan[_DRIVE]] = pin
            since = clock[0]
            while True:
                waited = clock[0] - since
                sample[index] = (sio[_GPIO_IN] & live) ^ live | pin
                # A closed key pulls its other line down quickly. But the line before is still
                # rising, and a falling line drags down its neighbours in the cable. So a low line
                # counts only if it stays low.
                if sample[index] == pin:
                    waited <<= _FALL_SHIFT
                if waited > plan[_SETTLE]:
                    break
            sio[plan[_RELEASE]] = pin
            if sample[index] != pin:
                touched |= sample[index]
        plan[_SCANNED] = 1
        self.touched = touched
        self.grounded = live ^ plan[_ALL]
        return int(self.update(ticks_ms(), touched))
