"""What tables of format 1 leave unsaid. They held four series, all with 60 degree flanks.

It is loaded only when such a table is met.
"""

from gaugefw.threads.step import COMPARATOR, DIRECT, MAJOR, MINOR, PITCH, WIRES

GAIN = 3 << 24
TAP_STANDARD = "ISO 2857"
# By title: the place in the menu, the rarity in "Which thread?", and the word for an external thread.
SERIES = {
    "ISO metric": (0, 0, "screw"),
    "Unified inch": (1, 0, "screw"),
    "UNJ aerospace": (2, 4, "screw"),
    "Metric taps": (3, None, "tap"),
}
EXTERNAL_OFFERS = [
    ("Pitch, 3 wires", [(PITCH, WIRES)]),
    ("Major", [(MAJOR, DIRECT)]),
    ("Major, then 3 wires", [(MAJOR, DIRECT), (PITCH, WIRES)]),
    ("Pitch, thread mic", [(PITCH, DIRECT)]),
    ("Pitch, comparator", [(PITCH, COMPARATOR)]),
    ("Major, comparator", [(MAJOR, COMPARATOR)]),
    ("Minor, point mic", [(MINOR, DIRECT)]),
]
INTERNAL_OFFERS = [
    ("Minor", [(MINOR, DIRECT)]),
    ("Pitch, comparator", [(PITCH, COMPARATOR)]),
    ("Minor, comparator", [(MINOR, COMPARATOR)]),
]
