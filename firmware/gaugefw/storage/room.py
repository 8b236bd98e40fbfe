"""How a board's flash is shared out. The gauge and the PC tools reckon alike.

An update is written beside the firmware and tables that are in use, so the log must always leave room
for a second, somewhat larger, set of them. The log may have all the rest.
"""

import os

from gaugefw.compat import const

BLOCK_BYTES = const(4096)
MAX_LOG_FILES = const(190)  # about 100,000 records; saving slows as the log's folder grows
_LOG_FILE_BLOCKS = const(8)
_SPARE_BLOCKS = const(12)  # settings, a crash report, folders, and littlefs's own bookkeeping
_POINTER_BYTES = const(8)
_STAT_SIZE = const(6)  # its place in what os.stat gives
_INSTALLED = "threadgauge"


def blocks(sizes: "list[int]") -> int:
    """What files of these sizes take. littlefs keeps a few bytes of each block for itself."""
    return sum([size // (BLOCK_BYTES - _POINTER_BYTES) + 1 for size in sizes])


def more_log_files(free_blocks: int, installed_sizes: "list[int]") -> int:
    """How many further files of the log fit. Below zero, not even an update does."""
    update_blocks = blocks([size * 9 // 8 for size in installed_sizes])  # each an eighth larger
    return (free_blocks - update_blocks - _SPARE_BLOCKS) // _LOG_FILE_BLOCKS


def log_files_allowed(root: str, present: int, last_bytes: int) -> "int | None":
    """How many files the log may have, counting those `present`. None where nothing is installed.

    The last of them has `last_bytes` so far. This walks the whole file system, so it is not for every record.
    """
    folder = root + _INSTALLED
    try:
        sizes = [os.stat(folder + "/" + name)[_STAT_SIZE] for name in os.listdir(folder)]
        block_bytes, _, _, free_blocks = os.statvfs(root)[:4]
    except (AttributeError, OSError):  # Windows has no statvfs
        return None
    to_come = max(_LOG_FILE_BLOCKS - blocks([last_bytes]), 0) if present else 0
    more = more_log_files(int(free_blocks * block_bytes) // BLOCK_BYTES - to_come, sizes)
    return min(present + max(more, 0), MAX_LOG_FILES)
