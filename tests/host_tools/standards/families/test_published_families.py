"""Every published figure of the further families, and of the corrections to UNJ and Unified, cell by cell."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from tests.host_tools.standards.figures import figures, rows
from threadgauge.standards import catalogue, limits, wires
from threadgauge.standards.families.common.iso2903_tables import BY_DIAMETER, BY_PITCH

FIELDS = [(diameter, end) for diameter in ("major", "pitch", "minor") for end in ("min", "max")]


def differences(shared, name, edition=None):
    """How many cells the table has, and by how much ours differ from them where they do."""
    count, found = 0, {}
    for row in rows(shared, name):
        result = limits(row["designation"], edition=edition)
        assert result.unit == row["unit"]
        for diameter, end in FIELDS:
            if published := row[f"{diameter}_{end}"]:
                count += 1
                if miss := getattr(result.bands[diameter], end) - Decimal(published):
                    found[f"{row['designation']} {diameter} {end}"] = str(miss)
    return count, found


def width_um(band):
    return (band.max - band.min) * 1000


@pytest.mark.parametrize(
    ("name", "count", "irregular"),
    [
        ("metric_limits_above_M68", 68, {}),
        ("unified_limits_pre2003_more", 160, {"0.9375-12 UN-3A pitch min": "-0.0001"}),  # the sources differ
        (
            "unj_special_examples",
            12,
            {f"0.2500-24 UNJS-3A {name} min": "0.0001" for name in ("pitch", "minor")},
        ),
        ("mj_limits", 377, {}),
        ("g_limits", 49, {}),
        ("whitworth_limits", 49, {}),
        ("tr_limits", 391, {}),
        ("acme_limits", 131, {"0.3750-12 ACME-3G screw minor min": "0.0001"}),
        ("sti_unified_limits", 300, {}),
        ("sti_metric_limits", 96, {}),
        ("tap_inch_limits", 336, {}),
    ],
)
def test_limits_match_to_the_last_printed_digit(shared, name, count, irregular):
    assert differences(shared, name) == (count, irregular)


def test_the_2003_edition(shared):
    assert differences(shared, "unified_limits_2003_more", "2003") == (176, {})


@pytest.mark.parametrize(
    ("name", "count", "nuts", "later"), [("unj_limits", 1903, 36, 39), ("unj_limits_class2", 1418, 36, 0)]
)
def test_unj_differs_only_where_iso_and_asme_round_apart_or_a_later_edition_crept_in(
    shared, name, count, nuts, later
):
    found, misses = differences(shared, name)
    assert (found, {abs(Decimal(miss)) for miss in misses.values()}) == (count, {Decimal("0.0001")})
    from_2019 = tuple(row["designation"] for row in rows(shared, name) if "B1.1-2019" in row["source"])
    others = [cell for cell in misses if not cell.startswith(from_2019)]
    # ISO 3161 Table 2 rounds a nut's least bore up, where these rows round it to the nearest.
    assert all(
        "B minor" in cell and (cell[:9] in ("0.3750-16", "0.4375-16") or cell >= "4.1") for cell in others
    )
    assert (len(others), len(misses) - len(others)) == (nuts, later)


def test_root_radii(shared):
    threads = {
        "mj": lambda row: f"MJ50x{row['pitch_mm']}-4h6h",
        "unj": lambda row: f"4.000-{row['tpi']} UNJ-3A",
    }
    count = 0
    for family, designation in threads.items():
        for row in rows(shared, f"{family}_root_radius"):
            ours, published = figures(limits(designation(row))), list(row.values())[1:3]
            assert [str(ours["root_radius_min"]), str(ours["root_radius_max"])] == published, row
            count += 2
    assert count == 24 + 52


def test_iso_228_table(shared):
    table = rows(shared, "iso228_table")
    for row in table:
        nut, a, b = (limits(row["designation"] + letter) for letter in ("", "A", "B"))
        ours = {
            "tpi": figures(nut)["threads_per_inch"],
            "pitch": round(Decimal(float(nut.thread_pitch)), 3),
            "height": nut.major.min - nut.pitch.min,
            "major": a.major.max,
            "pitch_dia": b.pitch.max,
            "minor": nut.minor.min,
        }
        bands = {"TD2": nut.pitch, "TD1": nut.minor, "Td2_A": a.pitch, "Td2_B": b.pitch, "Td": b.major}
        ours |= {name: band.max - band.min for name, band in bands.items()}
        assert {name: str(value) for name, value in ours.items()} == {name: row[name] for name in ours}
    assert [row["designation"] for row in table] == [
        e.designation for e in catalogue("pipe") if not e.external
    ]


@pytest.mark.parametrize(
    ("name", "tail", "count"), [("whitworth_basic", " normal nut", 26), ("stub_acme_basic", " nut", 44)]
)
def test_basic_sizes(shared, name, tail, count):
    pairs = []
    for row in rows(shared, name):
        nut = limits(row["designation"] + tail)
        pairs += [(row["pitch_dia"], str(nut.pitch.min)), (row["minor"], str(nut.minor.min))]
    pairs = [pair for pair in pairs if pair[0]]
    assert ([pair for pair in pairs if pair[0] != pair[1]], len(pairs)) == ([], count)


def test_the_whitworth_and_trapezoidal_plans(shared):
    published = {f"{row['size']}-{row['tpi']} {row['series']}" for row in rows(shared, "whitworth_series")}
    assert {"".join(entry.name_parts[:2]) for entry in catalogue("bsw")} == published
    ours = {}
    for entry in catalogue("trapezoidal"):
        ours.setdefault(str(entry.nominal), {})[entry.thread_pitch] = None
    assert {size: (next(iter(pitches)), sorted(pitches)) for size, pitches in ours.items()} == {
        row["d"]: (Fraction(row["preferred_pitch"]), list(map(Fraction, row["pitches"].split())))
        for row in rows(shared, "tr_plan_to_100")
    }


def test_iso_2903_tables_hold_every_cell_and_no_other(shared):
    table = rows(shared, "iso2903_tolerances")
    for row in table:
        thread, which = f"Tr{row['d_upto'] or 300}x{row['pitch']}", row["grade_or_position"]
        if row["d_upto"] == "22.4" and row["pitch"] == "8":
            thread = "Tr22x8"  # so coarse a pitch is accepted only on the size that the plan has
        name = {
            "dev": f"7{which}",
            "Td": "7e",
            "TD1": "7H",
            "Td2": f"{which}e",
            "TD2": f"{which}H",
            "Td3": which,
        }
        result = limits(f"{thread}-{name[row['quantity']]}")
        if row["quantity"] == "dev":
            ours = (result.pitch.max - figures(result)["basic_pitch_diameter"]) * 1000
        else:
            ours = width_um(
                {"Td": result.major, "TD1": result.minor, "Td3": result.minor}.get(
                    row["quantity"], result.pitch
                )
            )
        assert ours == int(row["value_um"]), row
    held = [
        key for row in (*BY_PITCH.values(), *BY_DIAMETER.values()) for key in row if key not in ("d", "P")
    ]
    assert len(table) == len(held) == 621


def test_trapezoidal_mid_limits(shared):
    count = 0
    for row in rows(shared, "tr_mid_limits"):
        for diameter, band in limits(row["designation"]).bands.items():
            if published := row[f"{diameter}_mid"]:
                assert (band.min + band.max) / 2 == Decimal(published), (row, diameter)
                count += 1
    assert count == 1001


def test_acme_allowances(shared):
    count = 0
    for row in rows(shared, "acme_allowances"):
        for grade in (grade for grade in "234" if row[f"class_{grade}"]):
            screw = limits(f"{Decimal(row['d_upto']):.4f}-16 ACME-{grade}G screw")
            assert str(figures(screw)["basic_pitch_diameter"] - screw.pitch.max) == row[f"class_{grade}"], row
            count += 1
    assert count == 61


def test_the_major_diameter_constants_of_inch_taps(shared):
    misses, table = [], rows(shared, "tap_inch_major_constants")
    for row in table:
        low, high = limits(f"1.0000-{row['tpi']} H4").major.ends()
        misses += [
            (row["tpi"], name)
            for name, ours in (("A", high - 1), ("B", high - low))
            if str(ours) != row[f"{name}_in"]
        ]
    # At 40 threads per inch A is a tie. The catalogues round it down, and the handbook's limits up.
    assert (misses, len(table)) == ([("40", "A")], 19)


def test_wire_constants(shared):
    threads = {"55": "1-8 BSW medium bolt", "29": "1-5 ACME-2G screw", "30": "Tr100x20-7e"}
    for row in rows(shared, "wire_constants"):
        screw = limits(threads[row["included_angle_deg"]])
        ours = {"wire_factor": screw.form.wire_factor, "pitch_factor": screw.form.pitch_factor}
        for name, value in ours.items():
            assert value.quantize(Decimal(row[name])) == Decimal(row[name]), row
        if best := row["best_wire_per_unit_pitch"]:
            assert float(wires.best_wire(screw)) / screw.thread_pitch == pytest.approx(float(best), abs=4e-4)


def test_whitworth_over_wires(shared):
    table = rows(shared, "over_wires_whitworth")
    for row in table:
        # The table has sizes that BS 84 has dropped, and the reading depends only on the pitch and the form.
        bolt = replace(limits("1-8 BSW medium bolt"), thread_pitch=1 / Fraction(row["tpi"]))
        basic = Decimal(row["basic_major"]) - Decimal("0.640327") / Decimal(row["tpi"])
        ours = wires.measurement(bolt, Decimal(row["wire"]), basic)
        assert abs(ours - Decimal(row["M_at_basic_pitch_dia"])) <= Decimal("0.0001"), row
    assert len(table) == 59
