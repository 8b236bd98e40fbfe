"""Every family of threads, by the name of its table and in the order of the gauge's menu."""

from threadgauge.standards.families import (
    acme,
    bspt,
    inch_taps,
    inserts,
    metric,
    mj,
    npt,
    pg,
    pipe,
    taps,
    trapezoidal,
    unified,
    unj,
    whitworth,
)
from threadgauge.standards.family import Family

_IN_MENU_ORDER = (
    metric.FAMILY,
    unified.FAMILY,
    unj.FAMILY,
    taps.FAMILY,
    inch_taps.FAMILY,  # before the inserts, so that it reads the designation of an STI tap
    mj.FAMILY,
    pipe.FAMILY,
    whitworth.FAMILY,
    trapezoidal.FAMILY,
    acme.FAMILY,
    inserts.METRIC_FAMILY,
    inserts.INCH_FAMILY,
    npt.FAMILY,
    bspt.FAMILY,
    pg.FAMILY,
)
FAMILIES: dict[str, Family] = {family.name: family for family in _IN_MENU_ORDER}
