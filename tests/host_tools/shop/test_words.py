"""Headings and words as shops write them. The limits are those of ISO 965-2 and ASME B1.1."""

import re
from decimal import Decimal

import pytest

from tests.host_tools.shop.lists import limits_of, said, steps
from threadgauge.shop import read_job_list, read_wire_set
from threadgauge.shop.columns import JOB_LIST, WIRE_SET

PLAIN = "Part,Thread,Diameter"


@pytest.mark.parametrize(
    "text",
    [
        "Teile-Nr.;AG;Gewinde;Durchmesser;Messmethode;Draht-Ø in mm;Schichtdicke [µm]\n"
        "W;20;M10x1,5-6g;Flanken-Ø;3-Draht;0,866;5 bis 8",
        "SACHNUMMER;ARBEITSGANG;Bezeichnung;Gewinde;Prüfmerkmal;Draehte;UEBERZUG\n"
        "W;20;Welle;M10-6g;Flankendurchmesser d2;0,866;5…8 µm",
        "N° de pièce;Opération;Filetage;Diamètre;Méthode;Ø pige;Revêtement\n"
        "W;20;M10x1,5-6g;sur flancs;trois piges;0,866;5 à 8 µ",
        "Piece;Operation;Designation;Filetage;Diametre;Pige;Revetement\n"
        "W;20;Arbre;M10-6g;d₂;0,866;5-8 microns",
        "Part #,Op Seq,Thread,Pitch,Class,Side,Diameter (which),Wire*,Min coating,Max coating\n"
        "W,20.0,M10,1.5,6g,bolt,P.D.,Ø0.866,5um,8um",
        "Part,Rev,Op,Thread,Class,Dia,Wire,Coating\nW,C,20,M10-6g,6g,Pitch Ø,0.866,6.5 ±1.5 um",
    ],
)
def test_three_languages(listed, text):
    found = listed(text)
    assert steps(found) == ["W 20 M10x1.5-6g PRECOAT pitch wires 8.842-8.962"]
    assert found.items[0].steps[0].wire == Decimal("0.866")


@pytest.mark.parametrize("layout", [JOB_LIST, WIRE_SET], ids=lambda layout: layout.what)
def test_no_heading_belongs_to_two_columns(layout):
    for column in layout.columns:
        for text in filter(None, f"{column.name},{column.sure},{column.likely},{column.vague}".split(",")):
            assert layout.heading(text).column is column, text


@pytest.mark.parametrize(
    ("thread", "diameter", "spellings"),
    [
        (
            "M10-6g",
            "major",
            "d|O.D.|outside|Major dia.|Außendurchmesser|Aussen-Ø|diamètre extérieur|major (d)",
        ),
        ("M10-6g", "pitch", "d2|d 2|PD|effective|Flanke|flancs|diamètre sur flancs|Ø primitif"),
        ("M10-6H", "minor", "D1|I.D.|bore|Kerndurchmesser|Kernloch|diamètre intérieur|noyau|Minor D1"),
        ("1/4-20 UNC-2A", "pitch", "d2|D2|PITCH DIAMETER"),
    ],
)
def test_words_for_diameters(listed, thread, diameter, spellings):
    rows = [f"P{number},{thread},{word}" for number, word in enumerate(spellings.split("|"))]
    jobs = listed("\n".join([PLAIN, *rows])).checked()
    assert [job.steps[0].diameter for job in jobs] == [diameter] * len(rows)


@pytest.mark.parametrize(
    ("coat", "expected", "warning"),
    [
        ("0.0003", "0.2115-0.2152", "taken as exactly 7.62um"),
        ("0.008", "0.1807-0.1844", "taken as inches, which makes an unusual 203.2um"),
        ("0.3 mil", "0.2115-0.2152", "write '7.62um min' for 7.62-11.43um"),
        ("200-300 µin", "0.2119-0.2152", ""),
        ("0.0002 max", "0.2127-0.2156", ""),
        ("0.0002 min", "0.2119-0.2152", "gives no thickest coat, so it is taken as 5.08-7.62um"),
        ("≥200 microinches", "0.2119-0.2152", "gives no thickest coat"),
    ],
)
def test_coats(listed, coat, expected, warning):
    found = listed(f"{PLAIN},Plating\nA,1/4-20 UNC-2A,pitch,{coat}")
    assert limits_of(found.checked()[0].steps[0]) == expected
    assert warning in said(found, "warning") and bool(warning) == bool(said(found, "warning"))


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("Operator no", "17", "the column 'Operator no' is ignored$"),
        ("Thread length", "22.5", "'Thread length' is ignored$"),
        ("Min depth (mm)", "12", "is ignored$"),
        ("Roughness", "1.6 um", "is ignored$"),
        ("Finish", "Fe/Zn 8", "'Finish' is ignored: the limits allow for no coat"),
        ("Beschichtung", "verzinkt", "'verzinkt' gives no thickness"),
        ("Beschichtng", "ja", "if it is the coating, head it so"),
        ("Klasse", "8.8", "'8.8' is not a thread's class"),
        ("Side", "left", "neither bolt nor nut"),
        ("Teil", "Welle", "'Teil' is ignored, as 'Part' gives the part"),
    ],
)
def test_what_is_merely_unknown_is_named(listed, heading, cell, warning):
    found = listed(f"{PLAIN},{heading}\nA,M10-6g,pitch,{cell}")
    assert steps(found) == ["A M10x1.5-6g pitch wires 8.862-8.994"]
    assert warning.replace("$", "\n") in said(found, "warning") + "\n"


@pytest.mark.parametrize(
    ("heading", "cell", "problem"),
    [
        ("Beschichtung", "5-8", "give its unit"),
        ("Coating", "08-May", "Excel has made a date"),
        ("Class", "4h", "the class 4h is not that of M10x1.5-6g"),
        ("Tolerance", "±0.02", "under Min and Max"),
        ("Steigung", "1.25", "the pitch 1.25 is not that of M10x1.5-6g"),
        ("Zinc", "0.008", "might change the limits"),
        ("Upper", "89.5", "is no limit of this diameter"),
        ("Length of engagement", "L", "might change the limits"),
        ("Min (cm)", "0.89", "might change the limits"),
        ("Operaton", "20", "head it operation"),
    ],
)
def test_what_would_change_the_limits_is_refused(listed, heading, cell, problem):
    assert problem in said(listed(f"{PLAIN},{heading}\nA,M10-6g,pitch,{cell}"), "problem")


@pytest.mark.parametrize(
    ("rows", "jobs", "warning"),
    [
        (
            "A,,20,M10-6g,major\nA,,,M10-6g,pitch",
            {"A 20": 2},
            "row 3: the operation is empty, so it is taken",
        ),
        ("A,,20,M10-6g,major\n,,,,pitch", {"A 20": 2}, "row 3: the designation is empty, so it is taken"),
        ("A,,20,M10-6g,major\nB,,,M10-6g,pitch", {"A 20": 1, "B": 1}, ""),
        ("A,,20,M10-6g,major\nA,,-,M10-6g,pitch", {"A 20": 1, "A": 1}, ""),
        ("A,,,M10-6g,major\nA,,20,M10-6g,pitch", {"A": 1, "A 20": 1}, "row 2: it has no operation"),
        ("A,,20,M10-6g,major\nA,,20.0,M10-6g,pitch", {"A 20": 2}, ""),
        ("A,,010,M10-6g,major\nA,,10,M10-6g,pitch", {"A 010": 1, "A 10": 1}, "'A 010' and 'A 10' are two"),
        ('A,,20,M10-6g,major\n"""",,idem,-//-,pitch\n〃,,dito,M8-6g,major', {"A 20": 3}, ""),
        ("A,B,,M10-6g,pitch\nA,C,,M10-4h,pitch", {"A rev B": 1, "A rev C": 1}, "are two jobs"),
        ("A,B,,M10-6g,pitch\nA,b,,M10-6g,major", {"A": 2}, ""),
        ("A,,,M10-6g,pitch\nA,,,M10-4h,pitch", {"A": 2}, "row 3: an earlier row of this job checks the same"),
        ("12-OCT,,,M10-6g,pitch", {"12-OCT": 1}, "looks like a date"),
        ("10/12/2026,,,M10-6g,pitch", {"10/12/2026": 1}, "looks like a date"),
    ],
)
def test_which_rows_make_one_job(listed, rows, jobs, warning):
    found = listed(f"Part,Rev,Op,Thread,Diameter\n{rows}")
    assert {f"{job.part} {job.operation}".strip(): len(job.steps) for job in found.checked()} == jobs
    assert warning in said(found, "warning") and bool(warning) == bool(said(found, "warning"))


@pytest.mark.parametrize("part", ["12-Oct", "Oct-32", "12. Okt", "12-oct.", "1E+11"])
def test_a_part_number_that_excel_has_changed(listed, part):
    assert "Excel" in said(listed(f"{PLAIN}\n{part},M10-6g,major"), "problem")


def test_a_coat_that_was_merged_over_a_thread_s_rows_and_saved_as_csv(listed):
    found = listed(f"{PLAIN},Coating\nA,M10-6g,major,8um\n,,pitch,\n,M8-6g,major,")
    assert [limits_of(step) for step in found.checked()[0].steps] == [
        "9.716-9.952",
        "8.83-8.962",
        "7.76-7.972",
    ]
    assert "row 4: another thread of this job is coated and this one is not" in said(found, "warning")


def test_a_decimal_comma_that_spills_into_the_notes(listed):
    found = listed(f"{PLAIN},Coating (um),Note\nA,M10-6g,pitch,0,008\nB,M10-6g,pitch,7,5")
    assert "row 2: if a decimal comma has split the coating 0,008" in said(found, "problem")
    assert "row 3: if a decimal comma has split the coating 7,5" in said(found, "warning")


def test_a_bad_row_above_the_headings_is_named(listed):
    found = listed(f"Week 12\nA,M10,major\n{PLAIN}\nB,M10-6g,major")
    assert found.title == "Week 12" and "row 2: it is above the headings, and is ignored" in said(
        found, "warning"
    )


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("Wire,Unit\n,mm\n0.866,mm", "row 2: the wire's size is missing"),
        ('Wire,Unit\n0.866,mm\n0.29,""""', "may mean inches, or mm as above"),
        ("Wire,Size,Unit\n1,0.866,mm", "two columns give the wire"),
    ],
)
def test_a_wire_set_is_not_guessed_at(saved, text, problem):
    assert problem in said(read_wire_set(saved(text)), "problem")


# Each has a file with a gap, what spoils it, and where its message says what to write instead.
@pytest.mark.parametrize(
    ("text", "bad", "suggestions"),
    [
        (f"{PLAIN}\nA,{{}},major", "", "write as in (.*?),"),
        (f"{PLAIN}\nA,M10-6g,{{}}", "flange", "write (.*)"),
        (f"{PLAIN}\n{{}},M10-6g,major", "Oct-32", r"or write (\S+)"),
        (f"{PLAIN}\nA,M10-6g,major\n{{}},M10-6g,pitch", '"', r"the word (\w+)"),
        (f"{PLAIN},Coating\nA,M10-6g,pitch,{{}}", "8", "as in (.*)"),
        (f"{PLAIN},Coating\nA,M10-6g,pitch,{{}}", "8-5um", "such as (.*)"),
        (f"{PLAIN},Coating\nA,1/4-20 UNC-2A,pitch,{{}}", "0.0003 min", r"taken as (\S+),"),
        (f"{PLAIN},Wire\nA,M10-6g,pitch,{{}}", "0.2", r"(?:from|to|best) ([\d.]+)"),
        (f"{PLAIN},{{}}\nA,M10-6g,pitch,8um", "Coatng", r"head it (\w+)|'(Note)'"),
        ("{}\nA,M10-6g,major", "a,b,c", r"headed (.*):"),
        ("{}\n0.866", "Wire", "as in '(.*)'"),
    ],
)
def test_what_a_message_suggests_is_accepted(saved, text, bad, suggestions):
    read = read_wire_set if bad == "Wire" else read_job_list
    found = read(saved(text.format(bad)))
    matches = list(re.finditer(suggestions, said(found, "problem") or said(found, "warning")))
    assert matches
    for words in (match[match.lastindex] for match in matches):
        for choice in [words.replace(" or ", ",")] if bad == "a,b,c" else words.split(" or "):
            assert read(saved(text.format(choice))).checked()
