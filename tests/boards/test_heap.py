"""The Pico's heap is tidied with no frame borrowed from it, or every verdict after that is slower."""

import mpy_cross
import pytest

from tests.boards.xtensa.mpy import frame_words
from tests.places import ROOT

MAX_WORDS_ON_THE_STACK = 11  # VM_MAX_STATE_ON_STACK in MicroPython's py/objfun.c


@pytest.mark.parametrize(
    ("path", "functions", "borrows"),
    [
        ("firmware/gaugefw/app.py", ["turn", "_free_memory", "_idle"], False),
        ("firmware/gaugefw/app.py", ["_work"], True),
        ("boards/pico/board.py", ["collect"], False),
        ("boards/pico/heap.py", ["collect", "_fill_batch"], False),
    ],
)
def test_which_functions_borrow_their_frame(tmp_path, path, functions, borrows):
    assert mpy_cross.run("-o", tmp_path / "out.mpy", ROOT / path).wait() == 0
    words = frame_words((tmp_path / "out.mpy").read_bytes())
    assert [words[name] > MAX_WORDS_ON_THE_STACK for name in functions] == [borrows] * len(functions)
