"""The first search: the station, with every event that `motion` could give, in every order.

Motion is replaced by a stand-in that says whatever it is told to. So the rules are shown to hold however
the jaws move and whatever the timers do, and there are few enough states to try them all.
"""

from functools import partial

from gaugefw.measuring import events
from gaugefw.measuring.verdict import GO, ODD, WAIT
from gaugefw.threads.step import COMPARATOR, ROCK
from tests.search.explore import Broken
from tests.search.jobs import ON_MASTER_NM
from tests.search.world import StationWorld

_PLACES = {
    events.MOVING: "The jaws move through",
    events.PASSED: "The jaws go on past their last rest, through",
    events.ON_REFERENCE: "The jaws rest on a block at",
    events.IN_AIR: "The jaws pause on their way out at",
    events.TOUCHING: "The jaws touch a part at",
    events.SETTLED: "The jaws settle on a part at",
    events.ON_SAVED: "The jaws rest where they were saved, at",
}
_TRAVELS = {events.BACKED_OFF: "back off", events.LET_GO: "let go", events.EMPTIED: "shut on nothing"}


class _StandIn:
    """The sensor with its rest, the motion, the press and the rocking, all saying what the event has set."""

    step_nm = flicker_nm = 1000
    zero_nm = leap_nm = go_after_ms = gap_ms = for_ms = outages = centre_nm = 0
    moved, advice = False, None

    def __init__(self):
        self.rest, self.contact_nm = self, 0
        self.raw_nm = self.sure_nm = self.nm = self.travels = self.finds = 0
        self.fresh = self.follows = self.at_rest = self.is_live = False

    def live(self):
        return self.is_live

    def travel(self, rest, shut, saved):
        return self.travels

    def place(self, rest, verdict, saved, press):
        if verdict == WAIT and self.at_rest:
            self.finds = events.MOVING
        if self.finds == events.ON_SAVED and not (saved and saved.raw_nm == self.raw_nm):
            self.finds = events.TOUCHING
        if self.finds >= events.TOUCHING:
            self.contact_nm = self.raw_nm
        return self.finds

    def make(self, now_ms):
        return True

    def overdue(self, now_ms, frame_ms):
        return events.NO_PART

    def ignore(self, *arguments):
        pass

    take = begin = insist = lose = forget_closing = hold_reference = watch_limits = ignore


class FromEvents(StationWorld):
    def __init__(self, job, by_itself):
        self.tool = tool = _StandIn()
        super().__init__(job, by_itself, tool)
        self.station._motion = self.station._press = tool
        if job.method == ROCK:
            self.station.rocking, self.station._rockings = tool, [tool]
        self.watch()
        # A good part, a reject, and one that the gauge questions: it suits another step, or is far off.
        _, reject, good, other = job.sizes_um
        odd = other if len(job.bands_um) > 1 else good + (other - good) * 15
        odd = other if job.places > 1 else odd
        menu = partial(partial, self._in_menu)
        self._events = [
            *(
                (f"{words} {size_um / 1000:.3f}.", self._frame, size_um, place, 0)
                for place, words in _PLACES.items()
                for size_um in ((good, reject, odd) if place >= events.TOUCHING else (good, reject))
                if place != events.ON_REFERENCE or size_um == good
            ),
            *(
                (f"The jaws {words}.", self._frame, reject, events.MOVING, way)
                for way, words in _TRAVELS.items()
            ),
            *[(f"The gauge is held tilted at {good / 1000:.3f}.", self._tilted, good)] * (job.method == ROCK),
            ("The pedal is pressed.", self._press),
            ("The press has waited long enough.", self._wait),
            ("A frame is spoiled.", self._no_reading, False),
            ("The tool falls silent.", self._no_reading, True),
            ("The gauge sleeps and is woken.", menu(self._sleep)),
            ("A menu is opened and closed.", menu(tool.ignore)),
            ("Withdraw is chosen.", menu(self._withdraw)),
            ("Start the next part is chosen.", menu(self.station.start_next_part)),
            ("A new run is begun.", menu(self.station.begin_again)),
            *(
                (f"Setting step {index + 1} is chosen.", menu(self._set_up, index))
                for index in range(len(job.bands_um))
            ),
            ("End setting is chosen.", menu(self._set_up, None)),
            ("The tool is zeroed.", menu(self._zero)),
            *(
                (f"{size_um / 1000:.3f} is typed, and shown as {word}.", menu(self._type, size_um, shown))
                for size_um in (good, odd)
                for shown, word in ((GO, "GO"), (ODD, "a reject"))
            ),
        ]

    def key(self):
        return super().key(), self.station.state.unsaved and self.tool.contact_nm

    def keep(self):
        return super().keep(), self.tool.contact_nm

    def restore(self, kept):
        super().restore(kept[0])
        self.tool.contact_nm = kept[1]

    def events(self):
        """One that wrote to the log is tried again with a log that is full, and with one that is faulty."""
        for line, *happening in self._events:
            self.witness.writes.clear()
            yield line, *happening
            for storage in ("full", "faulty") if self.witness.writes else ():
                yield f"{line} The log is {storage}.", self._with_storage, storage, *happening

    def _with_storage(self, storage, happen, *arguments):
        self.witness.storage = storage
        happen(*arguments)
        self.witness.storage = "sound"

    def _frame(self, size_um, place, travel):
        tool, witness = self.tool, self.witness
        tool.raw_nm = tool.sure_nm = tool.nm = self.job.raw_nm(size_um)
        tool.fresh = tool.follows = True
        tool.at_rest, tool.finds, tool.travels = place >= events.ON_REFERENCE, place, travel
        seen, rests = witness.judged, witness.rests
        witness.read(size_um)
        if place >= events.TOUCHING and seen:
            witness.rests |= {(witness.step(), size_um)}
        self.station.on_sensor(0)
        touches = tool.finds >= events.TOUCHING
        witness.rests = frozenset({(witness.step(), size_um)}) & witness.rests if touches else rests
        witness.check(size_um, on_part=touches and seen, is_reference=place == events.ON_REFERENCE)
        if travel == events.BACKED_OFF and not witness.has_places_to_come():
            witness.backed_off()
        elif travel:
            self._let_go()

    def _tilted(self, size_um):
        tool = self.tool
        tool.raw_nm = tool.sure_nm = tool.nm = self.job.raw_nm(size_um)
        tool.fresh = tool.follows = tool.at_rest = True
        tool.finds, tool.travels, tool.advice = events.SETTLED, 0, ()
        self.witness.read(size_um)
        self.station.on_sensor(0)
        tool.advice = None
        if self.witness.green:
            raise Broken(2, "green is lit for a gauge that is held tilted")
        self.witness.check(size_um, on_part=False)

    def _let_go(self):
        self.witness.check_go_accounted_for()
        self.witness.let_go()
        self.witness.rests = frozenset()

    def _press(self):
        self.witness.pressed = True
        self.station.press(0)
        self.witness.check(None, on_part=True)

    def _wait(self):
        self.station.tick(0)
        self.witness.check(None, on_part=True)
        self.witness.check_answered()

    def _no_reading(self, outage):
        tool = self.tool
        tool.fresh = tool.follows = tool.at_rest = False
        tool.is_live = not outage
        self.station._outages -= outage
        self.station.on_sensor(0)
        self.witness.inside = 0
        self.witness.check(None, on_part=False)
        if outage:
            self.seen_last()

    def _in_menu(self, do, *arguments):
        self.leave_screen()
        do(*arguments)
        self.station.resume(self.tool)
        self.witness.check(None, on_part=False)

    def _sleep(self):
        self.station._outages -= 1

    def _withdraw(self):
        if last := self.witness.last:
            self.witness.withdrawn()
            self.station.take_back(last.seq)

    def _set_up(self, index):
        self.station.set_up(index)
        self._let_go()
        self.witness.setting = index

    def _zero(self):
        self.tool.raw_nm = self.tool.nm = ON_MASTER_NM
        if self.job.method >= COMPARATOR:
            self.station.set_on_master(self.tool)
        else:
            self.station.set_on_reference()
        self._let_go()

    def _type(self, size_um, shown):
        """Also with the wrong verdict on the screen. A comparator's reading cannot be typed."""
        self.station.finish_step()
        self._let_go()
        if self.job.method < COMPARATOR:
            self.station.save_typed(size_um * 1000, shown)
