import json
import random

import pytest

from gaugefw.storage import field_names, records
from gaugefw.storage.log import Log, LogFull
from gaugefw.storage.run import Run, Tally
from tests.on_micropython import on_unix
from tests.rig import Rig
from threadgauge.sim.preset import preset


def lines(home):
    return [
        records.unseal(line)
        for path in sorted((home / "log").iterdir())
        for line in path.read_bytes().splitlines()
    ]


def test_a_record_has_every_field_and_goes_to_usb(on_thread, tmp_path):
    rig, sent = on_thread("M10x1.5-6g", "wires", "0.866"), []
    rig.board.emit = sent.append
    rig.record(1023)
    rig.board.clock = (2026, 3, 1, 14, 30, 5)
    rig.record(1032)
    header, setup, first, second = lines(tmp_path)
    crc = (tmp_path / "jobs.tgt").read_bytes()[-4:][::-1].hex()
    assert dict(zip(field_names.SETUP_FIELDS, setup[1:], strict=True)) == {
        **{"step": "1", "steps": "1", "run": "1", "part": "", "operation": "", "thread": "M10x1.5-6g"},
        **{"standard": "ISO 965-1:1998", "origin": "tabulated", "unit": "mm", "diameter": "pitch"},
        **{"method": "wires", "wire_nm": "866000", "master_nm": "", "zero_nm": "0", "guard_nm": "0"},
        **{"min_nm": "8862000", "max_nm": "8994000", "table_crc": crc},
        **{"nominal_nm": "10000000", "lot": "", "operator": "", "instrument": "caliper24"},
        **{"places": "1", "max_spread_nm": "", "revision": "", "char_no": "", "coating": ""},
        **{"taper": "", "basic_nm": ""},
    }
    assert first == ["R", "1", "1", "1", "", "10230000", "8931038", "go", "", "", ""]
    assert second == ["R", "2", "1", "2", "20260301T143005", "10320000", "9021038", "over", "", "", ""]
    assert records.unseal(sent[1]) == ["TGR", *header[1:], *second[1:], *setup[1:]]


def test_one_outlier_is_not_recorded_and_flicker_is_steady(on_thread, tmp_path):
    rig = on_thread(auto_record=True)
    rig.tool(1200)
    for counts in [985] * 6 + [990] + [985] * 6:
        rig.frame(counts)
    assert rig.gauge.log.next_seq == 1
    for counts in [986, 985] * 3:
        rig.frame(counts)
    assert [line[5] for line in lines(tmp_path) if line[0] == "R"] in (["9850000"], ["9860000"])


def test_an_old_value_cannot_be_recorded(on_thread):
    rig = on_thread()
    rig.frame(985)
    rig.frame(985, ms=5000)
    rig.press("pedal")
    rig.wait(2000)
    rig.tool(985)
    assert rig.gauge.log.next_seq == 1


def test_a_glitch_does_not_let_one_part_be_recorded_twice(on_thread):
    rig = on_thread()
    rig.record(985)
    rig.frame(0)
    rig.tool(985)
    rig.press("pedal")
    assert "Already saved" in rig.text() and rig.gauge.log.next_seq == 2


def test_ten_thousand_records_fit_and_a_full_log_says_so(on_thread, tmp_path):
    log, saved = Log(f"{tmp_path}/"), 0
    setup = (
        "1 2 {} SHAFT-101-REV-C OP20 1-11/16-18_UNEF-2A ASME_B1.1-1989 tabulated in pitch wires 812800 - 0"
    )
    with pytest.raises(LogFull):
        for saved in range(20_000):  # a new run every fifty records
            fields = [*setup.format(saved // 50).split(), "41780460", "41910000", "0", "12345678"]
            fields += ["42862500", "20260301", "Kowalczyk", "digimatic"]
            log.record(fields, [str(saved), "20260301T143000", "143000000", "141800000", "under"])
    assert saved >= 10_000
    before = lines(tmp_path)
    rig = on_thread()
    rig.record(985)
    assert "NOT SAVED The log is full" in rig.text() and not rig.board.green
    assert lines(tmp_path) == before
    assert rig.gauge.log.percent_used() == 100


@pytest.mark.parametrize("lost", range(1, 38, 4))
def test_a_half_written_last_line_costs_only_itself(on_thread, tmp_path, lost):
    rig = on_thread()
    rig.record(981)
    rig.record(982)
    (path,) = (tmp_path / "log").iterdir()
    path.write_bytes(path.read_bytes()[:-lost])
    Rig(tmp_path).record(983)
    saved = {int(line[1]): line[5] for line in lines(tmp_path) if line and line[0] == "R"}
    assert saved[1] == "9810000" and saved[max(saved)] == "9830000"


def test_a_damaged_log_never_repeats_a_number(on_thread, tmp_path):
    rig, rng = on_thread(), random.Random(3)
    for counts in range(980, 990):
        rig.record(counts)
    (path,) = (tmp_path / "log").iterdir()
    whole = path.read_bytes()
    for _ in range(400):
        data = bytearray(whole)
        for _ in range(rng.randrange(1, 6)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        path.write_bytes(data)
        log = Log(f"{tmp_path}/")
        assert log.next_seq > 10
        run = Run(log, 1, rig.gauge.part.steps)
        while run.read_on():
            pass
        assert run.tally(1).count <= 10


def test_a_newer_log_file_is_left_alone(on_thread, tmp_path):
    (tmp_path / "log").mkdir()
    newer = records.seal(["H", "4", "12345678"]) + records.seal(["R", "7", "in another form"])
    (tmp_path / "log/00000001.log").write_bytes(newer)
    on_thread().record(985)
    assert (tmp_path / "log/00000001.log").read_bytes() == newer
    assert lines(tmp_path)[-1][5] == "9850000"


@pytest.mark.parametrize(
    "stored",
    [
        b"",
        b'{"version": 1, "unit": "i',
        b"[]",
        b"\xff\xfe",
        b'{"version": 2}',
        b'{"version": 1, "guard_nm": -5}',
    ],
)
def test_unreadable_settings_are_kept_and_reported(tmp_path, stored):
    (tmp_path / "settings.json").write_bytes(stored)
    assert "settings could not be read" in Rig(tmp_path).text()
    assert (tmp_path / "settings.old").read_bytes() == stored


@pytest.mark.parametrize(
    "change",
    [{"recent": [entry]} for entry in (1, {}, {"table": "jobs", "names": [1], "steps": [[]]})]
    + [{"instrument": {"protocol": "none"}}, {"instrument": {"invert": "maybe"}}],
)
def test_edited_settings_give_a_message(on_thread, change):
    rig = on_thread(**change)
    assert "again" in rig.text()
    rig.press("ok up")


def test_unknown_settings_survive_a_save(on_thread, tmp_path):
    on_thread(later="kept").gauge.change(sound=False)
    assert json.loads((tmp_path / "settings.json").read_text())["later"] == "kept"


def test_cpk():
    """Mean 10.02, moving ranges 0.03 0.02 0.03 0.02, so sigma is 0.025 / 1.128 = 0.022163."""
    tally = Tally()
    for microns in (10_000, 10_030, 10_010, 10_040, 10_020):
        tally.add(microns * 1000)
    assert tally.cpk_hundredths(9_900_000, 10_100_000) == 120  # 0.08 / 0.06649
    assert tally.cpk_hundredths(9_900_000, None) == 180
    assert tally.cpk_hundredths(None, 10_000_000) == -31


@pytest.mark.parametrize(("earlier_records", "files"), [(0, 1), (1, 2)])
@pytest.mark.slow
def test_a_power_cut_at_any_flash_write_loses_nothing_confirmed(tmp_path, earlier_records, files):
    preset(tmp_path, "M10x1.5-6g", "major", None)
    found = on_unix("power_cuts", tmp_path, earlier_records)
    assert found["records"] == 5 and found["files"] == files and found["cuts"] > 15
