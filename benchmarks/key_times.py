"""Times keys that are closed on the emulated Pico's matrix, eight a second.

Times count from the key's event, so they include any wait in the keypad's queue: behind a garbage
collection, the display, corrections or a save. "Work" alone does not, and is the console's `us`.
"""

from collections.abc import Mapping, Sequence
from itertools import groupby

import numpy as np

from textonym_host.emulator import Pico

_DOWN_MS = 50
_EVERY_MS = 125
_LATE_MS = 10  # in the queue

# Stands in for main.py. Each key is reported once the display has its whole frame.
PROBE = b"""
from time import ticks_diff, ticks_ms, ticks_us
from textonym.app import App
from textonym.board import run
from textonym.drivers.oled import Oled

key_down, send = App.key_down, Oled.send
keys, sent = [], 0

def timed(app, key, when, remote=False, held=False):
    global sent
    waited, started = ticks_diff(ticks_ms(), when), ticks_us()
    key_down(app, key, when, remote, held)
    sent = ticks_us()
    keys.append((when, waited, started, app.last_us))

def sending(oled, frame):
    global sent
    send(oled, frame)
    sent = ticks_us()

def once_shown(job):
    def report(app):
        while keys:
            when, waited, started, work = keys.pop(0)
            print("key", when, waited, work, ticks_diff(sent, started))
        return job(app)
    return report

App.key_down, Oled.send = timed, sending
App.tidy, App.correct = once_shown(App.tidy), once_shown(App.correct)
run()
"""


class KeyTimes:
    """For a board that runs PROBE."""

    def __init__(self, pico: Pico) -> None:
        self._pico = pico
        self._rows: list[tuple[float, ...]] = []
        self._keys = ""
        self._erasing: set[int] = set()  # the keys after which flash was erased

    def press(self, keys: str) -> None:
        pico, drawn = self._pico, []
        for key in keys:
            erases = pico.erases
            pico.press(key, down=_DOWN_MS, every=_EVERY_MS - _DOWN_MS)
            if pico.erases != erases:
                self._erasing.add(len(self._keys) + len(drawn))
            drawn.append(pico.drawn_at)
        for last_pixel in drawn:
            when, waited, work, sent = map(int, pico.wait_for("key ").split()[1:])
            shown = waited + sent / 1000
            self._rows.append(
                (work / 1000, waited + work / 1000, shown, max(shown, last_pixel - when))
            )
        self._keys += keys
        assert not any("Traceback" in line for line in pico.log), "\n".join(pico.log[:20])

    def report(self) -> str:
        names = ("work", "key to frame", "to the last byte", "with a second frame")
        lines = [f"  {len(self._rows):,} keys"]
        for name, times in zip(names, zip(*self._rows, strict=True), strict=True):
            median, high = np.percentile(times, [50, 99])
            lines.append(
                f"  {name:20} median {median:5.1f}  p99 {high:5.1f}  most {max(times):6.1f} ms"
            )
        if saving := self._behind_saves():
            others = [row[1] for at, row in enumerate(self._rows) if at not in saving]
            lines.append(
                f"  {len(saving)} keys waited for a save; the others' p99 to the frame is "
                f"{np.percentile(others, 99):.1f} ms"
            )
        return "\n".join(lines)

    def _behind_saves(self) -> set[int]:
        """Each row of keys that had to wait, if flash was erased meanwhile."""
        found: set[int] = set()
        for late, row in groupby(
            enumerate(self._rows), lambda key: key[1][1] - key[1][0] > _LATE_MS
        ):
            numbers = {at for at, _ in row}
            if late and self._erasing & {*numbers, min(numbers) - 1}:
                found |= numbers
        return found

    def slowest(self, count: int) -> str:
        """The keys that took longest to their frame, each as the last of its word so far."""
        lines = []
        for at in sorted(range(len(self._rows)), key=lambda at: -self._rows[at][1])[:count]:
            work, frame = self._rows[at][:2]
            word = self._keys[self._keys.rfind("0", 0, at) + 1 : at + 1]
            lines.append(f"  key {at:5} {word:14} waited {frame - work:4.0f}, work {work:5.1f} ms")
        return "\n".join(lines)


def time_keys(
    files: Mapping[str, bytes],
    scripts: Sequence[str],
    settings: Sequence[str] = (),
    heap: int | None = None,
    slowest: int = 0,
) -> str:
    """Start a Pico as it is, for the time to ready; then with the probe, to type the words."""
    with Pico(files, heap=heap) as pico:
        pico.wait_for("textonym: ready", 30_000)
        ready = pico.now
    with Pico({**files, "/main.py": PROBE}, heap=heap) as pico:
        pico.wait_for("textonym: ready", 30_000)
        for setting in settings:
            reply = pico.ask("set " + setting)
            assert reply["ok"], reply
        pico.run(3000)
        times = KeyTimes(pico)
        times.press("".join(scripts))
        stats = pico.ask("stats")
        assert not stats["errors"] and not stats["problems"], pico.log
        lines = [
            f"{len(scripts):,} words; ready after {ready:.0f} ms",
            times.report(),
            f"  free RAM: {stats['free_ram']:,} at the end, {pico.least_free():,} at least",
            times.slowest(slowest),
        ]
    return "\n".join(lines).rstrip()
