"""Random presses and readings. A crash ends the program; so does a broken promise."""

from rig import Rig, caliper, clocked

from boards.sim.board import SimBoard
from gaugefw.display.canvas import Canvas
from gaugefw.storage import field_names, records

_page = Canvas.page


def _whole_page(canvas, lines, row=0):
    assert len(lines) <= 6, lines  # the eighth row is for the keys
    _page(canvas, lines, row)


def _fitting(value_nm, setup):
    """A reading that the gauge questions is uncertain wherever it lies."""
    guard_nm = int(setup["guard_nm"])
    above_nm = value_nm - int(setup["max_nm"]) if setup["max_nm"] else -guard_nm
    below_nm = int(setup["min_nm"]) - value_nm if setup["min_nm"] else -guard_nm
    side = "over" if above_nm > 0 else "under" if below_nm > 0 else "go"
    return ("uncertain",) if side == "go" and max(above_nm, below_nm) > -guard_nm else (side, "uncertain")


class QuickBoard(SimBoard):
    def feed(self):
        pass

    def idle(self):
        self.advance(13_000)

    def writeto(self, addr, buf):
        pass


class Monkey:
    def __init__(self, home, seed):
        self.state = seed
        self.home = home
        self.counts = 0
        self.power_on()

    def power_on(self):
        self.rig = Rig(self.home, QuickBoard())
        self.rig.gauge.oled.flush = lambda most: False  # drawing is what can go wrong; sending is only slow

    def below(self, limit):
        self.state = (self.state * 1103515245 + 12345) % 2147483648
        return (self.state >> 8) % limit

    def reading(self):
        gauge, board = self.rig.gauge, self.rig.board
        kind = self.below(10)
        if kind == 0:
            board.play(clocked([self.below(2) for _ in range(self.below(60))]))
        else:
            if kind == 1:
                self.counts = self.below(100_000) - 20_000
            elif kind < 4 and gauge.measure:
                step = gauge.measure.station.step
                aim_nm = step.over_wires_nm(step.mid_nm)
                self.counts = aim_nm // 10_000 + self.below(31) - 15
            elif kind == 4:
                self.counts = 0
            for _ in range(self.below(2)):  # the jaws stay there
                board.play(caliper(self.counts))
                self.rig.wait(20)
            board.play(caliper(self.counts))
        self.rig.wait(20)

    def press(self):
        board = self.rig.board
        board.closed = (1, 2, 2, 2, 4, 4, 4, 4, 8, 8, 16, 6)[self.below(12)]
        self.rig.wait(600 if self.below(60) == 0 else 25)
        board.closed = 0
        self.rig.wait(25)

    def check(self):
        gauge, board = self.rig.gauge, self.rig.board
        assert not (board.green and board.red)
        if board.green:
            step = gauge.measure.station.step
            assert gauge.screen is gauge.measure and gauge.sensor.live() and gauge.sensor.rest.at_rest
            value_nm = gauge.measure.judge.value_nm
            assert (step.min_nm or 0) <= value_nm <= (step.max_nm or value_nm)

    def check_log(self):
        """Every record's verdict is that of its own value, by the limits that the log gives for it."""
        log, setups, count = self.rig.gauge.log, {}, 0
        for first in log.files():
            with open(log.folder + records.file_name(first), "rb") as file:
                for line in file:
                    kind, *values = records.unseal(line)
                    if kind == records.SETUP:
                        setups[values[0]] = dict(zip(field_names.SETUP_FIELDS, values))
                    elif kind == records.RECORD:
                        record = dict(zip(field_names.RECORD_FIELDS, values))
                        assert record["verdict"] in _fitting(
                            int(record["result_nm"]), setups[record["step"]]
                        ), line
                        count += 1
        return count

    def find_way_home(self):
        """Holding BACK leads to measuring or the main menu."""
        gauge = self.rig.gauge
        self.rig.press("back", 600)
        assert gauge.screen is gauge.measure or (
            gauge.measure is None and type(gauge.screen).__name__ == "Home"
        )
        assert gauge.screen.listens


def main(home, seed, events):
    Canvas.page = _whole_page
    monkey = Monkey(home, seed)
    screens, greens = set(), 0
    for event in range(events):
        if monkey.below(2):
            monkey.reading()
        else:
            monkey.press()
        monkey.check()
        screens.add(type(monkey.rig.gauge.screen).__name__)
        greens += monkey.rig.board.green
        if event % 150 == 149:
            monkey.find_way_home()
        if event % 1500 == 1499:  # back to a tool that it can read, through a power cut
            monkey.rig.gauge.change(
                instrument={"protocol": "caliper24"}, check_failed=False, needs_zero=False
            )
            monkey.power_on()
        yield
    yield {"screens": sorted(screens), "greens": greens, "records": monkey.check_log()}
