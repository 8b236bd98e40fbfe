"""The fault campaign: a part is held outside its limits while its signal is spoiled. Counts false GOs.

python -m tests.benchmarks.faults [FRAMES]
"""

import random
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from decimal import Decimal
from pathlib import Path

from boards.sim.board import SimBoard
from gaugefw.instruments.protocols import PROTOCOLS
from tests.rig import Rig
from threadgauge.sim.gauge import install
from threadgauge.sim.preset import preset
from threadgauge.sim.signals import signal

NAMES = [name for name, _ in PROTOCOLS]
FAULTS = (
    "flipped bit",
    "spike",
    "lost clock",
    "extra clock",
    "cut",
    "stuck data",
    "stuck clock",
    "unit",
    "protocol",
)
LOW, HIGH = Decimal("9.732"), Decimal("9.968")  # M10x1.5-6g, JIS B 0209-2
BURST = 4  # frames that a lasting fault spoils, all in the same way


class Watcher(SimBoard):
    greens = 0

    def lamps(self, green, red):
        self.greens += green and not self.green
        super().lamps(green, red)

    def idle(self):
        self.advance(15_000)


def spoil_edges(rows, fault, rng):
    rows = list(rows)
    at = 1 + 2 * rng.randrange((len(rows) - 2) // 2)  # the first edge of a pulse
    time_us, clock, data = rows[at]
    if fault == "flipped bit":
        rows[at : at + 2] = [(t, c, 1 - d) for t, c, d in rows[at : at + 2]]
    elif fault == "spike":  # on the data line, across the sampling edge
        end_us, idle, _ = rows[at + 1]
        rows[at + 1 : at + 2] = [
            (end_us - 1, clock, 1 - data),
            (end_us, idle, 1 - data),
            (end_us + 1, idle, data),
        ]
    elif fault == "lost clock":
        del rows[at : at + 2]
    elif fault == "extra clock":
        rows[at + 1 : at + 1] = [(time_us + 1, 1 - clock, data), (time_us + 3, clock, data)]
    elif fault == "cut":
        rows = rows[:at] if rng.random() < 0.5 else rows[:1] + rows[at:]
    elif fault == "stuck data":
        level = rng.randrange(2)
        rows[at:] = [(t, c, level) for t, c, _ in rows[at:]]
    elif fault == "stuck clock":
        rows[at:] = [(t, clock, d) for t, _, d in rows[at:]]
    return rows


def spoil_line(line, fault, rng):
    """The same faults, as they look after a UART."""
    at = rng.randrange(len(line))
    middle = {
        "flipped bit": bytes([line[at] ^ 1 << rng.randrange(8)]),
        "spike": bytes([rng.randrange(256)]),
        "lost clock": b"",
        "extra clock": line[at : at + 1] * 2,
    }
    if fault in middle:
        return line[:at] + middle[fault] + line[at + 1 :]
    return line[:at] + {"cut": b"", "stuck data": b"\0", "stuck clock": b"\xff"}[fault]


def spoiled(protocol, value, fault, rng):
    if fault == "unit":
        return signal(protocol, value / Decimal("25.4"), "in")
    if fault == "protocol":
        return signal(rng.choice([name for name in NAMES if name != protocol]), value, "mm")
    frame = signal(protocol, value, "mm")
    return (spoil_line if isinstance(frame, bytes) else spoil_edges)(frame, fault, rng)


def campaign(protocol, frames, lasting, seed=1):
    """Counts "frames", false GOs by fault, and whether a good part still passes afterwards."""
    rng, counts = random.Random(f"{protocol} {seed}"), Counter()
    with tempfile.TemporaryDirectory() as home:
        preset(Path(home), "M10x1.5-6g", "major", None)
        install(Path(home), {}, instrument={"protocol": protocol}, sleep_min=0)
        rig = Rig(home, Watcher())
        rig.gauge.screen.draw = lambda canvas: False  # only the lamp is watched
        board = rig.board

        def send(frame):
            rig.gauge.sensor.zero_nm = 0  # iGaging has none of its own
            board.play(frame)
            rig.wait(45)
            counts["frames"] += 1

        while counts["frames"] < frames:
            # Just outside, where one wrong bit is most likely to land inside.
            by = Decimal(rng.randrange(20, 400)) / 1000
            value = HIGH + by if rng.random() < 0.5 else LOW - by
            fault, greens = rng.choice(FAULTS), board.greens
            bad = spoiled(protocol, value, fault, rng)
            for frame in [bad] * (BURST if lasting else 1) + [signal(protocol, value, "mm")]:
                send(frame)
            counts[fault] += board.greens - greens
            counts["faults"] += 1
        for _ in range(4):
            send(signal(protocol, Decimal("9.85"), "mm"))
        counts["recovers"] = board.green
    return counts


def main(frames=1_000_000):
    with ProcessPoolExecutor() as pool:
        for lasting, total in ((False, frames), (True, frames // 10)):
            each = [-(-total // len(NAMES))] * len(NAMES)
            counts = sum(pool.map(campaign, NAMES, each, [lasting] * len(NAMES)), Counter())
            spoils = f"{BURST} frames alike" if lasting else "one frame"
            print(f"Each fault spoils {spoils}: {counts['frames']} frames, {counts['faults']} faults")
            print("  false GOs:", ", ".join(f"{fault} {counts[fault]}" for fault in FAULTS))
            print(f"  protocols that pass a good part afterwards: {counts['recovers']} of {len(NAMES)}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
