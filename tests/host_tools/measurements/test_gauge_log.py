import random
from dataclasses import astuple
from decimal import Decimal

import pytest

from gaugefw.storage.records import seal, unseal
from tests.fuzz import FUZZ
from tests.host_tools.measurements.samples import Shift
from threadgauge.errors import Failure
from threadgauge.measurements.exports import dfq, writer
from threadgauge.measurements.gauge_log import parse, parse_live
from threadgauge.measurements.model import Records
from threadgauge.measurements.reports import process

CASES = 400 * FUZZ
FIRST = "00000001.log"


@pytest.fixture
def shift(tmp_path):
    """Two parts in turn, so that a record given the wrong setup would show."""
    shift = Shift(tmp_path).use(part="A").record(9_900_000, 9_970_000).withdraw().record(9_800_000)
    return shift.use(part="B", run=4).record(9_810_000, 9_700_000).use(part="C").record(9_820_000)


def test_a_log_and_its_live_lines_say_the_same(shift):
    log = parse(shift.files())
    assert [
        (each.seq, each.setup.part, str(each.result), each.verdict, each.withdrawn) for each in log.records
    ] == [
        (1, "A", "9.9000", "go", False),
        (2, "A", "9.9700", "over", True),
        (3, "A", "9.8000", "go", False),
        (4, "B", "9.8100", "go", False),
        (5, "B", "9.7000", "under", False),
        (6, "C", "9.8200", "go", False),
    ]
    assert (log.damage, log.log_id, log.next_seq) == ([], shift.log.log_id, 7)
    live = Records()
    for line in shift.live:
        news = parse_live(line.replace(b"\n", b"\r\n"))
        live.add(news.records, news.withdrawals)
    assert live.in_order() == log.records


@pytest.mark.parametrize(
    ("unit", "value_nm", "shown"),
    [
        ("mm", 9_967_951, ["9.7321", "9.9679", "9.9680"]),  # 1 nm over
        ("mm", 9_967_950, ["9.7321", "9.9679", "9.9679"]),  # on the limit, where 9.9680 is as near
        ("mm", 9_732_049, ["9.7321", "9.9679", "9.7320"]),
        ("mm", 9_732_050, ["9.7321", "9.9679", "9.7321"]),
        ("in", 9_967_951, ["0.38316", "0.39243", "0.39244"]),  # the limits are 0.383152 and 0.392439
        ("in", 9_967_950, ["0.38316", "0.39243", "0.39243"]),
        ("in", 9_732_049, ["0.38316", "0.39243", "0.38315"]),
        ("in", 9_732_050, ["0.38316", "0.39243", "0.38316"]),
    ],
)
def test_limits_round_inward_and_a_result_stays_on_its_side(tmp_path, unit, value_nm, shown):
    shift = Shift(tmp_path).use(unit=unit, min_nm=9_732_050, max_nm=9_967_950).record(value_nm)
    [record] = parse(shift.files()).records
    assert [record.setup.min, record.setup.max, record.result] == [Decimal(text) for text in shown]


def test_a_damaged_record_costs_only_itself(shift):
    log = parse({FIRST: shift.files()[FIRST].replace(b"9810000\t9810000", b"9810000\t9810001")})
    assert [record.seq for record in log.records] == [1, 2, 3, 5, 6]
    assert [str(damage) for damage in log.damage] == ["00000001.log line 8: it is damaged or torn"]


def test_after_a_damaged_setup_its_records_are_reported_and_not_given_another_part(shift):
    log = parse({FIRST: shift.files()[FIRST].replace(b"\tB\t", b"\tb\t")})
    assert [record.seq for record in log.records] == [1, 2, 3, 6]
    assert [damage.line for damage in log.damage] == [7, 8, 9]


def test_a_withdrawal_reaches_into_the_file_before(shift):
    header = shift.files()[FIRST].splitlines(keepends=True)[0]
    log = parse({**shift.files(), "00000007.log": header + seal(["W", "6"])})
    assert log.records[-1].withdrawn and log.next_seq == 7


def test_a_verdict_that_no_gauge_logs_is_damage(tmp_path):
    log = parse(Shift(tmp_path).record(9_900_000, verdict="wait").files())
    assert not log.records and log.damage[0].cause == "'wait' is not a verdict"


def test_a_later_format_is_not_guessed_at():
    with pytest.raises(Failure, match="format 4: update threadgauge"):
        parse({FIRST: seal(["H", "4", "0123abcd", "more"])})


def test_every_changed_byte_and_every_cut_is_reported_or_harmless(shift):
    data = shift.files()[FIRST]
    true = {astuple(each)[:7] + (each.setup,) for each in parse({FIRST: data}).records}
    for at in range(len(data)):
        for byte in (bytes([data[at] ^ 1]), b"\n", b"R", b""):
            log = parse({FIRST: data[:at] + byte + data[at + 1 :]})
            found = {astuple(each)[:7] + (each.setup,) for each in log.records}
            assert found <= true and log.next_seq >= 7
            assert log.damage or (found == true and log.withdrawals)
        cut = parse({FIRST: data[:at]})
        assert bool(cut.damage) == (at > 0 and b"\n" not in data[at - 1 : at + 1])


def test_fuzzed_lines_with_good_checksums_are_counted_and_never_raise(shift):
    chance = random.Random(6)
    words = [
        "",
        "0",
        "-1",
        "2",
        "9" * 12,
        "9" * 5000,
        "1e3",
        "²",
        "٣",
        "go",
        "in",
        "S",
        "R",
        "H",
        "W",
        "\r",
        "=1",
    ]
    words += ["20261340T000000", "00010101T000000", "TGR", "<b>", "\x00", "\ufffe"]

    def mutated(line):
        fields = unseal(line)
        for _ in range(chance.choice([0, 0, 0, 1, 1, 3])):
            at = chance.randrange(len(fields) + 1)
            fields[at : at + chance.choice([1, 1, 1, 0, 30])] = chance.choices(
                words, k=chance.choice([1, 1, 0])
            )
        return seal(fields) if chance.random() < 0.95 else chance.randbytes(40).replace(b"\n", b"") + b"\n"

    read = 0
    for case in range(CASES):
        lines = [mutated(line) for line in shift.files()[FIRST].splitlines()]
        try:
            parse_live(mutated(chance.choice(shift.live)))
            log = parse({FIRST: b"".join(lines)})
        except Failure as failure:
            assert "update threadgauge" in str(failure)
            continue
        faulty = {damage.line for damage in log.damage}
        accepted = [line[:1] for number, line in enumerate(lines, 1) if number not in faulty]
        assert (accepted.count(b"R"), accepted.count(b"W")) == (len(log.records), len(log.withdrawals))
        assert set(accepted) <= {b"H", b"S", b"R", b"W"}
        read += len(log.records)
        if case % 20 == 0:
            for write in (writer.to_csv, writer.to_xlsx, dfq.to_dfq):
                assert write(log.records)
            assert process.render(log.records, source="", damage=[], missing=[])
    assert read > CASES / 2  # or the mutations leave too little to test
