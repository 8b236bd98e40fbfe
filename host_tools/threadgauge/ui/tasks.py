"""Work on the gauge: one piece at a time, in a thread of its own, so that it outlives its tab."""

import logging
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from threadgauge.errors import Refusal, explanation
from threadgauge.messages import in_window


class Busy(Refusal):
    """Other work has the gauge."""


@dataclass
class Task:
    title: str
    can_stop: bool = False
    state: Literal["running", "done", "failed"] = "running"
    prompt: str = ""  # what is happening now, or what the operator is asked to do
    result: str = ""
    lines: list[str] = field(default_factory=list)  # what the command would have printed
    warnings: list[str] = field(default_factory=list)
    percent: int | None = None
    stop: threading.Event = field(default_factory=threading.Event)

    def say(self, line: str) -> None:
        self.lines.append(in_window(line).strip())

    def warn(self, line: str) -> None:
        self.warnings.append(in_window(line).strip())

    def ask(self, prompt: str) -> None:
        self.prompt = prompt

    def progress(self, done: int, total: int) -> None:
        self.percent = 100 * done // total if total else None


def explained(error: Exception) -> str:
    """What to tell the user. An error that nobody foresaw also leaves its traceback in the console."""
    if message := explanation(error):
        return message
    logging.getLogger(__name__).error("The window met a fault", exc_info=error)
    return f"threadgauge met a fault of its own ({error!r}): its console has the details to report"


class Tasks:
    def __init__(self, on_end: Callable[[], None]) -> None:
        self.latest: Task | None = None
        self._on_end = on_end
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None
        self._closed = False

    @property
    def running(self) -> Task | None:
        task = self.latest
        return task if task and task.state == "running" else None

    def demand_idle(self) -> None:
        if task := self.running:
            advice = "press Stop first" if task.can_stop else "wait until that is done"
            raise Busy(f"the gauge is busy ({task.title.lower()}): {advice}")

    def start(self, title: str, work: Callable[[Task], str], *, can_stop: bool = False) -> None:
        """`work` returns its result in a sentence. If it `can_stop`, it must watch the task's `stop`."""
        with self._lock:
            if self._closed:
                raise Busy("the window is closing")
            self.demand_idle()
            self.latest = Task(title, can_stop)
            self._thread = threading.Thread(target=self._run, args=(self.latest, work))
            self._thread.start()

    def _run(self, task: Task, work: Callable[[Task], str]) -> None:
        try:
            task.result, task.state = work(task), "done"
        except Exception as error:
            task.result, task.state = explained(error), "failed"
        self._on_end()

    def tell(self, title: str, result: str, warnings: list[str]) -> None:
        """Shows the result of work that needed no gauge, unless other work is being shown."""
        with self._lock:
            if not self.running:
                self.latest = Task(title, state="done", result=result, warnings=warnings)

    def stop(self) -> None:
        if task := self.running:
            task.stop.set()

    def dismiss(self) -> None:
        """Forgets the last result."""
        with self._lock:
            if not self.running:
                self.latest = None

    def finish(self) -> None:
        """Takes no more work, and waits for what is under way."""
        with self._lock:
            self._closed = True
        self.stop()
        if self._thread:
            self._thread.join()
