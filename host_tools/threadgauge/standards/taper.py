"""From a taper thread's stand-off to its pitch diameter, and back.

A stand-off is positive where the gauge stops short of its basic place: on a pipe that is large, or in a hole
that is small. Each length of it is worth one part in the taper's ratio on the diameter.
"""

from decimal import Decimal

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit
from threadgauge.standards.model import PLACES, Band, Limits, Origin, Taper, Working

PIPE_TAPER = 16


def of(limits: Limits) -> Taper:
    if limits.taper is None:
        raise Refusal(f"{limits.designation} is parallel, so no gauge stands off: measure a diameter")
    return limits.taper


def signed_ratio(limits: Limits) -> int:
    """The stand-off for each unit by which the diameter is above basic."""
    return of(limits).ratio * (1 if limits.external else -1)


def pitch_band(taper: Taper, unit: Unit, origin: Origin, source: str, work: Working) -> Band:
    """One place finer than other limits, since that place is worth `ratio` of them along the axis."""
    half = taper.tolerance / taper.ratio
    band = Band(taper.basic - half, taper.basic + half, origin).inward(PLACES[unit] + 1)
    for name, sign, end in zip(("min", "max"), "-+", band.ends(), strict=True):
        work(source, f"pitch {name} = basic {sign} stand-off / {taper.ratio}, rounded inward", end)
    return band


def unrounded(limits: Limits, band: Band) -> Band:
    """A band of pitch diameters, with each end that is the standard's as its stand-off gives it."""
    taper = of(limits)
    half = taper.tolerance / taper.ratio
    exact = Band(taper.basic - half, taper.basic + half, band.origin)
    pairs = zip(band.ends(), exact.inward(PLACES[limits.unit] + 1).ends(), exact.ends(), strict=True)
    low, high = (whole if end == shown else end for end, shown, whole in pairs)
    return Band(low, high, band.origin)


def stand_off(limits: Limits, band: Band | None = None) -> Band:
    """The limits of the stand-off for a band of pitch diameters, by default the thread's own."""
    band = unrounded(limits, band or limits.pitch)
    # The rounding takes out what dividing by the ratio has left in the last digits.
    low, high = sorted(round((end - of(limits).basic) * signed_ratio(limits), 12) for end in band.ends())
    low, high = Band(low, high, band.origin).inward(PLACES[limits.unit]).ends()
    return Band(low + 0, high + 0, band.origin)  # Adding takes the sign off a zero.


def diameter(limits: Limits, stand_off: Decimal) -> Decimal:
    return of(limits).basic + stand_off / signed_ratio(limits)
