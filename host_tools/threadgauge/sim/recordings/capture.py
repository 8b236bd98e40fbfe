"""Finds the clock, the data and the unit of time in a recording, and says what it had to infer."""

from bisect import bisect
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from pathlib import Path
from statistics import median_low
from typing import NamedTuple

from gaugefw.instruments.frames import FORMATS
from threadgauge.errors import Refusal
from threadgauge.sim.recordings.delimited import CLOCK_NAME, DATA_NAME
from threadgauge.sim.recordings.formats import read_trace
from threadgauge.sim.recordings.trace import Time, Trace
from threadgauge.sim.signals import Edge

FRAME_GAP_US = 3000  # This much silence ends a frame on the gauge.
_LONGEST_PAUSE_US = 10_000_000  # The gauge treats every pause from a few seconds up alike.
_MIN_EDGES = 20  # Fewer say nothing of a clock's pace.
# The instruments' clocks change every 6 to 200 us, so only one of these units can fit a recording.
_UNITS_US = {
    "seconds": Decimal(10**6),
    "milliseconds": Decimal(1000),
    "microseconds": Decimal(1),
    "nanoseconds": Decimal("0.001"),
    "picoseconds": Decimal("0.000001"),
}
_FASTEST_US = 2


class Frame(NamedTuple):
    pulses: int
    rests_high: bool


FRAMES = {name: Frame(pulses, rests_high) for name, (_, pulses, rests_high, *_) in FORMATS.items()}


@dataclass
class Capture:
    edges: list[Edge]
    clock: str
    data: str
    notes: list[str]  # They say what was inferred.


def bursts(edges_us: list[Time]) -> list[list[Time]]:
    found: list[list[Time]] = []
    for time_us in edges_us:
        if not found or time_us - found[-1][-1] >= FRAME_GAP_US:
            found.append([])
        found[-1].append(time_us)
    return found


def count_frames(edges_us: list[Time]) -> int:
    """How many bursts are as long as some instrument's frame."""
    lengths = Counter(len(burst) for burst in bursts(edges_us))
    return sum(lengths[2 * frame.pulses] for frame in FRAMES.values())


def _unit(trace: Trace, clock: int) -> tuple[Decimal, str]:
    """What one count of time is in microseconds, with its name if only the clock's pace tells it."""
    edges = trace.edges(clock)
    if len(edges) >= _MIN_EDGES and not trace.unit_is_sure:
        pace = median_low(after - before for before, after in pairwise(edges))
        if trace.unit_us is None or not 1 <= pace * trace.unit_us < FRAME_GAP_US:
            for name, unit_us in _UNITS_US.items():
                if _FASTEST_US <= pace * unit_us < 1000 * _FASTEST_US:
                    return unit_us, name
    return trace.unit_us or Decimal(1), ""


def _named(trace: Trace, name: str) -> int:
    """Saleae's "Channel 3" and sigrok's "D3" may be given as 3."""
    folded, wanted = [each.casefold() for each in trace.names], name.strip().casefold()
    for spelling in (wanted, f"channel {wanted}", f"d{wanted}"):
        if spelling in folded:
            return folded.index(spelling)
    raise Refusal(f"it has no channel {name!r}: choose from {', '.join(trace.names)}")


def _likeliest_clock(trace: Trace, channels: list[int]) -> int:
    def likeness(channel: int) -> tuple[int, int]:
        edges, (unit_us, _) = trace.edges(channel), _unit(trace, channel)
        return count_frames([time * unit_us for time in edges]), len(edges)

    return max(channels, key=likeness)


def _likeliest_data(trace: Trace, channels: list[int], clock: int) -> int:
    """The busiest of the channels that change mostly while the clock runs."""
    ticks, reach = trace.edges(clock), FRAME_GAP_US / _unit(trace, clock)[0]

    def likeness(channel: int) -> tuple[bool, int]:
        edges = trace.edges(channel)
        in_frames = sum(bisect(ticks, time + reach) > bisect(ticks, time - reach) for time in edges)
        return 2 * in_frames > len(edges), in_frames

    return max(channels, key=likeness)


def _channels(trace: Trace, notes: list[str]) -> tuple[int, int]:
    every = list(range(len(trace.names)))
    clocks = [channel for channel in every if CLOCK_NAME.search(trace.names[channel])]
    datas = [channel for channel in every if DATA_NAME.search(trace.names[channel]) and channel not in clocks]
    clock = _likeliest_clock(trace, clocks or [each for each in every if each not in datas] or every)
    others = [each for each in datas if each != clock] or [each for each in every if each != clock]
    data = _likeliest_data(trace, others, clock)
    if len(clocks) != 1 or len(datas) != 1:
        notes.append(
            f"{trace.names[clock]!r} is taken as the clock and {trace.names[data]!r} as the data:"
            " name others with --channels"
        )
    return clock, data


def _capture(trace: Trace, channels: tuple[str, str] | None) -> Capture:
    if len(trace.names) < 2 or not trace.changes:
        raise Refusal("it has no two channels with levels: record the clock and the data")
    if trace.unit_us is None and trace.unit_is_sure:
        raise Refusal("it does not say how fast it was sampled: give that, as in --time-unit 1MHz")
    notes: list[str] = []
    clock, data = (_named(trace, name) for name in channels) if channels else _channels(trace, notes)
    if clock == data:
        raise Refusal("the clock and the data are one channel: name two")
    unit_us, unit_name = _unit(trace, clock)
    if unit_name:
        despite = ", whatever their heading says" if trace.unit_us else ""
        notes.append(f"by the clock's pace the times are in {unit_name}{despite}: if not, give --time-unit")

    edges: list[Edge] = []
    now_us, last_us = 0, int(trace.changes[0][0] * unit_us)
    for time, levels in trace.changes:
        lines = levels >> clock & 1, levels >> data & 1
        if not edges or lines != edges[-1][1:]:
            time_us = int(time * unit_us)
            now_us, last_us = now_us + min(time_us - last_us, _LONGEST_PAUSE_US), time_us
            edges.append((now_us, *lines))
    return Capture(edges, trace.names[clock], trace.names[data], notes)


def open_capture(
    path: Path, *, channels: tuple[str, str] | None = None, unit_us: Decimal | None = None
) -> Capture:
    """`channels` names the clock and the data, and `unit_us` says what the file's times count."""
    try:
        trace = read_trace(path.read_bytes())
        if unit_us is not None:
            trace.unit_us, trace.unit_is_sure = unit_us, True
        return _capture(trace, channels)
    except Refusal as refusal:
        raise Refusal(f"{path}: {refusal}") from None
