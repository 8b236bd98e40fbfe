"""Reads a table of threads: what it says of itself, its sizes, their pitches and their classes."""

from gaugefw.threads import tables
from gaugefw.threads.step import DIRECT, METHODS, Step
from gaugefw.threads.tables import Cursor, demand
from gaugefw.threads.wires import Wires

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.tables import Table

    Offer = tuple[str, list[tuple[int, int]]]  # a line of the method menu; its (diameter, method) steps


class Series:
    """How a table of threads is to be presented."""

    def __init__(self, table: "Table") -> None:
        self._block = block = table.block(table.count)
        self._old = table.version == 1
        self._methods = 4 if table.version == 2 else tables.METHOD_CODES
        self.title = block.text()
        block.take()
        block.number()
        self.rarity: int | None  # how far down "Which thread?" puts it; None is not at all
        if self._old:
            from gaugefw.threads import tables_v1

            self.order, self.rarity, self.external_word = tables_v1.SERIES.get(self.title, (9, None, "screw"))
            self.internal_word = "nut"
            return
        self.order, rarity = block.number(), block.number()
        self.rarity = rarity - 1 if rarity else None
        self.external_word, self.internal_word = block.text(), block.text()
        self._offers_at = block.at

    def offers(self, external: bool) -> "list[Offer]":
        """The sensible ways to measure one side, the usual first."""
        if self._old:
            from gaugefw.threads import tables_v1

            return tables_v1.EXTERNAL_OFFERS if external else tables_v1.INTERNAL_OFFERS
        self._block.at = self._offers_at
        of_external, of_internal = self._block.take(), self._block.take()
        packed, found = Cursor(of_external if external else of_internal), []
        while packed.more():
            label, steps = packed.text(), [divmod(both, self._methods) for both in packed.take()]
            demand(steps and all(diameter < 3 and method < len(METHODS) for diameter, method in steps))
            found.append((label, steps))
        return found


class Size:
    """One nominal diameter of a series, and its pitches."""

    def __init__(self, table: "Table", entry: int) -> None:
        self.table = table
        self._block = block = table.block(entry)
        self.name = block.text()
        steps, self.preferred = (
            divmod(block.number(), 2) if table.version > 2 else (block.number(), block.number())
        )
        self.nominal_nm = steps * table.step_nm
        self._start = block.at

    def pitches(self) -> "list[Pitch]":
        block, found = self._block, []
        block.at = self._start
        while block.more():
            found.append(Pitch(self, self.table.shared(block.number()), block.take()))
        demand(found)
        return found


class Pitch:
    """One pitch of a size, and its tolerance classes."""

    def __init__(self, size: Size, shared: Cursor, rows: bytes) -> None:
        self.size = size
        self.name = shared.text()
        self.pitch_nm, self.flank_nm, self.best_wire_nm = shared.number(), shared.number(), shared.number()
        self.gain = size.table.gain(shared)
        self._rows = rows

    def rows(self) -> "list[bytes]":
        """One for each class, the usual first. `Thread` unpacks it."""
        rows, found = Cursor(self._rows), []
        while rows.more():
            found.append(rows.take())
        demand(found)
        return found


class Thread:
    """One tolerance class. Its limits are unpacked only when asked for, which keeps menus quick."""

    def __init__(self, pitch: Pitch, row: bytes) -> None:
        self.pitch = pitch
        self._table = table = pitch.size.table
        self._row = Cursor(row)
        shared = table.shared(self._row.number())
        self._limits_at = self._row.at
        self.name = shared.text()
        self._flags, self._origins = shared.number(), shared.number()
        self._shared, self._standard_at = shared, shared.at
        self.label = self.name[1:]  # for the class menu
        if table.version > 1:
            shared.number()
            self.label = shared.text() or self.label
        self.external = bool(self._flags & tables.EXTERNAL)

    def names(self) -> "list[str]":
        """Size, pitch and class, which join up to the designation."""
        return [self.pitch.size.name, self.pitch.name, self.name]

    def step(self, diameter: int, method: int = DIRECT) -> Step:
        table, pitch, row, flags = self._table, self.pitch, self._row, self._flags
        row.at = self._limits_at
        shared = self._shared
        shared.at = self._standard_at
        standard = (shared if table.version == 1 else table.shared(shared.number())).text()
        step = table.new_step("".join(self.names()), standard, flags, pitch.pitch_nm)
        step.diameter, step.method, step.origin = diameter, method, self._origins >> 2 * diameter & 3
        step.nominal_nm = value_nm = pitch.size.nominal_nm
        limits_nm: list[int | None] = [None] * 6
        for place in range(6):
            if flags >> place & 1:
                # Only the first limit may lie above the figure before it, which is the nominal size.
                below = row.signed() if table.version == 1 or row.at == self._limits_at else row.number()
                limits_nm[place] = value_nm = value_nm - below * table.step_nm
        if flags & tables.TAPERED:
            shared.take()  # the label
            ratio, half_nm, caution = shared.number(), shared.number(), table.shared(shared.number()).text()
            basic_nm = step.nominal_nm - row.signed()
            table.set_taper(step, ratio, caution, basic_nm)
            limits_nm[2], limits_nm[3] = basic_nm + half_nm, basic_nm - half_nm
        step.set_limits(limits_nm[2 * diameter], limits_nm[2 * diameter + 1])
        if flags & tables.HAS_WIRES:
            best = pitch.best_wire_nm // table.step_nm
            smallest_nm = (best + row.signed()) * table.step_nm
            largest_nm = (best + row.signed()) * table.step_nm
            step.wires = Wires(smallest_nm, pitch.best_wire_nm, largest_nm, pitch.gain, pitch.flank_nm)
            step.wires.lead, step.wires.middle_nm = row.lead(flags), step.mid_nm
            step.wires.crest_nm = limits_nm[0] or 0
        return step
