"""Zeroing on closed jaws or a master, and the check against a gauge block."""

from gaugefw.compat import const
from gaugefw.keys import OK
from gaugefw.measuring.rest import FEW_STEPS
from gaugefw.screens.base import Message, Screen, sheet
from gaugefw.screens.entry import Entry
from gaugefw.screens.sample import Sample, reading
from gaugefw.threads.step import COMPARATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.measuring.rocking import Rocking
    from gaugefw.screens.base import Gauge

_HALF_INCH_NM = const(12_700_000)
_TEN_MM_NM = const(10_000_000)
_THINNEST_BLOCK_NM = const(500_000)
_THICKEST_BLOCK_NM = const(99_999_000)


def zero(gauge: "Gauge") -> None:
    station = gauge.station
    if station is None or station.step.method < COMPARATOR:
        on_closed_jaws(gauge)
        return
    step = station.step

    def done(raw_nm: int) -> None:
        station.set_on_master(gauge.sensor)
        gauge.go_home()

    def level(raw_nm: int) -> None:
        """A rod that is still on a part must not pass for a level one."""
        if _is_near_zero(gauge, raw_nm):
            done(raw_nm)
        else:
            gauge.tell(
                "Not zeroed", "Take the tool off the part. Level its rod, and press the tool's own ZERO."
            )

    master = gauge.scale(step.inch, True).length(step.master_nm)
    way = "higher" if step.sign > 0 else "lower"
    if step.taper:
        gauge.push(
            Sample(gauge, "Zero the tool", "Level its rod with its face, and make it read zero.", level)
        )
    elif station.rocking:
        gauge.push(_RockedSample(gauge, station.rocking, "Rock the gauge in the %s master." % master, done))
    else:
        text = "Set the tool on the %s master. Larger reads %s." % (master, way)
        gauge.push(Sample(gauge, "Zero on master", text, done))


class _RockedSample(Screen):
    """Takes the turning point on OK, while two strokes agree."""

    def __init__(
        self, gauge: "Gauge", rocking: "Rocking", text: str, done: "Callable[[int], object]"
    ) -> None:
        super().__init__(gauge)
        self._rocking, self._text, self._done = rocking, text, done
        self._is_found = False

    def on_sensor(self, now_ms: int) -> None:
        sensor = self.gauge.sensor
        if sensor.fresh:
            self._rocking.take(sensor, now_ms)
        self._is_found = sensor.fresh and not self._rocking.advice and self._rocking.rest.at_rest
        self.stale = True

    def on_key(self, key: int, now_ms: int) -> None:
        if key == OK and self._is_found:
            self._done(self._rocking.rest.nm)
        else:
            super().on_key(key, now_ms)

    def paint(self, canvas: "Canvas") -> None:
        advice, _ = self._rocking.advice or (b"Wait: not steady", b"")
        keys = "OK: take it" if self._is_found else advice.decode()
        sheet(canvas, "Zero on master", self._text + "\n\n" + reading(self.gauge), keys)


def _is_near_zero(gauge: "Gauge", raw_nm: int) -> bool:
    """Some scales send a count that their ZERO button does not change."""
    sensor = gauge.sensor
    return abs(raw_nm) <= FEW_STEPS * sensor.rest.flicker_nm or sensor.instrument.needs_zero


def on_closed_jaws(gauge: "Gauge") -> None:
    def done(raw_nm: int) -> None:
        if _is_near_zero(gauge, raw_nm):
            set_zero(gauge, raw_nm)
            return
        gauge.go_home()
        gauge.push(_LargeOffset(gauge, raw_nm))
        gauge.set_zero(None)  # the old zero is wrong too, whatever the answer

    gauge.push(Sample(gauge, "Zero the tool", "Wipe the jaws and close them.", done))


class _LargeOffset(Message):
    """Asks before an offset that may be a chip is taken. The question ends when the jaws move."""

    def __init__(self, gauge: "Gauge", raw_nm: int) -> None:
        reads = gauge.scale(gauge.sensor.instrument.inch).length(raw_nm)
        text = (
            "The tool reads %s. A chip would put every size out by that. Are the jaws clean and shut?" % reads
        )
        super().__init__(gauge, "Far from zero", text, lambda: set_zero(gauge, raw_nm), "OK: yes  \x04: no")
        self._raw_nm = raw_nm
        self._outages = gauge.sensor.outages

    def on_sensor(self, now_ms: int) -> None:
        sensor = self.gauge.sensor
        moved = abs(sensor.rest.sure_nm - self._raw_nm) > FEW_STEPS * sensor.rest.flicker_nm
        if moved or sensor.outages != self._outages:
            self.gauge.pop()


def set_zero(gauge: "Gauge", zero_nm: int) -> None:
    gauge.sensor.zero_nm = zero_nm
    if gauge.station:
        gauge.station.set_on_zero()
    gauge.go_home()
    gauge.set_zero(zero_nm)


def check(gauge: "Gauge") -> None:
    if gauge.sensor.zero_nm is None:
        on_closed_jaws(gauge)
        return
    scale = gauge.scale(gauge.sensor.instrument.inch)

    def sized(block_nm: int) -> None:
        text = "Close the tool on the " + scale.length(block_nm) + " block."
        gauge.push(Sample(gauge, "Block check", text, lambda raw_nm: _judge(gauge, block_nm, raw_nm)))

    usual_nm = gauge.settings["block_nm"] or (_HALF_INCH_NM if scale.inch else _TEN_MM_NM)
    gauge.push(Entry(gauge, "Block size", scale, (_THINNEST_BLOCK_NM, usual_nm, _THICKEST_BLOCK_NM), sized))


def _judge(gauge: "Gauge", block_nm: int, raw_nm: int) -> None:
    """Two steps of the tool are allowed, which is what makers promise of calipers and micrometers."""
    sensor = gauge.sensor
    scale = gauge.scale(sensor.instrument.inch)
    reading_nm = raw_nm - (sensor.zero_nm or 0)
    passed = abs(reading_nm - block_nm) <= 2 * sensor.step_nm
    if passed:
        advice = "The tool agrees with the block."
    elif min(abs(reading_nm - 10 * block_nm) // 10, abs(10 * reading_nm - block_nm)) < block_nm // 10:
        advice = "Ten times out. Change Resolution in Setup, Instrument."
    else:
        advice = "Zero the tool on closed jaws, then check again."
    text = "Block %s\nReads %s\n\n%s" % (scale.length(block_nm), scale.length(reading_nm), advice)
    if gauge.station:
        gauge.station.set_on_reference()
    gauge.go_home()
    gauge.tell("Check passed" if passed else "CHECK FAILED", text)
    gauge.change(block_nm=block_nm, check_failed=not passed)
