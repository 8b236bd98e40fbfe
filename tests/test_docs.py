"""The manual agrees with the code."""

import doctest
import re

import pytest

from gaugefw.storage import field_names
from gaugefw.storage.settings import Settings
from tests.places import ROOT
from threadgauge.measurements.exports import writer
from tools import print_guide

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_printed_guide_has_every_picture_and_table_and_needs_no_other_file():
    source, page = print_guide.GUIDE.read_text(encoding="utf-8"), print_guide.page()
    assert page.count('<img src="data:image/') == source.count("![") > 0
    assert page.count("<table>") == source.count("\n|---") and "href=" not in page
    assert "told it which tool it has (see <i>Building a gauge</i>)" in page


def test_the_python_examples():
    results = doctest.testfile(str(ROOT / "docs/standards.md"), module_relative=False, encoding="utf-8")
    assert results.attempted and not results.failed


def test_every_stored_field_is_described(tmp_path):
    page = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    for fields in (field_names.HEADER_FIELDS, field_names.SETUP_FIELDS, field_names.RECORD_FIELDS):
        assert ", ".join(f"`{field}`" for field in fields) in page
    assert [
        name for name in (*Settings(f"{tmp_path}/").values, *writer.ALL_COLUMNS) if f"`{name}`" not in page
    ] == []
