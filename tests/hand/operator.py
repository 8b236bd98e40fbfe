"""A modelled operator, who measures parts of known size with an unsteady hand and an untimely foot.

The operator closes the tool, presses if recording is by key, and opens it again, without looking at
the gauge. Only after a refusal, or when no record has been heard, does the operator read the screen,
do what it says, and measure again.
docs/figures.md lists the ranges, which are the constants here.
"""

import math
from dataclasses import dataclass

CLOSING_MM_S = (0.1, 50)
OPENING_MM_S = (0.5, 50)
HITCH_MS = (50, 1200)
OVERSHOOT_MM, OVERSHOOT_MS = (0.005, 0.05), (40, 150)
TREMOR_MM = (0.001, 0.003)  # either way
CLICKS, CLICK_MM, CLICK_MS = (1, 3), (0.0005, 0.002), (150, 700)  # of a ratchet
OPENED_MM, OPEN_MS = (0.5, 4), (500, 1200)
ON_PART_MS = (1000, 1800)
DOUBLE_MS = (130, 400)
LATE_MS = (0, 150)  # after the jaws have begun to open
UNPLUGGED_MS = (300, 4000)
WRONG_BY_MM = 2.0  # an M8 or an M12 among the M10s
SLEEP_MS = 125_000
PRESSES = ("prompt", "early", "late", "double")
MISHAPS = {"zero button": 0.02, "unplugged": 0.02, "sleep": 0.003, "wrong part": 0.02, "menu": 0.05}


@dataclass(frozen=True)
class Job:
    name: str
    choice: tuple  # thread names, diameter, method
    min_mm: float
    max_mm: float
    inward: int  # the sign of the change in size as the tool goes in to the work
    jaws_mm: float = 0  # how much more than the diameter the jaws hold: the wires
    master_mm: float = 0


@dataclass(eq=False)
class Part:
    size_mm: float
    press: str  # empty when the gauge records by itself
    mishap: str
    tremor_mm: float = 0
    clicks_mm: tuple = ()
    rested_ms: int = 0
    pressed_ms: int = 0
    pressed_frame: int = 0
    again: bool = False  # it had to be measured again


class Operator:
    def __init__(self, workplace, job, by_key, rng):
        self.workplace, self.job, self.by_key, self.rng = workplace, job, by_key, rng
        self.frame_ms = workplace.tool.frame_ms
        self._in_menu = False

    def _evenly_in_log(self, low, high):
        return math.exp(self.rng.uniform(math.log(low), math.log(high)))

    def draw_part(self):
        rng, job = self.rng, self.job
        mishap = next((name for name, share in MISHAPS.items() if rng.random() < share), "")
        size_mm = rng.uniform(job.min_mm, job.max_mm)
        if mishap == "wrong part":
            size_mm += rng.choice((-1, 1)) * WRONG_BY_MM
        elif rng.random() < 0.4:
            by_mm = self._evenly_in_log(0.002, 0.5)
            size_mm = rng.choice((job.min_mm - by_mm, job.max_mm + by_mm))
        tremor_mm = rng.uniform(*TREMOR_MM) * (rng.random() < 0.3)
        clicks_mm = tuple(rng.uniform(*CLICK_MM) for _ in range(rng.randint(*CLICKS) * (rng.random() < 0.3)))
        return Part(size_mm, rng.choice(PRESSES) if self.by_key else "", mishap, tremor_mm, clicks_mm)

    def work(self, parts):
        workplace = self.workplace
        self.set_up()
        for part, following in zip(parts, [*parts[1:], parts[-1]], strict=True):
            if part is parts[0] or workplace.owner is None:
                self._open_for(part)
            workplace.owner = part
            self._measure(part, following)

    def set_up(self):
        """Zero on closed jaws or the master, with the gauge's keys if it asks."""
        workplace = self.workplace
        workplace.owner = None
        workplace.move(self.job.master_mm, 20)
        self._wait_frames(4, 400)
        for words in ("ZEROING", "MASTER", "OK: take it", "Far from zero"):
            if words in workplace.screen():
                workplace.press("ok")
                self._wait_frames(3, 300)
        if self.by_key and self.rng.random() < 0.3:  # out of habit, on the master
            workplace.press()
        self._wait_frames(4, 1000)

    def _wait_frames(self, frames, least_ms):
        self.workplace.hold(max(frames * self.frame_ms + 50, least_ms))

    def _measure(self, part, following):
        workplace, rng = self.workplace, self.rng
        if part.mishap == "unplugged":
            from_ms = workplace.now_ms + rng.uniform(0, 1500)
            workplace.unplugged_ms = (from_ms, from_ms + rng.uniform(*UNPLUGGED_MS))
        elif part.mishap == "zero button":
            self._press_zero(part)
        elif part.mishap == "sleep":
            workplace.hold(SLEEP_MS)
        self._close_on(part, part.press)
        if part.mishap == "sleep":
            for _ in range(4):  # treading until something happens
                workplace.press()
                self._wait_frames(2, 600)
        self._stay_on(part, part.press)
        self._take_out(part, following, late=part.press == "late")
        for _ in range(4):
            if self._heard(part):
                break
            part.again = True
            self._put_right(part)
            self._take_out(part, following)

    def _take_out(self, part, following, late=False):
        workplace = self.workplace
        if "reject stands" in workplace.told and self._heard(part) and "SAVED" not in workplace.screen():
            # The gauge cannot know that its reject was a pause on the way in, and the operator does.
            for key in ("down", "ok", "ok", "ok", "ok"):
                workplace.press(key)
        elif following.mishap == "menu" and following is not part and self._heard(part) and not late:
            self._visit_menu(self.rng.random() < 0.4)
        self._open_for(following, late)
        workplace.told = ""

    def _visit_menu(self, wanted):
        if wanted != self._in_menu:
            self._in_menu = wanted
            self.workplace.hold(2 * DOUBLE_MS[1] * wanted)  # until the foot is off the pedal
            while (
                "Choose a thread" in self.workplace.screen()
            ) != wanted:  # Key and pedal at once do nothing.
                self.workplace.press("back")

    def _heard(self, part):
        return any(saved.owner is part and saved.stands for saved in list(self.workplace.saved.values())[-4:])

    def _press_zero(self, part):
        """The tool's own button: by accident where the jaws are, or on purpose with them closed."""
        workplace = self.workplace
        if not self.job.master_mm and self.rng.random() < 0.5:
            workplace.move(0, 20)
        self._wait_frames(3, 500)
        workplace.zero_mm = workplace.position_mm
        self._wait_frames(3, 500)
        if workplace.position_mm == 0:
            self._open_for(part)

    def _put_right(self, part):
        workplace = self.workplace
        self._open_for(part)
        workplace.hold(max(workplace.unplugged_ms[1] + 2 * self.frame_ms - workplace.now_ms, 0))
        if self._heard(part):
            return
        text = workplace.screen()
        if part.mishap == "zero button" or "ZEROING" in text or "MASTER" in text:
            workplace.owner = None
            workplace.move(self.job.master_mm, 20)
            self._wait_frames(2, 300)
            if part.mishap == "zero button" and not self.job.master_mm:
                workplace.zero_mm = 0
            self.set_up()
            self._open_for(part)
            workplace.owner = part
        self._close_on(part, "")
        self._wait_frames(4, 1200)
        for _ in range(2):  # a reject that is far out has to be asked for twice
            if not self._heard(part):
                workplace.press()
                self._wait_frames(3, 700)

    def _close_on(self, part, press):
        """Quickly at first, then at any pace, with up to two hitches and perhaps a squeeze."""
        workplace, rng, inward = self.workplace, self.rng, self.job.inward
        contact_mm = part.size_mm + self.job.jaws_mm - inward * sum(part.clicks_mm)
        room_mm = abs(contact_mm - workplace.position_mm)
        slowly_mm = min(rng.uniform(0.05, 0.5), room_mm)
        fast, slow = rng.uniform(5, CLOSING_MM_S[1]), self._evenly_in_log(*CLOSING_MM_S)
        if part.again:  # with more care
            slow = CLOSING_MM_S[0]
        hitches = {min(self._evenly_in_log(0.01, 1), room_mm): 0 for _ in range(rng.choice((0, 0, 1, 1, 2)))}
        stops = sorted({slowly_mm, 0, *hitches}, reverse=True)
        if press == "early":
            travel_ms = 1000 * ((room_mm - slowly_mm) / fast + slowly_mm / slow)
            workplace.press_at(workplace.now_ms + rng.uniform(0, travel_ms + 300))
            workplace.hold(300)
        menu_at_mm = rng.choice([None, *hitches]) if part.mishap == "menu" and not part.again else 0
        if menu_at_mm is None and press != "early":
            self._visit_menu(True)
        for stop_mm in stops:
            workplace.move(contact_mm - inward * stop_mm, fast if stop_mm >= slowly_mm else slow)
            if stop_mm in hitches:
                workplace.hold(rng.uniform(*HITCH_MS))
            if stop_mm and stop_mm == menu_at_mm and press != "early":
                self._visit_menu(True)
        if rng.random() < 0.3:
            over_mm, over_ms = rng.uniform(*OVERSHOOT_MM), rng.uniform(*OVERSHOOT_MS)
            workplace.move(contact_mm + inward * over_mm, over_mm / over_ms * 2000)
            workplace.move(contact_mm, over_mm / over_ms * 2000)
        workplace.tremor_mm = part.tremor_mm
        for click_mm in part.clicks_mm:
            workplace.hold(rng.uniform(*CLICK_MS))
            workplace.position_mm += inward * click_mm
        if self._in_menu:
            self._visit_menu(False)
            if press:  # before the first frame after the menu
                workplace.press_at(workplace.now_ms)
        part.rested_ms = workplace.now_ms

    def _stay_on(self, part, press):
        workplace, rng = self.workplace, self.rng
        workplace.hold(max(workplace.unplugged_ms[1] - workplace.now_ms, 0))
        stay_ms = max(rng.uniform(*ON_PART_MS), 3 * self.frame_ms + 50)
        if press in ("prompt", "double"):
            at_ms = workplace.now_ms + rng.uniform(0, stay_ms - 2 * self.frame_ms - 100)
            workplace.press_at(at_ms)
            workplace.hold(at_ms - workplace.now_ms + 10)
            part.pressed_frame, part.pressed_ms = workplace.pressed_frame, at_ms
            if press == "double":
                workplace.press_at(at_ms + rng.uniform(*DOUBLE_MS))
        workplace.hold(max(part.rested_ms + stay_ms - workplace.now_ms, 2 * self.frame_ms + 50))

    def _open_for(self, following, late=False):
        """Far enough to let this part go, and to take the next."""
        workplace, rng, outward = self.workplace, self.rng, -self.job.inward
        workplace.tremor_mm = 0
        widest_mm = following.size_mm + self.job.jaws_mm
        if workplace.position_mm:
            widest_mm = outward * max(outward * workplace.position_mm, outward * widest_mm)
        opened_mm = OPENED_MM[0] if rng.random() < 0.4 else rng.uniform(*OPENED_MM)
        if not workplace.position_mm:  # from closed jaws: a pause near a bore's size would pass for a part
            opened_mm = OPENED_MM[1]
        speed = self._evenly_in_log(*OPENING_MM_S)
        if late:
            workplace.press_at(workplace.now_ms + rng.uniform(*LATE_MS))
            speed = min(speed, opened_mm / 0.2)  # the hand is still opening when the foot comes down
        elif workplace.owner and workplace.position_mm and rng.random() < 0.2:
            workplace.move(workplace.position_mm + outward * rng.uniform(0.02, 0.45), speed)
            workplace.hold(rng.uniform(*HITCH_MS))
        workplace.move(widest_mm + outward * opened_mm, speed if workplace.position_mm else 20)
        self._wait_frames(2, rng.uniform(*OPEN_MS))
