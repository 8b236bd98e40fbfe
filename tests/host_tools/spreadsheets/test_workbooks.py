"""A cell is what it shows, and each sheet and row that is ignored is named."""

import random
from decimal import Decimal

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from tests.fuzz import FUZZ
from tests.host_tools.damage import damaged_archive
from tests.host_tools.shop.lists import as_bytes, book_of, limits_of, ods, said, steps
from threadgauge.errors import Refusal
from threadgauge.shop import grid, read_job_list, read_jobs, read_wire_set, read_wires, sheet, workbook
from threadgauge.spreadsheets import Column, Layout, read_list

HEAD = "Part,Designation,Diameter,Wire,Coating"
TWO_ROWS = f"{HEAD}\nA,M10-6g,major\nA,M10-6g,pitch"
MAJOR, PITCH = "A M10x1.5-6g major direct 9.732-9.968", "A M10x1.5-6g pitch wires 8.862-8.994"


def with_cell(text, at, value, number_format="General"):
    book = book_of(Jobs=text)
    book.active[at] = value
    book.active[at].number_format = number_format
    return book


# ISO 965-2 has 8.862 to 8.994 mm and ASME B1.1 has 0.2127 to 0.2164 in. A coat takes four times its
# thickness off each, and the limits round inward.
@pytest.mark.parametrize(
    ("thread", "value", "number_format", "expected"),
    [
        ("M10-6g", 0.0003, '0.0000" in"', "8.832-8.963"),
        ("M10-6g", 0.0003, '0.0000\\"', "8.832-8.963"),
        ("M10-6g", 8, '0" µm"', "8.83-8.962"),
        ("M10-6g", 8, "0\\ \\µ\\m", "8.83-8.962"),
        ("M10-6g", 8, 'General" um"', "8.83-8.962"),
        ("M10-6g", "5-8", '@" µm"', "8.842-8.962"),
        ("M10-6g", 8, '"5-"0" µm"', "8.842-8.962"),
        ("M10-6g", 0, "0.000;;", "8.862-8.994"),
        ("1/4-20 UNC-2A", 0.005, '0.000" mm"', "0.212-0.2156"),
        ("1/4-20 UNC-2A", 0.3, '[Blue]0.0" mil"', "0.2115-0.2152"),
    ],
)
def test_a_unit_in_a_number_format_counts(listed, thread, value, number_format, expected):
    found = listed(with_cell(f"{HEAD}\nA,{thread},pitch", "E2", value, number_format))
    assert limits_of(found.items[0].steps[0]) == expected and "no unit" not in said(found, "warning")


@pytest.mark.parametrize(
    ("number_format", "shows"), [("0.00", "0.87"), ('"Ø"0.0', "Ø0.9"), (";;;", "nothing")]
)
def test_a_format_takes_no_digits_from_a_length(listed, number_format, shows):
    found = listed(with_cell(TWO_ROWS, "D3", 0.866, number_format))
    assert found.items[0].steps[1].wire == Decimal("0.866")
    assert f"row 3: the wire shows {shows} but holds 0.866" in said(found, "warning")


@pytest.mark.parametrize(
    ("value", "number_format", "shown"),
    [
        (7654321, "000\\-0000", "765-4321"),
        (815.2, "0.00", "815.20"),
        (7, '"W-"0000', "W-0007"),
        (123456789012, "General", "123456789012"),
    ],
)
def test_a_part_number_keeps_its_form(listed, value, number_format, shown):
    assert listed(with_cell(TWO_ROWS, "A2", value, number_format)).items[0].part == shown


def strike(*cells):
    def change(sheet):
        for at in cells:
            sheet[at].font = Font(strike=True)

    return change


def hide_row(sheet):
    sheet.row_dimensions[2].hidden = True


def filter_row(sheet):
    hide_row(sheet)
    sheet.auto_filter.ref = "A1:E3"
    sheet.auto_filter.add_filter_column(2, ["pitch"])


def strike_under_a_merged_part(sheet):
    sheet.merge_cells("A2:A3")
    strike("B3", "C3")(sheet)


def strike_a_coat(sheet):
    sheet["E3"] = "8um"
    strike("E3")(sheet)


def correct_a_class(sheet):
    sheet["B3"] = CellRichText("M10-", TextBlock(InlineFont(strike=True), "4h"), "6g")


@pytest.mark.parametrize(
    ("change", "expected", "warning"),
    [
        (strike("A2", "B2", "C2"), [PITCH], "row 2: it is struck out, so it is ignored"),
        (strike_under_a_merged_part, [MAJOR], "row 3: it is struck out"),
        (strike_a_coat, [MAJOR, PITCH], "row 3: '8um' is struck out in the coating"),
        (correct_a_class, [MAJOR, PITCH], "row 3: '4h' is struck out in the designation"),
        (hide_row, [PITCH], "row 2: it is hidden, so it is ignored"),
        (filter_row, [MAJOR, PITCH], "row 2: a filter or a folded group hides it, and it is read"),
        (lambda sheet: sheet.row_dimensions.group(2, 2, hidden=True), [MAJOR, PITCH], "row 2: a filter or"),
        (
            lambda sheet: sheet.column_dimensions.group("B", "C", hidden=True),
            [MAJOR, PITCH],
            "'Diameter' is hidden",
        ),
        (lambda sheet: sheet.cell(3, 8, "ask Sam"), [MAJOR, PITCH], "column H has no heading"),
    ],
)
def test_struck_out_and_hidden_cells(listed, change, expected, warning):
    book = book_of(Jobs=TWO_ROWS)
    change(book.active)
    found = listed(book)
    assert steps(found) == expected and warning in said(found, "warning")


def test_a_row_that_is_half_struck_out_is_a_problem_at_its_cell(listed):
    book = book_of(Jobs=TWO_ROWS)
    strike("B3")(book.active)
    [problem] = listed(book).of_severity("problem")
    assert (problem.sheet, problem.row, problem.column) == (
        "Jobs",
        3,
        "B",
    ) and "struck out" in problem.message


def test_a_ditto_mark_under_a_retired_row_is_not_guessed_at(listed):
    book = book_of(Jobs=f'{HEAD}\nA,M10-6g,major\nB,M8-6g,major\n",M8-6g,pitch')
    book.active.row_dimensions[3].hidden = True
    assert "row 4: it is not clear what the ditto mark" in said(listed(book), "problem")


@pytest.mark.parametrize("merged", [True, False])
def test_headings_in_two_rows(listed, merged):
    book = book_of(
        Jobs="Part,Thread,Diameter,Wire,Limits,,Coating (um)\n,,,in,Min,Max,Min,Max\n"
        "A,M10-6g,pitch,0.032,8.85,8.95,5,8"
    )
    for cells in ("A1:A2", "B1:B2", "C1:C2", "E1:F1", "G1:H1") if merged else ():
        book.active.merge_cells(cells)
    [step] = listed(book).checked()[0].steps
    assert (limits_of(step), step.wire) == ("8.85-8.95", Decimal("0.8128"))
    assert step.limits.coating == (Decimal("0.005"), Decimal("0.008"))


def test_another_kind_of_list_with_a_title_and_divided_headings(saved):
    ends = [Column(name, is_length=True) for name in ("major min", "major max")]
    layout = Layout("series", (Column("name", required=True), *ends))
    found = read_list(
        saved("Our threads\nName,Major (in),\n,Min,Max\nZ7,0.25,0.26"),
        layout,
        lambda row: (row["name"], row.length("major max", "mm")),
    )
    assert (found.title, found.checked()) == ("Our threads", [("Z7", Decimal("6.604"))])


def test_every_sheet_is_read_or_named(listed):
    book = book_of(
        Cover="Jobs of 2026",
        Lathe=TWO_ROWS,
        Mill="Teil,Gewinde,Durchmesser\nB,M8-6H,Kern",
        Copy=TWO_ROWS,
        Saw="Part,Desgnation,Diameter\nC,M6-6g,major",
        Bars="Artikel,Bezeichnung,Durchmesser\n17,Rundstahl,20",
        Old=TWO_ROWS,
        Stock="x\n" * 10_300,
    )
    book["Old"].sheet_state = "hidden"
    found = listed(book)
    assert steps(found) == [MAJOR, PITCH, "B M8x1.25-6H minor direct 6.647-6.912"]
    why = {finding.sheet: finding.message for finding in found.of_severity("warning")}
    assert why.keys() == {"Cover", "Copy", "Saw", "Bars", "Old", "Stock"}
    assert "'Desgnation' mistyped" in why["Saw"] and "hidden" in why["Old"] and "'Lathe' too" in why["Copy"]


def test_jobs_and_wires_in_one_workbook(saved):
    path = saved(book_of(Jobs=TWO_ROWS, Metric="Wires\nWire (mm)\n0.895", Inch='Draht\n0.029"'))
    wires = read_wire_set(path)
    assert wires.checked() == [Decimal("0.7366"), Decimal("0.895")] and not said(wires, "warning")
    assert not said(read_job_list(path, wires=wires.items), "warning")
    assert "'Metric': it is a wire set: to use it, name the file after --wires" in said(
        read_job_list(path), "warning"
    )
    with pytest.raises(Refusal, match="holds no wire set .*it is a job list"):
        read_wires(saved(TWO_ROWS))


def ods_cell(text, attributes=""):
    return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"


def ods_row(*cells, attributes="", style=""):
    inner = "".join(cell if cell.startswith("<table:") else ods_cell(cell, style) for cell in cells)
    rest = '<table:table-cell table:number-columns-repeated="16000"/>'
    return f"<table:table-row {attributes}>{inner}{rest}</table:table-row>"


def test_an_ods_file_shows_the_same_things(listed):
    number = 'office:value-type="float" office:value="{}"'.format
    rows = [
        ods_row(*HEAD.split(",")),
        ods_row(attributes='table:number-rows-repeated="2"'),
        ods_row(ods_cell("0042", number(42) + ' table:number-rows-spanned="2"'), "M10-6g", "major"),
        ods_row(
            "<table:covered-table-cell/>",
            'M8<text:s/><text:span text:style-name="T1">4h</text:span>6g',
            "pitch",
            ods_cell("0,72", number(0.725)),
            ods_cell("8 µm", number(8)),
            attributes='table:visibility="filter"',
        ),
        ods_row("B", "M6-6g", "major", attributes='table:visibility="collapse"'),
        ods_row("C", "M6-6g", "major", style='table:style-name="ce1"'),
        ods_row(attributes='table:number-rows-repeated="1048000"'),
    ]
    found = listed(
        ods(
            f'<table:table table:name="Jobs">{"".join(rows)}</table:table>'
            f'<table:table table:name="Old" table:style-name="ta2">{"".join(rows)}</table:table>'
        )
    )
    assert steps(found) == [
        "0042 M10x1.5-6g major direct 9.732-9.968",
        "0042 M8x1.25-6g PRECOAT pitch wires 7.01-7.128",
    ]
    assert found.items[0].steps[1].wire == Decimal("0.725")
    for words in (
        "'Old': the sheet is hidden",
        "row 5: a filter",
        "row 6: it is hidden",
        "row 7: it is struck",
    ):
        assert words in said(found, "warning")


def test_the_plain_readers_that_programs_may_use(saved):
    path = saved(book_of(Tools="Title\n\nName,Len (mm)\nDrill,8.5"))
    expected = [grid.Grid("Tools", {1: ["Title"], 3: ["Name", "Len (mm)"], 4: ["Drill", "8.5"]})]
    assert grid.grids(path) == workbook.sheets(path.read_bytes()) == expected
    layout = sheet.Layout({"name": "", "length": "len"}, ("name",))
    found = sheet.read_rows(path, layout, lambda row: (row["name"], row.length("length", "mm")))
    assert found == [("Drill", Decimal("8.5"))]
    assert sheet.Row({"wire": "29"}, {"wire": "thou"}).length("wire", "in") == Decimal("0.029")
    assert list(grid.filled([[" "], ["a"]])) == [(2, ["a"])]


def busy_xlsx():
    book = with_cell(f"{TWO_ROWS}\nB,M8-6g,pitch\nC,M6-6g,major", "E4", 8, '0" µm"')
    book.active.merge_cells("A2:A3")
    for change in (correct_a_class, filter_row):
        change(book.active)
    book.active.column_dimensions["G"].hidden = True
    return as_bytes(book)


def busy_ods():
    number = 'office:value-type="float" office:value="{}"'.format
    date = 'office:value-type="date" office:date-value="2026-03-01"'
    rows = [
        '<table:table-column table:number-columns-repeated="8"/>',
        ods_row(*HEAD.split(","), "Note"),
        ods_row(ods_cell("0042", number(42) + ' table:number-rows-spanned="2"'), "M10-6g", "major"),
        ods_row("<table:covered-table-cell/>", "M8<text:s/>6g", "pitch", ods_cell("0,72", number(0.725))),
        ods_row("B", "M6-6g", "major", "", "", ods_cell("1 March", date), style='table:style-name="ce1"'),
        ods_row("C", "M6-6g", "major", attributes='table:number-rows-repeated="1"'),
        ods_row(attributes='table:number-rows-repeated="1048000"'),
    ]
    return ods(f'<table:table table:name="Jobs">{"".join(rows)}</table:table>')


@pytest.mark.parametrize(
    ("make", "part"),
    [(busy_xlsx, "xl/worksheets/sheet1.xml"), (busy_ods, "content.xml")],
    ids=["xlsx", "ods"],
)
@pytest.mark.slow
def test_fuzzed_workbooks_are_read_or_refused(saved, make, part):
    rng, whole, outcomes = random.Random(376), make(), set()
    assert read_jobs(saved(whole))
    for _ in range(120 * FUZZ):
        path = saved(damaged_archive(rng, whole, part))
        try:
            found = read_jobs(path)
        except Refusal as refusal:
            assert str(refusal).startswith(f"{path}: ")
            outcomes.add("refused")
        else:
            assert all(job.steps for job in found)
            outcomes.add("read")
    assert outcomes == {"read", "refused"}
