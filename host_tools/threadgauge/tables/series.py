"""Packs one series as sizes, each with its pitches, each with its classes.

Limits are small differences in the standard's own last place, and whatever many threads have in
common (a pitch's profile, a class's name and standard) stands once in a shared block. The table also
says how it is to be presented, so that the gauge needs to know nothing of any series.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby
from math import ceil, floor

from gaugefw.threads import tables
from gaugefw.threads.step import DIAMETERS, METHODS, ORIGINS
from threadgauge.shop.own_series import OwnSeries
from threadgauge.standards import FAMILIES, Limits, catalogue, wires
from threadgauge.standards.family import (
    EXTERNAL_OFFERS,
    INTERNAL_OFFERS,
    POWER_SCREW_OFFERS,
    STAND_OFF,
    Offer,
)
from threadgauge.standards.wire_recipe import NO_LEAD, SHIFT, recipe
from threadgauge.tables import container
from threadgauge.tables.container import nanometres, number, signed, sized, text, unique

_STEP_NM = {"mm": 1000, "in": 2540}
_OWN_ORDER = 0  # a shop's own series come straight after its jobs


@dataclass(frozen=True)
class _Presentation:
    title: str
    order: int
    class_label: Callable[[Limits], str]
    first_size: str = ""
    rarity: int | None = 0
    external_word: str = "screw"
    internal_word: str = "nut"
    external_offers: Sequence[Offer] = EXTERNAL_OFFERS
    internal_offers: Sequence[Offer] = INTERNAL_OFFERS

    def packed(self) -> bytes:
        return (
            number(self.order, 0 if self.rarity is None else self.rarity + 1)
            + text(self.external_word, self.internal_word)
            + b"".join(
                sized(b"".join(map(_offer, side))) for side in (self.external_offers, self.internal_offers)
            )
        )


def _offer(offer: Offer) -> bytes:
    steps = bytes(
        DIAMETERS.index(each) * tables.METHOD_CODES + METHODS.index(way) for each, way in offer.steps
    )
    return text(offer.label) + sized(steps)


def _of_use(offers: Sequence[Offer], threads: Sequence[Limits]) -> list[Offer]:
    """Those that some thread has the limits for."""
    limited = {name for thread in threads for name, band in thread.bands.items() if band.min or band.max}
    return [offer for offer in offers if all(diameter in limited for diameter, _ in offer.steps)]


def pack_series(series: str, edition: str | None = None) -> bytes:
    threads = list(catalogue(series, edition=edition))
    family = FAMILIES[series]
    presentation = _Presentation(
        title=family.title,
        order=_OWN_ORDER + 1 + list(FAMILIES).index(series),
        class_label=family.class_label,
        first_size=family.first_size,
        rarity=family.rarity,
        external_word=family.external_word,
        internal_word=family.internal_word,
        external_offers=_of_use(family.external_offers, [each for each in threads if each.external]),
        internal_offers=_of_use(family.internal_offers, [each for each in threads if not each.external]),
    )
    return _Packer(presentation, _STEP_NM[threads[0].unit]).pack(threads)


def pack_own_series(series: OwnSeries) -> bytes:
    """Each thread is a size of its own. The limits are in nanometres, since units may be mixed."""
    named: dict[str, Limits] = {}
    sides = defaultdict(set)
    for thread in series.threads:
        sides[container.displayable(thread.designation)].add(thread.external)
    for thread in sorted(series.threads, key=lambda each: nanometres(each.nominal, each.unit)):
        name = container.displayable(thread.designation)
        if sides[name] == {True, False}:
            name += " ext" if thread.external else " int"
        name = unique(name, named)
        named[name] = replace(thread, name_parts=(name, "", ""), preferred=True)
    presentation = _Presentation(container.displayable(series.title), _OWN_ORDER, lambda thread: "")
    if any(thread.form.always_lead for thread in series.threads):  # a thread micrometer ignores the lead
        presentation = replace(presentation, external_offers=POWER_SCREW_OFFERS)
    if any(thread.taper for thread in series.threads):
        outside, inside = presentation.external_offers, presentation.internal_offers
        presentation = replace(
            presentation, external_offers=(STAND_OFF, *outside), internal_offers=(STAND_OFF, *inside)
        )
    return _Packer(presentation, 1).pack(list(named.values()))


class _Packer:
    def __init__(self, presentation: _Presentation, step_nm: int) -> None:
        self._presentation = presentation
        self._step_nm = step_nm
        self._shared: dict[bytes, int] = {}

    def pack(self, threads: list[Limits]) -> bytes:
        sizes = [(name, list(group)) for name, group in groupby(threads, lambda thread: thread.size_name)]
        entries = [(name, self._size(group)) for name, group in sizes]
        standards = "; ".join(dict.fromkeys(thread.standard for thread in threads))
        names = [name for name, _ in sizes]
        first_size = self._presentation.first_size
        return container.assemble(
            tables.THREADS,
            entries,
            (self._presentation.title, standards, len(threads)),
            list(self._shared),
            usual=names.index(first_size) if first_size in names else 0,
            step_nm=self._step_nm,
            presentation=self._presentation.packed(),
        )

    def _share(self, block: bytes) -> bytes:
        return number(self._shared.setdefault(block, len(self._shared)))

    def _steps(self, length_nm: int, thread: Limits) -> int:
        steps, rest = divmod(length_nm, self._step_nm)
        if rest:
            raise ValueError(f"{thread.designation}: {length_nm} nm is finer than the table's step")
        return steps

    def _nominal(self, thread: Limits) -> int:
        return self._steps(nanometres(thread.nominal, thread.unit), thread)

    def _size(self, threads: list[Limits]) -> bytes:
        body = number(2 * self._nominal(threads[0]) + any(thread.preferred for thread in threads))
        for name, group in groupby(threads, lambda thread: thread.pitch_name):
            classes = list(group)
            first = classes[0]
            gain = round(first.form.wire_factor * 2**SHIFT)
            flank_nm = nanometres(-wires.handbook_measurement(first, Decimal(0), Decimal(0)), first.unit)
            best_nm = nanometres(wires.best_wire(first), first.unit)
            pitch_nm = nanometres(first.thread_pitch, first.unit)
            body += self._share(text(name) + number(pitch_nm, flank_nm, best_nm, gain))
            body += sized(b"".join(sized(self._class(thread, best_nm)) for thread in classes))
        return body

    def _class(self, thread: Limits, best_nm: int) -> bytes:
        flags, row, above = container.thread_flags(thread), b"", self._nominal(thread)
        bands = thread.bands.values()
        of_taper = b""
        if thread.taper:
            basic_nm, max_nm, _ = container.stand_off_nm(thread, thread.pitch)
            of_taper = number(thread.taper.ratio, max_nm - basic_nm) + self._share(text(thread.caution))
        ends: list[tuple[Decimal | None, Callable[..., int]]] = [
            end for band in bands for end in ((band.max, floor), (band.min, ceil))
        ]
        if thread.taper:  # Its crests, for "Which thread?", stand in the place of the major diameter.
            figures = {figure.key: Decimal(figure.value) for figure in thread.figures}
            ends = [(figures.get("last_crests"), floor), (figures.get("first_crests"), ceil)]
        for place, (limit, inward) in enumerate(ends):
            if limit is not None:
                steps = self._steps(nanometres(limit, thread.unit, inward), thread)
                flags |= 1 << place
                row += number(above - steps) if row else signed(above - steps)
                above = steps
        if thread.taper:
            row += signed(nanometres(thread.nominal, thread.unit) - basic_nm)
        if fitted := recipe(thread):
            flags |= tables.HAS_WIRES
            usable_nm = (fitted.smallest_nm, fitted.largest_nm)
            row += signed(*(self._steps(wire_nm, thread) - best_nm // self._step_nm for wire_nm in usable_nm))
            if fitted.lead != NO_LEAD:
                flags |= tables.HAS_LEAD
                row += signed(*fitted.lead)
        origins = sum(ORIGINS.index(band.origin) << 2 * place for place, band in enumerate(bands))
        label = self._presentation.class_label(thread)
        label = "" if label == thread.class_name[1:] else label  # which the gauge takes for that
        standard = self._share(text(thread.standard))
        return (
            self._share(text(thread.class_name) + number(flags, origins) + standard + text(label) + of_taper)
            + row
        )
