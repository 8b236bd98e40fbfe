"""The part campaign: parts of known size, measured by the modelled operator of tests/hand.

python -m tests.benchmarks.parts [PARTS] [COMMIT]

With a commit, such as 605bdcf, it runs that commit's firmware in place of this one.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tests.hand.campaign import FAULTS, NUISANCES, shift
from tests.places import ROOT

PARTS_A_SHIFT = 50


def campaign(parts):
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


def on_commit(parts, commit):
    with tempfile.TemporaryDirectory() as copy:
        tree = Path(copy, "tree.zip")
        subprocess.run(["git", "archive", "-o", tree, commit], cwd=ROOT, check=True)
        shutil.unpack_archive(tree, copy)
        shutil.copytree(ROOT / "tests/hand", Path(copy, "tests/hand"), dirs_exist_ok=True)
        shutil.copy(__file__, Path(copy, "tests/benchmarks"))
        first = {"PYTHONPATH": os.pathsep.join(f"{copy}/{folder}" for folder in ("firmware", "host_tools"))}
        command = [sys.executable, "-m", "tests.benchmarks.parts", str(parts)]
        subprocess.run(command, cwd=copy, env=os.environ | first, check=True)


def main(parts=100_000, commit=None):
    if commit:
        on_commit(int(parts), commit)
    else:
        campaign(int(parts))


if __name__ == "__main__":
    main(*sys.argv[1:])
