"""A shop's own series, from its file to the gauge's lamp."""

import io
import random
from decimal import Decimal

import pytest

from gaugefw.storage import records
from gaugefw.threads.series import Series
from gaugefw.threads.tables import Table
from tests.fuzz import FUZZ
from tests.places import ROOT
from tests.rig import Rig
from threadgauge import shop, tables
from threadgauge.errors import Refusal
from threadgauge.sim.gauge import install

EXAMPLE = ROOT / "examples/series.csv"
HEADINGS = (
    "Designation,Side,Unit,Thread pitch,Angle,Major min,Major max,Pitch min,Pitch max,Minor min,Minor max\n"
)
Z7 = "Z7,external,mm,1,55,6.85,7.00,6.26,6.36,,5.72\n"


@pytest.fixture
def written(tmp_path):
    def write(text, name="series.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


def test_a_row_is_calculated_or_gives_its_own_figures(written):
    (series,) = shop.read_series([written(HEADINGS + "M10x1.5-6g\n" + Z7, "Spigots.csv")])
    standard, own = series.threads
    assert (series.title, series.name) == ("Spigots", "own_spigots")
    assert (standard.pitch.min, standard.pitch.max) == (Decimal("8.862"), Decimal("8.994"))
    assert (own.pitch.min, own.minor.min, own.minor.max) == (Decimal("6.26"), None, Decimal("5.72"))
    assert (own.origin, own.form.angle) == ("own", 55)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (Z7.replace("external", ""), "side is missing"),
        (Z7.replace("mm", ""), "one unit"),
        ("Stem,external,mm,0.037,50,0.306,0.3125,0.282,0.286,,0.26", "check the unit"),
        (Z7.replace(",55,", ",,"), "angle is missing"),
        (Z7.replace(",1,", ",,"), "pitch is missing"),
        (Z7.replace("6.26,6.36", "6.36,6.26"), "min is not below"),
        (Z7.replace("5.72", "6.72"), "minor diameter is not below"),
        ("Z7,external,mm,1,55", "no limits"),
        ("M10x1.5-6g,internal", "other side"),
        (Z7 + Z7, "earlier row"),
    ],
)
def test_a_row_that_makes_no_sense_is_refused(written, row, cause):
    with pytest.raises(Refusal, match=cause):
        shop.read_series([written(HEADINGS + row)])


def test_millimetres_called_inches_are_queried(written):
    (warning,) = shop.read_series_file(written(HEADINGS + Z7.replace("mm", "in"))).of_severity("warning")
    assert "correct the unit" in warning.message


def test_figures_under_an_unknown_heading_are_not_ignored(written):
    with pytest.raises(Refusal, match="Flanks low"):
        shop.read_series([written(HEADINGS.replace("Pitch min", "Flanks low") + Z7)])


def test_two_series_cannot_share_a_title(written):
    with pytest.raises(Refusal, match="its own title"):
        shop.read_series([written("Caps\n" + HEADINGS + Z7, name) for name in ("a.csv", "b.csv")])


def test_a_series_that_the_firmware_never_heard_of_is_measured_and_recorded(tmp_path, catalogue_tables):
    """At 55 degrees M = E + 3.1657 W - 0.9605 P, so over 0.564 mm wires Z7 reads 7.085 to 7.185."""
    built = tables.build([], own_series=[EXAMPLE])
    assert Series(Table(io.BytesIO(built["own_lamp_threads"]))).title == "Lamp threads"
    install(tmp_path, built | {"metric": catalogue_tables["metric"]})
    rig = Rig(tmp_path)
    assert "Lamp threads ISO metric" in rig.text()
    rig.press("ok")
    assert "Z7 ext Z7 int Stem 5/16 M13x0.75-6g M13x0.75-6H" in rig.text()
    rig.press("ok ok ok ok" + " up" * 5 + " ok" + " up" * 6 + " ok" + " up" * 4 + " ok ok")
    assert "Z7 ext PITCH DIA 6.260-6.360 3 wires 0.5640 mm Aim 7.085-7.184" in rig.text()
    rig.record(719)
    rig.record(709)
    _, setup, over, go = map(records.unseal, (tmp_path / "log/00000001.log").read_bytes().splitlines())
    assert {"Z7 ext", "The shop's own", "own"} <= set(setup) and "over" in over and "go" in go


def test_a_job_may_name_a_thread_of_the_series(cli, written):
    jobs = written("Part,Designation,Side,Diameter\nCAP,z7,nut,minor\nSTEM,Stem 5/16,,pitch\n", "jobs.csv")
    status, out, _ = cli("jobs", jobs, "--series", EXAMPLE)
    assert status == 0 and "5.750" in out and "0.2820" in out
    assert cli("jobs", jobs)[0] == 2
    status, _, err = cli(
        "jobs", written("Part,Designation,Diameter\nA,Z7,major\n", "b.csv"), "--series", EXAMPLE
    )
    assert status == 2 and "both sides" in err


def test_fuzzed_series_files_are_packed_or_refused(written):
    rng, outcomes = random.Random(12), set()
    odd = ["", "0", "-1", "1e9", "0.0001", "999", "55°", "in", "um", "x", "20 TPI", "1/3", "int", "é", "120"]
    for _ in range(200 * FUZZ):
        rows = [row.split(",") for row in EXAMPLE.read_text(encoding="utf-8").splitlines()]
        for _ in range(rng.randint(1, 2)):
            row = rng.choice(rows)
            row[rng.randrange(len(row))] = rng.choice(odd)
        try:
            tables.build([], own_series=[written("\n".join(map(",".join, rows)))])
            outcomes.add("packed")
        except Refusal:
            outcomes.add("refused")
    assert outcomes == {"packed", "refused"}


@pytest.mark.parametrize(
    "cells",
    [
        "M10x1.5-6g,,",
        "M10-6g,,",
        '"M10x1,5-6g",,',
        "M10x1.5-6g x 20 LG,,",
        "M10,6g,",
        "M10-6H/6g,,bolt",
        "Z7 EXT,,",
    ],
)
def test_own_figures_are_found_however_the_thread_is_spelt(written, cells):
    rows = (
        "M10x1.5-6g,external,mm,1.5,60,9.7,9.9,8.83,8.96,,\n"
        + Z7
        + "Z7,internal,mm,1,55,7,,6.38,6.5,5.75,5.95\n"
    )
    own = shop.read_series([written(HEADINGS + rows)])
    jobs = written(f"Part,Designation,Class,Side,Diameter\nA,{cells},pitch\nB,M10-6h,,,pitch\n", "jobs.csv")
    ours, standard = (job.steps[0].band for job in shop.read_job_list(jobs, own=own).checked())
    assert (ours.origin, ours.max) == ("own", Decimal("6.36" if "Z7" in cells else "8.96"))
    assert standard.max == Decimal("9.026")


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (Z7.replace("external", "internal"), "look like a bolt's"),
        ("Z7,external,mm,1,55,7,,6.38,6.5,5.75,5.95\n", "look like a nut's"),
        (Z7 + "Z7,internal,mm,1,55,7,,6.1,6.2,5.75,5.95\n", "larger than its nut"),
        (Z7.replace(",55,", ",20,"), "half angle"),
        ("T20,external,mm,4,30,19.7,20,17.64,17.905,,\n", "the depth is a trapezoidal thread's"),
    ],
)
def test_a_likely_slip_is_queried(written, rows, warning):
    found = shop.read_series_file(written(HEADINGS + rows)).of_severity("warning")
    assert any(warning in each.message for each in found)


def test_a_class_in_capitals_needs_its_side(written):
    with pytest.raises(Refusal, match="letter case"):
        shop.read_series([written(HEADINGS + "M10X1.5-6G\n")])
    (series,) = shop.read_series([written(HEADINGS + "M10X1.5-6G,internal\n")])
    assert not series.threads[0].external


def test_short_german_headings_and_an_angle_with_minutes(written):
    headings = "Gewinde;Seite;Einheit;Steigung;Winkel;Außen min;Außen max;Flanke min;Flanke max\n"
    (series,) = shop.read_series([written(headings + "0 BA;außen;mm;1;47°30';5,85;6;5,28;5,4\n")])
    assert (series.threads[0].form.angle, series.threads[0].pitch.max) == (Decimal("47.5"), Decimal("5.4"))


@pytest.mark.parametrize(
    ("heading", "angle", "major", "included"),
    [
        ("Angle", "30", "6.85,7.00", None),
        ("Included angle", "27.5", "6.85,7.00", None),
        ("Angle", "14.5", "6.85,7.00", None),
        ("Angle", "30", ",", None),
        ("Flank angle", "40", "6.7,6.85", None),
        (
            "Flank angle",
            "40",
            "6.85,7.00",
            40,
        ),  # Flanks at 80 degrees would meet 0.596 P above the pitch line.
        ("Flank angle", "60", "6.85,7.00", 60),
        ("Flank angle", "30 half", "6.85,7.00", 60),
        ("Angle (per side)", "27.5", "6.85,7.00", 55),
        ("Angle/2", "30", "6.85,7.00", 60),
        ("Half angle", "27°30'", "6.85,7.00", 55),
        ("Angle", "30° included", "6.85,7.00", 30),
    ],
)
def test_what_may_be_half_the_angle_is_asked_about(written, cli, heading, angle, major, included):
    path = written(HEADINGS.replace("Angle", heading) + f"Z7,external,mm,1,{angle},{major},6.26,6.35,,\n")
    status, out, err = cli("limits", "Z7", "--series", path)
    if included is None:
        assert status == 2 and "may be half the angle" in err
    else:
        assert f"Angle between the flanks {included} degrees Thread pitch 1 mm" in " ".join(out.split())


def test_the_shops_figures_govern_in_a_fit_and_rule_out_the_standards_gauge(written, cli):
    path = written(HEADINGS.replace("Major m", "d m") + "M10x1.5-6g,external,mm,1.5,60,9.8,9.9,8.9,8.95,,\n")
    for name in ("M10x1.5-6H/6g", "M10"):
        _, out, _ = cli("limits", name, "--series", path)
        assert "9.800" in out and "9.732" not in out and "8.376" in out
    assert "has your own limits" in cli("limits", "M10-6g GO RING", "--series", path)[2]
