"""Reads the settings, and the threads last chosen, from their JSON file. Only power-on needs this."""

import json

from gaugefw.compat import const
from gaugefw.storage import SETTINGS_FILE, read, replace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FILE = SETTINGS_FILE
VERSION = const(1)
_MAX_SETTING = const(1 << 29)  # twice a setting is still a small int
_DEFAULTS = (
    ("version", VERSION),
    ("unit", ""),  # "mm", "in", or the thread's own
    ("auto_record", False),
    ("guard_nm", 0),
    ("sound", True),
    ("sleep_min", 10),
    ("sh1106", False),
    ("block_nm", 0),
    ("needs_zero", False),  # an offset was in use; it is not kept, as the tool may change meanwhile
    ("check_failed", False),
    ("run", 0),
    ("setting", 0),  # the step that is being set, counted from 1
    ("radius", False),  # corrections are on radius, not on diameter
    ("lot", ""),
    ("operator", ""),
)


class Settings:
    def __init__(self, root: str) -> None:
        self.values: dict[str, Any] = {"instrument": {"protocol": "caliper24"}, "recent": []}
        self.values.update(_DEFAULTS)
        self.lost = False  # there was a file, but not one that this firmware can read
        data = read(root + FILE)
        if data is None:
            return
        try:
            stored = json.loads(data)
            self.lost = stored["version"] != VERSION or not all(self._fits(*item) for item in stored.items())
        except (ValueError, TypeError, KeyError, RuntimeError):
            self.lost = True
        if not self.lost:
            self.values.update(stored)
            self.values["instrument"].setdefault("protocol", "caliper24")
            return
        try:
            replace(root, "settings.old", data)
        except OSError:
            pass

    def _fits(self, key: str, value: object) -> bool:
        if type(value) is not type(self.values.get(key, value)):
            return False
        return not isinstance(value, int) or 0 <= value < _MAX_SETTING
