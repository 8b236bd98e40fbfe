"""Whatever a refusal tells the user to write is itself accepted."""

import re

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.standards.designations.test_designation import PAIRS, REFUSALS
from tests.host_tools.standards.designations.typing_errors import mistyped
from threadgauge.errors import Refusal
from threadgauge.standards import sides

# What starts like a whole designation. Patterns to fill in, such as M6xPITCH, are left out.
_WHOLE = re.compile(r"(?:MJ?\d|G\d|Tr\d|[#\d][\d./-]*-\d)(?!.*PITCH)")


def refusal_of(text):
    try:
        sides(text)
    except Refusal as refusal:
        return str(refusal).removeprefix(f"{text[:60]!r}: ")
    return None


def suggestions(message):
    """The designations in the advice, taken from its words as a user would copy them."""
    advice = message.split(": ", 1)[1]
    found = []
    for clause in re.split(r"\b(?:write as in|write|as in) ", advice)[1:]:
        for option in re.split(r",? or ", clause):
            option = re.split(r" \((?:ex|in)ternal| \((?:pipe|metric)|, | for | with ", option)[0].strip()
            if _WHOLE.match(option):
                found.append(option)
    return found


@pytest.mark.slow
def test_fuzz_every_suggested_designation_is_accepted():
    sizes = [f"{tenths / 10:g}" for tenths in (*range(10, 60), *range(60, 3560, 70))]
    tails = ("", "-6H", "-6e", " 6H", " 4H", " 7G", "x1,25-6g", "x1,75", "x0.2-9g", "-3h", "-8g THRU")
    texts = [f"{form}{size}{tail}" for form in ("M", "MF") for size in sizes for tail in tails]
    texts += [
        f"{form}{size}{tail}" for form in ("MJ", "Tr") for size in sizes for tail in ("", "x8-7e", "x1-6g")
    ]
    texts += mistyped([text for _, text in PAIRS] + list(REFUSALS) * 2, 4000 * FUZZ, 965)
    messages = {message: text for text in texts if (message := refusal_of(text))}
    offered = {option: text for message, text in messages.items() for option in suggestions(message)}
    assert {
        (text, option, cause) for option, text in offered.items() if (cause := refusal_of(option))
    } == set()
    assert len(offered) > 400


def test_every_suggested_grade_position_and_tap_class_is_accepted():
    tried = 0
    for thread in ("M1x0.2", "M1", "M1.4", "M2", "M3", "M4", "M3x0.35", "M300x0.2"):
        for name in ("6e", "6f", "8g", "9g8g", "6H", "7H", "8H", "9H", "ISO2", "ISO3"):
            advice = (refusal_of(f"{thread}-{name}") or "").partition(": use ")[2]
            for word in re.findall(r"ISO\d|\b\d\b|\b[e-h]\b", advice):
                if word.isdigit():
                    mended = word + name[1] + ("" if name.isupper() else "4" + name[1])
                else:
                    mended = word if word.startswith("ISO") else "4" + word
                assert refusal_of(f"{thread}-{mended}") is None, (thread, name, advice)
                tried += 1
    assert tried > 100
