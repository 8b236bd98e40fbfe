"""What the gauge keeps in flash. Power may fail at any write, and leaves the old state or the new."""

import json
import os

DRAFT = "new.tmp"
SETTINGS_FILE = "settings.json"
CRASH_UNSEEN = "crash.new"  # exists until the operator has been told


def replace(folder: str, name: str, data: bytes) -> None:
    """Write a whole file. On littlefs a rename is atomic, and a newly made file is not.

    The draft lies beside its target: a move between folders takes two writes, and a power cut
    between them hides one of the draft's neighbours until the next write.
    """
    with open(folder + DRAFT, "wb") as file:
        file.write(data)
    os.rename(folder + DRAFT, folder + name)


def save_settings(root: str, values: object) -> None:
    replace(root, SETTINGS_FILE, json.dumps(values).encode())


def read(path: str) -> "bytes | None":
    try:
        with open(path, "rb") as file:
            data: bytes = file.read()
            return data
    except OSError:
        return None
