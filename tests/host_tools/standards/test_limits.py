"""Figures from the standards and handbooks, or worked out from their tables and formulas."""

from decimal import Decimal

import pytest

from tests.host_tools.standards.figures import ends
from threadgauge.errors import Refusal
from threadgauge.standards import before_coating, limits, sides
from threadgauge.standards.families import unj


def figures(result):
    return {figure.key: str(figure.value) for figure in result.figures}


@pytest.mark.parametrize(
    ("text", "major_pitch_minor"),
    [
        ("M10-6g", "9.732 9.968 8.862 8.994 - 8.344"),
        ("M10-6H", "10.000 - 9.026 9.206 8.376 8.676"),
        ("M10-4g6g", "9.732 9.968 8.909 8.994 - 8.344"),
        ("M10-6G", "10.032 - 9.058 9.238 8.408 8.708"),
        ("M10-6e", "9.697 9.933 8.827 8.959 - 8.309"),
        ("M6-4H5H", "6.000 - 5.350 5.445 4.917 5.107"),
        ("M1.4-6h", "1.325 1.400 1.149 1.205 - 1.075"),
        ("M100x2-6g", "99.682 99.962 98.473 98.663 - 97.797"),
        ("M14-ISO2", "14.068 - 12.752 12.786 - -"),  # ISO 2857 clause 6
        ("M20x2-ISO1", "20.068 - 18.718 18.752 - -"),  # ISO 2857 Table 2: +17 +51
        ("M10-ISO3", "10.056 - 9.096 9.124 - -"),  # +70 +98
        ("M1.6x0.2-ISO1", "1.621 - 1.475 1.486 - -"),  # +5 +16
        ("M2.5-ISO1", "2.530 - 2.216 2.231 - -"),  # +8 +23, both from ties
        ("#0-80 UNRF-2A", "0.0563 0.0595 0.0496 0.0514 - 0.0446"),  # Machinery's Handbook 27
        ("#1-64 UNRC-3A", "0.0692 0.0730 0.0614 0.0629 - 0.0544"),  # a tie in the major tolerance
        ("#2-56 UNC-2B", "0.0860 - 0.0744 0.0772 0.0667 0.0737"),
        ("1/4-20 UNC-2B", "0.2500 - 0.2175 0.2224 0.1960 0.2070"),
        ("5/8-11 UNRC-1A", "0.6052 0.6234 0.5561 0.5644 - 0.5151"),  # the printed allowance
        ("5/8-27 UNS-2B", "0.6250 - 0.6009 0.6059 0.5850 0.5940"),
        ("2-1/2-4 UNRC-2A", "2.4731 2.4969 2.3241 2.3345 - 2.1992"),
        ("2-1/2-8 UN-3B", "2.5000 - 2.4188 2.4268 2.3650 2.3797"),
        ("2-1/2-12 UN-2B", "2.5000 - 2.4459 2.4540 2.4100 2.4280"),
        ("0.2500-28 UNJF-3A", "0.2435 0.2500 0.2243 0.2268 0.2041 0.2088"),
        ("0.2500-28 UNJF-3B", "0.2500 0.2584 0.2268 0.2300 0.2152 0.2229"),
        ("0.0600-80 UNJF-3B", "0.0600 0.0635 0.0519 0.0536 0.0479 0.0511"),  # ASME B1.15: the cap
        ("0.8750-14 UNJF-3B", "0.8750 0.8906 0.8286 0.8339 0.8055 0.8152"),  # the floor
        ("0.0600-80 UNJF-2A", "0.0563 0.0595 0.0496 0.0514 0.0425 0.0451"),
        ("5.7500-12 UNJ-3A", "5.7386 5.7500 5.6907 5.6959 5.6435 5.6538"),  # a band, and a printed root
        ("0.4375-24 UNJS-3B", "0.4375 0.4472 0.4104 0.4141 0.3969 0.4038"),  # ISO 3161:1996 clause 8.3
        ("5/16-32 UNEF-2B", "0.3125 - 0.2922 0.2964 0.2790 0.2860"),  # in the band of 1/4 in
        ("5.7500-14 UNS-2B", "5.7500 - 5.7036 5.7121 5.6730 5.6880"),  # in the band of 6 in
    ],
)
def test_limits(text, major_pitch_minor):
    assert ends(limits(text)) == major_pitch_minor


@pytest.mark.parametrize(
    ("text", "edition", "standard", "origins"),
    [
        ("M10-6g", None, "ISO 965-1:1998", "tabulated tabulated tabulated"),
        ("M10-6g", "2003", "ISO 965-1:1998", "tabulated tabulated tabulated"),
        ("M9x0.5-6g", None, "ISO 965-1:1998", "tabulated computed tabulated"),
        ("M10x1.1-6H", None, "ISO 965-1:1998", "tabulated computed computed"),
        ("M300x8-6g", None, "ISO 965-1:1998", "provisional tabulated tabulated"),
        ("M10-ISO2", None, "ISO 2857:1973", "tabulated tabulated tabulated"),
        ("1-8 UNC-2A", None, "ASME B1.1-1989", "computed computed computed"),
        ("1-8 UNC-2A", "2003", "ASME B1.1-2003", "computed provisional computed"),
        ("#6-32 UNC-3B", None, "ASME B1.1-1989", "computed tabulated computed"),
        ("1/2-13 UNC-2A LE 1", None, "ASME B1.1-1989", "computed provisional computed"),
        ("#4-40 UNJC-3B", None, "ISO 3161:1999", "computed computed computed"),
        ("#4-40 UNJC-2A", None, "ASME B1.15-1995", "computed computed provisional"),
        ("9/16-24 UNEF-2B", None, "ASME B1.1-1989", "computed provisional computed"),
        ("1/4-28 UNJF-3B", "1996", "ISO 3161:1996", "computed computed computed"),
    ],
)
def test_each_result_names_its_standard_and_origin(text, edition, standard, origins):
    result = limits(text, edition=edition)
    assert (result.standard, [band.origin for band in result.bands.values()]) == (standard, origins.split())
    assert result.origin == max(origins.split(), key=["tabulated", "computed", "provisional"].index)


def test_editions_of_the_unified_standard():
    assert str(limits("1-8 UNC-2A").pitch.min) == "0.9100"
    assert str(limits("1-8 UNC-2A", edition="2003").pitch.min) == "0.9101"
    assert str(limits("1-14 UNS-2A").pitch.min) == "0.9463"
    assert str(limits("1-14 UNS-2A", edition="2003").pitch.min) == "0.9467"
    assert str(limits("1/4-20 UNC-2B", edition="2003").pitch.max) == "0.2224"
    with pytest.raises(Refusal, match="no edition '2019'"):
        limits("1-8 UNC-2A", edition="2019")


@pytest.mark.parametrize(
    ("text", "diameter", "end", "limit"),
    [
        ("#10-36 UNS-2B", "minor", "max", "0.1660"),  # the formula gives 0.167
        ("M8x0.5-ISO2", "pitch", "max", "7.715"),  # the formula gives 7.720
        ("M100x1.5-6g", "pitch", "min", "98.824"),  # one chart gives 98.814
    ],
)
def test_where_one_source_and_the_formula_disagree_the_tighter_is_provisional(text, diameter, end, limit):
    band = limits(text).bands[diameter]
    assert (str(getattr(band, end)), band.origin) == (limit, "provisional")


@pytest.mark.parametrize(("text", "bound"), [("#4-40 UNJC-3B", "at most"), ("7/8-14 UNJF-3B", "at least")])
def test_the_bounds_of_a_unj_nut_s_bore_are_explained_as_asme_s(text, bound):
    (line,) = (line for line in limits(text).working if bound in line.formula)
    assert line.source == "ASME B1.15"
    assert "not in ISO 3161's printed formula" in line.formula


def test_a_metric_special_takes_the_formula_to_the_nearest_r40_number():
    # 90 x 0.5^0.4 x 7.92^0.1 = 83.9 um, so 85; the deviation and crest tolerance are tabulated.
    assert ends(limits("M9x0.5-6g")) == "8.874 8.980 8.570 8.655 - 8.439"


def test_metric_basic_figures():
    found = figures(limits("M14x1.5-6g"))
    assert (found["basic_pitch_diameter"], found["d3"]) == ("13.026", "12.160")
    assert round(Decimal(figures(limits("M10-6g"))["stress_area"]), 1) == 58  # ISO 898-1


@pytest.mark.parametrize(
    ("text", "engagement", "classes"),
    [
        ("M10", None, ["6g", "6H"]),
        ("M10", "S", ["5g6g-S", "5H-S"]),
        ("M10", "5", ["5g6g-S", "5H-S"]),
        ("M10", "15", ["6g", "6H"]),
        ("M10", "0.6in", ["7g6g-L", "7H-L"]),
        ("M1.2", None, ["6h", "5H"]),
        ("M1.6x0.2", None, ["6g", "4H"]),
    ],
)
def test_usual_metric_classes_follow_the_engagement(text, engagement, classes):
    assert [side.name_parts[2][1:] for side in sides(text, engagement=engagement)] == classes


def test_engagement_changes_an_inch_tolerance_only_outside_the_standard_range():
    standard = limits("0.2500-28 UNJF-3A").pitch
    assert limits("0.2500-28 UNJF-3A LE 0.375").pitch == standard
    # 0.75 (0.000945 + 0.0015 + 0.001627) = 0.0031
    assert limits("0.2500-28 UNJF-3A", engagement="1").pitch.min == Decimal("0.2237")
    # Below one diameter the editions part: 0.75 (0.0015 + 0.001061 + 0.002862) = 0.0041
    assert limits("1.0000-12 UNJF-3A LE 0.5").pitch.min == Decimal("0.9418")
    assert limits("1.0000-12 UNJF-3A LE 0.5", edition="1996").pitch.min == Decimal("0.9415")
    # 0.001191 + 0.0015 + 0.002713 = 0.0054, below an unchanged allowance
    assert ends(limits("1/2-13 UNC-2A LE 1")).split()[2:4] == ["0.4431", "0.4485"]


@pytest.mark.parametrize(
    ("text", "engagement", "cause"),
    [
        ("M10-6g-L", "S", "another length"),
        ("1/4-20 UNC-2A LE 1", "2", "another length"),
        ("1/4-20 UNC-2A", "L", "a length for an inch"),
        ("1/4-20 UNC-2A", "0", "no length of engagement"),
        ("M6-ISO2", "5", "length of engagement"),
    ],
)
def test_bad_engagement(text, engagement, cause):
    with pytest.raises(Refusal, match=cause):
        limits(text, engagement=engagement)


def test_tap_tolerances_and_the_nuts_they_suit():
    assert [figures(limits(f"M{size}-ISO1"))["angle_tolerance"] for size in (2, 5, 10, 14, 30)] == [
        *("40", "30", "25", "20", "15")
    ]
    assert figures(limits("M10-ISO2"))["nut_classes"] == "6H, 4G, 5G"
    taps = [figures(limits(f"M10-{nut}")).get("tap_class") for nut in ("5H", "6H", "6G", "7G")]
    assert taps == ["ISO1", "ISO2", "ISO3", None]


def test_unj_form_figures():
    found = figures(limits("0.2500-24 UNJS-3A"))
    assert (found["root_radius_min"], found["root_radius_max"]) == ("0.0063", "0.0075")  # 1996 clause 8.3
    # With Td2 = 0.0025: 0.001 / 1.7321, and atan(0.001 x 28 / 1.5) = 1 degree 4 minutes.
    found = figures(limits("0.2500-28 UNJF-3A"))
    assert (found["lead_variation"], found["half_angle_variation"]) == ("0.00058", "64")


@pytest.mark.parametrize(
    "block",
    [
        "0.2500-24 UNJS-3A|MAJOR DIA 0.2500 - 0.2428|PITCH DIA 0.2229 - 0.2201|MINOR DIA 0.2019 - 0.1965"
        "|ROOT RAD 0.0075 - 0.0063|ISO 3161",
        "0.4375-24 UNJS-3B|MINOR DIA 0.3969 - 0.4038|PITCH DIA 0.4104 - 0.4141"
        "|MAJOR DIA 0.4375 - 0.4472|ISO 3161",
        "0.3750-24 UNJF-3A MOD|MAJOR DIA 0.3720 - 0.3648 MOD",
        "0.5000-20 UNJF-3B MOD|MINOR DIA 0.4543 - 0.4621 MOD",
    ],
)
def test_the_call_outs_of_clause_8_are_read_and_written(block):
    assert unj.callout(limits(block.replace("|", "\n"))) == block.split("|")


def test_a_modified_crest_leaves_the_pitch_diameter_alone():
    modified = limits("0,375 0 - 24 UNJF - 3A MOD MAJOR DIA 0,372 0 - 0,364 8 MOD")
    assert ends(modified).split()[:4] == ["0.3648", "0.3720", "0.3450", "0.3479"]
    assert limits(modified.designation) == modified
    assert unj.callout(limits("0.3750-24 UNJF-3A")) == []


def test_millimetres_round_inward():
    band = limits("0.2500-28 UNJF-3A").pitch.converted("in", "mm")  # 5.69722 to 5.76072
    assert (str(band.min), str(band.max)) == ("5.698", "5.760")


@pytest.mark.parametrize(
    ("text", "edition", "thinnest", "thickest", "expected"),
    [
        ("M10-6g", None, "0.005", "0.008", "9.722 9.952 8.842 8.962 - 8.328"),
        ("M10-6H", None, "0.005", "0.008", "10.016 - 9.058 9.226 8.392 8.686"),
        ("M10-6g", None, "0.0051", "0.0051", "9.722 9.957 8.842 8.973 - 8.333"),  # inward
        ("0.2500-28 UNJF-3A", None, "0.0001", "0.0002", "0.2433 0.2496 0.2239 0.2260 0.2039 0.2084"),
        ("0.2500-28 UNJF-3A", "1996", "0.0001", "0.0002", "0.2433 0.2496 0.2233 0.2260 0.2039 0.2084"),
        ("0.2500-28 UNJF-3B", "1996", "0.0001", "0.0002", "0.2504 0.2586 0.2276 0.2310 0.2156 0.2231"),
    ],
)
def test_before_coating(text, edition, thinnest, thickest, expected):
    assert (
        ends(before_coating(limits(text, edition=edition), Decimal(thinnest), Decimal(thickest))) == expected
    )


def test_a_coating_is_not_taken_off_twice():
    coat = Decimal("0.005")
    with pytest.raises(Refusal, match="already"):
        before_coating(before_coating(limits("M10-6g"), coat, coat), coat, coat)


def test_the_1996_coating_allowance():
    names = ("0.2500-28 UNJF-3A", "1.0000-12 UNJF-3A", "1.0000-8 UNJC-3B")  # tolerances 25, 44 and 66
    allowances = [figures(limits(name, edition="1996"))["coating_allowance"] for name in names]
    assert allowances == ["0.0010", "0.0013", "0.0015"]


@pytest.mark.parametrize(
    ("thinnest", "thickest", "cause"),
    [
        ("0", "0.033", "no band"),
        ("0.008", "0.005", "thinnest first"),
        ("0", "0", "above zero"),
        ("8", "8", "unit"),
    ],
)
def test_bad_coatings(thinnest, thickest, cause):
    with pytest.raises(Refusal, match=cause):
        before_coating(limits("M10-6g"), Decimal(thinnest), Decimal(thickest))
