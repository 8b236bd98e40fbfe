"""Job lists as setters have saved them."""

import pytest

from tests.host_tools.shop.lists import limits_of, said
from threadgauge.shop import read_job_list

M10 = "8.862-8.994"
# For each file: its jobs with the limits of their steps, and words that a warning or problem must have.
CASES = {
    "capitals_bolt.csv": ({}, "letter case"),
    "hole_with_bolt_class.csv": ({}, "hole"),
    "coating_format_in.xlsx": ({"S1 10": ["8.832-8.963"]}, ""),
    "coating_format_mm.xlsx": ({"S1 10": ["0.212-0.2156"]}, ""),
    "coating_format_um.xlsx": ({"S1 10": ["8.83-8.962"]}, ""),
    "beschichtung.csv": ({}, "give its unit"),
    "finish.csv": ({"STUD": [M10]}, "'Finish' is ignored"),
    "two_sheets_typo.xlsx": ({"S1 20": [M10]}, "'Desgnation' mistyped"),
    "op_seq.csv": ({"S1 20": [M10], "S1 40": [M10]}, ""),
    "de_op.csv": ({"Welle-1 20": [M10], "Welle-1 40": [M10]}, ""),
    "rev.csv": ({"S1 rev A": [M10], "S1 rev B": ["8.941-9.026"]}, ""),
    "struck_row.xlsx": ({"S1 20": ["8.941-9.026"]}, "row 3: it is struck out"),
    "hidden_row.xlsx": ({"S1 20": ["8.941-9.026"]}, "row 3: it is hidden"),
    "merged_op.csv": ({"S1 20": ["9.732-9.968", M10]}, "row above"),
    "ditto.csv": ({"S1": ["9.732-9.968", M10], "S2": ["7.76-7.972", "7.042-7.16"]}, ""),
    "part_date.csv": ({}, "Excel"),
    "big_other_sheet.xlsx": ({"PN-100000 20": ["5.212-5.324"], "PN-100001 20": ["7.042-7.16"]}, "'Stock'"),
    "two_sheets.xlsx": ({"S1 20": [M10], "S2 20": ["7.042-7.16"]}, ""),
    "jobs_and_wires.xlsx": ({"S1 20": [M10]}, "wire set"),
    "de.csv": ({"Welle-1 20": [M10]}, ""),
    "d2.csv": ({"S1": [M10, M10, "9.732-9.968", M10]}, ""),
    "coat_mils.csv": (
        {"S1": ["0.2115-0.2152"], "S2": ["0.2119-0.2156"], "S3": ["0.2115-0.2145"]},
        "no thickest",
    ),
    **dict.fromkeys(["fr.csv", "fr_part_accent.csv"], ({"Arbre-1 20": [M10]}, "")),
    **dict.fromkeys(
        ["operator.csv", "length.csv", "head_units.xlsx", "cp_dia.csv", "class_col.csv"], ({"S1": [M10]}, "")
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_cases(shared, name):
    found, (jobs, words) = read_job_list(shared / "cases/job_lists" / name), CASES[name]
    assert {
        f"{job.part} {job.operation}".strip(): list(map(limits_of, job.steps)) for job in found.items
    } == jobs
    assert words in said(found, "warning" if jobs else "problem") and bool(said(found, "problem")) != bool(
        jobs
    )


def test_part_numbers_in_formats(shared):
    jobs = read_job_list(shared / "cases/job_lists/part_formats.xlsx").checked()
    assert [job.part for job in jobs] == ["123-4567", "4711.10", "4711.1", "P-00042", "00043"]


def test_a_list_saved_by_libreoffice(shared, pytestconfig):
    expected = read_job_list(pytestconfig.rootpath / "tests/stored/v1/jobs.csv").checked()
    assert read_job_list(shared / "cases/job_lists/jobs.ods").checked() == expected
