"""The input stage in ngspice, from a tool's weak output to a reading by the firmware's own decoders.

python -m tests.benchmarks.circuit

Ends with status 1 unless the stage does as well as docs/figures.md says.
"""

import itertools
import shutil
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from tests.firmware.instruments.cable import Bench
from threadgauge import sources
from threadgauge.sim.signals import signal

STAGE, OLD_STAGE = (sources.BOARDS / "circuit" / f"{name}_stage.cir" for name in ("input", "transistor"))
MAX_MICROAMPS = 5
SOURCES_KOHM = (1, 22, 47, 68, 100, 150, 220, 330, 470)
LEADS_PF = (30, 100, 200)  # from the tool to the stage: about 0.3, 1 and 2 m of screened cable
# The weakest source that must be read, by protocol and lead. BCD-7 has the 13 us bits.
PROMISED_KOHM = {"bcd7": {30: 150, 100: 47, 200: 22}, "caliper24": {30: 470, 100: 330, 200: 220}}
SHOWN = "955.59 mm"  # its BCD has lone ones and lone zeros, and so has its binary
SHORTEST_US = 2  # a level at the pin; a turn of the ESP32's loop takes about 1 us
SETTLE_US = 20


class Corner(NamedTuple):
    cell_volts: float
    supply_volts: float
    celsius: int
    beta: int  # these three are the comparator's: see the netlist
    offset: float
    slow: int


CORNERS = [
    Corner(cell, supply, celsius, *comparator)
    for cell, supply, celsius, comparator in itertools.product(
        (1.3, 1.6), (3.6, 3.0), (0, 50), ((14, 0.009, 2), (140, -0.009, 2))
    )
]

DECK = """input stage
.include "{stage}"
.param beta={corner.beta} offset={corner.offset} slow={corner.slow}
.temp {corner.celsius}
Vcc vcc 0 {corner.supply_volts}
Vclock clock_source 0 {clock}
Vdata data_source 0 {data}
Rclock clock_source clock {kohm}k
Rdata data_source data {kohm}k
* A fifth of a lead's capacitance is to the other line.
Cclock clock 0 {{{pf}p*0.8}}
Cdata data 0 {{{pf}p*0.8}}
Cbetween clock data {{{pf}p*0.2}}
Xclock clock clock_pin vcc stage
Xdata data data_pin vcc stage
* A metre of cable on to the gauge, and the weakest pull-up that its pins may have.
Cclock_pin clock_pin 0 100p
Cdata_pin data_pin 0 100p
Rclock_pin vcc clock_pin 80k
Rdata_pin vcc data_pin 80k
.control
set wr_singlescale
{analysis}
wrdata result.txt {probes}
quit
.endc
.end
"""


def simulate(**values):
    """The rows of numbers that ngspice writes."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "deck.cir").write_text(DECK.format(**values), encoding="utf-8")
        done = subprocess.run(["ngspice", "-b", "deck.cir"], cwd=folder, capture_output=True, text=True)
        result = Path(folder, "result.txt")
        assert result.exists() and "aborted" not in done.stderr, done.stdout + done.stderr
        return [[float(number) for number in line.split()] for line in result.read_text().splitlines()]


def waveform(rows, line, volts):
    """One line of a frame as a source with edges of 0.1 us."""
    points = [f"0 {rows[0][line] * volts}"]
    for before, row in itertools.pairwise(rows):
        if row[line] != before[line]:
            time_us = SETTLE_US + row[0]
            points += [f"{time_us}u {before[line] * volts}", f"{time_us + 0.1}u {row[line] * volts}"]
    return f"pwl({' '.join(points)})"


def at_the_pins(samples, supply_volts):
    """(time in us, clock, data) at each change. A pin switches at 25 and 75 % of its supply."""
    rows, levels = [], (0, 0)
    for seconds, *pins in samples:
        shares = [volts / supply_volts for volts in pins]
        thresholds = [0.25 if level else 0.75 for level in levels]
        levels = tuple(int(share > threshold) for share, threshold in zip(shares, thresholds, strict=True))
        if not rows or levels != rows[-1][1:]:
            rows.append((seconds * 1e6, *levels))
    return rows


def is_read(stage, protocol, corner, kohm, pf):
    frame = signal(protocol, Decimal(SHOWN.split()[0]), "mm")
    step_us = (frame[2][0] - frame[1][0]) / 40
    samples = simulate(
        stage=stage,
        corner=corner,
        kohm=kohm,
        pf=pf,
        clock=waveform(frame, 1, corner.cell_volts),
        data=waveform(frame, 2, corner.cell_volts),
        analysis=f"tran {step_us}u {frame[-1][0] + 600 * step_us}u 0 {step_us}u",
        probes="v(clock_pin) v(data_pin)",
    )
    rows = at_the_pins(samples, corner.supply_volts)
    edges_us = [row[0] for before, row in itertools.pairwise(rows) if row[1] != before[1]]
    if any(later - earlier < SHORTEST_US for earlier, later in itertools.pairwise(edges_us)):
        return False
    bench = Bench(protocol, invert=True)
    bench.invert = False  # the stage has done the inverting
    return bench.play([(round(time_us), clock, data) for time_us, clock, data in rows]) == [SHOWN]


def weakest_kohm(stage, protocol, pf, corners):
    """The largest source resistance up to which every corner is read, or 0."""
    passed = 0
    for kohm in SOURCES_KOHM:
        if not all(is_read(stage, protocol, corner, kohm, pf) for corner in corners):
            break
        passed = kohm
    return passed


def microamps(stage, corner):
    """What both lines take together from a strong tool while they are high."""
    sources = {"clock": corner.cell_volts, "data": corner.cell_volts, "kohm": 1, "pf": 30}
    [[_, *amps]] = simulate(stage=stage, corner=corner, analysis="op", probes="i(vclock) i(vdata)", **sources)
    return -sum(amps) * 1e6


def survey(name, stage, corners):
    """Prints the stage's figures, and returns the promises that it breaks."""
    broken = []
    print(f"{name}, over {len(corners)} corners")
    for cell_volts in (1.6, 3.2):
        on_and_off = [
            each._replace(supply_volts=volts) for each in corners for volts in (each.supply_volts, 0)
        ]
        most = max(microamps(stage, each._replace(cell_volts=cell_volts)) for each in set(on_and_off))
        print(f"  from a cell of {cell_volts} V, with the gauge on or off: at most {most:.1f} uA", flush=True)
        if most >= MAX_MICROAMPS:
            broken.append(f"{most:.1f} uA at {cell_volts} V")
    for protocol, promised in PROMISED_KOHM.items():
        for pf in LEADS_PF:
            kohm = weakest_kohm(stage, protocol, pf, corners)
            print(f"  {protocol} through {pf} pF: read from sources of up to {kohm} k", flush=True)
            if kohm < promised[pf]:
                broken.append(f"{protocol} from {promised[pf]} k through {pf} pF")
    return broken


def main():
    if not shutil.which("ngspice"):
        sys.exit("this needs ngspice: apt-get install ngspice")
    broken = survey("The input stage", STAGE, CORNERS)
    survey("The transistor stage", OLD_STAGE, CORNERS[::2])  # it has no comparator to vary
    if broken:
        sys.exit(f"The input stage fails: {'; '.join(broken)}")


if __name__ == "__main__":
    main()
