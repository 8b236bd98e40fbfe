"""The tables that are installed."""

from binascii import crc32

from gaugefw.errors import TableError, Unusable, unusable
from gaugefw.threads.part import JOBS, Part
from gaugefw.threads.series import Series
from gaugefw.threads.tables import Table

_LAST = 1 << 16  # the place in the menu of a table that cannot say where it belongs


class Library:
    def __init__(self, paths: "dict[str, str]") -> None:
        self.paths = paths
        self._open: Table | None = None
        self._name = ""

    def titles(self) -> "list[tuple[str, str]]":
        """Each table's name and title, in menu order."""
        found = sorted([self._heading(name) for name in self.paths if name != "wires"])
        return [(name, title) for _, title, name in found]

    def close(self) -> None:
        if self._open:
            self._open.file.close()
            self._open = None

    def _heading(self, name: str) -> "tuple[int, str, str]":
        if name == JOBS:
            return -1, "Jobs", name
        try:
            series = Series(self.table(name))
            return series.order, series.title, name
        except (Unusable, TableError):
            return _LAST, name, name  # the cause is given when it is chosen

    def verify(self, name: str) -> None:
        """Work a table's checksum out afresh."""
        self._opened(name, False).file.close()

    def table(self, name: str) -> Table:
        """One series is open at a time, and stays so for its menus."""
        if self._open is None or name != self._name:
            self.close()
            self._open, self._name = self._opened(name, True), name
        return self._open

    def _opened(self, name: str, for_browsing: bool) -> Table:
        try:
            file = open(self.paths[name], "rb")
        except (KeyError, OSError):
            problem = "is missing"
        else:
            try:
                return Table(file, for_browsing)
            except TableError as error:
                problem = str(error)
            except OSError:
                problem = "cannot be read"
            file.close()
        raise unusable(name, problem)

    def wires_nm(self) -> "list[int] | None":
        """The shop's wires, or None when no set is installed."""
        if "wires" not in self.paths:
            return None
        table = self._opened("wires", False)
        with table.file:
            return table.wires_nm()

    def roster(self, name: str) -> "list[tuple[str, str]]":
        if JOBS not in self.paths:
            return []
        self.verify(JOBS)
        return self.table(JOBS).roster(name)


def job(table: Table, entry: int) -> Part:
    number, operation, steps = table.job(entry)
    part = Part(JOBS, table.crc, [table.name(entry)], steps)
    part.stamp = crc32(table.block(entry).data)  # other jobs may come and go
    part.number, part.operation = number, operation
    return part
