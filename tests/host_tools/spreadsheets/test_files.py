"""One job list, saved in each of the ways that people and spreadsheets save files."""

import io
import random
import re
import zipfile
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

from tests.fuzz import FUZZ
from threadgauge.errors import Refusal
from threadgauge.shop import read_jobs, read_wires

CLEAN = """\
Part,Operation,Designation,Diameter,Wire,Coating
Büchse 7,10,M10×1.5-6g,pitch,0.866,5-8µm
0042,20,1/4-20 UNC-2A,major,,
"""
EXPECTED = [("Büchse 7", "10", Decimal("8.962"), Decimal("0.866")), ("0042", "20", Decimal("0.2489"), None)]
HEAD, FIRST, SECOND = CLEAN.splitlines()
ROWS = [line.split(",") for line in CLEAN.splitlines()]


@pytest.fixture
def read(tmp_path):
    def read(content):
        (tmp_path / "jobs.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        jobs = read_jobs(tmp_path / "jobs.csv")
        return [(job.part, job.operation, step.band.max, step.wire) for job in jobs for step in job.steps]

    return read


def workbook(rows=ROWS, change=lambda sheet: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([cell or None for cell in row])
    change(book.active)
    book.save(data)
    return data.getvalue()


def rezipped(data, change):
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return out.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings(read, encoding, newline):
    assert read(CLEAN.replace("\n", newline).encode(encoding)) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("0.866", '"0,866" '),
        CLEAN.replace("0042", '="0042"').replace("1/4-", '1/4"-'),
        CLEAN.replace(HEAD, "PART NO.,op,Thread,DIAMETER,wire_mm,Coating (µm)").replace("8µm", "8"),
        CLEAN.replace(HEAD, f"{HEAD}\n,,,,[in],").replace("0.866", "0.866mm"),
        CLEAN.replace("ü", "u\u0308").replace(" 7", "\u00a07\u200b") + "\x1a",
        f"Lathe 2; job list version 3\n\n{HEAD}\n,,,\n{FIRST}\n# checked\n{HEAD}\n-----\n{SECOND}\n\n",
        f"threadgauge job list version 1,,\n{CLEAN}",
        f"{FIRST}\n{HEAD}\n{SECOND}",
        f',{HEAD},Supplier,Price,Note,\n1,{FIRST},Acme,1.50,"two\nlines",\n2,{SECOND}',
        "\n".join(",".join(reversed(row)) for row in ROWS),
        CLEAN.replace(HEAD, f"{HEAD}\nUnits,-,,,mm,µm").replace("8µm", "8"),
        CLEAN.replace("0042,20", "'0042,20.0"),
        f"{HEAD},Note\n{FIRST},Maß ² § ® 3 cm³…\n{SECOND}".encode("cp1252"),
        f"{HEAD}\nLathe 2\n{FIRST}\n{SECOND}\nTotal,2,,,0.866",
    ],
)
def test_layouts(read, text):
    assert read(text) == EXPECTED


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no column is headed part"),
        (f"{FIRST}\n{SECOND}", "no column is headed part"),
        (HEAD, "nothing under the headings"),
        (f"threadgauge job list version 2\n{CLEAN}", "version 2, newer"),
        ("threadgauge job list,version,2\nwholly,new,columns", "version 2, newer"),
        (CLEAN.replace("Coating", "Coatng"), "'Coatng' is not known.*head it coating"),
        (CLEAN.replace("Coating", "Rivestimento"), "'Rivestimento' is not known"),
        (CLEAN.replace("Coating", "Plating material"), "is not known"),
        (CLEAN.replace("Coating", "Wire (in)"), "two columns give the wire"),
        (CLEAN.replace("Wire", ""), "row 2: '0.866' is under no heading"),
        (CLEAN.replace("0.866", "0,866"), "row 2: .*decimal comma"),
        (f'{HEAD},Note\n{FIRST},"open\n{SECOND},', "quotation mark"),
        (f'{HEAD},Note\n{FIRST},"\n{SECOND},"', "quotation mark"),
        (CLEAN.replace("Büchse", "Вал").replace("×", "x").encode("cp1251"), "line 2 .*CSV UTF-8"),
        (CLEAN.replace("×", "x").encode("mac-roman"), "line 2 .*CSV UTF-8"),
        (CLEAN.encode() + b"\xff", "CSV UTF-8"),
        (CLEAN.encode("utf-16")[:-1], "damaged"),
        (b"\xd0\xcf\x11\xe0 and so on", "old .xls"),
        (workbook()[:-40], "damaged"),
        ('<?xml version="1.0"?><Workbook/>', "an XML file"),
        (CLEAN.replace("Büchse", "Wał").replace("×", "x").encode("cp1250"), "line 2 .*CSV UTF-8"),
        (HEAD + f"\n{SECOND}" * 10_001, "larger than 10000 rows"),
        (HEAD + f"\n{SECOND}" * 200_000, "larger than 10000 rows"),
    ],
    # A workbook has the time of its making near its start, and every test process must find the same ids.
    ids=lambda value: ascii(value[:24].partition(b"\3\4")[0] if isinstance(value, bytes) else value[:24]),
)
def test_refused_files(read, content, cause):
    with pytest.raises(Refusal, match=cause):
        read(content)


def test_a_workbook_with_numbers_a_cover_and_a_hidden_draft(read):
    def change(sheet):
        sheet["A3"], sheet["B3"], sheet["E2"] = 42, 20.0, 0.8 + 0.066
        sheet["A3"].number_format = "0000"
        sheet.parent.copy_worksheet(sheet).sheet_state = "hidden"
        sheet.parent.create_sheet("Cover", 0).append(["Part list"])

    assert read(workbook(change=change)) == EXPECTED


def test_a_merged_cell_holds_for_all_its_rows(read):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet.merge_cells("F2:F3")

    assert read(workbook(change=change))[1] == ("Büchse 7", "20", Decimal("0.2482"), None)


def test_a_formula_may_give_an_empty_cell(read):
    data = workbook(change=lambda sheet: sheet.cell(3, 6, '=""'))
    assert read(rezipped(data, lambda xml: xml.replace(b'r="F3"', b'r="F3" t="str"'))) == EXPECTED


def test_a_formula_gives_its_saved_result(read):
    unsaved = workbook(change=lambda sheet: sheet.cell(2, 5, "=1.5*0.57735"))
    with pytest.raises(Refusal, match="row 2: wire: its formula has no saved result"):
        read(unsaved)
    saved = rezipped(unsaved, lambda xml: re.sub(rb"</f><v( ?/>|></v>)", b"</f><v>0.866</v>", xml))
    assert read(saved) == EXPECTED


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda sheet: sheet.cell(3, 3, datetime(1932, 10, 1)), "row 3: designation: Excel has made a date"),
        (lambda sheet: sheet.cell(2, 6, datetime(2026, 5, 8)), "row 2: coating: Excel has made a date"),
        (
            lambda sheet: sheet.parent.copy_worksheet(sheet).cell(3, 4, "pitch"),
            "on sheet 'Sheet' too, with other",
        ),
    ],
)
def test_refused_workbooks(read, change, cause):
    with pytest.raises(Refusal, match=cause):
        read(workbook(change=change))


@pytest.mark.slow
def test_fuzz(tmp_path):
    """A damaged file is refused, or gives steps whose bands lie within their standard's."""
    rng, path, book = random.Random(965), tmp_path / "list", workbook()
    texts = [
        CLEAN,
        CLEAN.replace(",", ";").replace("Coating", "Min").replace("5-8µm", "8,9"),
        "Wire,Unit\n0.866,mm\n",
    ]
    seeds = [text.encode(encoding) for text in texts for encoding in ("utf-8", "utf-8", "utf-16", "cp1252")]
    pieces = [
        b"",
        *(bytes([byte]) for byte in b'0123456789,,;;\t\n\r"=#-. eM<>/\0\xff\xc3'),
        b"mm",
        b"Max",
        b"9" * 40,
    ]

    def damage(data):
        for _ in range(rng.randint(1, 3)):
            at = rng.randint(0, len(data))
            data = data[:at] + rng.choice(pieces) + data[at + rng.choice((0, 1, 1, 8)) :]
        return data

    read = 0
    for case in range(1500 * FUZZ):
        if case % 25:
            path.write_bytes(damage(rng.choice(seeds)))
        else:
            path.write_bytes(rezipped(book, lambda xml: damage(xml) if b"sheetData" in xml else xml))
        for reader in (read_jobs, read_wires):
            try:
                results = reader(path)
            except Refusal as refusal:
                assert str(refusal).startswith(f"{path}: ")
                continue
            read += 1
            for job in results if reader is read_jobs else ():
                assert job.part.isprintable() and job.steps
                for step in job.steps:
                    standard = step.limits.bands[step.diameter]
                    assert (standard.min or 0) <= (step.band.min or 0)
                    assert standard.max is None or step.band.max <= standard.max
    assert read > 100
