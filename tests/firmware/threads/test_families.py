"""Tables that describe themselves: their menus, their flanks, and "Which thread?"."""

import re
from pathlib import Path

import pytest

from gaugefw.threads.library import Library
from gaugefw.threads.likely import Clues, Search
from tests.places import ROOT
from tests.rig import Rig
from threadgauge import tables
from threadgauge.sim.gauge import install
from threadgauge.standards import FAMILIES

FIRMWARE = ROOT / "firmware/gaugefw"


@pytest.fixture(scope="module")
def library(catalogue_tables, tmp_path_factory):
    home = tmp_path_factory.mktemp("tables")
    install(home, catalogue_tables)
    return Library({name: str(home / f"{name}.tgt") for name in sorted(catalogue_tables)})


def test_the_menu_has_the_families_in_the_registrys_order(library):
    assert library.titles() == [(name, family.title) for name, family in FAMILIES.items()]


def test_only_the_reader_of_format_1_names_a_series():
    names = "|".join(
        re.escape(f'"{word}"') for name, family in FAMILIES.items() for word in (name, family.title)
    )
    naming = [
        path.name for path in FIRMWARE.rglob("*.py") if re.search(names, path.read_text(encoding="utf-8"))
    ]
    assert naming == ["tables_v1.py"]


@pytest.mark.parametrize("name", FAMILIES)
def test_ok_alone_leads_from_a_familys_title_to_measuring(catalogue_tables, tmp_path, name):
    install(tmp_path, {name: catalogue_tables[name]} | tables.build([], wires=Path("common")))
    rig = Rig(tmp_path)
    for _ in range(10):
        if rig.gauge.measure is None:
            rig.press("ok")
    assert rig.gauge.screen is rig.gauge.measure and rig.text().startswith(FAMILIES[name].first_size)


def likeliest(library, major_mm, inch=False, wire_mm=0, over_mm=0, further_mm=0):
    clues = Clues(round(major_mm * 1e6))
    clues.wire_nm, clues.over_wires_nm = round(wire_mm * 1e6), round(over_mm * 1e6)
    clues.further_nm = round(further_mm * 1e6)
    search = Search(clues, inch)
    for name, _ in library.titles():
        list(search.through(name, library.table(name)))
    return [match.label for match in search.likeliest()]


def test_a_pipe_fitting_is_not_offered_as_a_screw(library):
    """G1/8 has a major diameter of 9.514 to 9.728 mm (ISO 228-1). 3/8-16 UNC-2A is at most 9.492."""
    found = likeliest(library, 9.62)
    assert found[0] == "G1/8" and "3/8-16 UNC" not in found


def test_a_tie_goes_to_the_unit_that_the_shop_works_in(library):
    """7.85 mm is within both M8-6g (7.760 to 7.972) and 5/16-18 UNC-2A (0.3026 to 0.3113 in)."""
    assert [likeliest(library, 7.85, inch)[0] for inch in (False, True)] == ["M8x1.25", "5/16-18 UNC"]


def test_a_wire_reading_tells_a_lead_screw_from_a_bolt(library):
    """Tr20x4-7e at 17.8 mm, over 2.07 mm wires: 17.8 + 4.8637 x 2.07 - 1.866 x 4, and 0.018 for the lead."""
    assert likeliest(library, 19.85, wire_mm=2.07, over_mm=20.422)[0] == "Tr20x4"


def test_npt_is_told_from_g_only_where_the_readings_can(library):
    """G1/2A is 20.671 to 20.955 mm. The crests of 1/2 NPT go from 20.72 to 21.34, by 0.57 in five threads."""
    both = {"1/2-14 NPT", "G1/2"}
    assert both & set(likeliest(library, 20.85)) == both
    assert both & set(likeliest(library, 21.25)) == {"1/2-14 NPT"}
    assert both & set(likeliest(library, 20.75, further_mm=21.32)) == {"1/2-14 NPT"}
    assert both & set(likeliest(library, 20.85, further_mm=20.86)) == {"G1/2"}
