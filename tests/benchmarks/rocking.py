"""How far the turning point of a rocked bore gauge is missed, with a tool that steps by 0.001 mm.

python -m tests.benchmarks.rocking
"""

import itertools
import random
from types import SimpleNamespace

from gaugefw.measuring.rest import Rest
from gaugefw.measuring.rocking import Rocking
from tests.hand.rocking import readings_mm

STROKES = 10


def found_um(readings_um, frame_ms=100):
    """After each reading: the size, while two strokes agree."""
    sensor, rocking = SimpleNamespace(step_nm=1000, follows=True, rest=Rest()), Rocking(1)
    for count, um in enumerate(readings_um, 1):
        sensor.raw_nm = um * 1000
        sensor.rest.take(sensor.raw_nm, 1000, count * frame_ms, True)
        rocking.take(sensor, count * frame_ms)
        yield None if rocking.advice else rocking.rest.nm // 1000


def misses_um(bore_mm, frame_ms, stroke_s, trials):
    """The worst of each trial that gave a size within ten strokes of 5 degrees."""
    rng, misses = random.Random(1), []
    for _ in range(trials):
        true_mm = bore_mm + rng.random() / 100
        readings = (round(mm * 1000) for mm in readings_mm(rng, true_mm, frame_ms, stroke_s, 5, STROKES))
        if sizes := set(found_um(readings, frame_ms)) - {None}:
            misses.append(max(abs(um - true_mm * 1000) for um in sizes))
    return misses


def main(trials=2000):
    for frame_ms, stroke_s, bore_mm in itertools.product((100, 20), (2, 1, 0.5), (10, 25, 50)):
        misses = misses_um(bore_mm, frame_ms, stroke_s, trials)
        print(f"{1000 // frame_ms} frames a second, {stroke_s} s strokes, {bore_mm} mm:", end=" ")
        print(f"a size in {100 * len(misses) / trials:.1f} %, worst miss {max(misses, default=0):.2f} um")


if __name__ == "__main__":
    main()
