"""Collects garbage, and keeps the allocator quick afterwards.

MicroPython searches for room from the lowest free block, and moves that starting point on only when
it allocates a single block (`gc_alloc` in py/gc.c). A collection leaves small holes between the
modules, so every later search walks past them all. That happens at each call of a large function,
whose stack frame is allocated on the heap, and it took two fifths of the time to a verdict. So the holes
are filled with garbage, which the next collection frees again.
"""

import gc

from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_BATCH_BLOCKS = const(512)  # about 4 ms
_UNBROKEN_BYTES = const(8400)  # a batch at 16 bytes a block, and the few objects that make it
_MAX_BATCHES = const(10)


def collect(keys: "Callable[[], int]") -> None:
    """Stops at a batch that lies in one piece, which is taken for the end of the holes, or for a key.

    No large function may be running meanwhile, this one included: its stack frame would keep a low hole open.
    """
    closed, batches, address = keys(), 0, 0
    gc.collect()
    while batches < _MAX_BATCHES and keys() == closed:
        last_address, address = address, _fill_batch()
        if address - last_address < _UNBROKEN_BYTES:
            return
        batches += 1


def _fill_batch() -> int:
    """Returns the address at which it ended."""
    filled = all(zip(range(_BATCH_BLOCKS)))  # makes tuples of one, a block each, at the speed of C
    return id((filled,))
