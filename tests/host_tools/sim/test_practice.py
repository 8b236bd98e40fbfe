"""The hand at the simulated gauge makes parts that the firmware judges as they were meant."""

from decimal import Decimal

import pytest

from threadgauge import tables
from threadgauge.errors import Refusal
from threadgauge.measurements.exports import reader
from threadgauge.sim.gauge import install
from threadgauge.sim.practice import Bench
from threadgauge.sim.preset import preset
from threadgauge.ui.connections import PracticeGauge
from threadgauge.ui.tasks import Task
from threadgauge.workflows.send import Request

pytestmark = pytest.mark.slow


@pytest.fixture
def bench(tmp_path):
    install(tmp_path, {}, instrument={"protocol": "digimatic"})
    bench = Bench(tmp_path)
    yield bench
    bench.switch_off()


def records(bench):
    return reader.load(bench.home / "log").records


@pytest.mark.parametrize(
    ("callout", "measure"), [("Tr20x4-7e", "wires"), ("1/4-20 UNC-2B", "minor"), ("M10-6g", "minor")]
)
def test_each_kind_of_part_gets_its_verdict(bench, callout, measure):
    preset(bench.home, callout, measure, None)
    kinds = ["over", "good"] if callout == "M10-6g" else ["over", "good", "under"]  # It has no lower limit.
    for kind in kinds:
        bench.measure(1, kind)
    assert [record.verdict for record in records(bench)] == [kind.replace("good", "go") for kind in kinds]
    assert all(record.time and not record.withdrawn for record in records(bench))


def test_the_hand_follows_a_job_from_step_to_step(bench, tmp_path):
    jobs = tmp_path / "jobs.csv"
    jobs.write_text("Part,Designation,Diameter,Wire\nA,M10-6g,major,\nA,M10-6g,pitch,0.866\n")
    install(bench.home, tables.build([], jobs=jobs))
    with pytest.raises(Refusal, match="choose a thread"):
        bench.measure(1)
    for _ in ("Jobs", "the part", "its wires"):
        bench.press("ok")
    bench.measure(4)
    assert [(each.setup.diameter, each.verdict) for each in records(bench)] == [
        ("major", "go"),
        ("pitch", "go"),
    ] * 2
    with pytest.raises(Refusal, match="no master"):
        bench.close_on("master")
    with pytest.raises(Refusal, match="reads from 0"):
        bench.close_on(Decimal(5000))
    bench.press("back")
    with pytest.raises(Refusal, match="recorded nothing"):
        bench.measure(1)


def test_the_simulated_gauge_cannot_be_left_with_nothing_to_measure(bench):
    install(bench.home, tables.build(["taps"]))
    with pytest.raises(Refusal, match="nothing to measure"):
        PracticeGauge(bench).send(Request(remove=["taps"]), Task("Sending"))
    assert list(bench.table_files()) == ["taps"]
