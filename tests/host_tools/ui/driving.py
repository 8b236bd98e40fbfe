"""Starts the window and a browser, for the tests, the benchmark and the picture in the README."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from urllib.parse import urlsplit

CHROMIUM = os.environ.get("THREADGAUGE_CHROMIUM") or shutil.which("chromium")
SMALL_LAPTOP = {"width": 1280, "height": 640}
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
]


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_OFFLINE)
        yield browser.new_context(viewport=SMALL_LAPTOP)
        browser.close()


def ask(address, path="", *, method="GET", body=None, headers=None):
    """The status, headers and text of an answer. A path that starts with a slash leaves out the key."""
    url = urlsplit(address)
    connection = HTTPConnection(url.hostname, url.port, timeout=30)
    try:
        connection.request(method, path if path.startswith("/") else url.path + path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode()
    finally:
        connection.close()


def command(folder, program=(sys.executable, "-m", "threadgauge")):
    return started([*program, "ui", "--no-browser", "--folder", folder], folder)


@contextmanager
def started(words, folder):
    """Runs `threadgauge ui` and gives its address. It must end cleanly on Quit, having printed no more."""
    with subprocess.Popen(
        words,
        cwd=folder,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert address.startswith("http://127.0.0.1:"), address + process.stdout.read()
            yield address
            assert ask(address, "quit", method="POST")[0] == 204
            assert (process.communicate(timeout=30)[0], process.returncode) == ("", 0)
        finally:
            process.kill()


def check_installed(program, folder):
    """Every page and every file of the pages is served by this installation."""
    pages = ["", "answer?callout=M10", "jobs", "gauge", "measurements", "shop", "try"]
    files = [f"static/{name}" for name in ("window.css", "window.js", "practice.js", "icon.svg")]
    with command(folder, [program]) as address:
        assert [path for path in pages + files if ask(address, path)[0] != 200] == []
