"""The gauge R&R, against the study of AIAG's MSA manual and one that is worked out by hand."""

import csv
import math
from decimal import Decimal

import pytest

from tests.host_tools.measurements.samples import Shift
from threadgauge.errors import Refusal
from threadgauge.measurements import trials
from threadgauge.measurements.exports.reader import load
from threadgauge.measurements.reports.gauge_rr import gauge_rr
from threadgauge.measurements.statistics.anova import analyse


@pytest.fixture
def published(shared):
    return shared / "reference/studies/aiag_msa4_data.csv"


def test_the_published_study(published):
    study = gauge_rr(trials.of_table(published))
    found, (part, who, both, error, pooled) = study.anova, study.anova.sources
    sigmas = {"EV": found.repeatability, "AV": found.reproducibility, "GRR": found.gauge, "PV": found.parts}
    ours = sigmas | {f"%{name}": study.of_total(sigma) for name, sigma in sigmas.items()}
    for name, each in {"part": part, "appraiser": who, "interaction": both, "equipment": error}.items():
        ours[f"SS {name} (df {each.freedom})"] = each.squares
    ours |= {
        "F interaction": both.f,
        "F appraiser over interaction": who.f,
        "F part over interaction": part.f,
    }
    ours["MS pooled (df 78)"] = pooled.mean_square
    with published.with_name("aiag_msa4_results.csv").open() as file:
        printed = {
            row["figure"]: row["published"] for row in csv.DictReader(file) if row["method"] == "anova"
        }
    for name, value in ours.items():
        scale = 10 ** len(printed[name].partition(".")[2])  # The printed GRR is from rounded figures.
        assert abs(round(value * scale) - round(float(printed[name]) * scale)) <= (name == "GRR"), name
    assert (round(both.p, 3), found.is_pooled, found.categories) == (0.974, True, 4)


def test_a_significant_interaction_counts_toward_reproducibility():
    # The cells' means are 1, 11, 11 and 1, and each reading is 1 from its mean: MS 200 against 2.
    found = analyse([[[0, 2], [10, 12]], [[10, 12], [0, 2]]])
    assert not found.is_pooled and (found.appraisers, found.parts) == (0, 0)
    assert (found.repeatability, found.interaction) == pytest.approx((math.sqrt(2), math.sqrt(99)))


@pytest.mark.parametrize("run_a_round", [True, False])
def test_records_give_the_same_as_their_table(published, tmp_path, cli, run_a_round):
    shift = Shift(tmp_path)
    for cell, value in sorted(
        trials.of_table(published).values.items(), key=lambda each: (each[0][1:], int(each[0].part))
    ):
        shift.use(operator=cell.appraiser, run=cell.trial if run_a_round else 1).record(
            9_850_000 + int(value * 10_000)
        )
    command = ("report", shift.folder, "--rr", "--out", tmp_path / "rr.html")
    if not run_a_round:
        assert "--parts" in cli(*command)[2]
    status, out, _ = cli(*command, *["--parts", 10] * (not run_a_round))
    # 6 x 0.00302373 mm is 7.69 % of the tolerance, 0.236 mm.
    assert status == 0 and "27.86 % of the total variation and 7.69 % of the tolerance: acceptable" in out
    assert (tmp_path / "rr.html").read_text("utf-8").count("<svg") == 6
    with pytest.raises(Refusal, match="trial 3 of C, from record .*, has 9 readings and not 10"):
        trials.of_records(load(shift.withdraw().folder).records, None if run_a_round else 10)


def test_a_value_may_be_written_as_a_spreadsheet_s_scientific_format_does(published, tmp_path):
    (tmp_path / "t.csv").write_text(published.read_text().replace("1,B,1,0.08", "1,B,1,8.00E-02", 1))
    assert trials.of_table(tmp_path / "t.csv").values["1", "B", "1"] == Decimal("0.08")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1,B,1,0.08\n", "", "it lacks part 1, B, trial 1$"),
        ("1,B,1,0.08", "1,B,1,", "it lacks part 1, B, trial 1$"),
        ("1,B,1,0.08", "1,B,2,0.08", "more than one row"),
        ("1,B,1,0.08", "1,B,1,O.08", "not a plain number"),
    ],
)
def test_an_unbalanced_or_mistyped_table_is_refused(published, tmp_path, old, new, cause):
    (tmp_path / "t.csv").write_text(published.read_text().replace(old, new, 1))
    with pytest.raises(Refusal, match=cause):
        trials.of_table(tmp_path / "t.csv")
