"""The serial dialects."""

import random
import re
from decimal import Decimal

import pytest

from tests.firmware.instruments.cable import Cable
from tests.fuzz import FUZZ

GOOD = {
    "opto_rs": b"+012.345",
    "mitutoyo_ascii": b"01A+0012.345",
    "mitutoyo_idh_ascii": b"GN00,+00012.345",
    "starrett_ascii": b"+  12.345, MM",
}
# The dialects once more, as their manuals describe them.
GRAMMARS = {
    "opto_rs": rb"([-+ ]) *(\d+\.\d{1,4})[<=>]?()",
    "mitutoyo_ascii": rb"0\dA(?=.{9}$)([-+]) *(\d+\.\d{1,4})()",
    "mitutoyo_idh_ascii": rb"GN\d\d,(?=.{10}$)([-+ ]) *(\d+\.\d{1,4})()",
    "starrett_ascii": rb"([-+ ]) *(\d+\.\d{1,5}), ?(MM|IN)",
}


@pytest.mark.parametrize(
    "protocol, line, unit, expected",
    [
        *((protocol, line, "mm", "12.345 mm") for protocol, line in GOOD.items()),
        ("opto_rs", b" 012.34", "mm", "12.34 mm"),
        ("opto_rs", b"-0.12345>", "in", "-0.12345 in"),
        ("opto_rs", b"-000.000=", "mm", "0.000 mm"),
        ("opto_rs", b"+1000.001", "mm", "rejected"),
        ("opto_rs", b"+0.39370", "mm", "rejected"),  # the tool is in inches
        ("opto_rs", b"+010.00", "in", "rejected"),  # and here in millimetres
        ("opto_rs", b"+0.394", "in", "0.394 in"),
        ("opto_rs", b"009.850mm", "mm", "9.850 mm"),  # Mahr's Millimar C 1216, whose lines name their unit
        ("opto_rs", b"009.850mm", "in", "9.850 mm"),
        ("opto_rs", b"-012.34 mm ", "in", "-12.34 mm"),
        ("opto_rs", b"00.38780 inch =", "mm", "0.38780 in"),
        ("opto_rs", b"+0.3878in", "mm", "0.3878 in"),
        ("opto_rs", b"-0012.5um", "mm", "-0.0125 mm"),
        ("opto_rs", b"009.850", "mm", "rejected"),  # neither a sign nor a unit
        ("opto_rs", b"009.850m", "mm", "rejected"),
        ("opto_rs", b"009850mm", "mm", "rejected"),
        ("opto_rs", b"012.345deg", "mm", "rejected"),
        ("opto_rs", b"mm ", "mm", "rejected"),  # its answer to UNI?
        ("opto_rs", b"MAHR GMBH,C1208 ", "mm", "rejected"),
        ("opto_rs", b"1 +009.85 mm", "mm", "rejected"),  # a C 1202's numbered channel
        ("opto_rs", b"+.345", "mm", "rejected"),
        ("opto_rs", b"+012345", "mm", "rejected"),
        ("opto_rs", b"+0.1.2", "mm", "rejected"),
        ("opto_rs", b"+01\xb2.345", "mm", "rejected"),  # bad parity
        ("opto_rs", b"+0000000000000012.3456789", "mm", "rejected"),
        ("mitutoyo_ascii", b"02A-00.12345", "in", "-0.12345 in"),
        ("mitutoyo_idh_ascii", b"GN42,-0016.2345", "mm", "-16.2345 mm"),
        *(("mitutoyo_idh_ascii", b"G%c00,+0016.2345" % mode, "mm", "not live") for mode in b"XMW"),
        ("starrett_ascii", b"- 0.50005,IN", "mm", "-0.50005 in"),
        ("starrett_ascii", b"+  2.1380", "mm", "rejected"),
    ],
)
@pytest.mark.parametrize("ending", [b"\r", b"\r\n", b"\n"])
def test_line(protocol, line, unit, expected, ending):
    assert Cable(protocol, unit=unit).send(line + ending) == [expected]


@pytest.mark.parametrize("protocol", GOOD)
def test_errors_identities_and_other_dialects_never_become_lengths(protocol):
    cable = Cable(protocol)
    others = [line for name, line in GOOD.items() if name != protocol]
    for line in (b"911", b"912", b"919", b"ERR0", b"ERR3", b"SY203.1", b"SY 12.345", b"+", b",MM", *others):
        assert cable.send(line + b"\r") == ["rejected"], line


@pytest.mark.parametrize("protocol", ["mitutoyo_ascii", "mitutoyo_idh_ascii"])
def test_a_line_that_lost_bytes_is_refused(protocol):
    cable, line = Cable(protocol), GOOD[protocol]
    for start in range(len(line)):
        for end in range(start + 1, len(line) + (start > 0)):
            assert cable.send(line[:start] + line[end:] + b"\r") == ["rejected"]


def test_a_line_may_come_a_character_at_a_time():
    cable = Cable("opto_rs")
    assert [result for char in b"+012.345\r" for result in cable.send(bytes([char]))] == ["12.345 mm"]
    assert cable.tool.raw() == "+012.345"


def test_half_a_line_does_not_join_the_next():
    cable = Cable("opto_rs")
    assert cable.send(b"+01") + cable.wait(5000) + cable.send(b"2.345\r") == ["rejected"]
    assert cable.send(b"+01") + cable.wait(5000) + cable.send(b"+002.345\r") == ["2.345 mm"]


def test_lines_that_waited_through_a_stall_are_dropped():
    cable = Cable("opto_rs")
    cable.polling = False
    cable.send(b"+012.345\r" * 5 + b"+01"), cable.wait(200)
    cable.polling = True
    assert cable.wait(5) + cable.send(b".345\r") == []
    assert cable.send(b"+001.000\r") == ["1.000 mm"]


@pytest.mark.parametrize(
    "protocol, query, pause_ms",
    [
        ("opto_rs", b"?\r", 150),
        ("mitutoyo_ascii", b"1", 1000),
        ("mitutoyo_idh_ascii", b"GA00\r\n", 150),
        ("starrett_ascii", b"R\r", 150),
    ],
)
def test_requests_are_paced_and_repeated_after_silence(protocol, query, pause_ms):
    cable = Cable(protocol)
    cable.wait(pause_ms + 5)
    assert cable.port.sent == query
    cable.port.sent = b""
    cable.send(GOOD[protocol] + b"\r"), cable.wait(pause_ms - 20)
    assert cable.port.sent == b""
    for wait_ms in (20, 2300 + pause_ms):
        cable.wait(wait_ms)
        assert cable.port.sent == query
        cable.port.sent = b""
    assert cable.tool.max_gap_ms > pause_ms


def test_fuzzed_mahr_lines_are_read_exactly_when_the_grammar_allows():
    dice, cable, readings = random.Random(5), Cable("opto_rs"), 0
    unit_nm = {b"mm": 10**6, b"um": 1000, b"in": 25_400_000, b"inch": 25_400_000}
    for _ in range(3000 * FUZZ):
        line = bytearray(dice.choice([b"009.850mm", b"-0.3878 inch", b"012.5um"]))
        at = dice.randrange(len(line))
        line[at : at + dice.randint(0, 1)] = dice.choices(b"019. +-=muinch", k=dice.randint(0, 2))
        [result] = cable.send(line + b"\r")
        match = re.fullmatch(rb"([-+]?) *(\d+\.(\d+)) *(mm|um|inch|in) *[<=>]?", bytes(line))
        nm = match and Decimal((match[1] + match[2]).decode()) * unit_nm[match[4]]
        if match and abs(nm) <= 10**9 and len(match[3]) <= (2 if match[4] == b"um" else 5):
            assert result != "rejected" and cable.tool.nm == nm, line
            readings += 1
        else:
            assert result == "rejected", line
    assert readings > 100


@pytest.mark.parametrize("protocol", GOOD)
def test_fuzzed_lines_are_read_exactly_when_the_grammar_allows(protocol):
    dice, cable, readings = random.Random(4), Cable(protocol), 0
    for _ in range(3000 * FUZZ):
        line = bytearray(GOOD[protocol])
        for _ in range(dice.randint(1, 3)):
            at = dice.randrange(len(line))
            line[at : at + dice.randint(0, 1)] = dice.choices(b"0019. +-,<AGNIM\0\xff", k=dice.randint(0, 2))
        [result] = cable.send(line + b"\r")
        match = re.fullmatch(GRAMMARS[protocol], line)
        nm = match and Decimal((match[1] + match[2]).decode()) * (25_400_000 if match[3] == b"IN" else 10**6)
        if match and abs(nm) <= 10**9:
            assert result != "rejected" and cable.tool.nm == nm, line
            readings += 1
        else:
            assert result in ("rejected", "not live"), line
    assert readings > 100
