"""The families beyond M, UN and UNJ: published figures, or ones worked out from the standards' rules."""

from decimal import Decimal

import pytest

from tests.host_tools.standards.figures import ends, figures
from threadgauge.errors import Refusal
from threadgauge.standards import before_coating, limits


@pytest.mark.parametrize(
    ("text", "major_pitch_minor"),
    [
        ("MJ6x1-4h6h", "5.820 6.000 5.279 5.350 4.713 4.845"),
        ("MJ8x1.25-4g6g", "7.760 7.972 7.085 7.160 6.378 6.529"),
        ("MJ24x2-4h6h", "23.720 24.000 22.595 22.701 21.464 21.691"),  # a printed root
        ("MJ4x0.7-4H6H", "4.000 4.176 3.545 3.620 3.318 3.498"),
        ("MJ10x1.25-4H5H", "10.000 10.280 9.188 9.288 8.782 8.994"),
        ("G1/4", "13.157 - 12.301 12.426 11.445 11.890"),
        ("G1/2A", "20.671 20.955 19.651 19.793 - 18.631"),
        ("G1/8B", "9.514 9.728 8.933 9.147 - 8.566"),
        ("G2 1/4", "65.710 - 64.231 64.448 62.752 63.392"),
        ("1/4-20 BSW medium bolt", "0.2427 0.2488 0.2129 0.2168 0.1764 0.1848"),
        ("1/4-26 BSF medium bolt", "0.2432 0.2489 0.2206 0.2243 0.1921 0.1997"),
        ("1/4-26 BSF medium nut", "0.2500 - 0.2254 0.2291 0.2008 0.2125"),
        ("5/16-18 BSW normal nut", "0.3125 - 0.2769 0.2832 0.2413 0.2594"),
        # T = 0.003877, so t = 0.0026; 0.01 and 0.013 sqrt(P) are 0.0022 and 0.0029. No allowance.
        ("1/4-20 BSW close bolt", "0.2452 0.2500 0.2154 0.2180 0.1805 0.1860"),
        # T = 0.002 + 0.003 + 0.001768, and no allowance above 3/4 in.
        ("1-8 BSW medium bolt", "0.9897 1.0000 0.9132 0.9200 0.8261 0.8400"),
        ("Tr8x1.5-7e", "7.850 8.000 7.013 7.183 5.921 6.200"),
        ("Tr10x2-8c", "9.820 10.000 8.614 8.850 7.055 7.500"),
        ("Tr10x2-7H", "10.500 - 9.000 9.250 8.000 8.236"),
        ("Tr44x12-7e", "43.400 44.000 37.415 37.840 30.309 31.000"),
        # 355 x 1.12 = 398, so 400 um; the other tolerances are those of Tr40x7.
        ("Tr40x14(P7)-7e", "39.575 40.000 35.975 36.375 31.431 32.000"),
        # 90 x 4^0.4 x 31.75^0.1 = 221, so 224; times 1.25 is 280; Td3 = 350 + 95.
        ("Tr30x4-7e", "29.700 30.000 27.625 27.905 25.055 25.500"),
        ("1/2-10 ACME-2G screw", "0.4950 0.5000 0.4306 0.4443 0.3594 0.3800"),
        ("3/4-6 ACME-3G screw", "0.7417 0.7500 0.6534 0.6615 0.5511 0.5633"),
        ("2-4 ACME-4G nut", "2.0200 2.0400 1.8750 1.8828 1.7500 1.7625"),
        ("2-4 ACME-2G 4-START nut", "2.0313 2.0513 1.8863 1.9098 1.7613 1.7738"),  # all of 0.0113 more
        ("1/2-10 STUB ACME screw", "0.4950 0.5000 0.4506 0.4643 0.4063 0.4200"),
        ("1/4-20 UNC-2B STI", "0.3150 - 0.2825 0.2864 0.2608 0.2704"),
        ("#10-32 UNF-3B STI", "0.2306 - 0.2103 0.2123 0.1968 0.2041"),
        ("#4-40 UNC-2B STI", "0.1445 - 0.1283 0.1308 0.1175 0.1252"),
        ("M6-5H STI", "7.299 - 6.650 6.742 6.217 6.407"),
        ("M24-4H5H STI", "27.897 - 25.948 26.093 24.649 25.049"),
        ("#4-40 UNC H2", "0.1134 0.1153 0.0963 0.0968 - -"),
        ("#2-56 UNC H1", "0.0866 0.0883 0.0744 0.0749 - -"),
        ("1-8 UNC H6", "1.0082 1.0163 0.9213 0.9218 - -"),
        ("1-8 UNC L1", "1.0082 1.0163 0.9183 0.9188 - -"),
        ("1/4-20 UNC H3 STI", "0.3177 0.3187 0.2835 0.2840 - -"),
    ],
)
def test_limits(text, major_pitch_minor):
    assert ends(limits(text)) == major_pitch_minor


@pytest.mark.parametrize(
    ("text", "provisional"),
    [
        ("3/4 BSW normal nut", []),
        ("7/8 BSW normal nut", ["major", "pitch", "minor"]),
        ("1/4 BSW free bolt", ["major", "pitch", "minor"]),
        ("Tr20x4-8c", []),
        ("Tr20x4-9H", ["pitch"]),
        ("Tr20x8(P4)-7e", ["pitch"]),
        ("Tr60x14-7c", ["minor"]),
        ("1-5 ACME-2G 2-START screw", []),
        ("1-5 ACME-2G 2-START nut", ["major", "pitch", "minor"]),
        ("1-8 ACME-2G screw", ["major", "pitch", "minor"]),
        ("1-5 STUB ACME nut", ["major", "pitch", "minor"]),
        ("M5-5H STI", ["minor"]),
        ("1-12 UNF H4", []),
        ("1-1/8-12 UNF H4", ["pitch"]),
    ],
)
def test_what_the_sources_do_not_settle_is_provisional(text, provisional):
    assert [name for name, band in limits(text).bands.items() if band.origin == "provisional"] == provisional


def test_the_root_radius_of_an_mj_bolt():
    found = figures(limits("MJ3x0.5-4h6h"))
    assert (found["root_radius_min"], found["root_radius_max"]) == (Decimal("0.075"), Decimal("0.090"))


@pytest.mark.parametrize(
    ("text", "coat", "pitch"),
    [
        ("G1/2A", "0.010", ("19.608", "19.749")),  # 4.33 coats
        ("Tr10x2-7H", "0.010", ("9.078", "9.327")),  # 7.73
        ("1/2-10 ACME-2G screw", "0.001", ("0.4227", "0.4363")),  # 7.99
    ],
)
def test_a_coat_moves_the_pitch_diameter_by_its_own_flank_angle(text, coat, pitch):
    assert tuple(map(str, before_coating(limits(text), Decimal(coat), Decimal(coat)).pitch.ends())) == pitch


def test_a_length_of_engagement_is_never_ignored():
    with pytest.raises(Refusal, match="length of engagement is not covered"):
        limits("Tr20x4-7e", engagement="L")


@pytest.mark.parametrize(
    ("text", "tap"),
    [
        ("1/4-20 GH3 plug tap", "1/4-20 H3"),
        ("1/4-20 H3 TAPER TAP", "1/4-20 H3"),
        ("M8-ISO2 bottoming", "M8-ISO2"),
    ],
)
def test_a_tap_s_chamfer_is_ignored(text, tap):
    assert limits(text) == limits(tap)
    assert "chamfer" in limits(text).notes[0]


@pytest.mark.parametrize(
    "text", ["1/4-18 NPT taper tap", "1/4-18 taper tap", "1/4-20 H3 taper", "M8-6g taper tap"]
)
def test_taper_is_a_chamfer_only_on_a_tap_with_a_class(text):
    with pytest.raises(Refusal, match="taper"):
        limits(text)
