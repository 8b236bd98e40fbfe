"""Long job lists, typed readings, a drawing's own limits, the run's indices and the clock."""

import json
import random
import statistics

import pytest

from boards.sim.board import SimBoard
from gaugefw import clock
from gaugefw.storage.run import Tally
from tests.rig import Rig
from threadgauge import shop, standards, tables
from threadgauge.measurements.exports import reader
from threadgauge.sim.gauge import install
from threadgauge.tables.shop import pack_jobs


def lines(rig):
    return [row[1:].strip() for row in rig.rows()[1:] if row.strip()]


@pytest.mark.parametrize("name", ["P-{:05d}", "GEARBOX-HOUSING-{:05d}"])
@pytest.mark.slow
def test_any_of_ten_thousand_jobs_is_found_in_25_presses(tmp_path, name):
    """The operator reads the menu, and goes round its ends where that is shorter."""
    thread = standards.limits("M10-6g")
    step = shop.Step(thread, thread.designation, "major", "direct", thread.major, False, None, None)
    numbers = random.Random(4).sample(range(100_000), 10_000)
    install(tmp_path, {"jobs": pack_jobs([shop.Job(name.format(number), "", [step]) for number in numbers])})
    ordered = sorted(numbers)
    for number in (ordered[0], ordered[5000], ordered[8403], ordered[-1], *numbers[:6]):
        (tmp_path / "settings.json").unlink(missing_ok=True)
        rig, wanted, presses = Rig(tmp_path), name.format(number), 1
        rig.press("ok")
        while rig.gauge.measure is None:
            ends = [line.removeprefix("from ").removeprefix("..") for line in lines(rig)]
            line = max(at for at, end in enumerate(ends) if end <= wanted[-len(end) :])
            keys = min(["down"] * line, ["up"] * (len(ends) - line), key=len) + ["ok"]
            rig.press(" ".join(keys))
            presses += len(keys)
        assert rig.gauge.measure.part.number == wanted and presses <= 25


def type_in(rig, digits):
    """Over wires, where the gauge offers 10.000 with its cursor on the tenths."""
    ups = [(int(digit) - int(offered)) % 10 for digit, offered in zip(digits, "10000", strict=True)]
    rig.press("ok back back" + "".join(" up" * count + " ok" for count in ups))


def test_a_typed_reading_over_wires_is_judged_and_recorded_as_typed(on_thread, tmp_path):
    rig = on_thread("M10x1.5-6g", "wires", "0.866")
    for digits, key in (("10230", "ok"), ("10320", "pedal")):
        type_in(rig, digits)
        assert not rig.board.green
        rig.press(key)
    type_in(rig, "09900")
    rig.press("pedal")
    assert "WIRES LEFT OUT? Typed 9.900 mm OK: reject" in rig.text()
    found = [
        (str(each.result), each.verdict, each.setup.instrument)
        for each in reader.load(tmp_path / "log").records
    ]
    assert found == [("8.9310", "go", "typed"), ("9.0210", "over", "typed")]


def test_ok_alone_never_types_a_reading(on_thread):
    rig = on_thread()
    rig.press("ok " * 20)
    assert rig.gauge.log.next_seq == 1


@pytest.mark.parametrize("limits", [[[9_900_000, 9_700_000]], [["9.7", None]], [], [[None, None]], 7])
def test_own_limits_that_an_edit_has_spoiled_are_not_used(catalogue_tables, tmp_path, limits):
    steps = [["major", "direct", 0, 0, 1]]
    choice = {
        "table": "metric",
        "names": ["M10", "x1.5", "-6g"],
        "steps": steps,
        "keyed": True,
        "limits": limits,
    }
    install(tmp_path, catalogue_tables, recent=[choice])
    assert "Choose it again" in Rig(tmp_path).text()


@pytest.mark.parametrize(("size", "told"), [("1", True), ("1/4", False)])
def test_a_flash_that_changes_the_remembered_threads_limits_says_so(catalogue_tables, tmp_path, size, told):
    """1-8 UNC-2A has a pitch minimum of 0.9100 in before 2003, and 0.9101 from then. 1/4-20 is unchanged."""
    names = [size, "-8 UNC" if told else "-20 UNC", "-2A"]
    install(
        tmp_path,
        catalogue_tables,
        recent=[{"table": "unified", "names": names, "steps": [["pitch", "direct", 0, 0, 1]]}],
    )
    assert "Limits changed" not in Rig(tmp_path).text()
    install(tmp_path, tables.build(["unified"], edition="2003"))
    assert ("has other limits now" in Rig(tmp_path).text()) == told
    assert "Limits changed" not in Rig(tmp_path).text()


def test_settings_that_kept_no_limits_are_warned_of_any_new_table(catalogue_tables, tmp_path):
    choice = {
        "table": "metric",
        "names": ["M10", "x1.5", "-6g"],
        "stamp": 1,
        "steps": [["major", "direct", 0, 0, 1]],
    }
    install(tmp_path, catalogue_tables, recent=[choice])
    assert "may have other limits" in Rig(tmp_path).text()
    assert json.loads((tmp_path / "settings.json").read_text())["recent"][0]["limits"] == [
        [9_732_000, 9_968_000]
    ]


def test_ppk_sees_the_drift_that_cpk_does_not():
    rng, tally = random.Random(8), Tally()
    values_nm = [8_880_000 + 1500 * part + rng.randrange(-4000, 4000) for part in range(60)]
    for value_nm in values_nm:
        tally.add(value_nm)
    margin_nm = min(statistics.mean(values_nm) - 8_862_000, 8_994_000 - statistics.mean(values_nm))
    assert tally.ppk_hundredths(8_862_000, 8_994_000) == int(
        100 * margin_nm / (3 * statistics.stdev(values_nm))
    )
    assert tally.cpk_hundredths(8_862_000, 8_994_000) > 500


class WithDs3231(SimBoard):
    """The chip's first 19 registers, as its data sheet has them at first power: 2000-01-01, and stopped."""

    def __init__(self, registers=None):
        super().__init__()
        self.registers = registers or bytearray(
            bytes([0, 0, 0, 1, 1, 1, 0]) + bytes(7) + bytes([0x1C, 0x88, 0, 0, 0])
        )

    def writeto(self, addr, buf):
        if addr != 0x68:
            return super().writeto(addr, buf)
        self.registers[buf[0] : buf[0] + len(buf) - 1] = buf[1:]
        return None

    def readfrom_mem(self, addr, start, count):
        return self.registers[start : start + count]


def test_a_ds3231_keeps_the_time_through_power_off(on_thread, tmp_path):
    on_thread()
    board = WithDs3231()
    assert Rig(tmp_path, board).board.datetime() is None
    assert clock.set_time(board, (2028, 2, 29, 23, 58, 7))
    assert board.registers[:7].hex() == "07582301290228"
    rig = Rig(tmp_path, WithDs3231(board.registers))
    rig.record(985)
    assert str(reader.load(tmp_path / "log").records[0].time) == "2028-02-29 23:58:07"


def test_a_time_that_a_pc_has_set_goes_into_the_ds3231(on_thread, tmp_path):
    on_thread()
    board = WithDs3231()
    board.clock = (2026, 12, 31, 6, 0, 59)
    Rig(tmp_path, board)
    assert board.registers[:7].hex() == "59000601311226" and board.registers[15] < 0x80


def test_a_time_that_outlived_a_reset_gives_way_to_the_ds3231():
    board = WithDs3231()
    clock.set_time(board, (2026, 4, 30, 12, 0, 0))
    board.clock, board.clock_has_drifted = (2026, 4, 30, 12, 5, 0), lambda: True
    clock.start(board)
    assert board.datetime() == (2026, 4, 30, 12, 0, 0) and board.registers[1] == 0


@pytest.mark.parametrize(("register", "value"), [(15, 0x88), (2, 0x72), (4, 0x31), (0, 0x1A), (6, 0x01)])
def test_a_ds3231_that_stopped_or_holds_nonsense_gives_no_time(register, value):
    board = WithDs3231()
    clock.set_time(board, (2026, 4, 30, 12, 0, 0))
    board.clock, board.registers[register] = None, value
    clock.start(board)
    assert board.datetime() is None


@pytest.mark.parametrize(("counts", "green"), [(1275, True), (1269, False)])
def test_an_acmes_standard_wire_counts_only_above_the_crests(on_thread, cli, counts, green):
    """1/2-10 Acme 2G is 0.4306 to 0.4443 in on the flanks, and at most 12.7 mm across."""
    rig = on_thread("1/2-10 ACME-2G EXT", "wires", "0.05165")
    rig.tool(counts)
    assert (rig.board.green, "WIRES BELOW CRESTS?" in rig.text()) == (green, not green)
    reading = f"{counts / 100}mm"
    status, _, err = cli("check", "1/2-10 ACME-2G EXT", "--over-wires", reading, "--wire", "0.05165")
    assert (status, "can sink" in err) == (0 if green else 2, not green)


def test_a_long_job_list_sorts_numbers_as_numbers_and_has_no_two_lines_alike(tmp_path):
    thread, dice = standards.limits("M10-6g"), random.Random(5)
    step = shop.Step(thread, thread.designation, "major", "direct", thread.major, False, None, None)
    numbers = sorted(dice.sample(range(1, 200_000), 150))
    names = [f"{family}-{number}" for family in ("A", "HYDRAULICS-MANIFOLD", "pump") for number in numbers]
    table = pack_jobs([shop.Job(name, "", [step]) for name in dice.sample(names, len(names))])
    install(tmp_path, {"jobs": table})
    rig = Rig(tmp_path)
    jobs = rig.gauge.library.table("jobs")
    assert [jobs.name(jobs.in_name_order(place)) for place in range(len(names))] == names
    assert all(jobs.name(jobs.find(name)) == name for name in names)
    rig.press("ok")
    for _ in range(2):
        menu = rig.gauge.screen
        for way in ("", "ok", "ok down ok"):
            rig.press(way)
            shown = [rig.gauge.screen._label(at)[:18] for at in range(rig.gauge.screen._count)]
            assert len(set(shown)) == len(shown), shown
            while rig.gauge.screen is not menu:
                rig.press("back")
        rig.press("down")
