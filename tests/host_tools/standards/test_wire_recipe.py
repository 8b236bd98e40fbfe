"""The gauge's integer recipe against the exact calculation."""

import random
from decimal import Decimal

import pytest

from gaugefw.threads.wires import scaled
from threadgauge.standards import Band, catalogue, limits, wires
from threadgauge.standards.wire_recipe import LARGEST_FACTOR, NO_LEAD, recipe


class Small(int):
    """An integer that fails as soon as MicroPython would have to allocate it."""


def _checked(name):
    def operation(self, other):
        result = getattr(int, name)(self, other)
        assert -(2**30) <= result < 2**30
        return Small(result)

    return operation


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "rshift", "and"):
    setattr(Small, f"__{_name}__", _checked(f"__{_name}__"))


def worst_error_nm(thread, plan, points=5):
    """Over the recipe's wires and the band, in both directions."""
    per_unit = 10**6 if thread.unit == "mm" else 25_400_000
    low, high = thread.pitch.ends()
    worst = 0
    for step in range(points):
        wire_nm = plan.smallest_nm + (plan.largest_nm - plan.smallest_nm) * step // (points - 1)
        for diameter in (low, (low + high) / 2, high):
            reading_nm = round(wires.measurement(thread, Decimal(wire_nm) / per_unit, diameter) * per_unit)
            diameter_nm = round(diameter * per_unit)
            worst = max(
                worst,
                abs(plan.diameter_nm(Small(wire_nm), Small(reading_nm)) - diameter_nm),
                abs(plan.on_gauge(Small(wire_nm)).over_wires_nm(Small(diameter_nm)) - reading_nm),
            )
    return worst


def test_scaled_is_exact_and_stays_small():
    rng = random.Random(24)
    for _ in range(2000):
        length, factor = rng.randint(-(2**25), 2**25), rng.randint(-LARGEST_FACTOR, LARGEST_FACTOR)
        assert scaled(Small(length), Small(factor)) == length * factor >> 24


def test_at_sixty_degrees_it_is_three_wires_less_the_handbook_s_constant():
    plan = recipe(limits("M10-6g"))
    assert (plan.gain, plan.flank_nm, plan.lead) == (3 << 24, 1_299_038, NO_LEAD)
    assert plan.diameter_nm(866_000, 10_200_000) == 10_200_000 - 3 * 866_000 + 1_299_038


@pytest.mark.parametrize(
    ("family", "bound_nm"), [("pipe", 3), ("bsw", 3), ("trapezoidal", 200), ("acme", 100)]
)
@pytest.mark.slow
def test_any_usable_wire_on_any_screw(family, bound_nm):
    screws = [thread for thread in catalogue(family) if thread.external]
    assert max(worst_error_nm(screw, recipe(screw)) for screw in screws) <= bound_nm


@pytest.mark.parametrize(
    "text",
    ["Tr8x8(P2)-7e", "Tr40x14(P7)-7e", "Tr300x44-9c", "M8xPh5P1.25-6g", "1/2-10 ACME-2G 5-START screw"],
)
def test_steep_leads_and_large_threads(text):
    assert worst_error_nm(limits(text), recipe(limits(text))) <= 300


def test_a_job_s_own_band_and_wire():
    screw = limits("Tr20x4-7e")
    plan = recipe(screw, Band(Decimal("17.8"), Decimal("17.9"), "own"), Decimal("2.1"))
    assert (plan.smallest_nm, plan.largest_nm, plan.middle_nm) == (2_100_000, 2_100_000, 17_850_000)
    assert worst_error_nm(screw, plan) <= 30


def test_a_lead_too_steep_for_the_fit_keeps_the_best_wire_alone():
    screw = limits("Tr12x15(P3)-9c")
    plan = recipe(screw)
    assert plan.smallest_nm == plan.largest_nm
    for limit in screw.pitch.ends():
        reading = wires.measurement(screw, Decimal(plan.smallest_nm).scaleb(-6), limit)
        assert abs(plan.diameter_nm(plan.smallest_nm, round(reading * 10**6)) - limit * 10**6) <= 2


def test_a_nut_has_no_recipe():
    assert recipe(limits("Tr20x4-7H")) is None
