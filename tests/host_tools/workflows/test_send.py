"""`flash` and `info` through real mpremote, against real MicroPython on littlefs."""

import hashlib
import itertools
import json
import re
from datetime import datetime, timedelta

import pytest

from tests.host_tools.device.unix_gauge import SETTINGS, files_on
from tests.host_tools.measurements.samples import Shift
from tests.places import EXAMPLES
from tests.rig import Rig
from threadgauge import tables
from threadgauge.cli import flash
from threadgauge.device import firmware, install, link, manifest
from threadgauge.errors import Failure
from threadgauge.standards import SERIES
from threadgauge.workflows import inventory, send

pytestmark = pytest.mark.slow

JOBS = "Part,Designation,Diameter,Method\nA-1,M10x1.5-6g,major,direct\n"


def in_use(files):
    """What main.py would start: the content of each file that it names, checked against its name."""
    manifest = json.loads(files["/main.py"].splitlines()[-1].removeprefix(b"start(")[:-1])
    paths = {"firmware": manifest["firmware"], **manifest["tables"]}
    for path in paths.values():
        assert hashlib.sha256(files[path]).hexdigest()[:16] in path
    return {name: files[path] for name, path in paths.items()}


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "jobs.csv").write_text(JOBS)
    return tmp_path / "jobs.csv"


def test_a_blank_board_becomes_a_running_gauge_and_a_second_flash_writes_nothing(board, cli):
    pico = board()
    status, out, err = cli("flash", "--port", pico.port)
    assert (status, err) == (0, "")
    assert pico.runs()
    held = in_use(pico.files)
    assert held.pop("firmware")
    assert held == tables.build(SERIES)
    [(year, month, day, _, hour, minute, second, _)] = pico.clock_settings
    assert abs(datetime(year, month, day, hour, minute, second) - datetime.now()) < timedelta(minutes=1)

    pico.take_journal()
    status, out, _ = cli("flash", "--port", pico.port)
    assert status == 0 and "Nothing to copy" in out
    assert pico.take_journal() == []
    assert pico.runs() and len(pico.clock_settings) == 2


def test_one_series_is_added_and_removed_and_the_rest_is_untouched(gauge, cli, jobs, tmp_path):
    log = Shift(tmp_path).record(9_900_000).on_gauge()
    pico = gauge(files={**log, "/threadgauge/notes.txt": b"mine"})
    before = pico.files
    assert cli("flash", "--port", pico.port, "--tables", "UNJ", "--jobs", jobs)[0] == 0
    assert set(in_use(pico.files)) == {"firmware", "taps", "unj", "jobs"}
    assert cli("flash", "--port", pico.port)[1].count("up to date") == 3
    assert set(in_use(pico.files)) == {"firmware", "taps", "unj", "jobs"}
    assert cli("flash", "--port", pico.port, "--remove", "unj,jobs")[0] == 0
    assert pico.files == before and before["/settings.json"] == SETTINGS


def test_an_own_series_is_added_measured_with_replaced_and_removed_alone(gauge, cli, tmp_path):
    lamps = tmp_path / "lamps.csv"
    lamps.write_bytes((EXAMPLES / "series.csv").read_bytes())
    pico = gauge()
    before = pico.files
    status, out, _ = cli("flash", "--port", pico.port, "--series", lamps)
    assert status == 0 and "own_lamp_threads: installed (5 entries" in out and pico.runs()
    assert re.search(
        r"Lamp threads 5 entries.*not compared \(add --series FILE\)", cli("info", "--port", pico.port)[1]
    )
    assert "matches the gauge" in cli("info", "--port", pico.port, "--series", lamps)[1]

    (tmp_path / "home").mkdir()
    (tmp_path / "home" / "own_lamp_threads.tgt").write_bytes(in_use(pico.files)["own_lamp_threads"])
    rig = Rig(tmp_path / "home")
    for choice in ("Lamp threads", "Z7 ext", "screw", "Major"):
        rig.press("down " * next(at for at, row in enumerate(rig.rows()[1:]) if choice in row) + "ok")
    for hundredths, green in ((684, False), (685, True), (700, True), (701, False)):
        rig.tool(0)
        rig.tool(hundredths, ms=800)
        assert (rig.board.green, rig.board.red) == (green, not green), rig.text()

    lamps.write_text(lamps.read_text().replace("6.85", "6.80"))
    assert "DIFFERS in own_lamp_threads" in cli("info", "--port", pico.port, "--series", lamps)[1]
    assert "own_lamp_threads: kept" in cli("flash", "--port", pico.port)[1]
    out = cli("flash", "--port", pico.port, "--series", lamps)[1]
    assert "own_lamp_threads: installed" in out and "taps: up to date" in out

    status, _, err = cli("flash", "--port", pico.port, "--remove", "Lamp thread")
    assert status == 2 and "no 'lamp thread' to remove: the gauge has own_lamp_threads, taps" in err
    assert cli("flash", "--port", pico.port, "--remove", "Lamp threads", "--series", lamps)[0] == 2
    assert "own_lamp_threads: removed" in cli("flash", "--port", pico.port, "--remove", "Lamp threads")[1]
    assert pico.files == before


def test_new_firmware_names_the_series_that_could_be_added(gauge, cli, next_release):
    pico = gauge(["metric", "unified", "unj", "taps"])
    assert "Not on the gauge" not in cli("flash", "--port", pico.port)[1]
    next_release()
    others = [name for name in SERIES if name not in in_use(pico.files)]
    assert f"Not on the gauge: {', '.join(others)}. Add" in cli("flash", "--port", pico.port)[1]


def test_an_update_as_a_function_tells_its_progress_and_its_result(gauge, jobs):
    pico, steps = gauge(), []
    with link.connect(pico.port) as line:
        result = send.update(line, send.Request(["unj"]), lambda *step: steps.append(step))
    assert [(table.name, table.state) for table in result.tables] == [("unj", "installed"), ("taps", "kept")]
    assert steps == sorted(steps) and steps[-1] == (result.outcome.sent_bytes,) * 2 and len(steps) > 2
    assert not result.firmware_installed and pico.runs()
    with link.connect(pico.port) as line:
        assert inventory.take(line, send.Request()).up_to_date
        assert not inventory.take(line, send.Request(jobs=jobs)).up_to_date


def test_an_edition_stays_until_another_of_that_standard_is_asked_for(gauge, cli):
    pico = gauge(["unified", "unj"])

    def standards(*options):
        assert cli("flash", "--port", pico.port, *options)[0] == 0
        return [
            tables.describe(in_use(pico.files)[name]).standard.split(";")[0][-4:]
            for name in ("unified", "unj")
        ]

    assert standards("--edition", "2003") == ["2003", "1999"]
    assert standards("--edition", "1996") == ["2003", "1996"]
    assert standards("--tables", "taps") == standards() == ["2003", "1996"]
    assert "matches the gauge" in cli("info", "--port", pico.port)[1]
    assert standards("--edition", "1989") == ["1989", "1996"]


def test_of_new_firmware_only_the_changed_module_is_sent(gauge, cli, next_release):
    pico = gauge()
    next_release()
    assert "DIFFERS in firmware:" in cli("info", "--port", pico.port)[1]
    sent = bytearray()
    pico.to_board = lambda data: sent.extend(data) or data
    assert cli("flash", "--port", pico.port)[0] == 0
    assert pico.runs() and b"next release" in pico.heard
    assert len(sent) < len(in_use(pico.files)["firmware"]) / 3
    assert len([path for path in pico.files if "firmware" in path]) == 1


def test_a_power_cut_at_every_flash_write_leaves_the_old_set_or_the_new(gauge, cli, next_release, tmp_path):
    log = Shift(tmp_path).record(9_900_000).on_gauge()
    pico = gauge(["taps", "unified"], log, blocks=176)
    chip, old = pico.chip, in_use(pico.files)
    next_release()
    assert cli("flash", "--port", pico.port, "--tables", "unj", "--remove", "unified")[0] == 0
    new, states = in_use(pico.files), []
    for cut in pico.power_cuts(chip):
        files = files_on(cut)
        states.append([old, new].index(in_use(files)))
        assert files.items() >= {**log, "/settings.json": SETTINGS}.items()
    assert len(states) > 100 and states == sorted(states) and set(states) == {0, 1}


def test_a_cable_pulled_at_every_command_leaves_a_gauge_that_starts(gauge, cli, jobs):
    pico = gauge(["taps", "unj"])
    chip, old = pico.chip, in_use(pico.files)
    update = ("--jobs", jobs, "--remove", "unj")
    new = {"firmware": old["firmware"], **tables.build(["taps"], jobs=jobs)}
    states = []
    for commands in itertools.count():
        pico.pull_after(commands)
        status, _, err = cli("flash", "--port", pico.port, *update)
        if status == 0:
            break
        assert status == 3 and "lost the connection" in err and err.count("\n") == 1
        pico.power_cycle()
        assert pico.runs()
        states.append([old, new].index(in_use(pico.files)))
        assert cli("flash", "--port", pico.port, *update)[0] == 0
        assert in_use(pico.files) == new and len(pico.files) == 5  # with main.py and the settings
        pico.power_cycle(chip)
        assert pico.runs()
    assert len(states) > 20 and states == sorted(states) and set(states) == {0, 1}


def test_a_board_left_in_mid_command_by_a_pulled_cable_is_taken_up_again(gauge, cli, monkeypatch):
    monkeypatch.setattr(link, "KNOCKS_S", (0.3, 1, 5))
    pico = gauge()
    pico.to_board = lambda data: None if b"a2b_base64" in data else data
    assert cli("flash", "--port", pico.port, "--tables", "unj")[0] == 3
    pico.pull_out()
    pico.to_board = lambda data: data
    pico.plug_in()
    assert cli("flash", "--port", pico.port, "--tables", "unj")[0] == 0
    assert pico.runs() and "unj" in in_use(pico.files)


def test_ctrl_c_on_the_pc_leaves_the_old_gauge_running(gauge, cli, monkeypatch):
    pico = gauge()
    old = in_use(pico.files)

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(install.tqdm, "update", interrupt)
    assert cli("flash", "--port", pico.port, "--tables", "unj")[0] == 130
    assert pico.runs() and pico.clock_settings and in_use(pico.files) == old


def test_a_garbled_copy_is_never_used(gauge, cli):
    pico = gauge()
    old = in_use(pico.files)
    pico.to_board = lambda data: re.sub(rb"(a2b_base64\(b')....", rb"\1AAAA", data)
    status, _, err = cli("flash", "--port", pico.port, "--tables", "unj")
    assert status == 3 and "garbled" in err
    assert pico.runs() and in_use(pico.files) == old


def test_the_users_own_main_py_is_kept(board, cli):
    pico = board({"/main.py": b"print('blink')\n", "/main.saved-1.py": b"older", "/boot.py": b"# mine\n"})
    status, out, _ = cli("flash", "--port", pico.port, "--tables", "taps")
    assert status == 0 and "main.saved-2.py" in out and pico.runs()
    files = pico.files
    assert [files["/main.saved-1.py"], files["/main.saved-2.py"]] == [b"older", b"print('blink')\n"]
    assert files["/boot.py"] == b"# mine\n"

    edited = files["/main.py"].replace(b"import sys", b"import sys  # edited")
    pico = board({**files, "/main.py": edited})
    assert cli("flash", "--port", pico.port)[0] == 0
    assert pico.files == {**files, "/main.saved-3.py": edited}


def test_everything_can_be_replaced_beside_a_full_log(board, cli, tmp_path):
    shift = Shift(tmp_path).fill()
    series = tables.build(["metric", "unified", "unj", "taps"])
    stale = {name: data + b"old" for name, data in series.items()}
    old = manifest.arrange("unix", bytes(120_000), stale, {}, {})
    pico = board({**old, **shift.on_gauge()})
    assert sum(map(len, shift.on_gauge().values())) > 768_000
    assert cli("flash", "--port", pico.port)[0] == 0
    assert pico.runs() and in_use(pico.files).items() > series.items()


FILL_THE_LOG = """
from gaugefw.storage.log import Log, LogFull
log = Log("/")
try:
    while True:
        log.record(["1"], ["x" * 100] * 5)
except LogFull:
    pass
"""


@pytest.mark.parametrize(("blocks", "log_files"), [(212, range(2, 8)), (512, range(39, 46))])
def test_the_log_takes_what_the_board_can_spare_and_an_update_still_fits(
    gauge, monkeypatch, blocks, log_files
):
    """The flash of a Pico W and of an ESP32."""
    monkeypatch.setattr(link, "REPLY_S", 120)
    pico = gauge(SERIES, blocks=blocks)
    larger = {name: data + bytes(len(data) // 10) for name, data in in_use(pico.files).items()}
    with link.connect(pico.port) as line:
        line.run(FILL_THE_LOG)
        assert line.value("log.percent_used()") == 100 and len(line.files("/log")) in log_files
        files = manifest.arrange("unix", larger.pop("firmware"), larger, {}, {})
        assert len(install.install(line, files, install.intact(line)).copied) == len(files)


def test_too_little_space_changes_nothing(gauge, cli):
    pico = gauge(blocks=50)
    before = pico.files
    status, _, err = cli("flash", "--port", pico.port, "--tables", "metric")
    assert status == 3 and re.search(r"needs \d+ KB and the gauge has \d+ KB free", err)
    assert pico.runs() and pico.files == before


def test_tables_that_would_leave_no_room_change_nothing_but_may_be_taken_off(gauge, cli):
    pico = gauge(["taps", "unj"], blocks=100)
    before = pico.files
    status, _, err = cli("flash", "--port", pico.port, "--tables", "metric")
    assert status == 2 and "with room left for" in err
    assert pico.runs() and pico.files == before
    assert cli("flash", "--port", pico.port, "--remove", "unj")[0] == 0


def test_a_board_that_is_not_supported_is_named_and_needs_force(board, cli, monkeypatch):
    pico = board()
    wrover = install.Hardware("Generic ESP32 module with SPIRAM with ESP32", (1, 25, 0), 0x2B06)
    monkeypatch.setattr(install.Hardware, "ask", lambda link: wrover)
    monkeypatch.setattr(install.Hardware, "target", lambda self: firmware.TARGETS[0])
    status, _, err = cli("flash", "--port", pico.port, "--tables", "taps")
    assert status == 3 and "with SPIRAM with ESP32' is not supported" in err and "GPIO 16 and 17" in err
    assert pico.files == {}
    assert "not supported" in cli("info", "--port", pico.port)[1]
    status, out, _ = cli("flash", "--port", pico.port, "--tables", "taps", "--force")
    assert status == 0 and pico.runs() and re.search(r"room for about \d+,\d00 records", out)


def test_flash_warns_of_a_release_with_a_known_fault(gauge, cli, monkeypatch):
    pico = install.Hardware("Raspberry Pi Pico with RP2040", (1, 24, 1), 0x1306)
    monkeypatch.setattr(install.Hardware, "ask", lambda link: pico)
    monkeypatch.setattr(install.Hardware, "target", lambda self: firmware.TARGETS[0])
    status, out, _ = cli("flash", "--port", gauge().port)
    assert status == 0 and "Warning: MicroPython 1.24.1 hangs" in out


def test_damaged_files_are_shown_and_then_replaced(gauge, board, cli, jobs):
    pico = gauge()
    cli("flash", "--port", pico.port, "--jobs", jobs)
    sound = pico.files
    pico = board({path: data[:-1] if path.endswith(".tgt") else data for path, data in sound.items()})
    assert cli("info", "--port", pico.port)[1].count("DAMAGED") == 2
    status, _, err = cli("flash", "--port", pico.port)
    assert status == 3 and "add --jobs FILE or --remove jobs" in err
    assert cli("flash", "--port", pico.port, "--jobs", jobs)[0] == 0
    assert pico.files == sound


def test_new_firmware_is_not_installed_beside_a_table_that_it_cannot_read(board, cli):
    pico = board(manifest.arrange("unix", b"\n", {"jobs": b"another format"}, {}, {}))
    status, _, err = cli("flash", "--port", pico.port, "--tables", "taps")
    assert status == 3 and "jobs table is damaged or in another format" in err


def test_a_gauge_from_a_later_release_is_left_alone(gauge, board, cli):
    files = gauge().files
    files["/main.py"] = files["/main.py"].replace(b'{"version": 1', b'{"version": 2')
    pico = board(files)
    status, _, err = cli("flash", "--port", pico.port)
    assert status == 3 and "update threadgauge on this PC" in err
    assert pico.runs() and pico.files == files


def test_firmware_that_does_not_start_is_reported(board, cli, monkeypatch):
    monkeypatch.setattr(flash, "WATCH_S", 10)
    monkeypatch.setattr(firmware, "build", lambda target: b"\n")
    status, out, err = cli("flash", "--port", board().port, "--tables", "taps")
    assert status == 3 and "does not start" in err and "ImportError" in err and "running" not in out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--tables", "rd"], "there is no 'rd'"),
        (["--tables", "unj", "--remove", "unj"], "both installed and removed"),
        (["--edition", "1900"], "no edition '1900'"),
        (["--jobs", "bad.csv"], "row 2"),
    ],
)
def test_bad_input_is_refused_before_the_gauge_is_stopped(gauge, cli, tmp_path, options, cause):
    pico = gauge()
    (tmp_path / "bad.csv").write_text(JOBS.replace("6g", "6q"))
    status, _, err = cli("flash", "--port", pico.port, *options)
    assert status == 2 and cause in err
    assert pico.runs() and not pico.clock_settings


def test_the_last_table_is_not_removed(gauge, cli):
    pico = gauge()
    status, _, err = cli("flash", "--port", pico.port, "--remove", "taps")
    assert status == 2 and "nothing to measure" in err
    assert pico.runs() and "taps" in in_use(pico.files)


def test_info_shows_tables_records_and_the_crash(gauge, cli, jobs, tmp_path):
    log = Shift(tmp_path).record(9_900_000, 9_910_000).withdraw().on_gauge()
    pico = gauge(files={**log, "/crash.txt": b"Traceback:\nValueError: \x1b[2Jboom\n"})
    cli("flash", "--port", pico.port, "--jobs", jobs)
    crc = tables.describe(tables.build(["taps"])["taps"]).crc
    status, out, _ = cli("info", "--port", pico.port)
    assert status == 0 and pico.runs() and len(pico.clock_settings) == 2
    assert f"ISO 2857:1973, checksum {crc:08x}: same as this PC" in out
    assert "not compared (add --jobs FILE)" in out and "2 records (1 withdrawn)" in out
    assert "ValueError: [2Jboom" in out

    assert "matches the gauge" in cli("info", "--port", pico.port, "--jobs", jobs)[1]
    jobs.write_text(JOBS.replace("6g", "6h"))
    assert "DIFFERS in jobs:" in cli("info", "--port", pico.port, "--jobs", jobs)[1]


def test_info_on_a_board_without_the_firmware(board, cli):
    status, out, _ = cli("info", "--port", board().port)
    assert status == 0 and "not installed" in out


@pytest.mark.parametrize(
    ("machine", "release", "mpy", "expected"),
    [
        ("Raspberry Pi Pico with RP2040", (1, 23, 0), 0x1306, "pico"),
        ("Generic ESP32 module with ESP32", (1, 25, 0), 0x2B06, "esp32"),
        ("Generic ESP32S3 module with ESP32S3", (1, 25, 0), 0x2B06, "esp32"),
        ("Raspberry Pi Pico2 with RP2350", (1, 25, 0), 0x1F06, "pico"),
        ("ESP32C3 module with ESP32C3", (1, 25, 0), 0x2F06, "not supported"),
        ("Generic ESP32S2 module with ESP32S2", (1, 25, 0), 0x2B06, "not supported"),
        ("Raspberry Pi Pico with RP2040", (1, 22, 2), 0x1206, "install 1.23 or later"),
        ("Raspberry Pi Pico with RP2040", (2, 0, 0), 0x1007, "loads .mpy 7.0"),
    ],
)
def test_what_is_built_for_which_board(machine, release, mpy, expected):
    hardware = install.Hardware(machine, release, mpy)
    if " " in expected:
        with pytest.raises(Failure, match=expected):
            hardware.target()
    else:
        assert hardware.target().board == expected
