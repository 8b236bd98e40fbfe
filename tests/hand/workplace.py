"""The gauge, a tool on its cable and a foot on its pedal, in virtual time.

It uses only what a person can: the keys, the lamps, the screen, and the lines on USB. So it runs
the released firmware as well. Frames enter at the port, since the fault campaign covers the edges.
"""

from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from boards.sim.board import SimBoard
from gaugefw.storage import field_names, records
from tests.rig import KEYS, Rig
from threadgauge.sim.signals import signal

PRESS_MS = 60
_LONGEST_IDLE_MS = 20
_REFUSAL_HZ = 1000


@dataclass(frozen=True)
class Tool:
    name: str
    protocol: str
    step_mm: float
    frame_ms: int

    @property
    def setting(self):
        micron = self.protocol == "caliper24" and self.step_mm < 0.01
        return {"protocol": self.protocol} | ({"resolution": "0.001"} if micron else {})


@cache
def _frame(tool, counts):
    """A serial line, or (pulses, bits 0 to 27, the bits above)."""
    sent = signal(tool.protocol, counts * Decimal(str(tool.step_mm)), "mm", micron=tool.step_mm < 0.01)
    if isinstance(sent, bytes):
        return sent
    bits = [data for _, _, data in sent[2:-1:2]]
    word = sum(bit << place for place, bit in enumerate(bits))
    return len(bits), word & (1 << 28) - 1, word >> 28


@dataclass
class Saved:
    time_ms: int
    frame: int  # how many frames the tool had sent by then
    size_mm: float
    verdict: str
    owner: object
    stands: bool = True


class _Board(SimBoard):
    """Its clock jumps to the next thing that happens."""

    def __init__(self):
        super().__init__()
        self.display = False
        self.next_ms = 0

    def feed(self):
        pass

    def idle(self):
        self.now_ms = max(min(self.next_ms, self.now_ms + _LONGEST_IDLE_MS), self.now_ms + 1)

    sleep = idle


class Workplace:
    """Positions are the size between the jaws, in millimetres."""

    def __init__(self, home, tool, wander_steps, rng):
        """A reading that changes by no more than `wander_steps` may count as at rest."""
        self.tool, self.rng, self._wander_steps = tool, rng, wander_steps
        self.board = _Board()
        self.rig = Rig(home, self.board)
        self.rig.gauge.measure.draw = lambda canvas: False  # until `screen` is asked for
        self.board.emit = self._on_usb
        self.board.cable.read = self._read
        self.position_mm = self.zero_mm = 0.0  # the tool reads nothing at the second
        self.sign = 1
        self.flickers = False
        self.tremor_mm = 0.0  # either way, while the jaws are held still
        self.told = ""  # the screen, each time that the buzzer has ticked
        self._ticked = False
        self.board.buzz = self._on_buzz
        self.saved = {}  # by sequence number
        self.owner = None  # whatever is being measured: records made now are put down to it
        self.frames = self.moving_greens = 0
        self.unplugged_ms = (0, 0)
        self.pressed_frame = 0
        self._switches = []  # (time, what is closed from then on)
        self._frame_ms = self.now_ms + rng.randrange(tool.frame_ms)
        self._waiting, self._waiting_ms = None, 0
        self._counts = self._leg_counts = None
        self._moving = False

    @property
    def now_ms(self):
        return self.board.now_ms

    def press_at(self, time_ms, key="pedal"):
        self._switches += [(round(time_ms), KEYS[key]), (round(time_ms) + PRESS_MS, 0)]
        self._switches.sort()

    def press(self, key="pedal"):
        self.press_at(self.now_ms, key)
        self.hold(2 * PRESS_MS)

    def hold(self, ms):
        self._run(self.position_mm, ms)

    def move(self, to_mm, mm_a_second):
        self._run(to_mm, abs(to_mm - self.position_mm) / mm_a_second * 1000)

    def screen(self):
        gauge = self.rig.gauge
        while type(gauge.screen).draw(gauge.screen, gauge.oled.canvas):
            pass
        return self.rig.text()

    def _run(self, to_mm, ms):
        board, turn = self.board, self.rig.gauge.turn
        from_mm, from_ms, end_ms = self.position_mm, self.now_ms, self.now_ms + round(ms)
        self._leg_counts = None
        while board.now_ms < end_ms:
            if self._switches and self._switches[0][0] <= board.now_ms:
                board.closed = self._switches.pop(0)[1]
                self.pressed_frame = self.frames if board.closed else self.pressed_frame
            if self._frame_ms <= board.now_ms:
                self._frame_ms += self.tool.frame_ms
                self.moving_greens += board.green and self._moving
                share = (board.now_ms - from_ms) / (end_ms - from_ms)
                self._send(from_mm + (to_mm - from_mm) * share, to_mm != from_mm)
            # The port is looked at between any two frames, or the second would count as stale.
            board.next_ms = min(end_ms, self._frame_ms, board.now_ms + self.tool.frame_ms // 2)
            if self._switches:
                board.next_ms = min(board.next_ms, self._switches[0][0])
            if board.closed:  # the gauge looks at a closed switch without pause
                board.next_ms = min(board.next_ms, board.now_ms + 6)
            if self._waiting and self._waiting_ms == board.now_ms:
                board.next_ms = board.now_ms
            turn()
            if self._ticked:
                self._ticked, self.told = False, self.told + self.screen()
        self.position_mm = to_mm

    def _send(self, position_mm, travelling):
        self._moving = False
        if self.unplugged_ms[0] <= self.now_ms < self.unplugged_ms[1]:
            self._counts = self._leg_counts = None
            return
        steps = self.sign * (position_mm - self.zero_mm) / self.tool.step_mm
        flicker = self.rng.uniform(-0.45, 0.45) if self.flickers and not travelling else 0
        tremor = 0 if travelling else self.rng.uniform(-1, 1) * self.tremor_mm / self.tool.step_mm
        counts = round(steps + (tremor or flicker))
        if self._leg_counts is None:
            self._leg_counts = counts
        # Moving is further than a reading may wander: since the last frame, or in a steady creep.
        leapt = self._counts is not None and abs(counts - self._counts) > self._wander_steps
        crept = travelling and abs(counts - self._leg_counts) > self._wander_steps + 1
        self._moving = leapt or crept
        self._counts = counts
        self.frames += 1
        frame = _frame(self.tool, counts)
        if isinstance(frame, bytes):
            self.board.cable.receive(frame)
        else:
            self._waiting, self._waiting_ms = frame, self.now_ms

    def _read(self):
        if not self._waiting:
            return 0
        (pulses, self.board.cable.low, self.board.cable.high), self._waiting = self._waiting, None
        return pulses

    def _on_buzz(self, hz):
        self._ticked = self._ticked or hz == _REFUSAL_HZ

    def _on_usb(self, line):
        kind, _, _, *values = records.unseal(line)
        fields = dict(zip(field_names.RECORD_FIELDS, values, strict=False))
        if kind == records.LIVE_WITHDRAWAL:
            self.saved[fields["seq"]].stands = False
        else:
            size_mm = int(fields["result_nm"]) / 1e6
            self.saved[fields["seq"]] = Saved(
                self.now_ms, self.frames, size_mm, fields["verdict"], self.owner
            )
