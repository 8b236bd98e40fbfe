from decimal import Decimal

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.standards.designations.typing_errors import mistyped, read_or_refused
from threadgauge.errors import Refusal
from threadgauge.lengths import parse_length, parse_range
from threadgauge.standards import SERIES, limits, sides

SPELLINGS = {
    "M10x1.5-6g": "M10-6g|m 10 X 1,50 6g|Ｍ１０×１．５－6g|М10х1,5-6gх60.58|M10-1.5-6g6g|M10x40-6g 8.8"
    "|DIN 933 M10-6g x 40|M10x1.5P-6g RH|M10 P1.5 6g L30|\u200bM10\u00a0x1.5\u20136g ISO 965-1",
    "M10x1.25-6H": "M10 1.25 6H|MF10x1.25-6H|4X M10x1.25-6H THRU|M10x1.25-6H ↧12|M10X1.25-6HX20",
    "M10x1.5-6G": "M10X1.5-6G",
    "M20x2-5g6g-S-LH": "M20x2LH-5g6g-S|M20x2-5g6g-S left hand",
    "M16xPh3P1.5-6H": "M16x3(P1.5)-6H|M16x1.5-6H 2 START|M16xPh3P1.5-6H (two starts)",
    "M125x8-6g": "M125 x 8 - 6g",
    "M20x2-ISO1": "M 20 x 2 – ISO 1|M20x2 ISO1 (4H) TAP",
    "1/4-20 UNC-2A": '¼-20 NC 2A|.250-20-2a|1/4"-20 TPI CLASS 2A|1/4 UNC-2A|UNC 1/4-20-2A'
    "|1/4 x 20 UN-2A x 1-1/2|1/4-20 UNC-2A (21)|1/4-20 UNC-2A ASME B1.1",
    "1/4-20 UNRC-2A-LH": "1/4-20 LH UNR-2A",
    "1-1/4-7 UNC-2B": "1¼-7-2B|1 1/4 7 UNC 2B|1.25-7 UNC-2B 4 PLACES|2X 1-1/4-7-2B X .50 DEEP",
    "5/16-18 UNC-2A": ".312-18 UNC-2A|0.31-18 UNC-2A",
    "0.3120-18 UNS-2A": ".312-18 UNS-2A|.3120-18-2A",
    "#10-32 UNF-2B": "10-32-2B|No. 10-32 UNF-2B|.19-32-2B|10 UNF-2B",
    "#1-64 UNC-2A": "1-64-2A",
    "1-8 UNC-2A": '1-8-2A|1 X 8-2A|1" UNC-2A',
    "1-14 UNS-2A": "1-14 NF-2A",
    "2.0000-28 UNS-2A": '2"-28-2A',
    "2-4.5 UNC-2A": "2-4½ UNC-2A|2-4-1/2-2A|2-4,5 UNC-2A",
    "3/4-16 UNF-2A 3-START": "3/4-0.0625P-0.1875L (3 STARTS) UNF-2A|3/4-16-2A triple start",
    "3.5000-12 UNJ-3B-LH": "3,500 - 12 UNJ - 3B - LH",
    "0.2500-28 UNJF-3A LE 0.5": "0,250 0 - 28 UNJF - 3A LE=.500|1/4-28 UNJ-3A LE 0.5 ISO 3161",
    "MJ6x1-4h6h": "MJ 6 x 1,0 - 4h6h|MJ6x1-4h6h ISO 5855",
    "MJ5x0.8-4H6H": "4X MJ5x0.8-4H6H THRU",
    "G1/2": 'G 1/2"|G½|2-G1/2 ↧14|G1/2-14|1/2 BSPP female|1/2-14 BSPP THRU|ISO 228-G1/2|Ø19 THRU G1/2',
    "G1 1/4A": 'G1¼A|G 1 1/4 A|G1-1/4-A|G1.1/4"-11 A|ISO 228-1 - G 1 1/4 A|g1 1/4a',
    "G1B-LH": "G1 B LH|G1BLH|G1-11B-LH",
    "Pg16 EXT": "16 PG male|PG 16 EXT|Pg16 DIN 40430 external",
    "Rc1/2": "1/2 RC(PT)|RC 1/2|1/2-14 BSPT female",
    "1/2-14 NPT EXT": '1/2 MNPT|NPT 1/2 EXT|1/2"-14NPT external',
    "1/4-20 BSW medium bolt": '1/4" BSW (medium) bolt|BSW 1/4 MEDIUM EXT|1/4 in.-20 B.S.W. medium bolt BS 84',
    "7/32-28 BSF normal nut": ".2188-28 BSF normal|7/32 BSF NORMAL NUT",
    "3 1/4-3.25 BSW-LH free bolt": "3-1/4-3 1/4 BSW LH free",
    "Tr20x4-7e": "TR 20 X 4 - 7E|Tr20×4 7e DIN 103|tr20x4-7e",
    "Tr40x14(P7)LH-7H": "Tr 40 x 14 P7 - 7H - LH|Tr40x14(P7)LH-7H/7e THRU",
    "Tr8x8(P2)-7e": "TR8*8(P2)-7e",
    "1/2-10 ACME-2G screw": '0.5000-10 ACME-2G screw|1/2"-10 Acme 2G EXT|ACME 1/2-10-2G screw',
    "1-3/4-4 ACME-3G-LH nut": "1.750-4 ACME-3G-LH INT|1 3/4-4-ACME-3G LH THRU",
    "2-7/8-2.5 ACME-3G 2-START screw": "2.875-0.4P-0.8L-ACME-3G screw",
    "1/2-10 STUB ACME-2G screw": "0.5000-10 STUB ACME screw",
    "1/4-20 UNC-2B STI": "STI 1/4-20 UNC-2B|1/4-20 STI UNC-2B|4X 1/4-20-2B HELICOIL|Ø.266 .25-20-2B STI",
    "M6x1-5H STI": "M6-5H STI|M6x1 STI-5H ↧12",
    "1/4-20 UNC H3": "1/4-20 NC GH3|1/4-20 H3 TAP|0.2500-20 UNC-H3",
    "#6-32 UNC H2 STI": "6-32 STI GH2|0.1380-32 UNC H2 STI",
    "1/4-20 UNC-LH L1": "1/4-20 UNC LH GL1",
}
PAIRS = [(name, text) for name, texts in SPELLINGS.items() for text in (name, *texts.split("|"))]
REFUSALS = {
    "M10": "class is missing: write M10x1.5-6g .external. or M10x1.5-6H .internal.",
    "M10-6H/6g": "both sides",
    "M10-6g/6g": "a fit has",
    "1/4-20-2A/3A": "a fit has",
    "M10-6g int": "other side",
    "M10-6H6g": "same letter",
    "M10-5g": "no grade 5.*5g6g",
    "M10-6E": "6E is not covered",
    "M10-9H": "no grade 9",
    "M1-6H": "no grade 6.*4 or 5",
    "M2-6e": "no position e",
    "M1-ISO2": "use ISO1",
    "M100x6-ISO2": "ends at M90",
    "M8-6H TAP": "M8-ISO2",
    "M8 6H": "how a tap is marked",
    "M0.8-6g": "M1 to M355",
    "M72-6g": "no coarse pitch.*M72x6",
    "MF10-6g": "which fine pitch",
    "M10x125-6g": "not a credible pitch",
    "M6x3-6g": "not a credible pitch",
    "M30x1,25-6g": "either a pitch or",
    "M10-6g x 1.25": "too short for a length",
    "M10-6g 1.25": "cannot read '1.25'",
    "M10x0.1-6g": "pitch of 0.1 is not covered",
    "M300x0.2-8H": "no grade 8",
    "M16xPh4P1.5-6g": "whole number of pitches",
    "M16x3-6g 2 START": "may be the lead",
    "M16xPh3P1.5-6g 3 STARTS": "makes 2 starts",
    "M10-6g 0 START": "0 starts",
    "M10-6g LH RH": "cannot read 'RH'",
    "M1²-6g": "cannot read",
    "M10-6g ZINC": "cannot read 'ZINC'",
    "M10-6g -0.02": "cannot read '-0.02'",
    "M10-6H +0.02": "changes the limits",
    "M10-6az": "galvanizing",
    "M10-6HX": "HX is",
    "EG M8-6H": "EG is",
    "1/8-27NPT": "both sides",
    "1/2-14": "NPT",
    "1/4-18 ANPT": "ANPT is an American taper",
    "1/2 BSPT": "R1/2 .external. or Rc1/2",
    "M10x1 taper": "taper is a taper",
    "PF1/2": "other limits than G",
    "1/2 BSP": "either parallel or taper",
    "1/2 BSPP": "class is missing: write G1/2A .external. or G1/2 .internal.",
    "G1/2 male": "class is missing: write G1/2A",
    "G1/2A THRU": "makes it a hole.*write G1/2$",
    "G1 3/8": "G has no size 1 3/8",
    "G11/2": "put a space",
    "G1/2-19": "has 14 threads",
    "G1/2A 2 START": "only single starts",
    "MJ6-4h6h": "states its pitch: write MJ6x1-4h6h",
    "MJ6X1-4H6H": "no class 4H6H.*MJ6x1-4h6h or MJ6x1-4g6g or MJ6x1-4H5H",
    "MJ6x1-6g": "no class 6g",
    "1/4-20 BSW": "class is missing: write 1/4-20 BSW medium bolt",
    "1/4 BSW medium": "both sides.*medium bolt .external. or 1/4-20 BSW medium nut",
    "1/4 BSW free nut": "other side",
    "1/2-13 BSW medium bolt": "contradicts.*1/2-12 BSW medium bolt or 1/2-16 BSF",
    "1/8 BSF medium bolt": "no BSF thread of 1/8",
    "1/4-26 WHIT": "WHIT is",
    "Tr20-7e": "pitch is missing.*Tr20x4-7e",
    "Tr20x8-7e": r"not a pitch.*Tr20x8\(P4\)-7e",
    "Tr20x4-7e 2 START": "may be the lead",
    "Tr20x6(P4)-7e": "whole number of pitches",
    "Tr20x4-7h": "no class 7h",
    "Tr20x4-7e/8e": "a fit has",
    "Tr5x1.5-7e": "over 5.6",
    "1/2-10 ACME-2G": "both sides.*ACME-2G screw .external. or 1/2-10 ACME-2G nut",
    "1/2-10 ACME-2C screw": "class 2C is not covered",
    "1/2 ACME-2G screw": "threads per inch are missing",
    "1/4-4 ACME-2G screw": "in a series file",
    "1/4-20 UNC-2A STI": "no class 2A.*1/4-20 UNC-2B STI",
    "M8-6H STI": "no class 6H.*M8x1.25-5H STI",
    "M8x1-5H STI": "at hand only.*series file",
    "M72-5H STI": "give the pitch$",
    "1/4-28 UNJF-3B STI": "at hand only",
    "1/4-20 UNC-2B H3": "tap's size and the class is the nut's",
    "1/4-20 UNC H13": "no limit H13",
    "1/4-20 UNC H3 THRU": "makes it a hole",
    "M8x1.25 D5": "D5 is an American limit",
    "1/4-20 UNC-3AG": "cannot read '-3AG'",
    "1/4-20 UNF-2A": "contradicts.*1/4-20 UNC, or 28",
    "1/4-20 UNS-2A": "contradicts",
    "7-8 UN-2A": "7.0000-8 UNS",
    "1/4-20 UNRC-2B": "external form",
    "1/4-28 UNJF-1A": "only classes 3A and 3B",
    "6-48-2A": "write #6 or 6.000",
    "00-90-2A": "below #0",
    "10/32-2A": "#10-32",
    "11/8-7-2A": "1-1/8-7",
    ".312-18-2A": "may be 0.3125 rounded",
    "1/2 x 6-2A": "may be a length",
    "1/2 UNC x 20-2A": "threads per inch first",
    "1/4-4-2A": "too coarse",
    "24.000-100-1B": "leave no thread",
    "3/4-0.0625P-0.2L-2A": "no whole count",
    "3/8-24 UNJF-3A MOD": "MOD needs",
    "3/8-24 UNJF-3A MOD .3000-.3720": "cannot be the crest",
    "3/8-24 UNJF-3A PITCH DIA .3440-.3479": "stated pitch limits",
    "3/8-24 UNJF-3A MAJOR DIA .3648-.3720": "mark a changed crest MOD",
    "Okt 32": "Excel",
    "01.10.1932": "Excel",
    "1932-10-01 00:00:00": "Excel",
    "": "no thread size",
    "M10-6g" + " THRU" * 100: "at most 300",
}


@pytest.mark.parametrize(("name", "text"), PAIRS)
def test_spellings(name, text):
    assert limits(text).designation == name


@pytest.mark.parametrize(("text", "cause"), REFUSALS.items(), ids=lambda text: text[:30])
def test_refusals(text, cause):
    with pytest.raises(Refusal, match=cause):
        limits(text)


def test_what_is_assumed_or_ignored_is_noted():
    notes = " ".join(sides("M6x20 4 PLACES")[0].notes)
    assert all(words in notes for words in ("No class", "20 is read as a length", "'4 PLACES'"))


@pytest.mark.parametrize(
    ("text", "mm"),
    [
        ("0,866", "0.866"),
        ('.029"', "0.7366"),
        ("8 µm", "0.008"),
        ("0.3 mils", "0.00762"),
        ('200 µ"', "0.00508"),
        ("8µ", "0.008"),
        ("0,5 Zoll", "12.7"),
        ("2 THOU", "0.0508"),
        ("0.07199999999999999", "0.072"),
    ],
)
def test_lengths(text, mm):
    assert parse_length(text, "mm") == Decimal(mm)


@pytest.mark.parametrize("text", ["5-8um", "5 um to 8 um", "0.005..0.008", "5–8 µm", "5um-0.008mm"])
def test_ranges(text):
    assert parse_range(text, "mm") == (Decimal("0.005"), Decimal("0.008"))


@pytest.mark.parametrize("text", ["", "-1", "nan", "inf", "1e999", "1.2.3", "1,000.5", "8 m", "١٢", "1/2"])
def test_bad_lengths(text):
    with pytest.raises(Refusal, match="not a length"):
        parse_length(text, "mm")


@pytest.mark.slow
def test_fuzz():
    """Whatever is typed is refused in one line, or gives limits whose name reads back to them."""
    texts = mistyped([text for _, text in PAIRS] * 3 + list(REFUSALS), 6000 * FUZZ, 3161)
    read = [side for text in texts for side in read_or_refused(text)]
    assert len(read) > 200 and {side.family for side in read} >= set(SERIES)
