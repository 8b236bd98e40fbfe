"""The type-1 study: how well the gauge and its instrument repeat on one master, and how far off they are.

Cg = 0.2 T / 6 s and Cgk = (0.1 T - |bias|) / 3 s, where T is the tolerance. Both must reach 1.33, and
the instrument's step must be at most 5 % of T. These are the usual criteria, and Minitab's defaults.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from threadgauge.errors import Refusal
from threadgauge.lengths import Unit, parse_length
from threadgauge.measurements.details import NO_DETAILS, Details
from threadgauge.measurements.grouping import Characteristic, by_part
from threadgauge.measurements.model import Record
from threadgauge.measurements.reports import chart, process
from threadgauge.measurements.selection import LAST_RUN, Filter
from threadgauge.measurements.statistics.capability import deviation, mean, rounded_down
from threadgauge.messages import Message, joined

MIN_READINGS = 25
CAPABLE = Decimal("1.33")
_SHARE_OF_TOLERANCE = Decimal("0.2")
_COARSEST_SHARE = Decimal("0.05")


@dataclass(frozen=True)
class Study:
    characteristic: Characteristic
    reference: Decimal
    tolerance: Decimal
    resolution: Decimal
    is_resolution_given: bool
    mean: Decimal
    deviation: Decimal

    @property
    def bias(self) -> Decimal:
        return self.mean - self.reference

    @property
    def sigma(self) -> Decimal:
        """Readings that hardly differ prove no less scatter than rounding to the instrument's step has."""
        return max(self.deviation, self.resolution / Decimal(12).sqrt())

    @property
    def allowance(self) -> Decimal:
        """How far to each side of the reference the readings may lie."""
        return _SHARE_OF_TOLERANCE * self.tolerance / 2

    @property
    def cg(self) -> Decimal:
        return rounded_down(self.allowance / (3 * self.sigma))

    @property
    def cgk(self) -> Decimal:
        return rounded_down((self.allowance - abs(self.bias)) / (3 * self.sigma))

    @property
    def faults(self) -> list[str]:
        """Why it is not capable. There are none if it is."""
        faults = []
        if self.resolution > _COARSEST_SHARE * self.tolerance:
            faults.append("the instrument's step is more than 5 % of the tolerance")
        if self.cg < CAPABLE:
            faults.append(f"the readings scatter too much (Cg is below {CAPABLE})")
        elif self.cgk < CAPABLE:
            faults.append(
                f"the bias is too large (Cgk is below {CAPABLE}): check the zero and the master's size"
            )
        return faults

    def __str__(self) -> str:
        records = self.characteristic.valid
        verdict = f"NOT CAPABLE: {'; '.join(self.faults)}" if self.faults else "capable"
        return (
            f"Run {records[0].run_name}, {len(records)} readings: Cg {self.cg}, Cgk {self.cgk},"
            f" bias {self.bias:+.5f} {self.characteristic.setup.unit}: {verdict}."
        )

    def page(self, source: str, warnings: Sequence[str] = (), details: Details = NO_DETAILS) -> str:
        lines = {"+0.1 T": self.allowance, "size": Decimal(0), "\N{MINUS SIGN}0.1 T": -self.allowance}
        drawn = chart.draw(self.characteristic, lines={n: self.reference + at for n, at in lines.items()})
        return (
            process.pages()
            .get_template("study.html")
            .render(study=self, drawn=drawn, source=source, warnings=warnings, details=details)
        )


def _length(text: str, what: str, unit: Unit) -> Decimal:
    try:
        length = parse_length(text, unit)
    except Refusal as refusal:
        raise Refusal(f"{what}: {refusal}") from None
    if length <= 0:
        raise Refusal(f"{what} must be above zero")
    return length


def _one_characteristic(run: Sequence[Record]) -> Characteristic:
    name = run[0].run_name
    found = [each for part in by_part(run) for each in part.characteristics if each.counted]
    if len(found) > 1:
        raise Refusal(f"run {name} measures more than one thing: start a new run, with one diameter")
    if not found or len(found[0].counted) < MIN_READINGS:
        count = len(found[0].counted) if found else 0
        cause = f"run {name} has {count} readings, and a study needs {MIN_READINGS} or more:"
        raise Refusal(joined(cause, " take 50, or choose another run ", Message("with --run", "under Run")))
    if altered := [record for record in found[0].counted if record.altered]:
        raise Refusal(f"record {altered[0].name} was altered: fetch the log into a new file")
    if contradicted := [record for record in found[0].counted if record.contradicted]:
        raise Refusal(f"the verdict of record {contradicted[0].name} contradicts its value: take a new run")
    return found[0]


def type_1(
    records: Sequence[Record], reference: str, tolerance: str | None = None, resolution: str | None = None
) -> Study:
    """Of the last run among the records. The lengths are as typed; a bare one is in the thread's unit."""
    characteristic = _one_characteristic(Filter(run=LAST_RUN).apply(records))
    setup, values = characteristic.setup, [record.result for record in characteristic.valid]
    unit: Unit = "in" if setup.unit == "in" else "mm"
    if tolerance is not None:
        width = _length(tolerance, "the tolerance", unit)
    elif setup.min is None or setup.max is None or setup.min == setup.max:
        raise Refusal(
            joined(
                f"the {setup.diameter} diameter has only one limit: give the tolerance",
                Message(" with --tolerance", " too"),
            )
        )
    else:
        width = setup.max - setup.min

    readings = sorted({record.reading for record in characteristic.valid})
    if resolution is not None:
        step = _length(resolution, "the resolution", unit)
    elif len(readings) == 1:
        raise Refusal(
            joined(
                "every reading is the same, so the instrument's step does not show: give ",
                Message("--resolution", "it"),
            )
        )
    else:
        step = min(above - below for below, above in pairwise(readings))
    size = _length(reference, "the master's size", unit)
    return Study(characteristic, size, width, step, resolution is not None, mean(values), deviation(values))
