import csv
import io
import json
import random
import struct
from binascii import crc32
from decimal import Decimal
from itertools import islice

import pytest

from gaugefw.threads.series import Series, Size, Thread
from gaugefw.threads.step import ORIGINS
from gaugefw.threads.tables import JOBS, THREADS, VERSION, WIRES, Table, TableError
from tests.fuzz import FUZZ
from tests.on_micropython import on_wasi
from tests.places import EXAMPLES
from tests.rig import Rig
from threadgauge import tables
from threadgauge.sim.gauge import install
from threadgauge.sim.preset import preset
from threadgauge.standards import SERIES, catalogue, wires
from threadgauge.tables.container import assemble

NM = {"mm": 1_000_000, "in": 25_400_000}


@pytest.fixture(scope="module")
def on_gauge(catalogue_tables, tmp_path_factory):
    home = tmp_path_factory.mktemp("gauge")
    install(home, catalogue_tables)
    on_wasi("read_tables", home, series=SERIES)
    return dict(map(json.loads, (home / "found.txt").read_text().splitlines()))


@pytest.mark.slow
def test_the_whole_catalogue_reads_back_under_micropython(on_gauge):
    expected = {}
    for series, thread in ((name, each) for name in SERIES for each in catalogue(name)):
        nm, name = NM[thread.unit], f"{series} {thread.designation}"
        fitted = on_gauge[name].pop("wires")
        usable = wires.usable_wires(thread)
        ends = [wires.least_wire(thread), usable[-1]] if usable else []
        assert [wire_nm for wire_nm, _, _ in fitted] == [size * nm for size in ends], name
        for wire_nm, reading_nm, diameter_nm in fitted:  # at the lower limit, against the core's exact figure
            exact_nm = wires.measurement(thread, Decimal(wire_nm) / nm, thread.pitch.min) * nm
            assert max(abs(reading_nm - exact_nm), abs(diameter_nm - thread.pitch.min * nm)) < 300, name
        if thread.taper:  # Its limits are the stand-off's, and its crests are for "Which thread?" alone.
            _, (*ends_nm, origin), _ = on_gauge[name].pop("limits")
            stand_offs = [(end - thread.taper.basic * nm) * 16 for end in ends_nm]
            assert stand_offs == pytest.approx(
                [-thread.taper.tolerance * nm, thread.taper.tolerance * nm], abs=16
            )
            assert ORIGINS[origin] == thread.pitch.origin
        expected[name] = {
            "limits": [
                [band.min and band.min * nm, band.max and band.max * nm, ORIGINS.index(band.origin)]
                for band in (thread.major, thread.pitch, thread.minor)
            ],
            "facts": [thread.standard, thread.unit == "in", thread.external, round(thread.thread_pitch * nm)],
        }
        if thread.taper:
            del expected[name]["limits"]
    assert on_gauge.keys() == expected.keys()
    assert [name for name in expected if on_gauge[name] != expected[name]] == []


@pytest.mark.slow
def test_every_published_metric_cell_reads_back_under_micropython(on_gauge, shared):
    cells = 0
    for row in csv.DictReader((shared / "reference/metric_limits.csv").read_text().splitlines()):
        for diameter, limits in zip(
            ("major", "pitch", "minor"), on_gauge["metric " + row["designation"]]["limits"], strict=True
        ):
            for end, nm in zip(("min", "max"), limits, strict=False):
                if published := row[f"{diameter}_{end}"]:
                    assert nm == Decimal(published) * 1_000_000, row
                    cells += 1
    assert cells == 288


def test_sixteen_bytes_a_thread(catalogue_tables):
    files = catalogue_tables.values()
    assert sum(map(len, files)) <= 16 * sum(tables.describe(data).count for data in files)


def test_the_same_input_builds_the_same_bytes(cli, catalogue_tables, tmp_path):
    status, out, _ = cli("build", "UNJ", "taps", "--out", tmp_path / "new")
    assert status == 0 and "1000 threads" in out
    assert {path.stem: path.read_bytes() for path in (tmp_path / "new").iterdir()} == {
        name: catalogue_tables[name] for name in ("unj", "taps")
    }


def test_nothing_is_built_from_bad_input(cli, tmp_path):
    (tmp_path / "jobs.csv").write_text("part,designation,diameter\nA,M10x1.5,major\n")
    for words in (["whitworth"], ["--jobs", tmp_path / "jobs.csv"]):
        assert cli("build", *words, "--out", tmp_path / "new")[0] == 2
    assert not (tmp_path / "new").exists()


@pytest.fixture(scope="module")
def small():
    return tables.build([], jobs=EXAMPLES / "jobs.csv")["jobs"]


def test_jobs_reach_the_gauge(small):
    table = Table(io.BytesIO(small))
    steps = {table.name(entry): table.job(entry)[2] for entry in range(table.count)}
    major, pitch = steps["SHAFT-101 20"]
    assert (major.min_nm, major.max_nm, pitch.min_nm, pitch.wire_nm) == (
        9_732_000,
        9_968_000,
        8_862_000,
        866_000,
    )
    (own,) = steps["NUT-33 30"]
    assert (own.min_nm, own.max_nm, own.external, ORIGINS[own.origin]) == (
        18_400_000,
        18_600_000,
        False,
        "own",
    )
    (coated,) = steps["STUD-7 10"]  # 0.2127 in less 4 x 5 um, and 0.2164 in less 4 x 8 um, rounded inward
    assert (coated.min_nm, coated.max_nm) == (2120 * 2540, 2151 * 2540)
    assert steps["BOLT-J4 40"][0].master_nm == 2255 * 2540


def test_job_names_that_the_font_lacks_stay_apart(tmp_path):
    rows = "".join(f"{part},M10-6g,major\n" for part in ("Вал", "Val", "Vàl"))
    (tmp_path / "jobs.csv").write_text(f"part,designation,diameter\n{rows}", encoding="utf-8")
    table = Table(io.BytesIO(tables.build([], jobs=tmp_path / "jobs.csv")["jobs"]))
    assert [table.job(table.find(name))[0] for name in ("Val", "Val (2)", "Val (3)")] == ["Вал", "Val", "Vàl"]


def test_every_flipped_byte_and_every_truncation_is_refused(small):
    spoiled = [small[:length] for length in range(len(small))] + [small + b"\0"]
    for at in range(len(small)):
        spoiled += [small[:at] + bytes([small[at] ^ mask]) + small[at + 1 :] for mask in (1, 0x80, 0xFF)]
    rng = random.Random(5)
    spoiled += [small[: rng.randrange(16)] + rng.randbytes(rng.randrange(300)) for _ in range(2000)]
    for data in spoiled:
        with pytest.raises(TableError):
            Table(io.BytesIO(data))


def sealed(body):
    return bytes(body) + struct.pack("<I", crc32(body))


def read_through(table):
    table.about(), table.find("M3")
    if table.kind == THREADS:
        Series(table).offers(True), Series(table).offers(False)
    for entry in range(table.count):
        if table.kind == JOBS:
            table.job(entry), table.roster("lot")
            continue
        for pitch in Size(table, entry).pitches():
            for row in pitch.rows():
                Thread(pitch, row).step(1).usable()
    if table.kind == WIRES:
        table.wires_nm()


def test_fuzzed_tables_with_a_right_checksum_are_read_or_refused(monkeypatch):
    monkeypatch.setattr(
        "threadgauge.tables.series.catalogue", lambda name, edition: islice(catalogue(name), 12)
    )
    # Trapezoidal rows have the figures for a lead, and a shop's own series has another flank angle.
    built = tables.build(
        ["metric", "trapezoidal"],
        jobs=EXAMPLES / "jobs.csv",
        wires=EXAMPLES / "wires.csv",
        own_series=[EXAMPLES / "series.csv"],
    )
    rng, outcomes = random.Random(6), set()
    for _ in range(3000 * FUZZ):
        body = bytearray(rng.choice(list(built.values()))[:-4])
        for _ in range(rng.randint(1, 4)):
            body[rng.randrange(6, len(body))] = rng.choice((0, 1, 0x7F, 0x80, 0xFF, rng.randrange(256)))
        try:
            read_through(Table(io.BytesIO(sealed(body))))
            outcomes.add("read")
        except TableError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}


def test_a_wrongly_built_table_is_refused_when_its_menu_opens(tmp_path):
    install(tmp_path, {"jobs": assemble(JOBS, [("A", b"\x05")], ("Jobs", "", 1))})
    rig = Rig(tmp_path)
    rig.press("ok ok")
    assert "The chosen table is damaged" in rig.text()


def test_a_table_that_decays_after_power_on_gives_no_limits(tmp_path, small):
    install(tmp_path, {"jobs": small})
    rig = Rig(tmp_path)
    install(tmp_path, {"jobs": small.replace(b"The shop", b"The shoq")})
    rig.press("ok up ok")
    assert "The jobs table is damaged" in rig.text() and rig.gauge.measure is None


def newer(data):
    return sealed(data[:4] + struct.pack("<H", VERSION + 1) + data[6:-4])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda data: data[:-9], "is cut short"),
        (lambda data: data[:-9] + bytes([data[-9] ^ 1]) + data[-8:], "is damaged"),
        (newer, "is newer than this firmware"),
        (lambda data: b"part,designation,diameter", "is not a table"),
    ],
)
def test_a_bad_table_is_named_on_the_display_and_never_used(tmp_path, spoil, words):
    preset(tmp_path, "M10x1.5-6g", "major", None)
    path = tmp_path / "jobs.tgt"
    path.write_bytes(spoil(path.read_bytes()))
    rig = Rig(tmp_path)
    for _ in range(2):  # at power-on, and again from the menu
        rig.tool(985)
        assert f"The jobs table {words}." in rig.text() and not rig.board.green
        rig.press("ok ok ok" if "damaged" in words else "ok ok")
