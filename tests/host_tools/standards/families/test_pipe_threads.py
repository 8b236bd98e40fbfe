"""Taper pipe threads and the parallel ones that go with them, against every published cell."""

import csv
import json
from decimal import Decimal

import pytest

from tests.host_tools.shop.lists import said
from threadgauge.errors import Refusal
from threadgauge.standards import limits, sides, taper
from threadgauge.workflows.check import check


@pytest.fixture
def rows(shared):
    def read(name):
        with (shared / f"reference/pipe/{name}.csv").open() as file:
            return list(csv.DictReader(file))

    return read


def figures(thread):
    return {figure.key: figure.value for figure in thread.figures}


def same(ours, row, *columns):
    assert list(ours) == [Decimal(row[column]) if row[column] else None for column in columns], row


def test_npt(rows):
    for row in rows("npt_basic"):
        for thread in sides(f"{row['size']}-{row['tpi']} NPT"):
            found, keys = (
                figures(thread),
                ("small_end_pitch_diameter", "gauge_length", "basic_pitch_diameter"),
            )
            same(
                [thread.nominal, *map(found.get, keys), found["useful_length"]],
                row,
                "od_in",
                "E0_in",
                "L1_in",
                "E1_in",
                "L2_in",
            )
            assert (
                taper.stand_off(thread).max
                == -taper.stand_off(thread).min
                == round(1 / Decimal(row["tpi"]), 4)
            )


def test_iso_7_1(rows):
    for row, other in zip(rows("iso7_1"), rows("iso7_1_second_source"), strict=True):
        pipe, fitting, socket = (limits(f"{letters}{row['size']}") for letters in ("R", "Rc", "Rp"))
        same(
            [pipe.nominal, pipe.taper.basic, figures(pipe)["gauge_length"]],
            row,
            "d_mm",
            "d2_mm",
            "gauge_length_iso_mm",
        )
        same([taper.stand_off(each).max for each in (pipe, fitting)], row, "half_T1_jis_mm", "half_T2_jis_mm")
        same([sum(band.ends()) / 2 for band in socket.bands.values()], row, "d_mm", "d2_mm", "d1_mm")
        printed = Decimal(other["rp_dia_tol_plus_minus_mm"].replace("0.181", "0.180"))  # the tighter of two
        assert {band.max - band.min for band in socket.bands.values()} == {2 * printed}, row
        assert (socket.origin == "provisional") == (row["tpi"] == "11" and printed < Decimal("0.2"))


def test_npsc_and_npsm(rows):
    for row in rows("npsc_limits"):
        coupling = limits(f"{row['size']} NPSC")
        same(
            [coupling.minor.min, *coupling.pitch.ends()], row, "minor_min_in", "pitch_min_in", "pitch_max_in"
        )
    for row in rows("npsm_limits"):
        *bolt, nut = sides(f"{row['size']}-{row['tpi']} NPSM")
        for side, thread, crest in [("int", nut, "minor"), *(("ext", each, "major") for each in bolt)]:
            for name in (crest, "pitch"):
                band = thread.bands[name]
                same([band.min, band.max], row, f"{side}_{name}_min", f"{side}_{name}_max")


def test_pg(rows):
    for row in rows("pg_limits"):
        threads = dict(zip(("ext", "int"), sides(row["size"]), strict=True))
        for column in (name for name in row if name[:3] in threads):
            side, diameter, end, _ = column.split("_")
            same([getattr(threads[side].bands[diameter], end)], row, column)
        assert {thread.origin for thread in threads.values()} == {"provisional"}


def test_the_worked_stand_offs(rows):
    for row in rows("npt_standoff_calc"):
        sign = "+" if "short" in row["position"] or "above" in row["position"] else "-"
        verdict = check(f"{row['thread']} {row['side']}", "stand_off", sign + row["depth_reading_in"])
        assert verdict.outcome == row["verdict"].replace("in limits", "go")
        assert abs(verdict.turns) == Decimal(row["turns"])
        assert abs(verdict.size - Decimal(row["functional_E1_in"])) <= Decimal("0.00001")


@pytest.mark.parametrize(
    ("thread", "value", "outcome"),
    [
        ("1/2 NPT EXT", "0.0714", "go"),
        ("1/2 NPT EXT", "0.07141", "over"),
        ("1/2 NPT EXT", "-1 turn", "go"),
        ("1/2 NPT INT", "1.01t", "under"),
        ("1/2 NPT INT", "-30 thou", "go"),
        ("Rc1/2", "-1.25 turns", "go"),
        ("R1/2", "-1,82mm", "under"),
    ],
)
def test_a_limit_itself_passes(thread, value, outcome):
    assert check(thread, "stand_off", value).outcome == outcome


@pytest.mark.parametrize(
    ("label", "names"),
    [
        ("3/8-19 RC(PT)", "Rc3/8"),
        ('2"-11 R', "R2"),
        ("PT 1/4", "R1/4 Rc1/4"),
        ("1-1/2 BSPT female", "Rc1 1/2"),
        ("1/2 PS", "Rp1/2"),
        ("2-11.5 MNPT", "2-11.5 NPT EXT"),
        ("1-1/2 - 11-1/2(1-1/2 - 11.5) NPT INT", "1-1/2-11.5 NPT INT"),
        ("4X 1/8-27 NPT INT THRU", "1/8-27 NPT INT"),
        ("21 PG", "Pg21 EXT Pg21 INT"),
    ],
)
def test_spellings(label, names):
    assert " ".join(side.designation for side in sides(label)) == names


@pytest.mark.parametrize(
    ("label", "cause"),
    [
        ("1/2-19 PT(RC)", "has 14 threads per inch"),
        ("1-11.5 NPT 2A", "no class 2A: .* write EXT"),
        ("1/2 R Rc", "different threads"),
        ("1/2 BSP", "either parallel or taper"),
        ("4-8 NPTF", "series file"),
        ("1 NPSM-2A", "series file"),
        ("7/16 NPT", "has no size"),
    ],
)
def test_refusals(label, cause):
    with pytest.raises(Refusal, match=cause):
        sides(label)


def test_the_commands(cli):
    found = json.loads(cli("limits", "1/2-14 NPT EXT", "--json")[1])
    assert found["stand_off"] == {"min": "-0.0714", "max": "0.0714"} and found["pitch"]["max"] == "0.78289"
    status, out, _ = cli("check", "1/2-14 NPTF EXT", "--stand-off=-0.03")
    assert status == 0 and "L1 alone does not accept NPTF" in out
    assert "no published example" in cli("check", "R1/2", "--over-wires", "21", "--wire", "1")[2]
    assert "is parallel" in cli("check", "G1/2A", "--stand-off=0")[2]


def test_job_lists_and_own_series(cli, listed, tmp_path):
    (tmp_path / "s.csv").write_text(
        "Designation,Side,Unit,Pitch,Angle,Taper,Pitch min,Pitch max\nK20,int,mm,1.5,60,1 in 8,18.9,19.1\n"
    )
    status, out, _ = cli("check", "K20", "--series", tmp_path / "s.csv", "--stand-off=0.81")
    assert status == 1 and "UNDER by 0.010 mm" in out
    (job,) = listed("Part,Thread,Diameter,Max\nA,R1/2,stand-off,19.8\n").checked()
    assert taper.stand_off(job.steps[0].limits, job.steps[0].band).ends() == (
        Decimal("-1.81"),
        Decimal("0.112"),
    )
    assert "limit in turns" in said(listed("Part,Thread,Diameter,Spec\nA,R1/2,pitch,±1/2 turn"), "problem")
    assert "is a taper" in said(listed("Part,Thread,Diameter\nA,R1/2,major"), "problem")
