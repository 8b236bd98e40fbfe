"""Writing a file so that a failure leaves the old one as it was, and two programs do not write at once."""

import os
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from threadgauge.errors import Failure, cause_of

if TYPE_CHECKING:
    from filelock import BaseFileLock

T = TypeVar("T")

_RETRY_PAUSES_S = (0.05, 0.1, 0.2, 0.4, 0.8)
_LOCK_PATIENCE_S = 120


def patiently(work: Callable[[], T]) -> T:
    """On Windows, a virus scanner or an indexer holds a file for a moment after each change."""
    for pause_s in _RETRY_PAUSES_S:
        with suppress(PermissionError):
            return work()
        time.sleep(pause_s)
    return work()


def _target(path: Path) -> Path:
    target = path.resolve()  # through a link, not over it
    if not target.parent.is_dir():
        raise Failure(f"cannot write {path}: the folder {target.parent} does not exist")
    if target.exists() and not target.is_file():
        raise Failure(f"cannot write {path}: give the name of a file")
    return target


def save(path: Path, data: bytes) -> None:
    target = _target(path)
    draft = target.with_name(f"{target.name}.{os.getpid()}-{threading.get_ident()}.tmp")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # It is new, or its file system has no permissions.
            shutil.copymode(target, draft)
        patiently(lambda: draft.replace(target))
    except PermissionError:
        raise Failure(f"cannot write {path}: close it if it is open in Excel, or choose another") from None
    except OSError as error:
        raise Failure(f"cannot write {path}: {cause_of(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


@cache
def _lock(target: Path) -> "BaseFileLock":
    from filelock import FileLock  # It is slow to import.

    # Anyone who may write the file must be able to take its lock.
    return FileLock(target.with_name(f".{target.name}.lock"), timeout=_LOCK_PATIENCE_S, mode=0o666)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other threads and programs of ours from the file. It ends with the program, however that ends."""
    with ExitStack() as stack:
        try:
            stack.enter_context(_lock(_target(path)))
        except TimeoutError:
            raise Failure(
                f"another threadgauge is still writing {path}: try again when it has ended"
            ) from None
        except OSError as error:
            raise Failure(f"cannot write in the folder of {path}: {error.strerror}") from None
        yield
