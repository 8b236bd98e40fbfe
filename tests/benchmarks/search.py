"""The two searches of tests/search, for every job and further than `make test` goes.

python -m tests.benchmarks.search [DEPTH]
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product

from tests.search.explore import explore
from tests.search.from_events import FromEvents
from tests.search.from_frames import FromFrames
from tests.search.jobs import ONE_STEP, PLACES, ROCKED, STEPS_AND_PLACES, STOOD_OFF, THREE_STEPS, TWO_STEPS

JOBS = ONE_STEP + TWO_STEPS + THREE_STEPS + PLACES + STEPS_AND_PLACES + STOOD_OFF


def search(world, depth, job, by_itself):
    outcome = explore(world(job, by_itself), depth)
    extent = "all that there are" if outcome.whole else f"to a depth of {outcome.depth}"
    how = "by itself" if by_itself else "by key"
    line = f"{world.__name__}, {job.name}, {how}: {outcome.states} states, {extent}"
    return line, outcome.broken and outcome.story


def main(depth=12):
    worlds = ((FromEvents, None), (FromFrames, depth))
    cases = [(*world, *rest) for world, *rest in product(worlds, JOBS, (False, True))]
    # The search from frames has four readings, which make no stroke.
    cases += [(FromEvents, None, *rest) for rest in product(ROCKED, (False, True))]
    broken = False
    with ProcessPoolExecutor() as pool:
        for line, story in pool.map(search, *zip(*cases, strict=True)):
            print(line, story or "No rule is broken.", sep="\n", flush=True)
            broken = broken or bool(story)
    sys.exit(broken)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
