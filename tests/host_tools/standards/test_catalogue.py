"""What must hold for every thread."""

from collections import defaultdict
from contextlib import suppress
from decimal import Decimal
from itertools import groupby, islice, pairwise
from math import radians, sin

import pytest

from threadgauge.errors import Refusal
from threadgauge.standards import FAMILIES, before_coating, catalogue, limits, wires
from threadgauge.standards.families.common import iso261
from threadgauge.standards.model import PLACES

pytestmark = pytest.mark.slow

EVERY_EDITION = [*((series, None) for series in FAMILIES), ("unified", "2003"), ("unj", "1996")]


@pytest.fixture(scope="module", params=EVERY_EDITION, ids=str)
def entries(request):
    series, edition = request.param
    return edition, list(catalogue(series, edition=edition))


def by_thread(results):
    return [list(group) for _, group in groupby(results, key=lambda entry: entry.name_parts[:2])]


def places(entry):
    return PLACES[entry.unit] + bool(entry.taper)


def width(band):
    return band.max - band.min


def check_assembly(classes):
    for bolt in (entry for entry in classes if entry.external and not entry.taper):  # A taper is made to jam.
        for nut in (entry for entry in classes if not entry.external):
            for name, band in bolt.bands.items():
                if name == "pitch" or "NPSM" not in bolt.designation:  # Its roots have no limits.
                    assert band.max <= nut.bands[name].min, (bolt.designation, nut.designation)


def test_diameters_and_limits_ascend(entries):
    for entry in entries[1]:
        ends = [end for band in (entry.minor, entry.pitch, entry.major) for end in (band.min, band.max)]
        assert all(0 < low < high for low, high in pairwise(filter(None, ends))), entry.designation


def test_every_bolt_enters_every_nut_at_maximum_material(entries):
    for classes in by_thread(entries[1]):
        check_assembly(classes)


def test_a_designation_reads_back_as_itself(entries):
    edition, results = entries
    for entry in results:
        assert entry.designation.isascii()
        assert limits(entry.designation, edition=edition) == entry
    assert len({entry.designation for entry in results}) == len(results)


def test_every_limit_is_a_whole_step_and_is_explained(entries):
    for entry in entries[1]:
        worked_out = {line.value for line in entry.working}
        for end in filter(None, (end for band in entry.bands.values() for end in (band.min, band.max))):
            assert end.as_tuple().exponent == -places(entry), entry.designation
            assert end in worked_out, entry.designation


@pytest.mark.parametrize("family", FAMILIES)
def test_a_coated_thread_is_within_its_class(family):
    for entry in islice(catalogue(family), 0, 700, 5):
        coat, flanks = Decimal("0.001" if entry.unit == "mm" else "0.00004"), entry.pitch
        growth = 2 * coat / Decimal(sin(radians(entry.form.angle / 2))) * (1 if entry.external else -1)
        low, high = (round(end + growth, 9) for end in before_coating(entry, coat, coat).pitch.ends())
        step = Decimal(1).scaleb(-places(entry))
        assert flanks.min <= low < flanks.min + step and flanks.max - step < high <= flanks.max, (
            entry.designation
        )


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_a_family_gives_the_gauge_s_menus_what_they_need(family):
    sizes = [thread.nominal for thread, _ in family.plan()]
    assert sizes == sorted(sizes)
    entries = list(islice(catalogue(family.name), 600))
    assert family.first_size in {entry.name_parts[0] for entry in entries}
    assert {(entry.family, entry.unit) for entry in entries} == {(family.name, entries[0].unit)}
    for classes in by_thread(entries):
        assert classes[0].external or not any(entry.external for entry in classes)
        labels = [(family.class_label(entry), entry.external) for entry in classes]
        assert len(set(labels)) == len(labels)
        words = (family.internal_word, family.external_word)
        assert max(len(f"{label} {words[external]}") for label, external in labels) <= 14


def test_every_bolt_has_a_wire_that_clears_its_crests(entries):
    for bolt in (entry for entry in entries[1] if entry.external and not entry.taper):
        smallest, largest = wires.usable_wires(bolt)
        assert smallest <= wires.choose_wire(bolt) <= largest
        assert wires.over_wires(bolt, smallest).min > (bolt.major.max or bolt.major.min)
        if not bolt.form.deep_root:
            assert wires.over_wires(bolt, smallest).min - 2 * smallest > bolt.minor.max


@pytest.mark.parametrize(("series", "edition"), [("unified", None), ("unified", "2003"), ("unj", None)])
def test_a_finer_inch_class_is_never_wider(series, edition):
    # Class 2B prints its minor maximum to three places and 3B to four: #10-32 has 0.164 and 0.1641.
    for classes in by_thread(catalogue(series, edition=edition)):
        for side, crest, rounding in (("A", "major", 0), ("B", "minor", Decimal("0.0005"))):
            ordered = sorted(
                (e for e in classes if e.designation.endswith(side)), key=lambda e: e.designation
            )
            for coarse, fine in pairwise(ordered):
                assert width(fine.pitch) < width(coarse.pitch), fine.designation
                assert width(fine.bands[crest]) <= width(coarse.bands[crest]) + rounding, fine.designation


def test_every_metric_grade_and_position():
    """Over the whole plan, and over specials, which use the formulas."""
    threads = [f"M{size}x{pitch}" for size, pitches in iso261.PITCHES.items() for pitch in pitches]
    bolts = [
        f"{grade}{p}{crest}{p}" for p in "efgh" for grade, crest in zip("3456789", "4466688", strict=True)
    ]
    nuts = [f"{grade}{position}" for position in "GH" for grade in "45678"]
    for thread in (*threads, "M9x0.5", "M13.2x0.3", "M10x1.1", "M200x1.5"):
        by_position = defaultdict(list)
        for name in (*bolts, *nuts):
            with suppress(Refusal):
                by_position[name[1]].append(limits(f"{thread}-{name}"))
        assert by_position["h"] and by_position["H"]
        check_assembly([grades[0] for grades in by_position.values() if grades])
        for grades in by_position.values():
            for fine, coarse in pairwise(grades):
                crest = "major" if fine.external else "minor"
                assert width(fine.pitch) < width(coarse.pitch), fine.designation
                assert width(fine.bands[crest]) <= width(coarse.bands[crest]), fine.designation


@pytest.mark.parametrize(
    ("series", "size", "first", "span"),
    [
        ("metric", "M10", ["x1.5-6g", "x1.5-6H"], ("M1", "M300")),
        ("unified", "1/4", ["-20 UNC-2A", "-20 UNC-2B"], ("#0", "6")),
        ("unj", "0.2500", ["-20 UNJC-3A", "-20 UNJC-3B"], ("0.0600", "6.0000")),
        ("taps", "M6", ["x1-ISO2", "x1-ISO1"], ("M1", "M90")),
        ("pipe", "G1/4", ["A", ""], ("G1/16", "G6")),
        ("bsw", "1/4", ["-20 BSW medium bolt", "-20 BSW normal nut"], ("1/8", "6")),
    ],
)
def test_menu_order(series, size, first, span):
    results = list(catalogue(series))
    assert [entry.nominal for entry in results] == sorted(entry.nominal for entry in results)
    assert (results[0].name_parts[0], results[-1].name_parts[0]) == span
    of_size = [entry for entry in results if entry.name_parts[0] == size]
    assert ["".join(entry.name_parts[1:]) for entry in of_size[:2]] == first
    assert of_size[0].preferred
    assert not results[-1].preferred


def test_the_plan_above_m68():
    assert sum(len(pitches) for size, pitches in iso261.PITCHES.items() if size > 68) == 181
    assert [iso261.PITCHES[Decimal(size)] for size in (78, 125, 300)] == [[2], [8, 6, 4, 3, 2], [8, 6, 4]]


def test_an_unknown_series_is_refused():
    with pytest.raises(Refusal, match="metric, unified, unj, taps"):
        list(catalogue("buttress"))
