from decimal import Decimal
from pathlib import Path

import pytest

from tests.host_tools.measurements.samples import Shift
from threadgauge.measurements.gauge_log import parse
from threadgauge.measurements.reports.study import type_1

# VDA volume 5 (2011), table 8: 50 readings of a standard of 6.002 mm, for a tolerance of 0.06 mm. Each digit
# is micrometres above 5.999 mm. Its figure 11 has s = 0.000995 mm, and bias / sqrt(3) = 0.000635 mm.
VDA_NM = [5_999_000 + 1000 * int(digit) for digit in "23223221022123333331310332210012232211001232332322"]


@pytest.fixture
def shift(tmp_path, monkeypatch):
    """Two parts of production, and then a new run for the study."""
    monkeypatch.chdir(tmp_path)
    return Shift(tmp_path).record(9_900_000, 9_910_000).use(run=3, min_nm=5_970_000, max_nm=6_030_000)


def test_the_published_study(shift, cli):
    study = type_1(parse(shift.record(*VDA_NM).files()).records, "6.002")
    assert f"{study.deviation:.6f} {-study.bias / Decimal(3).sqrt():.6f}" == "0.000995 0.000635"
    # 0.012 / 0.00597 = 2.010, and (0.006 - 0.0011) / 0.002985 = 1.642.
    status, out, _ = cli("report", shift.folder, "--study", "6,002mm")
    assert status == 0 and "50 readings: Cg 2.01, Cgk 1.64, bias -0.00110 mm: capable." in out
    page = Path("study.html").read_text(encoding="utf-8")
    assert "<h2>Capable" in page and "+0.1 T 6.0080" in page and shift.log.log_id in page


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["6.004"], "Cgk 0.97, bias -0.00310 mm: NOT CAPABLE: the bias is too large"),
        (["6.001", "--tolerance", "30um"], "Cg 1.00, Cgk 0.97, bias -0.00010 mm: NOT CAPABLE: the readings"),
        (["6.001", "--resolution", "0.0031"], "NOT CAPABLE: the instrument's step"),
    ],
)
def test_a_gauge_that_is_not_capable_is_a_no_go(shift, cli, options, cause):
    status, out, _ = cli("report", shift.record(*VDA_NM).folder, "--study", *options)
    assert status == 1 and cause in out and "Not capable" in Path("study.html").read_text(encoding="utf-8")


def test_equal_readings_prove_no_more_than_the_instruments_step(shift, cli):
    words = ["report", shift.record(*[6_000_000] * 25).folder, "--study", "6"]
    status, _, err = cli(*words)
    assert status == 2 and "give --resolution" in err
    assert "Cg 6.92" in cli(*words, "--resolution", "1um")[1]  # 0.012 / (6 x 0.001 / 3.4641)
    assert cli(*words, "--resolution", "0.01")[0] == 1


def test_what_is_no_study(shift, cli):
    def refusal(*options):
        status, _, err = cli("report", shift.folder, *options)
        assert status == 2 and not Path("study.html").exists()
        return err

    shift.record(*VDA_NM[:25]).withdraw()
    assert "has 24 readings" in refusal("--study", "6")
    shift.record(6_000_000)
    assert "the master's size" in refusal("--study", "six")
    assert "above zero" in refusal("--study", "6", "--tolerance", "0")
    assert "go with --study" in refusal("--tolerance", "0.1")
    shift.use(diameter="minor", min_nm="").record(6_000_000)
    assert "more than one thing" in refusal("--study", "6")
    shift.use(run=40).record(*VDA_NM)
    assert "give the tolerance" in refusal("--study", "6")
