"""Logs for tests, written by the firmware's own code."""

import itertools
from contextlib import suppress
from datetime import datetime, timedelta

from gaugefw.storage import field_names
from gaugefw.storage.log import Log, LogFull

# The major diameter of M10x1.5-6g, ISO 965-2.
M10 = {
    **dict.fromkeys(field_names.SETUP_FIELDS, ""),
    "step": 1,
    "steps": 1,
    "run": 1,
    "thread": "M10x1.5-6g",
    "standard": "ISO 965-1:1998",
    "origin": "tabulated",
    "unit": "mm",
    "diameter": "major",
    "method": "direct",
    "zero_nm": 0,
    "min_nm": 9_732_000,
    "max_nm": 9_968_000,
    "guard_nm": 0,
    "table_crc": "12e45678",
}
LABELS = {"lot": "0042", "operator": "Jürgen", "nominal_nm": 10_000_000, "instrument": "digimatic"}
# The flow rates in the NIST/SEMATECH e-Handbook of Statistical Methods, 6.3.2.2, taken here as
# micrometres above 9.8 mm. It gives their mean as 50.81 and their mean moving range as 1.8778.
FLOW_NM = [9_800_000 + 100 * tenths for tenths in (496, 476, 499, 513, 478, 512, 526, 524, 536, 521)]
_numbers = itertools.count()


class Shift:
    """An operator at a gauge. Calls can be chained."""

    def __init__(self, parent, max_files=24):
        self.root = parent / f"gauge-{next(_numbers)}"
        self.root.mkdir()
        self.folder = self.root / "log"
        self.log = Log(f"{self.root}/", max_files)
        self.setup = dict(M10)
        self.clock = datetime(2026, 3, 4, 6, 0, 0)
        self.live = []
        self._piece = 0
        self._places = []

    def use(self, **changes):
        self.setup |= changes
        return self

    def record(self, *values_nm, verdict=None):
        low, high = self.setup["min_nm"], self.setup["max_nm"]
        for value_nm in values_nm:
            side = "over" if high and value_nm > high else "under" if low and value_nm < low else "go"
            self._piece = self.log.next_seq if self.setup["step"] == 1 and not self._places else self._piece
            self.clock = self.clock and self.clock + timedelta(seconds=47)
            time = f"{self.clock:%Y%m%dT%H%M%S}" if self.clock else ""
            fields = [str(self._piece), time, str(value_nm), str(value_nm), verdict or side]
            fields += self._place(value_nm, verdict or side)
            self.live.append(self.log.record([str(value) for value in self.setup.values()], fields))
        return self

    def _place(self, value_nm, verdict):
        places, count = [*self._places, value_nm], self.setup["places"] or 1
        self._places = places if verdict == "go" and len(places) < count else []
        return [str(each) if count > 1 else "" for each in (len(places), min(places), max(places))]

    def withdraw(self):
        self.live.append(self.log.withdraw(str(self.log.next_seq - 1)))
        return self

    def fill(self):
        with suppress(LogFull):
            self.record(*(9_800_000 + 1000 * (count % 100) for count in range(100_000)))
        return self

    def files(self):
        return {path.name: path.read_bytes() for path in sorted(self.folder.iterdir())}

    def on_gauge(self):
        return {f"/log/{name}": data for name, data in self.files().items()}
