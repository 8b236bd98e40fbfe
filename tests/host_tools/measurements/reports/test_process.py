import re
from decimal import Decimal

import pytest

from tests.host_tools.measurements.samples import FLOW_NM, LABELS, Shift
from threadgauge.measurements.gauge_log import parse
from threadgauge.measurements.grouping import by_part, of_part
from threadgauge.measurements.reports import chart
from threadgauge.measurements.reports.process import percent
from threadgauge.measurements.statistics.capability import capability


def records(shift):
    return parse(shift.files()).records


@pytest.fixture
def page(cli, tmp_path):
    def run(shift, *options):
        assert cli("report", shift.folder, "--out", tmp_path / "report.html", *options)[0] == 0
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    return run


def words(html):
    return " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", html, flags=re.DOTALL).split())


def test_indices_of_published_readings(tmp_path):
    found = capability(records(Shift(tmp_path).use(min_nm=9_840_000, max_nm=9_858_000).record(*FLOW_NM)))
    assert found.mean == Decimal("9.85081")
    assert float(found.within.sigma) == pytest.approx(0.0018778 / 1.128, rel=1e-4)
    # 18 / 9.988 and 7.19 / 4.994 = 1.4397. The squares sum to 37.229, so s = 2.034:
    # 18 / 12.20 and 7.19 / 6.102.
    indices = [found.within.spread, found.within.worst_side, found.overall.spread, found.overall.worst_side]
    assert [str(index) for index in indices] == ["1.80", "1.43", "1.47", "1.17"]


def test_one_limit_gives_cpk_alone_and_a_mean_beyond_it_is_negative(tmp_path):
    found = capability(records(Shift(tmp_path).use(min_nm="", max_nm=9_850_000).record(*FLOW_NM)))
    assert (found.within.spread, found.within.worst_side) == (None, Decimal("-0.17"))  # -0.81 / 4.994


def test_the_step_between_runs_is_not_scatter(tmp_path):
    shift = Shift(tmp_path).record(*FLOW_NM).use(run=11).record(*[nm + 50_000 for nm in FLOW_NM])
    assert float(capability(records(shift)).within.sigma) == pytest.approx(0.0018778 / 1.128, rel=1e-4)


def test_a_piece_is_go_only_when_every_step_is(tmp_path):
    shift = Shift(tmp_path).use(part="A", steps=2)

    def piece(*values_nm, verdict=None):
        for step, value_nm in enumerate(values_nm, 1):
            shift.use(step=step).record(value_nm, verdict=verdict)
        return shift

    piece(9_900_000, 9_900_000)
    piece(9_900_000, 9_990_000).withdraw().record(9_900_000)
    piece(9_900_000, 9_700_000)
    piece(9_990_000)
    piece(9_900_000)
    piece(9_900_000, 9_900_000).withdraw()
    piece(9_967_000, verdict="uncertain")
    piece(9_990_000).withdraw()
    [part] = by_part(records(shift))
    assert part.pieces() == {"go": 2, "no-go": 2, "unfinished": 2, "uncertain": 1}


def test_a_yield_is_never_rounded_up_to_all():
    assert [percent(9999, 10_000), percent(2, 3), percent(5, 5)] == ["99.9 %", "66.6 %", "100.0 %"]


def test_the_page_has_limits_figures_and_withdrawals(tmp_path, page):
    shift = Shift(tmp_path).use(part="A", min_nm=9_840_000, max_nm=9_858_000, origin="own")
    text = words(page(shift.record(9_900_000).withdraw().record(*FLOW_NM)))
    assert "Limits: 9.8400 to 9.8580 mm , the shop's own, for a thread to ISO 965-1:1998" in text.replace(
        "&#39;", "'"
    )
    assert "10 10 0 0 0 100.0 % 9.8476 9.8508 9.8536 (1.80) (1.43) (1.47) (1.17) Too few readings" in text
    assert "9.9000 withdrawn (was over)" in text and "provisional" not in text


@pytest.mark.parametrize(
    ("values_nm", "note"),
    [
        (FLOW_NM[:1], "Too few readings for Cp"),
        ([9_900_000] * 40, "Every reading is the same"),
        (FLOW_NM * 3, None),
    ],
)
def test_the_page_says_why_there_are_no_indices(tmp_path, page, values_nm, note):
    html = page(Shift(tmp_path).record(*values_nm))
    assert (note in html and "– – – –" in words(html)) if note else 'class="note"' not in html


def test_changed_limits_are_not_pooled_and_provisional_ones_are_marked(tmp_path, page):
    shift = Shift(tmp_path).record(9_900_000).use(max_nm=9_960_000, origin="provisional").record(9_900_000)
    html = page(shift.withdraw())
    assert html.count("<h3>") == 2 and html.count("These limits are provisional") == 1
    assert "Every reading was withdrawn" in html


def test_the_page_needs_no_other_file_and_text_stays_text(tmp_path, page):
    html = page(
        Shift(tmp_path).use(part="<script>x</script>", operation='"><b', thread="<i>").record(9_900_000)
    )
    assert "&lt;script&gt;" in html and not re.search(r'<script|<i>|"><b$|src=|url\(|href="[^#]', html)


def test_damage_and_gaps_are_on_the_page(tmp_path, page):
    shift = Shift(tmp_path).record(9_900_000, 9_910_000, 9_920_000)
    path = shift.folder / "00000001.log"
    path.write_bytes(path.read_bytes().replace(b"9910000", b"9910001"))
    text = words(page(shift))
    assert "00000001.log line 4: it is damaged" in text and f"source: {shift.log.log_id}-2." in text


def test_one_part_can_be_chosen(tmp_path, page, cli):
    shift = Shift(tmp_path).use(part="A-1").record(9_900_000).use(part="B-2").record(9_900_000)
    assert "A-1" not in page(shift, "--part", "b-2")
    status, _, err = cli("report", shift.folder, "--part", "C", "--out", tmp_path / "other.html")
    assert status == 2 and "it has A-1, B-2" in err
    assert cli("report", shift.folder, "--out", tmp_path / "records.csv")[0] == 2


def test_a_long_run_is_thinned_without_hiding_its_one_bad_part(tmp_path):
    values_nm = [9_850_000 + 10_000 * (count * 7 % 9) for count in range(3000)]
    values_nm[1234] = 9_969_000
    [part] = by_part(records(Shift(tmp_path).record(*values_nm)))
    drawn = chart.draw(part.characteristics[0])
    [(x, y, kind)] = drawn.marks
    assert kind == "over" and (x, y) in drawn.line and len(drawn.line) < 400
    assert y < drawn.limits[0][0] < drawn.limits[1][0]  # y grows downward
    assert [bar[4] for bar in drawn.bars].count("over") == 1


def test_letter_case_chooses_between_threads_that_differ_in_nothing_else(tmp_path):
    both = records(Shift(tmp_path).record(9_900_000).use(thread="M10x1.5-6G").record(9_900_000))
    assert of_part(both, "M10x1.5-6G") == both[1:] and of_part(both[:1], "m10X1.5-6g") == both[:1]


def test_a_wearing_insert_is_called_not_stable_beside_its_indices(tmp_path, page):
    text = words(page(Shift(tmp_path).record(*(nm + 2000 * at for at, nm in enumerate(FLOW_NM * 4)))))
    assert re.search(r"\d\.\d\d not stable The process is not stable", text) and "Cpk flatters it" in text


def test_the_control_limits_are_drawn_and_a_steady_run_is_called_stable(tmp_path, page):
    text = words(page(Shift(tmp_path).record(*FLOW_NM)))
    assert "UCL 9.8558 mean 9.8508 LCL 9.8458" in text and "Moving range, mm UCL 0.0061 mean 0.0019" in text
    text = words(page(Shift(tmp_path).record(*FLOW_NM * 3)))
    assert re.search(r"\d\.\d\d stable", text) and "not stable" not in text


def test_the_case_of_tool_wear(shared, cli, tmp_path):
    assert cli("report", shared / "cases/exports/tool_wear.csv", "--out", tmp_path / "wear.html")[0] == 0
    text = words((tmp_path / "wear.html").read_text(encoding="utf-8"))
    assert re.search(r"UCL 8\.964\d mean \S+ LCL 8\.918", text) and text.count("not stable") == 2
    assert "2.27 0.85 0.68 not stable" in text and "27 of 60 readings beyond the control limits" in text


def test_gauge_instrument_lot_and_typed_readings_are_named(tmp_path, page):
    shift = Shift(tmp_path).use(**LABELS).record(9_900_000, 9_910_000)
    html = page(shift.use(instrument="typed", lot="<b>7", run=3).record(9_920_000), "--readings")
    gauge, text = shift.log.log_id, words(html)
    assert f"Gauge: {gauge}, Digimatic (2); {gauge}, typed in (1)." in text
    assert f"Lot: 0042 (2); &lt;b&gt;7 (1). Operator: Jürgen. Run: {gauge}-1 (2); {gauge}-3 (1)." in text
    assert "cable: 1 of 3" in text and html.count('class="typed"') == 2  # One is in the key.
    assert f"{gauge}-3 2026-03-04 06:02 3 9.9200 9.9200 go &lt;b&gt;7 Jürgen typed in" in text
    text = words(page(shift, "--lot", "0042", "--until", "2026-03-04"))
    assert "Only lot 0042, until 2026-03-04." in text and "typed" not in text and "Every reading" not in text


def test_limits_keyed_in_for_each_run_are_the_operators_own_and_not_an_edit(tmp_path, cli):
    shift = Shift(tmp_path).use(thread="M10x1.5-6g OWN", standard="Keyed in on the gauge", origin="own")
    shift.record(9_900_000, 9_900_000).use(run=3, max_nm=9_990_000).record(9_980_000)
    assert cli("log", "--from", shift.folder, "--out", tmp_path / "out.csv")[0] == 0
    assert cli("report", tmp_path / "out.csv", "--out", tmp_path / "report.html")[::2] == (0, "")
    assert (tmp_path / "report.html").read_text(encoding="utf-8").count("own, keyed in on the gauge") == 2
