"""A hand that rocks a bore gauge. Tilted by a, two points in a bore of D read D / cos a.

Strokes are eased, and their angle and time vary by a fifth from one to the next.
"""

import math


def readings_mm(rng, bore_mm, frame_ms, stroke_s, degrees, strokes):
    angle, since_s = math.radians(degrees), rng.uniform(0, frame_ms / 1000)
    for _ in range(strokes):
        goal = -math.copysign(math.radians(degrees) * rng.uniform(0.8, 1.2), angle)
        for_s = stroke_s * rng.uniform(0.8, 1.2)
        while since_s < for_s:
            eased = (1 - math.cos(math.pi * since_s / for_s)) / 2
            yield bore_mm / math.cos(angle + (goal - angle) * eased)
            since_s += frame_ms / 1000
        angle, since_s = goal, since_s - for_s
