"""How well the drift warning does, on runs with a scatter of a tenth of the tolerance.

python -m tests.benchmarks.drift

Sizes are fractions of the tolerance, counted from mid-band.
"""

import itertools
import random
import statistics
from typing import NamedTuple

from gaugefw.measuring.drift import Drift

SCATTER = 0.1
MID_NM, TOLERANCE_NM = 8_928_000, 132_000


class Warned(NamedTuple):
    said_left: int
    were_left: int  # good parts, from the warning to the first bad one
    offset_error: float


def _nm(size):
    return MID_NM + round(size * TOLERANCE_NM)


def warned_runs(start, parts, runs):
    """The mean crosses a whole tolerance in so many `parts`. Gives the runs with a warning in time."""
    rng, found = random.Random(1), []
    for _ in range(runs):
        drift, way, across, warning = (
            Drift(MID_NM, TOLERANCE_NM),
            rng.choice((1, -1)),
            rng.randint(*parts),
            None,
        )
        for part in itertools.count():
            mean = way * (start + part / across)
            size = rng.gauss(mean, SCATTER)
            if way * size > 0.5:
                break
            drift.add(_nm(size))
            if drift.warning == way and not warning:
                warning = part, drift.parts_left, mean + drift.offset_nm / TOLERANCE_NM
        if warning:
            at, said_left, offset_error = warning
            found.append(Warned(said_left, part - at - 1, offset_error))
    return found


def false_warnings(mean, runs):
    """In 200 parts of a steady run, on average."""
    rng, count = random.Random(2), 0
    for _ in range(runs):
        drift = Drift(MID_NM, TOLERANCE_NM)
        count += sum(drift.add(_nm(rng.gauss(mean, SCATTER))) for _ in range(200))
    return count / runs


def main(runs=5000):
    for start, parts in itertools.product((0, -0.25), ((30, 200), (30, 30))):
        warned = warned_runs(start, parts, runs)
        ratio = statistics.median(each.said_left / max(each.were_left, 1) for each in warned)
        print(
            f"From {start}, across in {parts} parts: {100 * len(warned) / runs:.1f} % warned in time;",
            end=" ",
        )
        print(f"parts left as said / as were, median {ratio:.2f}")
    for mean in (0, 0.1, 0.2):
        print(f"Steady at {mean}: {false_warnings(mean, runs // 5):.2f} warnings in 200 parts")


if __name__ == "__main__":
    main()
