"""A real station with a witness for its outlet, and the menus that both searches go through."""

from gaugefw.measuring.station import Station
from gaugefw.measuring.verdict import WAIT
from tests.search.explore import World
from tests.search.witness import Witness

# Of the station's attributes: those that never change, those for the screen and the buzzer, and the drift.
_IDLE = """steps judge state _recording _motion _press _sensor _settings outlet _outages
    _rockings rocking held_nm reading_nm mistake _sounded drifts drift_changes"""


class _NoDrift:
    warning = seq = 0

    def add(self, value_nm):
        return False

    def undo(self):
        pass


class StationWorld(World):
    def __init__(self, job, by_itself, sensor):
        self.job, self.sensor, self.witness = job, sensor, Witness(job, by_itself)
        settings = {"auto_record": by_itself, "guard_nm": 0, "check_failed": False}
        self.station = self.witness.station = Station(job.steps(), sensor, settings, self.witness)
        self.station.drifts = [_NoDrift()] * len(job.bands_um)

    def watch(self, *more):
        """What is left out here is either in `key`, or only for show until the next reading replaces it."""
        station = self.station
        super().__init__(
            (station, _IDLE),
            (station.state, "jaws last saved piece"),
            (station.judge, "verdict value_nm"),
            (self.witness, "job by_itself station writes green inside last piece"),
            *((step, "") for step in station.steps if self.job.method),
            *more,
        )

    def key(self):
        """Records count by what they say. Their numbers count only by which of them are the same."""
        state, witness = self.station.state, self.witness
        last, saved = witness.last, state.saved
        return (
            super().key(),
            witness.inside > 0,
            last and (last.index, last.place, witness.seating and last.raw_nm),
            saved and saved is last,
            state.last and state.last is last,
            state.piece and 1 + (state.piece == witness.piece),
        )

    def leave_screen(self):
        """As `app.Gauge` does for a menu, or on waking."""
        self.witness.show(WAIT)
        self.station.pause()
        self.seen_last()

    def seen_last(self):
        self.witness.check(None, on_part=False)
        self.witness.check_answered()
        self.witness.check_go_accounted_for()
        self.witness.lost()
