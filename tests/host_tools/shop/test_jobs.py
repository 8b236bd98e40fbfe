from decimal import Decimal

import pytest

from tests.host_tools.shop.lists import said
from tests.places import EXAMPLES
from threadgauge.errors import Refusal
from threadgauge.shop import COMMON_WIRES, read_jobs, read_wires

HEADINGS = "part,operation,designation,diameter,method,wire,coating,master,min,max\n"


@pytest.fixture
def write(tmp_path):
    def write(text):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return tmp_path / "list.csv"

    return write


def summary(step):
    lengths = (step.band.min, step.band.max, step.wire, step.master)
    return " ".join(
        [step.label, step.diameter, step.method, *(f"{n.normalize():f}" if n else "-" for n in lengths)]
    )


def test_the_examples():
    jobs = read_jobs(EXAMPLES / "jobs.csv", wires=read_wires(EXAMPLES / "wires.csv"))
    assert [(job.part, job.operation, len(job.steps)) for job in jobs[:2]] == [
        ("SHAFT-101", "20", 2),
        ("STUD-7", "10", 1),
    ]
    steps = [step for job in jobs for step in job.steps]
    assert [summary(step) for step in steps] == [
        "M10x1.5-6g major direct 9.732 9.968 - -",
        "M10x1.5-6g pitch wires 8.862 8.994 0.866 -",
        "1/4-20 UNC-2A PRECOAT pitch wires 0.212 0.2151 0.029 -",  # 0.2127 - 4 x 5 um, 0.2164 - 4 x 8 um
        "M20x1.5-6H minor direct 18.4 18.6 - -",
        "0.2500-28 UNJF-3A pitch comparator 0.2243 0.2268 - 0.2255",
        "M16xPh3P1.5-6g pitch wires 14.854 14.994 0.866 -",
        "M13.2x0.5-6g major direct 13.074 13.18 - -",
    ]
    assert [step.own_limits for step in steps] == [False] * 3 + [True] + [False] * 3


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ("M10-6g,PD", "M10x1.5-6g pitch wires 8.862 8.994 - -"),
        ("M10-6H,Pitch dia.,direct", "M10x1.5-6H pitch direct 9.026 9.206 - -"),
        ("M10-6g,pitch,3-Wire,.032in,0", "M10x1.5-6g pitch wires 8.862 8.994 0.8128 -"),
        ("M10-6g,pitch,,n/a,-,8.9", "M10x1.5-6g pitch comparator 8.862 8.994 - 8.9"),
        ("M10-6g,OD,,,,,,9.9", "M10x1.5-6g major direct 9.732 9.9 - -"),
        ("M10-6g,minor,,,,,8.0", "M10x1.5-6g minor direct 8 8.344 - -"),
        ("1/4-20-2A,major,,,,,6.2mm,6.3mm", "1/4-20 UNC-2A major direct 0.2441 0.24803 - -"),
        ("M16xPh3P1.5-6g,pitch", "M16xPh3P1.5-6g pitch wires 14.854 14.994 0.8128 -"),
    ],
)
def test_steps(write, cells, expected):
    [job] = read_jobs(write(f"{HEADINGS}A,1,{cells}"), wires=COMMON_WIRES)
    assert summary(job.steps[0]) == expected


def test_rows_of_a_job_need_not_be_together(write):
    jobs = read_jobs(write(HEADINGS + "a,1,M6-6g,major\nA,2,M6-6g,major\nA,1,M6-6g,pitch"))
    assert [(job.operation, len(job.steps)) for job in jobs] == [("1", 2), ("2", 1)]


def test_the_edition_applies(write):
    [job] = read_jobs(write(HEADINGS + "A,1,1-8 UNC-2A,pitch"), edition="2003")
    assert job.steps[0].band.min == Decimal("0.9101")


BAD_ROWS = {
    ",1,M10-6g,major": "part is missing",
    "P" * 41 + ",1,M10-6g,major": "more than 40",
    "B\x07,1,M10-6g,major": "control",
    "1.23E+11,1,M10-6g,major": "Excel has shortened",
    "#REF!,1,M10-6g,major": "spreadsheet error",
    "B,1,,major": "designation is missing",
    "B,1,M10,major": "class is missing",
    "B,1,Oct-32,major": "Excel",
    "B,1,M10X1.5-6G,minor": "letter case",
    "B,1,m10-6h,minor": "letter case",
    "B,1,3/8-24 UNJF-3A-LH LE 1 MOD .3648-.3720,major,,,2um": "42 characters",
    "B,1,M10-6g,": "diameter is missing",
    "B,1,M10-6g,flange": "not a diameter",
    "B,1,M10-6g,pitch,ring": "not a method",
    "B,1,M10-6g,major,wires": "wires measure the pitch",
    "B,1,M10-6H,pitch,wires": "internal",
    "B,1,M10-6g,pitch,direct,0.866": "uses no wire",
    "B,1,M10-6g,pitch,wires,0.029": "sink",
    "B,1,M2-6g,pitch,wires": "no wire of the set",
    "B,1,M10-6g,pitch,,,8": "give its unit",
    "B,1,M10-6g,pitch,,,zinc": "not a length",
    "B,1,M10-6g,pitch,comparator": "size of its master",
    "B,1,M10-6g,pitch,,,,0.35": "too far",
    "B,1,M10-6g,major,,,,,9.731": "outside the limits",
    "B,1,M10-6g,major,,,8um,,,9.96": "outside the limits",
    "B,1,M10-6g,major,,,,,9.9,9.8": "not below the max",
    "B,1,M10-6g,minor,,,,,0": "too far",
    "B,1,M10-ISO2,minor": "has no limits",
    "B,1,M10-6g,major,,,,,9.8,9.9,5": "under no heading",
    "A,1,M10-6g,pitch,,,8um": "another coating",
}


def test_every_bad_row_is_reported_at_once_by_its_number(write):
    with pytest.raises(Refusal) as refusal:
        read_jobs(write("\n".join([HEADINGS + "A,1,M10-6g,major", "", *BAD_ROWS])), wires=COMMON_WIRES)
    first, *lines = str(refusal.value).splitlines()
    assert first.endswith(f"list.csv: {len(BAD_ROWS)} rows need correcting")
    for number, (line, cause) in enumerate(zip(lines, BAD_ROWS.values(), strict=True), 4):
        assert line.startswith(f"  row {number}: ")
        assert cause in line


def test_a_job_has_at_most_eight_steps(write):
    assert len(read_jobs(write(HEADINGS + "A,1,M10-6g,major\n" * 8))[0].steps) == 8
    with pytest.raises(Refusal, match="row 10: a job has at most 8"):
        read_jobs(write(HEADINGS + "A,1,M10-6g,major\n" * 9))


@pytest.mark.parametrize(
    "text",
    [
        "Wire\n.029in\n0,866 mm\n0.866mm",
        "Size;Unit\n0,866;mm\n0,029;inch",
        'Wire diameter [mm]\n0.866\n0.029"',
        "Serial,wire_in\n,\n17,0.866mm\n18,0.029",
        "Wire\n(mm)\n0.7366\n0.866",
    ],
)
def test_wire_sets(write, text):
    assert read_wires(write(text)) == [Decimal("0.7366"), Decimal("0.866")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Wire\n0.866", "has no unit"),
        ("Wire (mm)\n0.029", "check the size and its unit"),
        ("Wire,Unit\n0.866,cm", "not a unit"),
        ("Wire,Unit\n1,mm\n,mm", "row 3"),
        ("Wire (mm),Unit\n0.185,in", "heading says mm"),
        ("threadgauge wire set version 2\nWire\n1mm", "newer"),
    ],
)
def test_bad_wire_sets(write, text, cause):
    with pytest.raises(Refusal, match=cause):
        read_wires(write(text))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Part,Designation,Diameter,Master\nB,M10-6g,pitch,10", "far from this diameter's limits"),
        ("Part,Designation,Diameter,Pre-plate\nB,M10-6g,pitch,yes", "allow for no coat"),
        ("Drawing,Issue,Thread,Diameter,Master\nB,2,M10-6g,pitch,8.95", ""),
        ("Drawing,Part,Thread,Diameter\nD-1,B,M10-6g,pitch", ""),
    ],
)
def test_a_doubtful_row_is_built_with_a_warning(listed, text, warning):
    found = listed(text)
    assert found.checked()[0].part == "B" and warning in said(found, "warning")
