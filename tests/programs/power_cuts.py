"""Cuts the power at every flash write of a working day, on real littlefs, and looks at what is left."""

import json
import os
import sys

import vfs
from rig import Rig

from gaugefw.storage import records
from gaugefw.storage.log import FILE_BYTES

BLOCK = 4096


class PowerCut(BaseException):
    pass


class Flash:
    """NOR flash: erasing sets bits, and programming only clears them. A cut does half of either."""

    def __init__(self, data, cut_at=-1):
        self.data = bytearray(data)
        self.cut_at = cut_at
        self.writes = 0

    def readblocks(self, block, buffer, offset=0):
        start = block * BLOCK + offset
        buffer[:] = self.data[start : start + len(buffer)]

    def _write(self, start, data):
        self.writes += 1
        if self.writes == self.cut_at:
            self.data[start : start + len(data) // 2] = data[: len(data) // 2]
        if self.writes >= self.cut_at > 0:
            raise PowerCut
        self.data[start : start + len(data)] = data

    def writeblocks(self, block, data, offset=0):
        start = block * BLOCK + offset
        self._write(start, bytes([new & self.data[start + at] for at, new in enumerate(data)]))

    def ioctl(self, operation, argument):
        if operation == 6:
            self._write(argument * BLOCK, b"\xff" * BLOCK)
        return {4: len(self.data) // BLOCK, 5: BLOCK}.get(operation, 0)


def mount(flash):
    try:
        vfs.umount("/flash")
    except OSError:
        pass
    vfs.mount(vfs.VfsLfs2(flash, progsize=256), "/flash")


def logged():
    """Every line must be whole. Returns the records' results by number, and the withdrawn numbers."""
    results, withdrawn = {}, []
    for name in sorted(os.listdir("/flash/log")) if "log" in os.listdir("/flash") else ():
        if not name.endswith(".log"):
            continue
        with open("/flash/log/" + name, "rb") as file:
            for line in file.read().split(b"\n")[:-1]:
                fields = records.unseal(line)
                if fields[0] == "R":
                    assert int(fields[1]) not in results
                    results[int(fields[1])] = int(fields[6])
                elif fields[0] == "W":
                    withdrawn.append(int(fields[1]))
    return results, withdrawn


def save(rig, counts, seen):
    """`seen` takes what the screen says, even when the power fails a moment later."""
    try:
        rig.record(counts)
    finally:
        if "Last: %d.%02d0" % divmod(counts, 100) in rig.text():
            seen["records"][rig.gauge.measure.station.state.last.seq] = counts * 10_000


def working_day(seen):
    rig = Rig("/flash")
    for counts in (980, 981, 999):
        save(rig, counts, seen)
    rig.press("down")
    rig.press("ok ok ok")
    assert "Withdrawn" in rig.text()
    seen["withdrawn"].append(max(seen["records"]))
    rig.press("ok back up ok down down down ok")
    assert "Sound off" in rig.text()
    seen["sound"] = False
    rig.press("back", 600)
    for counts in (982, 983):
        save(rig, counts, seen)


def prepare(source, earlier_records):
    flash = Flash(b"\xff" * BLOCK * 40)
    vfs.VfsLfs2.mkfs(flash, progsize=256)
    mount(flash)
    for name in os.listdir(source):
        with open(source + "/" + name, "rb") as original, open("/flash/" + name, "wb") as copy:
            copy.write(original.read())
    log = Rig("/flash").gauge.log
    for _ in range(earlier_records):  # one leaves the file so full that the day starts another
        log.record(["1"] + ["x"] * 16 + ["x" * (FILE_BYTES - 300)], ["1", "", "9800000", "9800000", "go"])
    return bytes(flash.data)


def main(source, earlier_records):
    image = prepare(source, earlier_records)
    cut_at = 0
    while True:
        cut_at += 1
        flash, seen = Flash(image, cut_at), {"records": {}, "withdrawn": [], "sound": None}
        mount(flash)
        try:
            working_day(seen)
        except PowerCut:
            pass
        else:
            return {
                "cuts": cut_at - 1,
                "records": len(seen["records"]),
                "files": len(os.listdir("/flash/log")),
            }
        mount(Flash(flash.data))
        flash.cut_at = -1  # its files close when they are collected, which touches only the old copy
        results, withdrawn = logged()
        assert len(results) - earlier_records - len(seen["records"]) in (0, 1), cut_at
        assert all(results[seq] == value for seq, value in seen["records"].items()), cut_at
        assert all(seq in withdrawn for seq in seen["withdrawn"]), cut_at
        rig = Rig("/flash")
        assert rig.gauge.screen is rig.gauge.measure, cut_at
        assert seen["sound"] in (None, rig.gauge.settings["sound"]), cut_at
        rig.record(985)
        assert logged()[0][max([0] + list(results)) + 1] == 9_850_000, cut_at


print(json.dumps(main(sys.argv[1], int(sys.argv[2]))))
