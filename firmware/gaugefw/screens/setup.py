"""Settings, and what the gauge holds."""

from gaugefw import VERSION
from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS
from gaugefw.screens.entry import Entry
from gaugefw.screens.widgets import Menu, describe, following, menu, spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.instruments.protocols import Option
    from gaugefw.screens.base import Gauge

_WIDEST_GUARD_NM = const(99_000)
_OPTIONS: "tuple[Option, ...]" = (
    ("unit", "Show in", (("", "thread's"), ("mm", "mm"), ("in", "inch"))),
    ("auto_record", "Record", ((False, "by key"), (True, "by itself"))),
    ("radius", "Correct on", ((False, "diameter"), (True, "radius"))),
    ("sound", "Sound", ((True, "on"), (False, "off"))),
    ("sleep_min", "Sleep", ((10, "10 min"), (30, "30 min"), (0, "never"), (2, "2 min"))),
    ("sh1106", "Display", ((False, "SSD1306"), (True, "SH1106"))),
)


def setup(gauge: "Gauge") -> None:
    settings = gauge.settings
    scale = gauge.scale(bool(gauge.station and gauge.station.step.inch), True)
    actions: tuple[tuple[str, Callable[[], object]], ...] = (
        (
            "Guard band",
            lambda: gauge.push(
                Entry(gauge, "Guard band", scale, (0, settings["guard_nm"], _WIDEST_GUARD_NM), guard)
            ),
        ),
        ("Use the tool's zero", lambda: _own_zero(gauge)),
        ("Self-test", lambda: _self_test(gauge)),
        ("Clock", lambda: _set_clock(gauge)),
        ("About", lambda: _about(gauge)),
        ("Instrument", lambda: _instrument(gauge)),
    )

    def guard(guard_nm: int) -> None:
        gauge.pop()
        gauge.change(guard_nm=guard_nm)

    def label(at: int) -> str:
        if at < len(_OPTIONS):
            key, _, _ = _OPTIONS[at]
            return describe(_OPTIONS[at], settings[key])
        if at == len(_OPTIONS):
            return spread(
                "Guard", scale.length(settings["guard_nm"]) if settings["guard_nm"] else "off", COLUMNS - 1
            )
        text, _ = actions[at - len(_OPTIONS)]
        return text

    def pick(at: int) -> None:
        if at >= len(_OPTIONS):
            _, show = actions[at - len(_OPTIONS)]
            show()
            return
        key, _, _ = _OPTIONS[at]
        gauge.change(**{key: following(_OPTIONS[at], settings[key])})
        if key == "sh1106":
            gauge.oled.start(settings[key])

    gauge.push(Menu(gauge, "Setup", len(_OPTIONS) + len(actions), label, pick))


def _own_zero(gauge: "Gauge") -> None:
    """For a tool that cannot close, such as a 25 to 50 mm micrometer set on its standard."""
    if gauge.sensor.instrument.needs_zero:
        gauge.tell("Refused", "This tool has no zero of its own. Zero it on closed jaws.")
    else:
        from gaugefw.screens.zeroing import set_zero

        set_zero(gauge, 0)


def _instrument(gauge: "Gauge") -> None:
    from gaugefw.screens.instrument import instrument

    instrument(gauge)


def _self_test(gauge: "Gauge") -> None:
    from gaugefw.screens.self_test import self_test

    self_test(gauge)


def _set_clock(gauge: "Gauge") -> None:
    from gaugefw.screens.set_clock import set_clock

    set_clock(gauge)


def _about(gauge: "Gauge") -> None:
    clock, battery_mv = gauge.board.datetime(), gauge.board.battery_mv()
    names = sorted(gauge.library.paths)
    facts = [
        "Firmware " + VERSION,
        "%04d-%02d-%02d %02d:%02d" % clock[:5] if clock else "Clock not set",
        "Battery %d.%02d V" % divmod(battery_mv // 10, 100) if battery_mv else "No battery",
    ]

    def pick(at: int) -> None:
        if at >= len(facts):
            table = gauge.library.table(names[at - len(facts)])
            title, standard, count = table.about()
            gauge.tell(title, "%s\n%d entries\nChecksum %08x" % (standard, count, table.crc))

    menu(gauge, "About", facts + ["Table: " + name for name in names], pick)
