"""How well the drift warning does, on runs with a scatter of a tenth of the tolerance.

python -m tests.benchmarks.drift

Sizes are fractions of the tolerance, counted from mid-band.
"""

import itertools
import random
import statistics
from collections import Counter

from gaugefw.measuring.drift import DRIFT, OFF_CENTRE, Drift

SCATTER = 0.1
MID_NM, TOLERANCE_NM = 8_928_000, 132_000


def _nm(size):
    return MID_NM + round(size * TOLERANCE_NM)


def warned_runs(start, parts, runs):
    """The mean crosses a whole tolerance in so many `parts`. Gives the runs with a warning in time.

    Each is a list of its warnings: the offset that was advised, and the true one.
    """
    rng, found = random.Random(1), []
    for _ in range(runs):
        drift, way, across = Drift(MID_NM, TOLERANCE_NM), rng.choice((1, -1)), rng.randint(*parts)
        offsets = []
        for part in itertools.count():
            mean = way * (start + part / across)
            size = rng.gauss(mean, SCATTER)
            if way * size > 0.5:
                break
            drift.add(_nm(size))
            if drift.warning and way * drift.offset_nm < 0:
                offsets.append((way * drift.offset_nm / TOLERANCE_NM, -way * mean))
        found += [offsets] * bool(offsets)
    return found


def offset_ratios(warned):
    """As advised, over the true one, once the run is a tenth of the tolerance off centre."""
    return [advised / true for offsets in warned for advised, true in offsets if true < -0.1]


def jump_ratios(jump, runs):
    """The same for the first warning after a steady run has jumped."""
    rng, ratios = random.Random(3), []
    for _ in range(runs):
        drift = Drift(MID_NM, TOLERANCE_NM)
        for _ in range(20):
            drift.add(_nm(rng.gauss(0, SCATTER)))
        if any(drift.add(_nm(rng.gauss(jump, SCATTER))) for _ in range(20)):
            ratios.append(-drift.offset_nm / TOLERANCE_NM / jump)
    return ratios


def false_warnings(mean, runs):
    """Of each kind, in 200 parts of a steady run, on average."""
    rng, counts = random.Random(2), Counter()
    for _ in range(runs):
        drift = Drift(MID_NM, TOLERANCE_NM)
        counts.update(drift.warning for _ in range(200) if drift.add(_nm(rng.gauss(mean, SCATTER))))
    return counts[DRIFT] / runs, counts[OFF_CENTRE] / runs


def _accuracy(ratios):
    share = sum(abs(ratio - 1) <= 0.15 for ratio in ratios) / len(ratios)
    return f"offset / true, median {statistics.median(ratios):.2f}, within 15 % in {100 * share:.0f} %"


def main(runs=5000):
    for start, parts in itertools.product((0, -0.25, 0.2), ((30, 200), (30, 30))):
        warned = warned_runs(start, parts, runs)
        print(f"From {start}, across in {parts} parts: {100 * len(warned) / runs:.1f} % warned in time;")
        print(f"  {_accuracy(offset_ratios(warned))}")
    for jump in (0.25, 0.45):
        print(f"After a jump of {jump}: {_accuracy(jump_ratios(jump, runs // 5))}")
    for mean in (0, 0.1, 0.2):
        drifts, off_centres = false_warnings(mean, runs // 5)
        print(f"Steady at {mean}: {drifts:.2f} DRIFT and {off_centres:.2f} OFF CENTRE in 200 parts")


if __name__ == "__main__":
    main()
