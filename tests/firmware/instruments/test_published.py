"""Recordings of real calipers, and frames from real tools and makers' manuals."""

from decimal import Decimal

import pytest

from tests.firmware.instruments.cable import Cable, nibbles, recording, rows, word
from threadgauge.sim.signals import edges


@pytest.mark.parametrize("invert", [False, True])
def test_every_recording_gives_its_value_and_frame_count(shared, invert):
    expected = rows(shared / "instruments" / "captures" / "expected.csv")
    assert len(expected) >= 25
    for row in expected:
        results = Cable(invert=invert).play(recording(shared, row["file"]), 100)
        readings = [result for result in results if result != "rejected"]
        assert readings == [f"{row['expected_value']} {row['unit']}"] * int(row["expected_readings"]), row


def bits_of(row):
    raw, form = row["raw"], row["raw_format"]
    if form.startswith("bits"):
        return [int(bit) for bit in raw]
    if form.startswith("nibbles"):
        return nibbles(raw)
    if form.startswith("hex"):
        words = [bit for number in raw.split() for bit in word(int(number, 16))]
        return words if len(words) == 24 else [*words, 0]
    *digits, minus, half, mm = (field[-1] for field in raw.split())
    return [*nibbles(digits), int(minus), int(half), int(mm), 0, 0]


def test_every_published_frame_gives_its_value_or_is_rightly_refused(shared):
    frames = rows(shared / "instruments" / "frames.csv")
    assert len(frames) >= 42
    for row in frames:
        protocol, unit = row["protocol"].removesuffix("_d2"), row["unit"] or "mm"
        allowed = 0
        if row["raw_format"] == "ascii_escaped":
            line = row["raw"].replace("**", "00").replace(r"\r", "").replace(r"\n", "")
            results = Cable(protocol, unit=unit).send(line.encode() + b"\r")
        elif protocol == "scale48":
            # Logged behind inverters, and finer than the display, which is all that the row gives.
            frame = edges(protocol, [1 - bit for bit in bits_of(row)])
            results = Cable(protocol, unit=unit, invert=True).play(frame)
            allowed = Decimal("0.0005" if unit == "in" else "0.01")
        else:
            results = Cable(protocol).play(edges(protocol, bits_of(row)))
        if any(kind in row["notes"] for kind in ("hold", "stored entry", "statistic", "sample count")):
            assert results == ["not live"], row
        else:
            [(value, shown_unit)] = [result.split() for result in results]
            assert shown_unit == unit, row
            assert abs(Decimal(value) - Decimal(row["displayed_value"])) <= allowed, row
