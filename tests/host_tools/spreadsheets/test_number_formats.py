"""A cell's format can give it a unit, so what xlfmt makes of one is checked against LibreOffice."""

import csv
import itertools
import shutil
import subprocess

import openpyxl
import pytest

from threadgauge.spreadsheets import cells
from threadgauge.spreadsheets.files import open_sheets

SOFFICE = shutil.which("soffice")
VALUES = (0, 0.0004, 0.25, 1.5, 8.9945, 10, 1234.5, -0.032)
FORMATS = (
    *("0", "0.000", "#.####", "000000", "#,##0.00", "0.00E+00", "0%", "# ?/?", "# ??/??", "?/16"),
    *('0.000" mm"', '0.0000" in"', '0.0000\\"', "0.000\\ \\m\\m", '0" µm"', '0.0" thou"', 'General" mm"'),
    *('"M"0', '"M"0"x1.5-6g"', '"Ø"0.00', '"#"0', '0"-20 UNC"', '# ?/?" in"', '"±"0.000', '0.0"°"'),
    *("+0.000;-0.000;0", '0.00" mm";[Red]-0.00" mm"', "0.00;(0.00)", "0.000;;", ";;;", '0.0;-0.0;"-"'),
    *('[<1]0.0000" in";0.00" mm"', '[>=10]0.0" mm";[>0]0.000" in";0', "[Blue]0.00", "0.00_);\\(0.00\\)"),
    *('_-* #,##0.000" mm"_-', "[$€-407]0.00", '[$-409]0.000" in"', '0.0,"m"', '@" mm"'),
)


@pytest.mark.slow
@pytest.mark.skipif(not SOFFICE, reason="needs LibreOffice: apt-get install libreoffice-calc")
def test_a_number_means_what_libreoffice_shows(tmp_path):
    book, cases = openpyxl.Workbook(), list(itertools.product(FORMATS, VALUES))
    book.active.column_dimensions["B"].width = 40
    for row, (number_format, value) in enumerate(cases, 1):
        book.active.append([row, value])
        book.active.cell(row, 2).number_format = number_format
    book.save(tmp_path / "formats.xlsx")
    profile, as_shown = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "44,34,76,1,,1033,,,true"
    convert = ["--headless", "--convert-to", f"csv:Text - txt - csv (StarCalc):{as_shown}", "formats.xlsx"]
    subprocess.run([SOFFICE, profile, *convert], cwd=tmp_path, check=True, capture_output=True)
    with (tmp_path / "formats.csv").open(encoding="utf-8", newline="") as file:
        shown = [text for _, text in csv.reader(file)]
    (sheet,) = open_sheets((tmp_path / "formats.xlsx").read_bytes())
    differences = [
        (number_format, value, line.cell(1).text, text)
        for (number_format, value), line, text in zip(cases, sheet.read(None).lines, shown, strict=True)
        if line.cell(1).content != cells.number_cell(value, text).content
    ]
    assert differences == [("?/16", 0, "", "0/16")]  # It then counts as an empty cell, and has no unit.
