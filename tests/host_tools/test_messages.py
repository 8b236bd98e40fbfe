import ast
import re
from pathlib import Path

import pytest
from openpyxl import Workbook

import threadgauge
from threadgauge import messages, shop
from threadgauge.errors import Refusal
from threadgauge.measurements.exports import Export
from threadgauge.messages import in_window, joined

PACKAGE = Path(threadgauge.__file__).parent
# What only a command can ask for. The window has no gauge study, and always clears into a workbook.
ONLY_FOR_COMMANDS = ("cli/", "sim/", "ui/guard", "messages", "measurements/reports/study")
ALSO = ("DFQ does not keep", "--series FILE", "--tables ")


def test_both_wordings_pass_through_an_error_and_a_longer_message():
    error = Refusal(joined("a.csv: ", Refusal(joined("not installed: ", messages.UPDATE))))
    assert str(error) == "a.csv: not installed: run 'threadgauge flash'"
    assert in_window(error) == "a.csv: not installed: press Update on the Gauge page"


def test_a_user_s_own_text_is_not_reworded():
    assert in_window(Refusal("part 'add --force' is unknown")) == "part 'add --force' is unknown"


def test_a_remedy_survives_the_readers(tmp_path):
    (tmp_path / "a.csv").write_text("one,two\n1,2\n")
    with pytest.raises(Refusal, match="'threadgauge log'") as caught:
        Export(tmp_path / "a.csv")
    assert "Fetch on the Measurements page" in in_window(caught.value)


def test_a_finding_about_a_wire_sheet_names_no_option_in_the_window(tmp_path):
    book = Workbook()
    for sheet, rows in (
        (book.active, [["Part", "Thread", "Diameter"], ["A", "M10-6g", "major"]]),
        (book.create_sheet("Wires"), [["Wire (mm)"], [0.866]]),
    ):
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "jobs.xlsx")
    [finding] = [each for each in shop.read_job_list(tmp_path / "jobs.xlsx").findings if "--" in str(each)]
    assert in_window(finding).endswith("drop the file on the box for the wire set")


def bare_texts(node):
    """The string literals, other than docstrings and those that have a wording for the window."""
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if not is_docstring and not (isinstance(node, ast.Call) and ast.unparse(node.func) == "Message"):
        for child in ast.iter_child_nodes(node):
            yield from bare_texts(child)


def test_no_shared_message_names_an_option_or_a_command_without_the_window_s_wording():
    found = [
        (path.name, text)
        for path in PACKAGE.rglob("*.py")
        if not path.relative_to(PACKAGE).as_posix().startswith(ONLY_FOR_COMMANDS)
        for text in bare_texts(ast.parse(path.read_bytes()))
        if re.search(r"(^| )--[a-z]|'threadgauge [a-z]", text) and not any(each in text for each in ALSO)
    ]
    assert found == []
