"""Whether a set of firmware and tables leaves a board room for its log and for the next update."""

from collections.abc import Iterable

from gaugefw.storage import room
from threadgauge.errors import Refusal

MIN_LOG_FILES = 2
RECORDS_A_FILE = 500


def records_beside(sizes: Iterable[int], space_bytes: int) -> int:
    """About how many records fit beside files of these sizes. Refuses when that is too few."""
    sizes = list(sizes)
    free_blocks = space_bytes // room.BLOCK_BYTES - room.blocks(sizes)
    log_files = room.more_log_files(free_blocks, sizes)
    if log_files < MIN_LOG_FILES:
        lacking = "their own replacement" if log_files < 0 else "the log"
        raise Refusal(
            f"the firmware and tables ({sum(sizes) // 1024} KB) do not fit this board's "
            f"{space_bytes // 1024} KB with room left for {lacking}: leave out a series, or shorten "
            "the job list"
        )
    return min(log_files, room.MAX_LOG_FILES) * RECORDS_A_FILE
