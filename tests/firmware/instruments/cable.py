"""An instrument on the simulator's port, polled every millisecond as the gauge's loop would."""

import csv
from decimal import Decimal

from boards.sim.port import SimPort
from gaugefw.instruments import NOT_LIVE, READING, REJECTED
from gaugefw.instruments.protocols import open_instrument

TICKS = (1 << 30) - 1


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def recording(shared, name):
    path = shared / "instruments" / "captures" / name
    return [(round(float(row["time_us"])), int(row["clock"]), int(row["data"])) for row in rows(path)]


def inverted(edges):
    return [(time_us, 1 - clock, 1 - data) for time_us, clock, data in edges]


def word(number, width=24):
    return [number >> place & 1 for place in range(width)]


def nibbles(text):
    return [bit for nibble in text for bit in word(int(nibble, 16), 4)]


def shown(tool):
    """A reading as its instrument would display it, such as "10.00 mm"."""
    value = Decimal(tool.nm) / (25_400_000 if tool.inch else 1_000_000)
    return f"{value:.{tool.places}f} {'in' if tool.inch else 'mm'}"


class Cable:
    """Each method returns what the polls gave meanwhile: readings as shown, "rejected" or "not live"."""

    def __init__(self, protocol="caliper24", start_us=0, **settings):
        self.port = SimPort()
        self.tool = open_instrument(self.port, {"protocol": protocol, **settings})
        self.invert = settings.get("invert", False)
        self.now_us = start_us
        self.polling = True
        self.wait(1)

    def wait(self, ms):
        return self._run_to(self.now_us + ms * 1000)

    def play(self, edges, silence_ms=10):
        start_us, results = self.now_us - edges[0][0], []
        for time_us, clock, data in inverted(edges) if self.invert else edges:
            results += self._run_to(start_us + time_us)
            self.port.edge(self.now_us & TICKS, clock, data)
        return results + self.wait(silence_ms)

    def send(self, text):
        self.port.receive(text)
        return self.wait(10)

    def poll(self, now_ms):
        status = self.tool.poll(now_ms)
        return (
            shown(self.tool)
            if status == READING
            else {REJECTED: "rejected", NOT_LIVE: "not live"}.get(status)
        )

    def _run_to(self, end_us):
        results = []
        for now_ms in range(self.now_us // 1000 + 1, end_us // 1000 + 1):
            self.port.advance(now_ms * 1000 & TICKS)
            if self.polling and (result := self.poll(now_ms & TICKS)):
                results.append(result)
        self.now_us = end_us
        return results
