"""The words that turn a thread's designation into that of a gauge for it, as in M10-6H GO PLUG."""

import re

from threadgauge.errors import Refusal
from threadgauge.standards.model import Gauge

_END = r"GO|NO[- ]?GO|NOT[- ]?GO|HI|LO"
_GAUGE = re.compile(
    rf"(?<![A-Z])(?P<new>NEW )?(?P<end>{_END})(?: THREAD)? "
    rf"(?:(?:RING )?(?P<setting>SET(?:TING)? )PLUG"
    rf"|RING (?P<check>{_END}|WEAR) CHECK PLUG|(?P<ring>RING)|PLUG)"
    r"(?: GA(?:UGE|GE))?(?:,? CLASS (?P<grade>[WXYZ]{1,3}))?(?P<new_after>,? NEW)?(?![A-Z])",
    re.IGNORECASE,
)
_PART_OF_ONE = re.compile(
    rf"(?<![A-Z])(?:{_END}|GAUGE|GAGE|(?<!O[- ])RING)(?![A-Z])|\d[BGH] PLUG$", re.IGNORECASE
)


def _end(word: str) -> str:
    return "GO" if word.upper() == "GO" else "WEAR" if word.upper() == "WEAR" else "NO-GO"


def split(text: str) -> tuple[str, Gauge | None]:
    """The thread's own designation, and the gauge if one is named. Its words may stand anywhere."""
    match = _GAUGE.search(text)
    if not match:
        return text, None
    kind = "RING" if match["ring"] else "PLUG"
    if match["setting"]:
        kind = "SETTING PLUG"
    elif match["check"]:
        kind = f"RING {_end(match['check'])} CHECK PLUG"
    new = bool(match["new"] or match["new_after"])
    gauge = Gauge(f"{_end(match['end'])} {kind}", new, (match["grade"] or "").upper(), match[0])
    rest = f"{text[: match.start()].rstrip(' -,;')} {text[match.end() :]}".strip(" ,;")
    return " ".join(rest.split()), gauge


def refuse_part_of_one(text: str) -> None:
    if _PART_OF_ONE.search(text):
        raise Refusal("that names no gauge: but for a taper, give one end and its kind, as in M10-6H GO PLUG")
