"""Each instrument's cable, from the tool's plug on the left to the gauge's on the right."""

import re

from schemdraw import elements

from .sheet import BLUE, GREY, RED, ROOT, Point, Sheet, socket_pin

Resistor, Capacitor = elements.Resistor, elements.Capacitor


def _to_gauge(sheet: Sheet, x: float, top: float, bottom: float, signals: dict[str, float]) -> None:
    """The gauge's plug, with each signal that is used at its height."""
    sheet.box((x, top), (x + 3, bottom))
    sheet.text((x + 1.5, top + 0.4), "To the gauge", "center")
    for signal, y in signals.items():
        sheet.text((x + 0.35, y), socket_pin(signal), color=RED if signal == "3V3" else BLUE)
        sheet.pin((x, y))


def _from_tool(sheet: Sheet, title: str, top: float, bottom: float, pins: dict[str, float]) -> None:
    sheet.box((-3, top), (0, bottom))
    sheet.text((-1.5, top + 0.4), title, "center")
    for name, y in pins.items():
        sheet.text((-0.35, y), name, "right")
        sheet.pin((0, y))


def _face(sheet: Sheet, title: str, at: Point, *rows: list[str], pitch: float = 0.8) -> None:
    """A plug as one looks into it, with its rows of contacts centred below `at`."""
    x, y = at
    half = pitch * max(map(len, rows)) / 2 + 0.2
    sheet.text((x, y + 0.5), title, "center", size=11)
    sheet.box((x - half, y), (x + half, y - 0.95 * len(rows) - 0.2))
    for down, row in enumerate(rows):
        for along, name in enumerate(row):
            contact = (x + pitch * (along - (len(row) - 1) / 2), y - 0.35 - 0.95 * down)
            sheet.pin(contact)
            sheet.text((contact[0], contact[1] - 0.42), name, "center", size=10)


def four_pad_tool() -> Sheet:
    netlist = (ROOT / "boards" / "circuit" / "input_stage.cir").read_text(encoding="utf-8")
    found = re.findall(r"^(R\d) \w+ \w+ ([\d.]+)(k|M)", netlist, re.MULTILINE)
    values = {name: f"{number} {unit}" for name, number, unit in found}
    sheet = Sheet("Calipers and indicators with four pads: the input stage", (-3, 6))
    _stage(sheet, 0, values, ("2", "3", "1"))
    _stage(sheet, -8.5, values, ("6", "5", "7"))
    sheet.wire((0, -16), (16, -16))
    sheet.wire((10, -14), (16, -14))
    sheet.supply((10, -13.6))
    sheet.wire((10, -13.6), (10, -14))
    sheet.part(Capacitor, (12, -14), (12, -16), "100 nF")
    sheet.ground((4, -16))
    for joint in ((12, -14), (12, -16), (4, -16)):
        sheet.joint(joint)
    _from_tool(sheet, "From the tool", 4, -16.6, {"supply: open": 3, "clock": 0, "data": -8.5, "ground": -16})
    _to_gauge(sheet, 16, 4, -16.6, {"CLOCK": -0.625, "DATA": -9.125, "3V3": -14, "GND": -16})
    _face(
        sheet,
        "The pads, in this order or its mirror",
        (0.5, -18.2),
        ["supply", "clock", "data", "ground"],
        pitch=1.5,
    )
    _face(sheet, "LM393P from above, notch left", (7.5, -18.2), list("8765"), list("1234"))
    sheet.notes(
        (11, -18.2),
        "LM393 pin 8 goes to 3V3 and pin 4 to GND,",
        "with the 100 nF close to them.",
        "Find the supply and ground with a meter.",
        "Build it within 0.3 m of the tool.",
        "A socket shaped like USB is not USB:",
        "D- is clock and D+ is data.",
    )
    return sheet


def _stage(sheet: Sheet, y: float, values: dict[str, str], pins: tuple[str, str, str]) -> None:
    """One line. `pins` are the LM393's minus input, plus input and output."""
    comparator = sheet.add(elements.Opamp(leads=True).anchor("in1").at((9, y)).theta(0))
    plus_y, (out_x, out_y) = comparator.in2[1], comparator.out
    for name, at in zip(pins, ((9.1, y + 0.3), (9.1, plus_y + 0.3), (out_x - 0.2, out_y + 0.3)), strict=True):
        sheet.text(at, name, size=11, color=GREY)
    sheet.part(Resistor, (0, y), (2.6, y), values["R1"])
    sheet.wire((2.6, y), (9, y))
    sheet.part(Resistor, (2.6, y), (2.6, y - 2.2), values["R2"])
    sheet.ground((2.6, y - 2.2))

    low = y - 3
    sheet.wire((9, plus_y), (8.2, plus_y), (8.2, low))
    sheet.part(Resistor, (5.2, low), (8.2, low), values["R3"])
    sheet.wire((5.2, low), (5.2, low + 0.8))
    sheet.supply((5.2, low + 0.8))
    sheet.part(Resistor, (8.2, low), (8.2, low - 1.8), values["R4"])
    sheet.ground((8.2, low - 1.8))
    sheet.part(Resistor, (8.2, low), (13.5, low), values["R5"])
    sheet.wire((13.5, low), (13.5, out_y))
    sheet.wire((out_x, out_y), (16, out_y))
    sheet.part(Resistor, (13.5, out_y), (13.5, out_y + 2.2), values["R6"])
    sheet.supply((13.5, out_y + 2.2))
    for joint in ((2.6, y), (8.2, low), (13.5, out_y)):
        sheet.joint(joint)


def digimatic() -> Sheet:
    sheet = Sheet("Digimatic: a 10-way box header for Mitutoyo's own cable", (-3, 4.6))
    heights = {"3V3": 2.4, "DATA": 0.0, "CLOCK": -1.0, "BUTTON": -2.0, "REQUEST": -3.0, "GND": -4.0}
    pins = {"2 data": 0.0, "3 clock": -1.0, "4 button": -2.0, "5 request": -3.0, "1 ground": -4.0}
    for y in pins.values():
        sheet.wire((0, y), (9, y))
    sheet.wire((3, 2.4), (9, 2.4))
    sheet.part(Resistor, (3, 2.4), (3, 0), "22 k")
    sheet.part(Resistor, (6, 2.4), (6, 0), "22 k")
    sheet.wire((6, 0), (6, -1))
    for joint in ((3, 0), (6, -1), (6, 2.4)):
        sheet.joint(joint)
    _from_tool(sheet, "Box header", 3, -4.6, pins)
    _to_gauge(sheet, 9, 3, -4.6, heights)
    _face(sheet, "Its pins: a triangle marks 1", (-0.6, -6.2), ["2", "4", "6", "8", "10"], list("13579"))
    sheet.notes(
        (3, -6.2),
        "Seen from the side that the plug enters, key slot down.",
        "Leave 6 to 10 open: some tools have a supply there.",
        "Put nothing on the request line.",
        "Wires join only at a dot.",
    )
    return sheet


def igaging() -> Sheet:
    sheet = Sheet("iGaging 21-bit scales: a mini-B or micro-B socket, which is not USB", (-3, 2.2))
    pins = {"1 supply": 0.0, "2 clock": -1.0, "3 data": -2.0, "4 ground": -4.4, "5 ground": -5.4}
    for y in (0, -1, -2, -4.4):
        sheet.wire((0, y), (9, y))
    sheet.wire((0, -5.4), (1.5, -5.4), (1.5, -4.4))
    sheet.part(Resistor, (5, -2), (5, -4.4), "4.7 k")
    for joint in ((5, -2), (5, -4.4), (1.5, -4.4)):
        sheet.joint(joint)
    _from_tool(sheet, "Socket", 0.6, -6, pins)
    _to_gauge(sheet, 9, 0.6, -6, {"3V3": 0, "CLOCK_OUT": -1, "DATA": -2, "GND": -4.4})
    _face(
        sheet,
        "As a breakout board marks them",
        (0, -7.6),
        ["1 VBUS", "2 D-", "3 D+", "4 ID", "5 GND"],
        pitch=1.3,
    )
    sheet.notes(
        (4.2, -7.6),
        "Never plug the scale into real USB: 5 V harms it.",
        "Sources give its ground as 4 or as 5, so join both.",
    )
    return sheet


def serial() -> Sheet:
    sheet = Sheet("Serial tools: a male D-sub 9, wired as a PC's port is", (-3, 4.4))
    left = {"1 C1+": 1.6, "3 C1-": 0.0, "14 T1OUT": -1.0, "13 R1IN": -2.0, "7 T2OUT": -3.0, "6 V-": -4.4}
    right = {"4 C2+": 1.6, "5 C2-": 0.0, "11 T1IN": -1.0, "12 R1OUT": -2.0, "16 VCC": -3.0, "2 V+": -4.4}
    right |= {"10 T2IN": -5.6, "15 GND": -6.6}
    sheet.box((6, 2.2), (11.5, -7.2))
    sheet.text((8.75, 2.6), "MAX3232", "center")
    for x, side, pins in ((6.0, -1, left), (11.5, 1, right)):
        for name, y in pins.items():
            sheet.text((x - 0.2 * side, y), name, "left" if side < 0 else "right", size=11)
        for y in (1.6, 0):
            sheet.wire((x, y), (x + side * (2.2 if side < 0 else 1), y))
    sheet.part(Capacitor, (3.8, 1.6), (3.8, 0), "100 nF")
    sheet.part(Capacitor, (12.5, 1.6), (12.5, 0), "100 nF")
    for y in (-1, -2, -3):
        sheet.wire((0, y), (6, y))
        sheet.wire((11.5, y), (19, y))
    sheet.part(Resistor, (0, -4.4), (3.8, -4.4), "330 Ω")
    sheet.wire((3.8, -4.4), (6, -4.4))
    sheet.wire((11.5, -4.4), (14, -4.4))
    for top in ((3.8, -4.4), (14, -4.4), (16.5, -3)):
        sheet.part(Capacitor, top, (top[0], -8.2), "100 nF")
    sheet.wire((11.5, -5.6), (12.5, -5.6), (12.5, -8.2))
    sheet.wire((11.5, -6.6), (12.5, -6.6))
    sheet.wire((0, -8.2), (19, -8.2))
    for joint in ((3.8, -4.4), (16.5, -3), (12.5, -6.6), *((x, -8.2) for x in (3.8, 12.5, 14, 16.5))):
        sheet.joint(joint)
    plug = {"3 TXD": -1.0, "2 RXD": -2.0, "4 DTR, +5 V": -3.0, "7 RTS, -5 V": -4.4, "5 ground": -8.2}
    _from_tool(sheet, "D-sub 9", -0.2, -8.8, plug)
    _to_gauge(sheet, 19, -0.2, -8.8, {"TX": -1, "RX": -2, "3V3": -3, "GND": -8.2})
    _face(sheet, "Its pins, from the front", (-0.6, -10.4), list("12345"), list("6789"))
    sheet.notes(
        (3, -10.4),
        "Pins 4 and 7 power a duplex Opto-RS cable. For any other cable, see its maker's manual.",
        "Pins 8 and 9 of the MAX3232 stay open.",
    )
    return sheet
