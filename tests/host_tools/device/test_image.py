"""The UF2 file, from a made-up stock image that describes itself as the official ones do."""

import shutil
import struct

import pytest

from tests.host_tools.device.unix_gauge import BLOCK, files_on
from tests.places import EXAMPLES
from threadgauge import sources, tables
from threadgauge.device import firmware
from threadgauge.device.image import pico_image
from threadgauge.device.manifest import read_manifest
from threadgauge.errors import Refusal

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("built_once")]

FLASH = 0x10000000
STORAGE = 0xA0000  # the last 1408 KB of 2 MB
RP2040, ABSOLUTE, RP2350, RP2350_RISCV = 0xE48BFF56, 0xE48BFF57, 0xE48BFF59, 0xE48BFF5A
# Where the official images of 1.25.0 and 1.26.1 keep their files, and how many KB they have for them.
STORAGES = {
    "pico": (STORAGE, 1408),
    "pico_w": (0x12C000, 848),
    "pico2": (0x100000, 3072),
    "pico2_w": (0x180000, 2560),
}


def program(board="pico", release="v1.25.0", name="MicroPython"):
    """5,000 bytes, which end in the middle of a sector."""
    code = bytearray(b"\x5a" * 5000)
    struct.pack_into("<5I", code, 0x1D4, 0x7188EBF2, FLASH + 0x400, FLASH + 0x410, 0, 0xE71AA390)
    struct.pack_into("<4I", code, 0x400, *(FLASH + 0x500 + 0x20 * index for index in range(4)))
    for index, (key, text) in enumerate([(0x02031C86, name), (0x11A9BC3A, release), (0xB63CFFBB, board)]):
        struct.pack_into("<H2sII", code, 0x500 + 0x20 * index, 6, b"RP", key, FLASH + 0x600 + 0x20 * index)
        struct.pack_into("32s", code, 0x600 + 0x20 * index, text.encode())
    offset, kb = STORAGES.get(board, STORAGES["pico"])
    struct.pack_into("<H2sIII", code, 0x560, 7, b"MP", FLASH + 0x600, FLASH + offset, kb * 1024)
    return bytes(code)


def uf2(code, family=RP2040):
    count = -(-len(code) // 256)
    return b"".join(
        b"UF2\nWQ]\x9e"
        + struct.pack("<6I476s", 0x2000, FLASH + 256 * n, 256, n, count, family, code[256 * n :][:256])
        + b"0o\xb1\n"
        for n in range(count)
    )


# As the official images for the RP2350 begin.
E10_BLOCK = (
    b"UF2\nWQ]\x9e"
    + struct.pack("<6I476s", 0xA000, 0x10FFFF00, 256, 0, 2, ABSOLUTE, b"\xef" * 256 + b"\x04\xe3\x57\x99")
    + b"0o\xb1\n"
)


def dragged_onto(chip, image, chip_family=RP2040):
    """As the RP2040's boot ROM writes: it erases once for every 16 block numbers, whatever their address."""
    chip, erased, written = bytearray(chip), set(), set()
    for at in range(0, len(image), 512):
        flags, address, size, number, count, family = struct.unpack_from("<6I", image, at + 8)
        assert (image[at : at + 8], image[at + 508 : at + 512]) == (b"UF2\nWQ]\x9e", b"0o\xb1\n")
        assert (flags, size, family, count) == (
            0x2000,
            256,
            chip_family,
            len(image) // 512,
        ) and number < count
        offset = address - FLASH
        if number // 16 not in erased:
            erased.add(number // 16)
            chip[offset & -BLOCK : (offset & -BLOCK) + BLOCK] = b"\xff" * BLOCK
        bits = int.from_bytes(chip[offset : offset + 256]) & int.from_bytes(image[at + 32 : at + 288])
        chip[offset : offset + 256] = bits.to_bytes(256)
        written.add(number)
    assert len(written) == count
    return bytes(chip)


def test_the_image_gives_a_used_pico_the_same_files_as_a_blank_one(cli, tmp_path):
    stock, out = tmp_path / "stock.uf2", tmp_path / "gauge.uf2"
    stock.write_bytes(uf2(program()))
    status, _, err = cli("image", "--board", "pico", "--micropython", stock, "--tables", "taps", "--out", out)
    assert (status, err) == (0, "")
    blank, used = (dragged_onto(fill * (2 << 20), out.read_bytes()) for fill in (b"\xff", b"\x00"))
    assert used[:5000] == program() and used[STORAGE:] == blank[STORAGE:]
    files = files_on(used[STORAGE:])
    manifest = read_manifest(files["/main.py"])
    assert manifest.board == "pico" and set(files) == {"/main.py", *manifest.paths}
    assert files[manifest.tables["taps"]] == tables.build(["taps"])["taps"]

    status, _, err = cli("image", "--micropython", stock, "--out", stock)
    assert status == 2 and stock.read_bytes() == uf2(program())
    status, _, err = cli("image", "--micropython", out, "--tables", "taps", "--out", tmp_path / "again.uf2")
    assert status == 2 and "already holds files" in err


@pytest.mark.parametrize(
    ("stock", "cause"),
    [
        (uf2(program(board="waveshare_rp2040_zero")), "'waveshare_rp2040_zero', which is not supported"),
        (uf2(program(board="pico2"), RP2350_RISCV), "nor for an RP2350's Arm cores"),
        (E10_BLOCK, "does not hold MicroPython"),
        (uf2(program(release="v1.22.2")), "v1.22.2 cannot run"),
        (uf2(program(name="blink")), "does not hold MicroPython"),
        (uf2(bytes(5000)), "does not hold MicroPython"),
        (uf2(program())[:-512], "not a whole UF2"),
        (b"", "not a whole UF2"),
        (b"<html>".ljust(1024), "not a UF2"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_file_is_refused(stock, cause):
    with pytest.raises(Refusal, match=cause):
        pico_image(stock, {})


@pytest.mark.parametrize(
    ("board", "name", "drive"),
    [("pico_w", "Pico W", "RPI-RP2"), ("pico2", "Pico 2", "RP2350"), ("pico2_w", "Pico 2 W", "RP2350")],
)
def test_the_other_picos(cli, tmp_path, monkeypatch, board, name, drive):
    monkeypatch.chdir(tmp_path)
    opening, family = (E10_BLOCK, RP2350) if "2" in board else (b"", RP2040)
    (tmp_path / "stock.uf2").write_bytes(opening + uf2(program(board, "v1.26.1"), family))
    status, out, err = cli("image", "--board", board, "--micropython", "stock.uf2", "--tables", "taps")
    assert (status, err) == (0, "") and f"the {name} in" in out and f"drive {drive}." in out
    assert "Warning" not in out
    image = (tmp_path / f"threadgauge-{board}.uf2").read_bytes()
    assert image.startswith(opening)
    offset, kb = STORAGES[board]
    chip = dragged_onto(bytes(offset + kb * 1024), image[len(opening) :], family)
    assert read_manifest(files_on(chip[offset:])["/main.py"]).board == "pico"

    status, _, err = cli("image", "--board", "pico", "--micropython", "stock.uf2")
    assert status == 2 and f"for the board '{board}', not 'pico'" in err and "download/RPI_PICO\n" in err


def test_another_board_is_taken_only_by_force_and_a_faulty_release_is_named(cli, tmp_path):
    (tmp_path / "stock.uf2").write_bytes(uf2(program("waveshare_rp2040_zero")))
    command = (
        "image",
        "--micropython",
        tmp_path / "stock.uf2",
        "--tables",
        "taps",
        "--out",
        tmp_path / "out",
    )
    assert cli(*command)[0] == 2 and not (tmp_path / "out").exists()
    status, out, _ = cli(*command, "--force")
    assert status == 0 and "Warning: MicroPython 1.25.0 hangs" in out


@pytest.mark.parametrize(
    ("board", "kb", "lacking"),
    [
        ("pico", 1400, "their own replacement"),
        ("pico", 650, "their own replacement"),
        ("pico", 610, "the log"),
        ("pico_w", 345, "the log"),
    ],
)
def test_tables_must_leave_room_for_the_log_and_the_next_update(board, kb, lacking, monkeypatch):
    monkeypatch.setattr(firmware, "build", lambda target: b"\n")
    with pytest.raises(Refusal, match=f"do not fit .* room left for {lacking}"):
        pico_image(uf2(program(board)), {"jobs": bytes(kb * 1024)})


def test_an_own_series_goes_into_the_image(cli, tmp_path):
    (tmp_path / "stock.uf2").write_bytes(uf2(program()))
    series = EXAMPLES / "series.csv"
    options = ("--tables", "taps", "--series", series, "--out", tmp_path / "out")
    assert cli("image", "--micropython", tmp_path / "stock.uf2", *options)[0] == 0
    files = files_on(dragged_onto(bytes(2 << 20), (tmp_path / "out").read_bytes())[STORAGE:])
    path = read_manifest(files["/main.py"]).tables["own_lamp_threads"]
    assert tables.describe(files[path]).title == "Lamp threads"


def test_the_whole_catalogue_fits_the_smallest_board(catalogue_tables):
    assert pico_image(uf2(program("pico_w")), catalogue_tables)


@pytest.mark.parametrize(("target", "arch"), list(zip(firmware.TARGETS, (4, 10), strict=True)))
def test_a_build_has_one_board_and_does_not_depend_on_where_it_lies(target, arch, tmp_path, monkeypatch):
    code = firmware.build(target)
    modules = {name: code[at : at + size] for name, (at, size) in firmware.members(code).items()}
    assert {name.split("/")[2] for name in modules if name.startswith("/boards")} == {"common", target.board}
    assert "/gaugefw/main.mpy" in modules and "/gaugefw/hal.mpy" not in modules
    # The header of an .mpy file: M, the version, then the architecture of any machine code.
    assert {(module[:2], module[2] >> 2) for module in modules.values()} <= {(b"M\6", 0), (b"M\6", arch)}

    for name in ("FIRMWARE", "BOARDS"):
        folder = shutil.copytree(getattr(sources, name), tmp_path / "Jürgen's PC" / name)
        monkeypatch.setattr(sources, name, folder)
        for path in folder.rglob("*.py"):
            path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert firmware.build(target) == code
