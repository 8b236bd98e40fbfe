"""The eight rules of docs/architecture.md hold in every state. `make faults` searches further."""

import inspect
import textwrap

import pytest

from gaugefw.measuring.motion import Motion
from gaugefw.measuring.recording import Recording
from gaugefw.measuring.station import Station
from gaugefw.measuring.verdict import Judge
from tests.search.explore import explore
from tests.search.from_events import FromEvents
from tests.search.from_frames import FromFrames
from tests.search.jobs import ONE_STEP, PLACES, ROCKED, STOOD_OFF, TWO_STEPS

pytestmark = pytest.mark.slow

OUTSIDE, OUTSIDE_TWICE = ONE_STEP[0], TWO_STEPS[0]


def name(value):
    return getattr(value, "name", "by itself" if value else "by key")


@pytest.mark.parametrize("by_itself", [False, True], ids=name)
@pytest.mark.parametrize("job", ONE_STEP[:2] + TWO_STEPS[:1] + PLACES + ROCKED + STOOD_OFF, ids=name)
def test_every_state_that_events_can_reach(job, by_itself):
    outcome = explore(FromEvents(job, by_itself))
    assert not outcome.broken, outcome.story
    assert outcome.whole and outcome.states > 1000


@pytest.mark.parametrize(("job", "by_itself"), [(OUTSIDE_TWICE, False), (ONE_STEP[1], True)], ids=name)
def test_every_sequence_of_nine_frames_presses_menus_and_silences(job, by_itself):
    outcome = explore(FromFrames(job, by_itself), depth=9)
    assert not outcome.broken, outcome.story
    assert outcome.depth == 9 and outcome.states > 20_000


@pytest.fixture
def put_in(monkeypatch):
    """Changes some text in one method of the firmware."""

    def change(method, text, faulty):
        source, scope = textwrap.dedent(inspect.getsource(method)), {}
        assert source.count(text) == 1
        exec(source.replace(text, faulty), method.__globals__, scope)
        owner = method.__globals__[method.__qualname__.partition(".")[0]]
        monkeypatch.setattr(owner, method.__name__, scope[method.__name__])

    return change


def from_frames(*without):
    """Some events are left out only to save time."""

    def search(job, by_itself):
        world = FromFrames(job, by_itself)
        events = [event for event in world.events() if not any(word in event[0] for word in without)]
        world.events = lambda: events
        return explore(world, depth=10)

    return search


def from_events(job, by_itself):
    return explore(FromEvents(job, by_itself))


@pytest.mark.parametrize("search", [from_events, from_frames("silent")], ids=["events", "frames"])
def test_an_old_verdict_on_a_new_reading_is_found(put_in, search):
    """A menu does not end the last rest, the reading is taken afresh, and there is no gate."""
    put_in(Recording.travelled, "state.unsaved = WAIT\n", "pass\n")
    put_in(Station.save, "self._motion.contact_nm", "self._sensor.raw_nm")
    put_in(Station._write, "record.typed =", "record.verdict, record.typed = shown,")
    outcome = search(OUTSIDE, False)
    assert outcome.broken.rule == 1, outcome.story


@pytest.mark.parametrize("search", [from_events, from_frames("silent", "menu")], ids=["events", "frames"])
def test_a_second_place_that_erases_a_reject_is_found(put_in, search):
    put_in(Recording.travelled, "state.stands =", "_ =")
    outcome = search(OUTSIDE, False)
    assert outcome.broken.rule == 4, outcome.story


def test_the_story_is_the_shortest_and_can_be_read(put_in):
    put_in(Recording.travelled, "state.stands =", "_ =")
    assert from_events(OUTSIDE, True).story.splitlines() == [
        "1. The jaws move through 9.850.",
        "2. The jaws settle on a part at 10.000.",
        "3. The jaws back off.",
        "4. The jaws settle on a part at 10.000.",
        "Rule 4 is broken: the gauge withdraws a record that the jaws have left.",
    ]


EVENTS, FRAMES = from_events, from_frames()
FAULTS = [
    (1, EVENTS, Station._write, "raw_nm, datum_nm, self", "raw_nm, datum_nm + 1000, self"),
    (2, EVENTS, Judge.take, "self.inside and at_rest", "at_rest"),
    (2, FRAMES, Judge.clear, "self.inside = self.judged", "self.judged"),
    (3, EVENTS, Recording.travelled, "state.unsaved = WAIT\n", "pass\n"),
    (3, FRAMES, Recording.travelled, "state.unsaved = WAIT\n", "pass\n"),
    (4, EVENTS, Recording.follow, "if state.stands:", "if False:"),
    (5, EVENTS, Recording._save, "state.saved and not self._withdraw()", "False"),
    (5, FRAMES, Motion._holds_another, "return self._was_silent and", "return True or"),
    (6, EVENTS, Recording._go_on, "record.verdict == GO and ", ""),
    (6, EVENTS, Station.part_is_go, "self.holds_saved() and ", ""),
    (3, EVENTS, Recording._save, "not self.may_save(verdict) or ", ""),
    (8, EVENTS, Recording.abandon, "not self.state.setting", "True"),
    (7, EVENTS, Recording.refuse, "self._tell(state.offer or notice)", "pass"),
    (7, EVENTS, Recording.follow, "by_itself and not state.stands", "False"),
    (7, FRAMES, Recording.follow, "by_itself and not state.stands", "False"),
    (8, EVENTS, Station.advises, "events.TOUCHING", "events.IN_AIR"),
    (8, FRAMES, Motion._was_squeeze, "return False", "return True"),
]


@pytest.mark.parametrize(("rule", "search", "method", "text", "faulty"), FAULTS, ids=range(len(FAULTS)))
def test_each_rule_can_fail(put_in, rule, search, method, text, faulty):
    put_in(method, text, faulty)
    outcome = search(OUTSIDE_TWICE, True)
    assert outcome.broken and outcome.broken.rule == rule, outcome.story
