"""The measuring screen's texts, made ready beforehand so that drawing allocates nothing."""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS, shown, wrap
from gaugefw.display.scale import marked_wire
from gaugefw.measuring import events, mistakes, station
from gaugefw.measuring.drift import DRIFT
from gaugefw.measuring.verdict import GO, NAMES, UNCERTAIN
from gaugefw.threads.step import COMPARATOR, DIAMETERS, PITCH, PROVISIONAL, ROCK, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.scale import Scale
    from gaugefw.measuring.drift import Drift
    from gaugefw.measuring.gate import Result
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step

_WIDEST_FINE_NM = const(250_000_000)  # five places of an inch fit the large figure up to here
_MIN_STEPS = const(10)  # of the tool, across the tolerance

# In place of a verdict: why there is none, and what to do. With no advice, the reading is shown.
NOT_ON_PART = (b"NOT ON THE PART", b"")
OBSTACLES = {
    station.CHECK_FAILED: (b"BLOCK CHECK FAILED", b"OK: check again"),
    station.NO_ZERO: (b"NEEDS ZEROING", b"OK: zero the tool"),
    station.NO_MASTER: (b"SET ON THE MASTER", b"OK: zero on master"),
    station.NO_BAND: (b"GUARD BAND TOO WIDE", b"Narrow it in Setup"),
}
MISTAKES = {
    mistakes.FLAT_JAWS: (b"FLAT JAWS ON CRESTS?", b"Use a thread mic"),
    mistakes.NO_WIRES: (b"WIRES LEFT OUT?", b""),
    mistakes.OTHER_STEP: (b"THAT IS ANOTHER STEP?", b""),
    mistakes.FAR_INSIDE: (b"TOO FAR FROM LIMIT", b"Wrong size or tool?"),
    mistakes.SUNK_WIRES: (b"WIRES BELOW CRESTS?", b"Use larger wires"),
    mistakes.WRONG_PART: (b"WRONG PART?", b""),
}
REMARKS = {
    events.REPLACED: b"! Jaws moved: resaved",
    events.WITHDRAWN: b"! Withdrawn: redo it",
    events.OFFER_REJECT: b"! Press again: reject",
    events.OFFER_IN_AIR: b"! Sure? Press again",
    events.ALREADY_SAVED: b"! Already saved",
    events.REJECT_STANDS: b"! The reject stands",
    events.IS_REFERENCE: b"! Master or block",
    events.NO_PART: b"! Nothing saved",
    events.NEVER_STILL: b"! Not saved: moving",
    events.SETTING: b"! Setting: not saved",
    events.RUN_BEGUN: b"Run begun: do step 1",
    events.BEGUN_AGAIN: b"! Begin part again",
    events.GO_NOT_SAVED: b"! GO was not saved",
}
# In place of advice, for jaws that rest but not on a part.
NO_ADVICE = {events.ON_REFERENCE: b"Master or block", events.IN_AIR: b"Jaws backed off"}


class Wording:
    """For one step of a part, measured with a tool of one resolution."""

    def __init__(self, gauge: "Gauge", part: "Part", due: "station.Station", tool_step_nm: int) -> None:
        self.step = step = due.step
        index, place = part.steps.index(step), due.place
        self.tool_step_nm = tool_step_nm
        self.scale = scale = scale_for(gauge, step, tool_step_nm)
        self.unit = scale.unit.encode()
        self.setting = setting = due.state.setting
        self.on_radius = gauge.settings["radius"]
        self.axis = b"rad " if self.on_radius else b"dia "
        names = [step.label] + (part.names[:1] if part.number or part.operation else [])
        prefix = "" if not setting else "SETTING " if len("SETTING " + step.label) <= COLUMNS else "SET "
        self.titles = _encoded([prefix + line for line in wrap("\n".join(names), COLUMNS - len(prefix))])
        self.name = DIAMETERS[step.diameter].upper().encode()
        count = len(part.steps)
        self.place = place
        # Which of how many is due. A part that takes one reading has neither.
        stages = [("step", index + 1, count), ("place", place + 1, step.places)]
        notes = ["%s %d/%d" % stage for stage in stages if stage[-1] > 1]
        self.stage = _encoded(["set", "only"] if setting else notes[-1].split() if notes else [])
        method, how = _method(gauge, step, scale)
        self.target = _encoded([_limits(step, scale), how, _aim(step, scale, gauge.settings["guard_nm"])])
        warnings = [
            (short, note)
            for applies, short, note in (
                (part.keyed, "OWN", "Your OWN limits"),
                (step.origin == PROVISIONAL, "PROV", "PROVISIONAL limits"),
                (0 < step.tolerance_nm < _MIN_STEPS * tool_step_nm, "COARSE", "Tool too COARSE here"),
                (step.fluted, "FLUTES", "Odd FLUTES read small"),
            )
            if applies
        ]
        self.labels = _encoded([short for short, _ in warnings] or [method])
        notes = [", ".join(notes)] if notes else []
        notes += wrap("".join(names[1:])) if names[1:] else []
        for label, key in (("Lot ", "lot"), ("By ", "operator")):
            notes += [shown(label + gauge.settings[key])] if gauge.settings[key] else []
        self.notes = _encoded(notes + [note for _, note in warnings] or [""])


def scale_for(gauge: "Gauge", step: "Step", tool_step_nm: int) -> "Scale":
    scale = gauge.scale(step.inch)
    fine = scale.inch and 0 < tool_step_nm < scale.count_nm and step.greatest_near_nm < _WIDEST_FINE_NM
    return gauge.scale(step.inch, True) if fine else scale


def last_result(gauge: "Gauge", part: "Part", result: "Result") -> bytes:
    """It never has the word GO, which is kept for what is in the jaws."""
    step, count = part.steps[result.index], len(part.steps)
    scale = scale_for(gauge, step, gauge.sensor.step_nm)
    if not result.ends_step:
        outcome = "%d/%d ok" % (result.place + 1, step.places)
    elif result.verdict == GO:
        outcome = "ok" if count * step.places == 1 else "part ok" if result.index + 1 == count else "step ok"
    else:
        outcome = "unsure" if result.verdict == UNCERTAIN else NAMES[result.verdict]
    return ("Last: %s %s" % (scale.text(scale.shown(step, result.value_nm)), outcome)).encode()[:COLUMNS]


def correction(counts: int, on_radius: bool) -> int:
    """From a change in diameter. Half of it is rounded toward nothing."""
    return (counts + (counts < 0)) // 2 if on_radius else counts


def drift_warning(gauge: "Gauge", step: "Step", drift: "Drift") -> "list[bytes]":
    scale = gauge.scale(step.inch)
    on_radius = gauge.settings["radius"]
    counts = correction(scale.nearest(drift.offset_nm), on_radius)
    offset = ("rad " if on_radius else "dia ") + ("+" if counts > 0 else "") + scale.text(counts)
    cause = "! DRIFT: adjust" if drift.warning == DRIFT else "! OFF CENTRE"
    return _encoded([cause, "! %s %s" % (DIAMETERS[step.diameter].upper(), offset)])


def _encoded(lines: "list[str]") -> "list[bytes]":
    return [line.encode() for line in lines]


def _limits(step: "Step", scale: "Scale") -> str:
    """The word PITCH is never alone before a figure, where it would read as the thread's pitch."""
    band = scale.band(step.min_nm, step.max_nm)
    for name in ("PITCH DIA", "P.DIA") if step.diameter == PITCH else (DIAMETERS[step.diameter].upper(),):
        if len(name) + len(band) < COLUMNS:
            return name + " " + band
    return band


def _method(gauge: "Gauge", step: "Step", scale: "Scale") -> "tuple[str, str]":
    """Short, for beside the figure; and in full."""
    if step.method == WIRES:
        return "wires", "3 wires " + marked_wire(step.wire_nm, scale.inch)
    if step.method >= COMPARATOR:
        return "rock" if step.method == ROCK else "master", "Master " + gauge.scale(step.inch, True).length(
            step.master_nm
        )
    if step.diameter == PITCH:
        return "mic", "Thread mic, " + scale.unit
    return "direct", "Direct, " + scale.unit


def _aim(step: "Step", scale: "Scale", guard_nm: int) -> str:
    """What passes: over wires as the micrometer reads it, and less any guard band."""
    if 0 < step.tolerance_nm < 2 * guard_nm:
        return "Aim: no band is left"
    low_nm, high_nm = step.min_nm and step.min_nm + guard_nm, step.max_nm and step.max_nm - guard_nm
    if step.method == WIRES:
        low_nm = low_nm and step.over_wires_nm(low_nm)
        high_nm = high_nm and step.over_wires_nm(high_nm)
    return "Aim " + scale.band(low_nm, high_nm) if step.method == WIRES or guard_nm else ""
