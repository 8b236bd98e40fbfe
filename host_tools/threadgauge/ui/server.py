"""The web server, on a free port of this PC alone."""

import logging
import secrets
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from waitress import wasyncore
from waitress.server import create_server

from threadgauge.ui.app import create_app
from threadgauge.ui.desk import Desk
from threadgauge.ui.guard import Guard
from threadgauge.ui.uploads import MAX_REQUEST_BYTES

_LOOPBACK = "127.0.0.1"
_THREADS = 6  # A browser opens this many connections to one server.
_TURN_S = 0.1


@contextmanager
def serving(desk: Desk) -> Iterator[str]:
    """Gives the window's address. On the way out, work on the gauge is allowed to finish."""
    listener = socket.create_server((_LOOPBACK, 0))
    host, key = f"{_LOOPBACK}:{listener.getsockname()[1]}", secrets.token_urlsafe(24)
    # A request that waits, or that its page has left behind, is nothing to report.
    logging.getLogger("waitress").setLevel(logging.ERROR)
    channels: dict[int, Any] = {}
    server = create_server(
        Guard(create_app(desk), host, key),
        map=channels,
        sockets=[listener],
        threads=_THREADS,
        max_request_body_size=MAX_REQUEST_BYTES,
    )
    done = threading.Event()

    def serve() -> None:
        while not done.is_set():
            wasyncore.loop(_TURN_S, map=channels, count=1)

    thread = threading.Thread(target=serve, daemon=True)
    thread.start()
    try:
        yield f"http://{host}/{key}/"
    finally:
        desk.tasks.finish()
        server.task_dispatcher.shutdown()
        done.set()
        thread.join()
        wasyncore.close_all(channels)
