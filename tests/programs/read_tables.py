"""Every limit of every thread in the tables, as the gauge reads them."""

import json

from gaugefw.threads.series import Size, Thread
from gaugefw.threads.step import PITCH, WIRES
from gaugefw.threads.tables import Table


def _wires(step):
    """The smallest and the largest, each with the diameter that it gives for a fixed reading."""
    found = []
    for wire_nm in (step.wires.smallest_nm, step.wires.largest_nm) if step.wires else ():
        step.use_wire(wire_nm)
        reading_nm = step.over_wires_nm(step.min_nm)
        found.append([wire_nm, reading_nm, step.diameter_nm(reading_nm)])
    return found


def _facts(pitch, row):
    steps = [Thread(pitch, row).step(diameter) for diameter in range(3)]
    first = steps[0]
    return first.label, {
        "limits": [[step.min_nm, step.max_nm, step.origin] for step in steps],
        "facts": [first.standard, first.inch, first.external, first.pitch_nm],
        "wires": _wires(Thread(pitch, row).step(PITCH, WIRES)),
    }


def main(home, series):
    """Writes a line for each thread to found.txt, since the heap could not hold them all."""
    with open(home + "found.txt", "w") as found:
        for name in series:
            with open(home + name + ".tgt", "rb") as file:
                table = Table(file)
                for entry in range(table.count):
                    size = Size(table, entry)
                    assert table.find(size.name) == entry
                    for pitch in size.pitches():
                        for row in pitch.rows():
                            label, facts = _facts(pitch, row)
                            found.write(json.dumps([name + " " + label, facts]) + "\n")
                    yield
