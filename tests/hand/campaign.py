"""Runs shifts of modelled operators, and holds the records that stand against the parts' true sizes.

The limits are those of JIS B 0209-2. Over 0.866 mm wires, M10x1.5 reads 1.299 mm more than its pitch
diameter.
"""

import random
import tempfile
from collections import Counter
from functools import cache
from itertools import pairwise, product
from pathlib import Path

from tests.hand.operator import Job, Operator
from tests.hand.workplace import Tool, Workplace
from threadgauge import tables
from threadgauge.sim.gauge import install

SCREW, NUT = ["M10", "x1.5", "-6g"], ["M10", "x1.5", "-6H"]
JOBS = (
    Job("outside", (SCREW, "major", "direct"), 9.732, 9.968, inward=-1),
    Job("over wires", (SCREW, "pitch", "wires"), 8.862, 8.994, inward=-1, jaws_mm=1.298962),
    Job("inside", (NUT, "minor", "direct"), 8.376, 8.676, inward=1),
    Job("comparator, lowered on", (SCREW, "pitch", "comparator"), 8.862, 8.994, inward=-1, master_mm=8.95),
    Job("comparator, pushed back", (NUT, "pitch", "comparator"), 9.026, 9.206, inward=-1, master_mm=9.1),
)
TOOLS = (
    Tool("caliper, 50 a second", "caliper24", 0.01, 20),
    Tool("caliper, 14 a second", "caliper24", 0.01, 72),
    Tool("indicator, 14 a second", "caliper24", 0.001, 72),
    Tool("Digimatic, 9 a second", "digimatic", 0.001, 110),
    Tool("Opto-RS, 6 a second", "opto_rs", 0.001, 180),
    Tool("caliper, 3 a second", "bcd7", 0.01, 320),
)
SHIFTS = tuple(product(JOBS, TOOLS, (True, False)))  # the last is whether recording is by key
FAULTS = ("false GO", "lost", "doubled", "not the part's size", "no part", "green while moving", "slow")
NUISANCES = ("waited for a creep to end", "resaved at the same size")


@cache
def _metric():
    return tables.build(["metric"])


def _wander_steps(job, tool):
    """What the operator's guide allows a reading at rest: a tenth of the tolerance, 8 steps, 0.025 mm."""
    return max(min(int(min((job.max_mm - job.min_mm) / 10, 0.025) / tool.step_mm), 8), 1)


def _workplace(home, job, tool, by_key, rng):
    names, diameter, method = job.choice
    sign = rng.choice((1, -1)) if job.master_mm else 1
    step = [diameter, method, 866_000 * (method == "wires"), round(job.master_mm * 1e6), sign]
    offset = not job.master_mm and rng.random() < 0.3
    settings = {"instrument": tool.setting, "auto_record": not by_key, "sleep_min": 2, "needs_zero": offset}
    install(home, _metric(), recent=[{"table": "metric", "names": names, "steps": [step]}], **settings)
    workplace = Workplace(home, tool, _wander_steps(job, tool), rng)
    workplace.sign, workplace.flickers, workplace.position_mm = sign, rng.random() < 0.5, job.master_mm
    if offset:
        workplace.zero_mm = rng.choice((-1, 1)) * rng.randrange(5, 20) / 100
    elif job.master_mm:  # most people zero the indicator on its master, and some do not
        workplace.zero_mm = job.master_mm - (0 if rng.random() < 0.7 else rng.uniform(1, 3))
    return workplace


def shift(number, count):
    """Counts "parts" and each of FAULTS; also has the worst delays, and what each fault was."""
    job, tool, by_key = SHIFTS[number % len(SHIFTS)]
    rng = random.Random(number)
    with tempfile.TemporaryDirectory() as home:
        workplace = _workplace(Path(home), job, tool, by_key, rng)
        operator = Operator(workplace, job, by_key, rng)
        parts = [operator.draw_part() for _ in range(count)]
        operator.work(parts)
    standing = [saved for saved in workplace.saved.values() if saved.stands]
    counts = Counter({"parts": count, "green while moving": workplace.moving_greens})
    counts["no part"] = sum(saved.owner is None for saved in standing)
    counts["replaced"] = len(workplace.saved) - len(standing)
    worst, stories = Counter(), []
    stories += [f"shift {number} ({job.name}; {tool.name}): green while moving"] * bool(
        workplace.moving_greens
    )
    stories += [f"shift {number}: no part: {saved}" for saved in standing if saved.owner is None]
    for part in parts:
        made = [saved for saved in workplace.saved.values() if saved.owner is part]
        records = [saved for saved in made if saved.stands]
        faults = _faults(part, made, job, tool, worst)
        counts.update(faults + ["measured again"] * part.again)
        stories += [f"shift {number} ({job.name}; {tool.name}): {faults} {part} {records}"] * bool(
            {*faults} & {*FAULTS}
        )
    return counts, worst, stories


def _faults(part, made, job, tool, worst):
    records = [saved for saved in made if saved.stands]
    # A reading is rounded and may flicker, and so may the zero. Nearer a limit, either verdict is right.
    doubt_mm = 2 * tool.step_mm + part.tremor_mm
    outer_mm = part.size_mm - job.inward * sum(part.clicks_mm)  # before the ratchet has clicked
    wander_mm = _wander_steps(job, tool) * tool.step_mm
    margin_mm = min(part.size_mm - job.min_mm, job.max_mm - part.size_mm)
    passed = any(saved.verdict == "go" for saved in records)
    faults = []
    if margin_mm < -doubt_mm and passed:
        faults.append("false GO")
    if len(records) > 1:
        faults.append("doubled")
    if any(abs(saved.size_mm - part.size_mm) > doubt_mm + wander_mm for saved in records):
        faults.append("not the part's size")
    if not part.again and any(
        one.verdict == other.verdict and abs(one.size_mm - other.size_mm) <= 0.006
        for one, other in pairwise(made)
    ):
        faults.append("resaved at the same size")
    good = min(margin_mm, outer_mm - job.min_mm, job.max_mm - outer_mm) > doubt_mm
    if good and not passed:
        faults.append("lost")
    elif good and not (part.mishap or part.again or part.press == "late"):
        first = next(
            (each for each in made if abs(each.size_mm - part.size_mm) <= doubt_mm + wander_mm), records[0]
        )
        after_ms, frames = (
            first.time_ms - max(part.rested_ms, part.pressed_ms),
            first.frame - part.pressed_frame,
        )
        if part.press in ("prompt", "double"):
            worst["frames after the press"] = max(worst["frames after the press"], frames)
            # Jaws that crept up to the part cannot be known to have stopped until they miss a step.
            if frames > 2:
                faults.append("waited for a creep to end" if after_ms <= 1000 else "slow")
        else:
            worst["ms after coming to rest"] = max(worst["ms after coming to rest"], after_ms)
            faults += ["slow"] * (after_ms > 1000)
    return faults
