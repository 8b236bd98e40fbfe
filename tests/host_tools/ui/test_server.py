"""The window's server, without a browser: who gets in, and how it starts and ends."""

import io
import re
import threading
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.host_tools.ui import driving
from tests.host_tools.ui.driving import ask
from tests.places import EXAMPLES
from threadgauge.errors import Failure
from threadgauge.standards import FAMILIES, sides
from threadgauge.ui import uploads
from threadgauge.ui.desk import open_desk
from threadgauge.ui.server import serving
from threadgauge.ui.tasks import Busy, Tasks
from threadgauge.ui.text import sentence
from threadgauge.workflows.shop_files import ShopFiles


def test_the_command_prints_only_its_address_and_ends_on_quit(tmp_path):
    with driving.command(tmp_path) as address:
        assert "Look up a thread" in ask(address)[2]
    assert list(tmp_path.iterdir()) == []


def test_each_start_has_a_key_of_its_own(window, tmp_path):
    with open_desk(tmp_path) as desk, serving(desk) as address:
        earlier_key = urlsplit(window[1]).path
        assert len(earlier_key) > 30
        assert (ask(address)[0], ask(address, earlier_key)[0]) == (200, 403)


@pytest.mark.parametrize("path", ["/", "/jobs", "/static/window.js", "/wrong/", "/%C3%A4/", "//"])
def test_a_request_without_the_key_is_refused(window, path):
    status, _, text = ask(window[1], path)
    assert status == 403 and urlsplit(window[1]).path[1:-1] not in text


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "shop.example:{port}"),
        ("Host", "localhost:{port}"),
        ("Host", "127.0.0.1"),
        ("Origin", "http://shop.example"),
        ("Origin", "http://127.0.0.1:{port}0"),
        ("Origin", "null"),
    ],
)
def test_the_key_is_not_enough_under_another_host_or_origin(window, header, value):
    desk, address = window
    headers = {header: value.format(port=urlsplit(address).port)}
    assert ask(address, headers=headers)[0] == ask(address, "quit", method="POST", headers=headers)[0] == 403
    assert not desk.quit.is_set()


def test_a_page_may_load_nothing_from_elsewhere_and_tells_nobody_its_address(window):
    _, headers, _ = ask(window[1])
    assert headers["Content-Security-Policy"].startswith("default-src 'none'; script-src 'self';")
    assert headers["Referrer-Policy"] == "same-origin"


def test_an_enormous_upload_is_refused_before_it_is_taken(window):
    headers = {"Content-Length": str(uploads.MAX_REQUEST_BYTES + 1)}
    assert ask(window[1], "jobs/add/jobs", method="POST", headers=headers)[0] == 413


def test_a_list_has_the_size_limit_of_the_commands(window):
    boundary, body = encode_multipart({"file": FileStorage(io.BytesIO(b"x" * 20_000_001), "large.csv")})
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    assert ask(window[1], "jobs/add/jobs", method="POST", body=body, headers=headers)[0] == 204
    assert "larger than 10000 rows or 20 MB" in ask(window[1], "jobs/files")[2]
    assert ask(window[1], "jobs/send", method="POST")[0] == 422


def test_every_family_has_an_example_of_its_own_that_is_drawn(window):
    examples = re.findall(r'\?(callout=[^"]+)">([^<]+)<', ask(window[1], "answer")[2])
    assert [sides(callout)[0].family for _, callout in examples] == list(FAMILIES)
    assert all('class="zone"' in ask(window[1], f"answer?{query}")[2] for query, _ in examples)


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("Aufträge 2026.xlsx", "Aufträge 2026.xlsx"),
        ("../../jobs.csv", "jobs.csv"),
        ("C:\\lists\\jobs.csv", "jobs.csv"),
        ("..", "file"),
        ("CON.csv", "_CON.csv"),
        ("a<b>\0.csv", "a_b__.csv"),
        ("j" * 300 + ".csv", "j" * 50 + ".csv"),
    ],
)
def test_an_upload_stays_in_its_folder_under_a_name_that_windows_takes(tmp_path, given, kept):
    path = uploads.keep(FileStorage(io.BytesIO(b"rows"), given), tmp_path)
    assert (path.name, path.parent.parent, path.read_bytes()) == (kept, tmp_path, b"rows")
    assert uploads.without_folders(f"{path}: row 2", tmp_path) == f"{kept}: row 2"


def test_a_sentence_leaves_names_alone():
    assert sentence("no gauge found") == "No gauge found."
    assert sentence("jobs.csv: row 2") == "jobs.csv: row 2."


def test_ending_waits_for_the_work_under_way_and_takes_no_more():
    tasks, go_on = Tasks(lambda: None), threading.Event()
    tasks.start("Sending", lambda task: go_on.wait() and "sent")
    with pytest.raises(Busy, match="sending"):
        tasks.start("Reading", str)
    threading.Timer(0.05, go_on.set).start()
    tasks.finish()
    assert (tasks.latest.state, tasks.latest.result) == ("done", "sent")
    with pytest.raises(Busy, match="closing"):
        tasks.start("Reading", str)


@pytest.mark.parametrize(
    ("error", "told"),
    [
        (Failure("no gauge"), "no gauge"),
        (MemoryError(), "out of memory"),
        (KeyError("x"), "fault of its own"),
    ],
)
def test_work_that_fails_says_why_and_frees_the_gauge(error, told):
    def work(task):
        raise error

    tasks = Tasks(lambda: None)
    tasks.start("Sending", work)
    tasks.finish()
    assert tasks.latest.state == "failed" and told in tasks.latest.result and not tasks.running


def test_the_folder_remembers_the_shops_files_but_not_the_example(tmp_path):
    with open_desk(tmp_path) as desk:
        desk.use_files(
            ShopFiles(EXAMPLES / "jobs.csv", Path("common"), {"series.csv": EXAMPLES / "series.csv"}, "2003")
        )
    with open_desk(tmp_path) as desk, serving(desk) as address:
        assert desk.files.jobs.read_bytes() == (EXAMPLES / "jobs.csv").read_bytes()
        assert (len(desk.files.wires_mm), desk.files.edition) == (16, "2003")
        assert "6.260" in ask(address, "answer?callout=Z7")[2]
        assert ask(address, "jobs/send?shown_files=0", method="POST")[0] == 422
        assert ask(address, "jobs/example", method="POST")[0] == 204
    with open_desk(tmp_path) as desk:
        assert desk.files.jobs is None and desk.files.own
