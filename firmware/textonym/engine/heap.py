"""All that is done for the sake of a small heap, and why."""

import gc

from .compat import MICROPYTHON, const

_AT_WORK = const(1_500)  # bytes, of what typing the rest of a word may add
_GAPS = const(620)

_SIZE = gc.mem_free() + gc.mem_alloc() if MICROPYTHON else 1 << 29

# Every Pico's heap is small: overlays leave RAM after use, and learned words stay in their file.
SMALL = _SIZE < 1_000_000
# A Pico W's is tight. It holds the code for joining or for correcting, not both, and leaves the
# letter profiles' styles and the older part of the recent text in their files.
TIGHT = _SIZE < 220_000
# With MicroPython 1.29 it is cramped. Then it holds still less of that text, and offers no
# phrases.
CRAMPED = _SIZE < 200_000

# Bytes that stay free whatever is loaded. A roomier heap makes larger objects, and needs more.
_RESERVE = 17_000 if TIGHT else 32_000
# Bytes that are allocated before garbage is collected: while code is loaded, and for one key.
# A collection takes 25 ms, so a key should finish without one.
_MOST_GARBAGE = 10_000 if TIGHT else 24_000
_KEY_GARBAGE = const(36_000)


def collect_early() -> None:
    """Keep what lasts close together, so that long stretches of the heap stay free.

    Left to itself, MicroPython collects only when the heap is full. By then the objects that last
    lie all over it, and nothing ever moves them.
    """
    if MICROPYTHON:
        gc.threshold(_MOST_GARBAGE)


def before_loading() -> None:
    """Have code go into a tight heap's first gaps."""
    if MICROPYTHON and TIGHT:
        gc.collect()
        collect_early()


def collect_late() -> None:
    """For a long job that makes much garbage and nothing that lasts. `collect_early` ends it."""
    if MICROPYTHON:
        gc.threshold(-1)


def tidy() -> bool:
    """Collect garbage, and prepare for the allocations that follow. Returns if room is short.

    Every allocation searches the heap from its first gap, and the first gaps are too small for
    most objects. Filling them with garbage lets the search start further on.
    """
    gc.collect()
    is_short = TIGHT and gc.mem_free() < _RESERVE + _AT_WORK
    if MICROPYTHON:  # when room is short, keeping it in one piece matters more than time
        gc.threshold(_MOST_GARBAGE if is_short else _KEY_GARBAGE)
    all(zip(range(_GAPS // 4 if TIGHT else _GAPS)))  # makes a small tuple for each, and quickly
    return is_short


def lacks(size: int) -> bool:
    """Whether taking so many more bytes would eat into the reserve."""
    if not SMALL or gc.mem_free() >= size + _RESERVE:
        return False
    gc.collect()
    return gc.mem_free() < size + _RESERVE


def characters(text: str) -> "str | list[str]":
    """For looping over a text that may hold kanji, of which there are thousands.

    MicroPython keeps for good each character that a loop, an index or `chr` gives it, but no slice.
    """
    return (
        text if len(text.encode()) == len(text) else [text[at : at + 1] for at in range(len(text))]
    )


def character(point: int) -> str:
    """As `chr`, for the same reason."""
    if not 0x800 <= point < 0x10000:
        return chr(point)
    return bytes((0xE0 | point >> 12, 0x80 | point >> 6 & 63, 0x80 | point & 63)).decode()
