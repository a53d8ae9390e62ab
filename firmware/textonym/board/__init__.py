"""The firmware on a board: what boot.py and main.py call."""

from ..engine import heap
from ..engine.compat import TYPE_CHECKING
from ..engine.overlays import SETUP, Overlay

if TYPE_CHECKING:
    from typing import Any

    from .jobs import Board


def at_power_on() -> None:
    """Runs before USB starts."""
    heap.collect_early()
    with Overlay(SETUP):
        from .setup import at_power_on

        at_power_on()


def run() -> None:
    """The main loop: each turn does the most urgent job. It ends on Ctrl-C, with all saved."""
    board = _set_up()
    if not board:
        return
    try:
        while True:
            try:
                # Learning follows tidying, so that what lasts goes into the heap's first gaps.
                if not (
                    board.take_key()
                    or board.keep_time()
                    or board.send_output()
                    or board.correct_slips()
                    or board.tidy_heap()
                    or board.app.catch_up(False)
                    or board.answer_console()
                ):
                    board.wait_for_input()
            except Exception as error:
                board.recover(error)
    except KeyboardInterrupt:
        pass
    finally:
        board.shut_down()


def _set_up() -> "Board | None":
    heap.collect_early()
    with Overlay(SETUP):
        from .setup import set_up

        return set_up()


def briefly(name: str) -> "Any":
    """For a boot.py from release 0.1, which calls `briefly("board_setup").at_power_on()`."""
    with Overlay(SETUP):
        from . import setup

    return setup
