"""The second search: frames from a tool, through the real sensor, rest, motion and press.

Its timers make far too many states to try them all, so it goes to a depth. Two states count as one when
they differ only in how long a press has waited, or in ages that lie between the same two thresholds.
"""

from gaugefw.instruments import NOTHING, READING
from gaugefw.measuring import events
from gaugefw.measuring.sensor import Sensor
from tests.search.world import StationWorld

FRAME_MS = 240  # The jaws are at rest in a second frame and have settled in a third.
_SILENCE_MS = 2400
_TURN_UM, _CLEAR_UM = 100, 400  # docs/architecture.md
_SETTLED_MS, _LONGEST_PAUSE_MS, _DOUBLE_MS = 560, 2000, 500


# What the next reading overwrites unread, what only readings close together could use, and what `key` adds.
_REST_LEFT_OUT = """moved settled sure_nm for_ms leap_nm _direction _changed_ms _inside _onward _stepped
    _read_ms _stopped_ms _near_ms least_nm greatest_nm"""


def _age(ms):
    return ms if ms < _SETTLED_MS else _SETTLED_MS if ms < _LONGEST_PAUSE_MS else _LONGEST_PAUSE_MS


class _Tool:
    inch = needs_zero = False
    step_nm, max_gap_ms = 1000, 500

    def __init__(self):
        self.nm, self.sends = 0, NOTHING

    def poll(self, now_ms):
        return self.sends


class _Hand:
    """What really happened, in depths: micrometres that grow as the jaws go in to the work."""

    def __init__(self):
        self.now_ms = 10_000
        self.in_menu = False
        self.depth = None  # of the last frame
        self.was_silent = True  # since then
        self.seen = False  # by the measuring screen
        self.opened_from = None  # the last rest, while the jaws have only opened since
        self.in_air = False


class FromFrames(StationWorld):
    def __init__(self, job, by_itself):
        self.tool, self.hand = _Tool(), _Hand()
        super().__init__(job, by_itself, Sensor(self.tool, True))
        self._inward = -1 if job.external else 1
        self.station._outages = self.sensor.outages
        for _ in range(3):
            self._frame(job.sizes_um[0])
        station, sensor = self.station, self.sensor
        self.watch(
            (self.hand, "now_ms"),
            (sensor, "instrument rest outages _read_ms _heard_ms _troubled_ms"),
            (sensor.rest, _REST_LEFT_OUT),
            (station._motion, "_step _for_ms _depth_nm contact_nm"),
            (station._press, "_made_ms _moved_ms prompt _moved"),
        )
        happenings = [
            *((f"The tool reads {size_um / 1000:.3f}.", self._frame, size_um) for size_um in job.sizes_um),
            ("The pedal is pressed.", self._press),
            ("The menu key is pressed.", self._menu),
            ("The tool is silent for a while.", self._silence),
        ]
        self._events = [(line, self._happen, *happening) for line, *happening in happenings]

    def events(self):
        return self._events

    def key(self):
        """With the attributes that are left out above, wherever they can still decide something."""
        hand, rest, station = self.hand, self.sensor.rest, self.station
        press, now_ms = station._press, hand.now_ms
        state, motion = station.state, station._motion
        waiting = state.asked and (press.prompt, press._moved)
        lost = motion._lost and state.saved and (rest.least_nm if self._inward > 0 else rest.greatest_nm)
        holds = motion._verdict or state.saved or state.unsaved
        return (
            super().key(),
            _age(now_ms - rest._stopped_ms),
            holds and (_age(motion._for_ms), motion._depth_nm, motion.contact_nm),
            now_ms - press._made_ms < _DOUBLE_MS,
            self.sensor.outages != station._outages,
            state.jaws in (events.ON_REFERENCE, events.IN_AIR),
            waiting,
            lost,
        )

    def _turn(self, sends, after_ms=FRAME_MS):
        self.hand.now_ms += after_ms
        self.tool.sends = sends
        news = self.sensor.poll(self.hand.now_ms)
        if not self.hand.in_menu:
            if news:
                self.station.on_sensor(self.hand.now_ms)
            self.station.tick(self.hand.now_ms)

    def _frame(self, size_um):
        hand, witness = self.hand, self.witness
        depth, before = self._inward * size_um, hand.depth
        self.tool.nm = self.job.raw_nm(size_um)
        at_rest = depth == before and hand.seen
        if not hand.in_menu:
            witness.read(size_um)
            if at_rest:  # Any rest that was less far in was only a pause.
                kept = {rest for rest in witness.rests if self._inward * rest[1] > depth}
                witness.rests = frozenset({(witness.step(), size_um), *kept})
        if witness.closing:  # until the jaws open, or are found elsewhere after a silence
            witness.closing = depth == before if hand.was_silent else depth >= before
        if hand.was_silent or depth > before:
            hand.opened_from = None
        self._turn(READING)
        hand.depth, hand.seen, hand.was_silent = depth, not hand.in_menu, False
        if at_rest and hand.opened_from is not None and hand.opened_from - depth > _TURN_UM:
            hand.in_air = True
        elif hand.opened_from is None:
            hand.in_air = False
        witness.check(size_um, on_part=at_rest and not hand.in_air)
        if at_rest:
            hand.opened_from = depth
            self._note_leaving(depth)

    def _happen(self, event, *arguments):
        """A new record for which the screen does not say SAVED is of a closing that is over."""
        last = self.witness.last
        event(*arguments)
        if self.witness.last is not last and not self.station.holds_saved():
            self.witness.closing = False

    def _note_leaving(self, depth):
        witness = self.witness
        opened_um = self._inward * witness.last_um() - depth if witness.seating else 0
        if opened_um >= _CLEAR_UM or (opened_um > _TURN_UM and witness.has_places_to_come()):
            witness.let_go()
        elif opened_um > _TURN_UM:
            witness.backed_off()
        if witness.unsaved_go_um and self._inward * witness.unsaved_go_um - depth >= _CLEAR_UM:
            witness.check_go_accounted_for()
        witness.rests = frozenset(
            rest for rest in witness.rests if self._inward * rest[1] - depth < _CLEAR_UM
        )

    def _press(self):
        hand = self.hand
        if not hand.in_menu:
            self.witness.pressed |= hand.now_ms - self.station._press._made_ms >= _DOUBLE_MS
            hand.in_air = False  # The operator says that they are on a part.
            self.station.press(hand.now_ms)
            self.witness.check(None, on_part=True)

    def _menu(self):
        hand = self.hand
        hand.in_menu, hand.seen = not hand.in_menu, False
        if hand.in_menu:
            self.leave_screen()
        else:
            self.station.resume(self.sensor)

    def _silence(self):
        for _ in range(2):  # It is noticed, and then lasts long enough for the tool to have been changed.
            self._turn(NOTHING, _SILENCE_MS // 2)
        self.hand.was_silent, self.hand.seen = True, False
        self.seen_last()
