"""A slice of the part campaign, which `make bench-parts` runs whole."""

from collections import Counter

import pytest

from gaugefw.measuring import events, recording
from tests.hand.campaign import FAULTS, JOBS, SHIFTS, shift

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("job", JOBS, ids=lambda job: job.name)
def test_no_way_of_measuring_gives_a_wrong_record(job):
    counts, stories = Counter(), []
    for number in [number for number, (worked, _, _) in enumerate(SHIFTS) if worked is job]:
        found, _, told = shift(number, 50)
        counts += found
        stories += told
    assert [fault for fault in FAULTS if counts[fault]] == [], stories
    assert counts["replaced"] > 50 and counts["waited for a creep to end"] <= 3


def test_the_campaign_sees_a_gauge_that_keeps_a_pause(monkeypatch):
    follow = recording.Recording.follow

    def deaf_once_saved(self, event, verdict, by_itself):
        follow(self, events.MOVING if self.state.saved else event, verdict, by_itself)

    monkeypatch.setattr(recording.Recording, "follow", deaf_once_saved)
    counts, _, _ = shift(7, 100)
    assert counts["false GO"] and counts["lost"]
