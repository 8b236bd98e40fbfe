"""The gauge and the baseline on the emulated Pico. Times are the chip's own, with I2C at 400 kHz.

python -m tests.benchmarks.pico STOCK.uf2 [FIGURE...]
"""

import json
import random
import statistics
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor, as_completed
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from unittest import mock

from boards.pico import pins
from tests.boards.gauge import GREEN, OFF, RED, Gauge, choice, image
from tests.host_tools.measurements.samples import Shift
from threadgauge import sources, tables
from threadgauge.device import firmware, manifest
from threadgauge.sim.panel import Panel
from threadgauge.sim.signals import signal
from threadgauge.standards import SERIES, catalogue

PROGRAMS = Path(__file__).parents[1] / "programs"
MAJOR = choice("M10 x1.5 -6g")
OTHER_METHODS = {
    "over wires": MAJOR | {"steps": [["pitch", "wires", 866_000, 0, 1]]},
    "rocked": choice("M10 x1.5 -6H") | {"steps": [["minor", "rock", 0, 8_500_000, 1]]},
    "by stand-off": {
        "table": "npt",
        "names": ["1/2", "-14 NPT", " EXT"],
        "steps": [["pitch", "stand-off", 0, 19_772_000, 1]],
        "inward": [-1],
    },
}
# Readings of M10x1.5-6g's major diameter. Each changes the lamps, and most of the screen.
RESTLESS = (("10.05", RED), ("0", OFF), ("9.61", RED), ("9.80", OFF), ("9.80", GREEN), ("25.40", OFF))
# A thread as far as its wires, and its own limits; the job's menu; the run's figures;
# Setup, the instrument and its search; zeroing; "Which thread?". A star marks a rarely used screen.
TOUR = """back ok ok ok ok up ok back up ok ok* back back back back back back back up back
    down* ok back back back up ok* up ok* ok back back back up up ok* back up ok* back back"""
LIMITED_HEAP_BYTES = 140_000
# From boot.py: a pulse on a free pin prints the heap in use, after a collection if the next pin is high.
PROBE_PIN = 21
PROBE = f"""
import gc, machine
collect = machine.Pin({PROBE_PIN + 1}, machine.Pin.IN)
def probe(_):
    if collect():
        gc.collect()
    print(gc.mem_alloc())
machine.Pin({PROBE_PIN}, machine.Pin.IN).irq(probe, machine.Pin.IRQ_RISING)
""".encode()


def gauge(stock, built=None, files=None, protocol="caliper24", thread=MAJOR):
    built = built or tables.build(SERIES)
    recent = [thread | {"stamp": tables.describe(built[thread["table"]]).crc}]
    return Gauge(image(stock, built, files, recent=recent, run=1, instrument={"protocol": protocol})).boot()


def in_json(threads):
    def floats(band):
        return [end and float(end) for end in (band.min, band.max)]

    limits = {each.designation: {name: floats(band) for name, band in each.bands.items()} for each in threads}
    return json.dumps(limits, separators=(",", ":")).encode()


def running(stock, program, files=None):
    """A Pico that mounts the firmware, and then runs this in place of the gauge."""
    mount = f'vfs.mount(Firmware("{manifest.firmware_path(firmware.build(firmware.PICO))}"), "/.fw")\n'
    main = (sources.BOARDS / "main.py").read_text() + mount + 'sys.path.append("/.fw")\n' + program
    return Gauge(image(stock, {}, {"/main.py": main.encode(), **(files or {})}))


def send(pico, readings, period_us, protocol="caliper24"):
    """One frame a period, give or take 2 ms so that they meet every phase of the loop. Their last edges."""
    dice, ends_us = random.Random(1), []
    for count, reading in enumerate(readings):
        rows = signal(protocol, Decimal(reading), "mm")
        end_us = pico.schedule(rows, count * period_us + dice.uniform(0, 2000))
        ends_us.append(end_us - rows[-1][0] + rows[-2][0])  # the last row only lets the data line go
    pico.run(len(readings) * period_us / 1000 + 20)
    return ends_us


def lamp_delays_ms(pico, frames, period_us, protocol="caliper24"):
    """For each frame whose lamps were shown before the next frame had ended."""
    send(pico, ["0", "0"], period_us + 30_000, protocol)
    readings, lamps = zip(*(RESTLESS[count % len(RESTLESS)] for count in range(frames)), strict=True)
    states = []
    for pin in (pins.GREEN, pins.RED):
        pico.watch(pin, lambda _: states.append((pico.now_us, pico.lamps)))
    ends_us = send(pico, readings, period_us, protocol)
    return [
        min(delays)
        for end_us, wanted in zip(ends_us, lamps, strict=True)
        if (
            delays := [
                (us - end_us) / 1000
                for us, shown in states
                if shown == wanted and 0 < us - end_us < period_us
            ]
        )
    ]


def spread(times_ms):
    return f"median {statistics.median(times_ms):.1f} ms, worst {max(times_ms):.1f} ms"


def lamp(stock):
    for name, frames, period_us, protocol in (
        ("24-bit at 50 a second", 120, 20_000, "caliper24"),
        ("Digimatic at 35 a second", 36, 28_500, "digimatic"),
    ):
        pico = gauge(stock, protocol=protocol)
        for key in ("back", "ok", "back", "back"):  # which leaves the heap as use does
            pico.choose(key)
            pico.rest()
        delays = lamp_delays_ms(pico, frames, period_us, protocol)
        yield f"Last edge to lamp, {name}: {spread(delays)}; {len(delays)} of {frames} frames judged in time"


def digits_ms(pico):
    """Readings wander about the band, as they do while a caliper settles on a part."""
    dice = random.Random(2)
    readings = [Decimal(985)]
    while len(readings) < 31:
        readings.append(min(max(readings[-1] + dice.choice((-9, -4, -2, -1, 1, 2, 4, 9)), 960), 1010))
    send(pico, ["9.84"] * 3, 50_000)
    ends_us = send(pico, [reading / 100 for reading in readings], 50_000)
    panel, figure, changes_us = Panel(), None, []
    for time_us, data in pico.display_writes:
        panel.write(data)
        if figure != (figure := panel.pages()[1:4]):
            changes_us.append(time_us)
    spans = [[us - end_us for us in changes_us if 0 < us - end_us < 50_000] for end_us in ends_us]
    return [max(span) / 1000 for span in spans if span]


def heap_bytes(pico, collect, looks=8):
    """The least of several looks, since one may fall inside a call whose frame is borrowed from the heap."""
    pico.chip.gpio[PROBE_PIN + 1].set_input_value(collect)
    seen = []
    for _ in range(looks):
        start = len(pico.console)
        pico.chip.gpio[PROBE_PIN].set_input_value(True)
        pico.run_until(lambda start=start: pico.console.endswith(b"\n", start), 500)
        pico.chip.gpio[PROBE_PIN].set_input_value(False)
        pico.run(0.13)
        seen.append(int(pico.console[start:]))
    return min(seen)


def grown_bytes(pico):
    send(pico, ["0", "0"], 40_000)
    heap_bytes(pico, collect=True)
    send(pico, ["0", "0"], 40_000)
    pico.rest()  # while the screen is being sent, every look would meet a borrowed frame
    before = heap_bytes(pico, collect=False)
    send(pico, [reading for reading, _ in RESTLESS] * 5, 40_000)
    pico.rest()
    return heap_bytes(pico, collect=False) - before


def drawing(stock):
    limits = {"/M10.json": in_json(each for each in catalogue("metric") if each.nominal == 10)}
    baseline = running(stock, (PROGRAMS / "baseline.py").read_text(), limits | {"/boot.py": PROBE}).boot()
    for name, pico in (("gauge", gauge(stock, files={"/boot.py": PROBE})), ("baseline", baseline)):
        yield f"Last edge to the new digits, {name}: {spread(digits_ms(pico))}"
        yield f"Heap allocated in 30 readings, {name}: {grown_bytes(pico)} bytes"


def tenfold(series, edition=None):
    threads = list(catalogue(series))
    for suffix in ("", *"ABCDEFGHI"):
        for each in threads:
            yield replace(each, name_parts=(each.name_parts[0] + suffix, *each.name_parts[1:]))


def heap(stock):
    with mock.patch("threadgauge.tables.series.catalogue", tenfold):
        large = tables.build(["unified"])
    pico = gauge(stock, tables.build(SERIES) | large, {"/boot.py": PROBE})
    send(pico, ["9.85"] * 3, 40_000)
    yield f"Live heap with ten times the Unified table: {heap_bytes(pico, collect=True)} bytes"


def heap_by_method(stock):
    for name, thread in OTHER_METHODS.items():
        pico = gauge(stock, files={"/boot.py": PROBE}, thread=thread)
        send(pico, ["0", "9.85", "9.85"], 40_000)
        assert "".join(thread["names"]) in pico.text, pico.text
        yield f"Live heap, measuring {name}: {heap_bytes(pico, collect=True)} bytes"


def heap_profile(stock):
    pico = running(stock, (PROGRAMS / "heap_profile.py").read_text())
    pico.run_until(lambda: b"MicroPython" in pico.console, 3000)
    yield "Live heap by part, in bytes:"
    yield from (f"  {line}" for line in pico.console.decode().partition("MicroPython")[0].splitlines())


def start_and_save(stock):
    with tempfile.TemporaryDirectory() as scratch:
        full = Shift(Path(scratch)).record(*[9_850_000] * 12_000)
        pico = gauge(stock, files=full.on_gauge())
    yield f"Power on to ready, whole catalogue, 12,000 records: {pico.display_writes[-1][0] / 1000:.0f} ms"
    times_ms = []
    for _ in range(3):
        send(pico, ["12", "12", "12", "9.85", "9.85"], 110_000)
        pico.press("ok", ms=15)
        start = len(pico.console)
        end_us = pico.schedule(signal("caliper24", Decimal("9.85"), "mm"))
        pico.run_until(lambda: b"TGR" in pico.console[start:], 2000)  # noqa: B023
        times_ms.append((pico.now_us - end_us) / 1000)
    yield f"Last edge to a saved record: {spread(times_ms)}"


def menus(stock):
    """Each press comes a fifth of a second after the last screen, which is quicker than anyone reads."""
    pico, times_ms = gauge(stock), defaultdict(list)
    send(pico, ["9.85"] * 3, 40_000)
    for key in TOUR.split():
        pico.run(200)
        from_us, from_measuring = pico.now_us, key == "back" and "MAJOR" in pico.text
        pico.choose(key.rstrip("*"))
        kind = "rarely used" if key.endswith("*") else "the main menu" if from_measuring else "others"
        times_ms[kind].append(round((pico.display_writes[-1][0] - from_us) / 1000))
    for kind, each in times_ms.items():
        yield f"Button to the next screen, {kind}: {spread(each)} {each}"


def tour_heap(stock):
    pico = gauge(stock, files={"/boot.py": PROBE})
    send(pico, ["0", "9.85", "9.85"], 40_000)
    measuring, heaps = heap_bytes(pico, collect=True), []
    for key in TOUR.replace("*", "").split():
        pico.choose(key)
        pico.run(120)  # for what is loaded ahead
        if key == "ok":
            heaps.append((heap_bytes(pico, collect=True, looks=2), pico.panel.text().partition("\n")[0]))
    most, title = max(heaps)
    yield f"Live heap: {measuring} bytes measuring; {heap_bytes(pico, collect=True)} after a tour"
    yield f"Live heap in the deepest menu, {title.strip()!r}: {most} bytes"


def longest_wait_ms(pico, done):
    """How long the work takes, and the longest that the screen stands still meanwhile."""
    from_us, drawn = pico.now_us, len(pico.display_writes)
    pico.press("ok")
    pico.shows(done, 3000)
    times_us = [from_us] + [time_us for time_us, _ in pico.display_writes[drawn:]]
    return (times_us[-1] - from_us) / 1000, max(b - a for a, b in pairwise(times_us)) / 1000


def which_thread(stock):
    pico = gauge(stock)
    pico.choose("back", "up", "up", "up", "up")
    for _ in range(2):  # With the tool silent, it would ask for the size to be typed.
        send(pico, ["9.85"] * 4, 110_000)
        pico.choose("ok")
    whole_ms, still_ms = longest_wait_ms(pico, "Likeliest first")
    yield f"Which thread? {whole_ms:.0f} ms, with the screen still for at most {still_ms:.0f} ms"


def run_figures(stock):
    """The emulator is too slow for a full log, so this gives the pace."""
    count = 300
    with tempfile.TemporaryDirectory() as scratch:
        pico = gauge(stock, files=Shift(Path(scratch)).record(*[9_850_000] * count).on_gauge())
    from_us = pico.now_us
    pico.press("down")
    pico.shows(f"Count {count}", 5000)
    yield f"The figures of a run of {count} records: {(pico.now_us - from_us) / 1000:.0f} ms"


def limited_heap(stock, presses=100):
    """Ballast takes all of the heap but the limit. A MemoryError would leave a crash report."""
    spare = f"import gc\nballast = bytearray(gc.mem_free() + gc.mem_alloc() - {LIMITED_HEAP_BYTES})\n"
    pico, dice, screens = gauge(stock, files={"/boot.py": spare.encode()}), random.Random(3), set()
    at_random = dice.choices(("up", "up", "down", "ok", "ok", "ok", "back", "back"), k=presses)
    send(pico, ["9.85"] * 3, 40_000)
    for key in TOUR.replace("*", "").split() + at_random:
        pico.press(key, ms=20)
        pico.run(100)
        pico.settle()
        screens.add(pico.panel.text().partition("\n")[0].strip("▲▼ "))
    crash = pico.files.get("/crash.txt", b"no crash").decode()
    yield f"A tour and {presses} presses in {LIMITED_HEAP_BYTES} bytes, {len(screens)} screens: {crash}"


FIGURES = {
    figure.__name__: figure
    for figure in (
        menus,
        tour_heap,
        limited_heap,
        lamp,
        start_and_save,
        which_thread,
        run_figures,
        heap,
        heap_by_method,
        drawing,
        heap_profile,
    )
}


def lines(name, stock):
    return "\n".join(FIGURES[name](stock))


def main(uf2, *names):
    stock, names = Path(uf2).read_bytes(), names or list(FIGURES)
    with ProcessPoolExecutor() as pool:
        for done in as_completed([pool.submit(lines, name, stock) for name in names]):
            print(done.result(), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
