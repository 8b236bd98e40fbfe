"""How the settings remember what was measured. `recall` goes the other way."""

from gaugefw.threads.part import JOBS
from gaugefw.threads.step import DIAMETERS, METHODS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.threads.part import Part


def choice_of(part: "Part") -> "dict[str, Any]":
    """Names and the operator's entries. A table's limits are kept only to tell when they change."""
    return {
        "table": part.table,
        "names": part.names,
        "stamp": part.stamp,
        "steps": [
            [DIAMETERS[s.diameter], METHODS[s.method], s.wire_nm, s.master_nm, s.sign] for s in part.steps
        ],
        "places": [step.places for step in part.steps],
        "inward": [step.inward if step.taper else 0 for step in part.steps],
        "inch": part.steps[0].inch,
        "keyed": part.keyed,
        "limits": [[step.min_nm, step.max_nm] for step in part.steps],
    }


def are_alike(new: "dict[str, Any]", old: "dict[str, Any]") -> bool:
    """Whether both are the same thread, measured in the same way. A job has only one way."""
    if old["names"] != new["names"] or old.get("table") != new["table"]:
        return False
    if bool(old.get("keyed")) != new["keyed"] or (new["keyed"] and old.get("limits") != new["limits"]):
        return False
    return new["table"] == JOBS or ways(old) == ways(new)


def ways(choice: "dict[str, Any]") -> "list[tuple[str, str]]":
    """The diameter and the method of each step of a remembered choice."""
    try:
        return [(str(diameter), str(method)) for diameter, method, *_ in choice["steps"]]
    except (KeyError, TypeError, ValueError):  # the file was edited
        return []


def remembered(settings: "dict[str, Any]") -> "list[dict[str, Any]]":
    """The latest first, without any that an edit of the file has left without a name."""
    return [old for old in settings["recent"] if isinstance(old, dict) and isinstance(old.get("names"), list)]
