"""The ISO 261 plan: which pitches go with which metric diameter."""

from decimal import Decimal

from threadgauge.standards.model import Thread

# Each line gives sizes and the pitches that they share. A size in brackets is third choice, and
# a pitch with a star is the coarse one.
_PLAN = """
1 1.1 1.2: 0.25* 0.2
1.4: 0.3* 0.2
1.6 1.8: 0.35* 0.2
2: 0.4* 0.25
2.2: 0.45* 0.25
2.5: 0.45* 0.35
3: 0.5* 0.35
3.5: 0.6* 0.35
4: 0.7* 0.5
4.5: 0.75* 0.5
5: 0.8* 0.5
(5.5): 0.5
6 7: 1* 0.75
8 (9): 1.25* 1 0.75
10: 1.5* 1.25 1 0.75
(11): 1.5* 1 0.75
12: 1.75* 1.5 1.25 1
14: 2* 1.5 1.25 1
(15) (17): 1.5 1
16: 2* 1.5 1
18 20 22: 2.5* 2 1.5 1
24 27: 3* 2 1.5 1
(25) (28): 2 1.5 1
(26) (35) (38): 1.5
30: 3.5* 3 2 1.5 1
(32): 2 1.5
33: 3.5* 3 2 1.5
36 39: 4* 3 2 1.5
(40) (50): 3 2 1.5
42 45: 4.5* 4 3 2 1.5
48 52: 5* 4 3 2 1.5
(55) (58) (62) (65) (75): 4 3 2 1.5
56 60: 5.5* 4 3 2 1.5
64 68: 6* 4 3 2 1.5
70 72 76 80: 6 4 3 2 1.5
78 82: 2
85 90 95 100 105 110 115 120 135 145: 6 4 3 2
125 130 140 150: 8 6 4 3 2
155 165 175 185 195 205 215 225 235 245: 6 4 3
160 170 180 190 200 210 220 230 240 250: 8 6 4 3
255 265 275 285 295: 6 4
260 270 280 290 300: 8 6 4
"""

_SIZES = sorted(
    (Decimal(size.strip("()")), size.startswith("("), line.partition(":")[2].split())
    for line in _PLAN.strip().splitlines()
    for size in line.partition(":")[0].split()
)

PITCHES = {size: [Decimal(pitch.rstrip("*")) for pitch in pitches] for size, _, pitches in _SIZES}
COARSE = {size: PITCHES[size][0] for size, _, pitches in _SIZES if pitches[0].endswith("*")}
PREFERRED = {size for size, third_choice, _ in _SIZES if size in COARSE and not third_choice}


def listed(thread: Thread) -> bool:
    return thread.pitch in PITCHES.get(thread.nominal, [])
