"""The part campaign: parts of known size, measured by the modelled operator of tests/hand.

python -m tests.benchmarks.parts [PARTS]
"""

import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor

from tests.hand.campaign import FAULTS, NUISANCES, shift

PARTS_A_SHIFT = 50


def campaign(parts=100_000):
    shifts = -(-parts // PARTS_A_SHIFT)
    counts, worst, stories = Counter(), Counter(), []
    with ProcessPoolExecutor() as pool:
        for found, delays, told in pool.map(shift, range(shifts), [PARTS_A_SHIFT] * shifts, chunksize=10):
            counts += found
            worst |= delays
            stories += told
    print(f"{counts['parts']} parts; {counts['replaced']} records replaced or withdrawn;", end=" ")
    print(f"{counts['measured again']} parts measured again")
    print("  faults:", ", ".join(f"{fault} {counts[fault]}" for fault in FAULTS))
    print("  a good part is recorded at worst", ", ".join(f"{taken} {what}" for what, taken in worst.items()))
    print("  nuisances:", ", ".join(f"{each} {counts[each]}" for each in NUISANCES))
    print(*stories[: int(os.environ.get("THREADGAUGE_STORIES", "0"))], sep="\n")


if __name__ == "__main__":
    campaign(*map(int, sys.argv[1:]))
