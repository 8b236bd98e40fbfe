"""How much of the time the emulated Pico's processor sleeps, how late its lamp is, and hours on a cell.

python -m tests.benchmarks.battery STOCK.uf2 [PROTOCOL]
"""

import random
import statistics
import sys
from decimal import Decimal
from pathlib import Path

from boards.pico import pins
from tests.boards.gauge import Gauge, choice, image
from threadgauge import tables
from threadgauge.sim.signals import signal

PERIOD_US = 100_000
# Readings of M10x1.5-6g's major diameter, ten a second.
WORK = {
    "a still tool": ["9.85"] * 5,
    "a part every three seconds": ["12.40"] * 8
    + ["12.1", "11.6", "11", "10.4", "10", "9.9"]
    + ["9.85"] * 12
    + ["10.2", "11.1", "12", "12.40"],
    "new lamps and a new screen at every reading": ["10.05", "0", "9.61", "0"] * 3,
}

# For the hours on a cell. The first two were measured on a Pico at 5 V by MicroPython's developers
# (commit a84c7a0ed9); the others are assumed.
RESTING_MW = 15.3 * 5
DARK_MW = 1.35 * 5
RUNNING_MW = 25 * 5
DISPLAY_AND_LAMP_MW = (12 + 4) * 3.3
INPUT_STAGE_MW = 1.5 * 3.3
REGULATOR_EFFICIENCY = 0.85
VSYS_VOLTS = 3.7 - 0.25  # behind the diode
USABLE_MAH = 850  # of 1,000, down to the LOW BATTERY warning


def hours(board_mw, others_mw):
    return USABLE_MAH * VSYS_VOLTS / (board_mw + others_mw / REGULATOR_EFFICIENCY)


def hours_measuring(asleep):
    return hours(asleep * RESTING_MW + (1 - asleep) * RUNNING_MW, DISPLAY_AND_LAMP_MW + INPUT_STAGE_MW)


def measure(pico, protocol, readings):
    """The share of the time asleep, and the delay in ms from a frame's last edge to each change of a lamp."""
    dice, ends_us = random.Random(1), []
    from_us, awake_us = pico.now_us, pico.awake_us
    for count, reading in enumerate(readings):
        rows = signal(protocol, Decimal(reading), "mm")
        end_us = pico.schedule(rows, count * PERIOD_US + dice.uniform(0, 5000))
        ends_us.append(end_us - rows[-1][0] + rows[-2][0])  # the last row only lets the data line go
    pico.run(len(readings) * PERIOD_US / 1000)
    asleep = 1 - (pico.awake_us - awake_us) / (pico.now_us - from_us)
    changes_us = [us for pin in (pins.GREEN, pins.RED) for us, _ in pico.changes[pin] if us > ends_us[0]]
    return asleep, [(us - max(end for end in ends_us if end < us)) / 1000 for us in changes_us]


def main(stock, protocol="caliper24"):
    uf2 = image(
        stock, tables.build(["metric"]), recent=[choice("M10 x1.5 -6g")], instrument={"protocol": protocol}
    )
    pico = Gauge(uf2).boot()
    for name, readings in WORK.items():
        measure(pico, protocol, readings[:1] * 3)
        asleep, delays_ms = measure(pico, protocol, readings)
        line = f"{name}: asleep {asleep:.0%}, about {hours_measuring(asleep):.0f} hours"
        if delays_ms:
            line += f"; lamp median {statistics.median(delays_ms):.1f} ms, worst {max(delays_ms):.1f} ms"
        print(line, flush=True)
    print(f"never asleep: about {hours_measuring(0):.0f} hours")
    print(f"dark, with the input stage plugged in: about {hours(DARK_MW, INPUT_STAGE_MW) / 24:.0f} days")


if __name__ == "__main__":
    main(Path(sys.argv[1]).read_bytes(), *sys.argv[2:])
