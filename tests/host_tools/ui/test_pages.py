"""Each page in a real browser. A gauge on a cable is real MicroPython, reached through real mpremote."""

import csv
import io
import re
import threading

import pytest
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.host_tools.device.test_image import STORAGE, dragged_onto, program, uf2
from tests.host_tools.device.unix_gauge import BLOCK, files_on
from tests.host_tools.measurements.samples import Shift
from tests.host_tools.ui import driving
from tests.places import EXAMPLES
from threadgauge.device import link, manifest
from threadgauge.measurements import gauge_log
from threadgauge.measurements.exports import reader
from threadgauge.ui import connections
from threadgauge.ui.desk import FOUND_ON_USB
from threadgauge.ui.pages import practice
from threadgauge.workflows import remembered
from threadgauge.workflows.folder import ShopFolder
from threadgauge.workflows.shop_files import ShopFiles

pytestmark = pytest.mark.slow

MARKUP = "<img src=x onerror=f()>"
PATIENCE_MS = 60_000  # The other tests may have every core.


@pytest.fixture(scope="module")
def browser():
    if not driving.CHROMIUM:
        pytest.skip("needs Chromium: apt-get install chromium, or name it in $THREADGAUGE_CHROMIUM")
    expect.set_options(timeout=PATIENCE_MS)
    with driving.chromium() as context:
        context.set_default_timeout(PATIENCE_MS)
        yield context


@pytest.fixture
def desk(window, monkeypatch, tmp_path):
    """As at the start."""
    desk, _ = window
    monkeypatch.setattr(connections, "WATCH_S", 0)
    desk.choice = FOUND_ON_USB
    desk.use_folder(tmp_path / "shop")
    return desk


@pytest.fixture
def visit(browser, window, desk):
    """Opens a tab. No tab may meet an error of script or policy, or ask anything of another address."""
    address, faults = window[1], []

    def tab(path=""):
        page = browser.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        page.on("request", lambda asked: asked.url.startswith((address, "blob:")) or faults.append(asked.url))
        page.goto(address + path)
        return page

    yield tab
    for page in browser.pages:
        page.close()
    assert faults == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose_file(page, box, name, data):
    page.get_by_label(box).first.set_input_files({"name": name, "mimeType": "text/csv", "buffer": data})


def result(page, state="done"):
    return expect(page.locator(f"#activity [data-state={state}]"))


def row(page, text):
    return expect(page.locator("tr:visible", has_text=text).first)


def test_a_thread_is_looked_up_and_judged_from_the_keyboard(visit):
    page = visit()
    page.keyboard.type("M10x1.5-6g")
    # ISO 965-2 gives 8.862 to 8.994. In inches, that is rounded inward.
    row(page, "Pitch").to_contain_text(re.compile(r"8\.862\s*8\.994\s*0\.132\s*0\.3489\s*0\.3540"))
    expect(page.locator(".aim")).to_contain_text("10.227")  # 8.928 + 3 x 0.866 - 0.866025 x 1.5
    expect(page.locator(".profile .wire")).to_be_visible()

    page.get_by_label("Reading").fill("10.30")
    expect(page.locator("#answer")).to_contain_text("No verdict. Type the size that is marked on your wires")
    page.get_by_label("Wire", exact=True).fill("0,866")
    expect(page.locator(".verdict")).to_contain_text("NO-GO OVER by 0.007")
    page.get_by_text("The arithmetic").press("Enter")
    page.get_by_label("Measured").select_option("major")
    page.get_by_label("Reading").fill("9.968")
    expect(page.locator(".verdict > b")).to_have_text("✓ GO")
    row(page, "M min = pitch min + 3 W").to_be_visible()

    page.evaluate("() => { window.print = () => document.title = 'printed' }")
    press(page, "Print a set-up sheet")
    expect(page).to_have_title("printed")
    page.reload()
    page.emulate_media(media="print")
    expect(page.get_by_role("heading", name="Set-up sheet")).to_be_visible()
    expect(page.locator("#question")).to_be_hidden()

    page.emulate_media(media="screen")
    page.get_by_label("Thread, as on the drawing").fill(MARKUP)
    expect(page.locator("#answer .message")).to_contain_text(MARKUP)
    expect(page.locator(".verdict, .limits, #answer img")).to_have_count(0)


def test_a_dropped_list_shows_each_problem_beside_its_row_and_is_not_sent(visit):
    page = visit("jobs")
    text = f"Part;Thread;Diameter\n{MARKUP};M10-6g;major\nB;M10-6Q;major\nC;M8-6H;minor\n"
    dropped = page.evaluate_handle(
        """text => {
            const files = new DataTransfer();
            files.items.add(new File([text], "Aufträge.csv"));
            return files;
        }""",
        text,
    )
    page.dispatch_event("main", "drop", {"dataTransfer": dropped})
    expect(page.locator("#files tr td:first-child")).to_have_text(["2", "3", "4"])
    row(page, MARKUP).to_contain_text("9.732 – 9.968 mm")
    row(page, "Problem in column B").to_contain_text("M10-6Q")
    expect(page.get_by_role("heading", name="Aufträge.csv")).to_be_visible()
    press(page, "Send to the gauge")
    expect(page.locator("#notice")).to_contain_text("Nothing was sent")

    press(page, "Leave out Aufträge.csv")
    with page.expect_download() as saved:
        page.get_by_text("Save a workbook to start from").click()
    choose_file(page, "Job list", "jobs.xlsx", saved.value.path().read_bytes())
    row(page, "EXAMPLE-2").to_contain_text("1/4-20 UNC-2B")


def test_a_flash_outlives_its_tab_and_a_second_tab_must_wait(visit, desk, board, monkeypatch):
    monkeypatch.setattr(link, "REPLY_S", PATIENCE_MS / 1000)
    pico, go_on, passed = board(), threading.Event(), []

    def slow_cable(data):
        passed.append(len(data))
        if sum(passed) > 40_000:
            go_on.wait(PATIENCE_MS / 1000)
        return data

    pico.to_board, desk.choice = slow_cable, pico.port
    first, second = visit("jobs"), visit("jobs")
    for box, name in (("Job list", "jobs"), ("Wire set", "wires"), ("Your own series", "series")):
        choose_file(first, box, f"{name}.csv", (EXAMPLES / f"{name}.csv").read_bytes())
        expect(second.get_by_role("heading", name=f"{name}.csv")).to_be_visible()
    first.get_by_label("Only those that I tick").check()
    first.evaluate(
        "() => document.querySelectorAll('[name=series]').forEach(box => box.checked = box.value == 'taps')"
    )
    press(first, "Send to the gauge")
    expect(first.locator("progress[value]")).to_be_visible()
    first.close()
    press(second, "Send to the gauge")
    expect(second.locator("#notice")).to_contain_text("The gauge is busy")
    go_on.set()
    result(second).to_contain_text("Sent and verified")
    held = manifest.read_manifest(pico.files["/main.py"]).tables
    assert set(held) == {"taps", "jobs", "wires", "own_lamp_threads"} and pico.runs()

    second.get_by_role("link", name="Look up").click()
    second.get_by_role("textbox", name="Thread, as on the drawing").fill("Z7")
    row(second, "Pitch").to_contain_text("6.260")


def test_the_gauge_page_reads_updates_and_tests_a_gauge(visit, desk, gauge, board):
    files = gauge(series=("taps", "mj")).files
    pico = board({path: data[:-1] if "/mj-" in path else data for path, data in files.items()})
    desk.choice = pico.port
    page = visit("gauge")
    press(page, "Read the gauge")
    expect(page.locator("#contents")).to_contain_text("Not the same as this PC")
    row(page, "DAMAGED").to_contain_text("MJ aerospace")
    page.get_by_label("Keys, lamps").uncheck()
    press(page, "Run the self-test")
    result(page, "failed").to_contain_text("FAILED: Files")
    row(page, "Heap").to_contain_text("ok")

    press(page, "Update")
    result(page).to_contain_text("Sent and verified")
    press(page, "Read the gauge")
    expect(page.locator("#contents")).to_contain_text("Up to date")
    page.get_by_label("Take a table off").select_option("mj")
    press(page, "Remove…")
    press(page, "Remove it")
    result(page).to_contain_text("mj: removed")

    desk.choice = str(pico.folder / "unplugged")
    press(page, "Read the gauge")
    result(page, "failed").to_contain_text("There is no port")


def test_the_image_for_a_blank_pico_holds_the_job_list(visit, desk, built_once):
    desk.files = ShopFiles(jobs=EXAMPLES / "jobs.csv")
    page = visit("gauge")
    choose_file(page, "MicroPython for your Pico", "notes.uf2", b"no image")
    expect(page.locator("#notice")).to_contain_text("micropython.org")
    with page.expect_download() as saved:
        choose_file(page, "MicroPython for your Pico", "RPI_PICO.uf2", uf2(program()))
    assert saved.value.suggested_filename == "threadgauge-pico.uf2"
    chip = dragged_onto(b"\xff" * 512 * BLOCK, saved.value.path().read_bytes())
    assert "jobs" in manifest.read_manifest(files_on(chip[STORAGE:])["/main.py"]).tables
    result(page).to_contain_text("Hold BOOTSEL")


def test_a_part_to_measure_again_stays_named_after_the_fetch(visit, desk, gauge, tmp_path):
    shift = Shift(tmp_path).use(part=MARKUP).record(10_100_000, verdict="go")
    desk.choice = gauge(files=shift.on_gauge()).port
    page = visit("measurements")
    press(page, "Fetch")
    result(page).to_contain_text("10.1000 mm was logged as go")
    press(page, "Close")
    records = page.locator("#records")
    expect(records).to_contain_text(f"MEASURE AGAIN: record {shift.log.log_id}-1, {MARKUP}, M10x1.5-6g major")
    row(page, "10.1000").to_contain_text("MEASURE AGAIN")
    expect(records).not_to_contain_text("✓ GO")


def test_measurements_are_fetched_watched_filtered_saved_and_cleared(visit, desk, gauge, tmp_path):
    shift = Shift(tmp_path).use(part=MARKUP).record(9_900_000).use(part="B-2").record(9_800_000, 9_969_000)
    pico = gauge(files=shift.on_gauge())
    desk.choice = pico.port
    page = visit("measurements")
    press(page, "Watch live")
    expect(page.locator("#count")).to_have_text("3 records")
    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    pico.say(shift.record(9_700_000).live[-1])
    expect(page.locator("section .charts path.under")).to_have_count(1)
    row(page, "▼ UNDER").to_contain_text("9.7000")
    expect(page.locator("#live[data-alarm] > b")).to_have_text(["9.7000", "▼ UNDER"])
    press(page, "Stop")
    result(page).to_contain_text("4 new, 4 in all")

    page.locator("[name=part]").fill("B-2")
    expect(page.locator("#count")).to_have_text("3 records of 4")
    with page.expect_download() as saved:
        press(page, "Save CSV")
    with saved.value.path().open(encoding="utf-8-sig", newline="") as file:
        assert [each["verdict"] for each in csv.DictReader(file)] == ["go", "over", "under"]
    with page.expect_download() as sheet:
        press(page, "Save a first-article sheet")
    assert load_workbook(io.BytesIO(sheet.value.path().read_bytes())).sheetnames == ["B-2"]
    with page.expect_popup() as opened:
        page.get_by_text("Open the report").click()
    expect(opened.value.get_by_role("heading", name="B-2").first).to_be_visible()
    expect(opened.value.locator("body")).not_to_contain_text(MARKUP)
    opened.value.close()
    page.get_by_label("From").fill("2026-03-05")
    expect(page.locator("#records")).to_contain_text("There are no records of part B-2, since 2026-03-05")

    def on_gauge():
        return gauge_log.parse({path[5:]: data for path, data in pico.files.items() if path[:5] == "/log/"})

    press(page, "Clear the gauge…")
    page.keyboard.press("Enter")  # Cancel has the focus.
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert len(on_gauge().records) == 3 and not desk.tasks.running
    press(page, "Clear the gauge…")
    press(page, "Fetch, then clear")
    result(page).to_contain_text("log is cleared")
    assert on_gauge().records == [] and len(reader.load(desk.logbook.path).records) == 4

    desk.use_folder(tmp_path / "another")
    page.get_by_text("Add the records of an earlier export").click()
    choose_file(page, "An export", "march.csv", saved.value.path().read_bytes())
    result(page).to_contain_text("3 new, 3 in all")


def test_a_newcomer_goes_from_spreadsheet_to_report_with_no_hardware(visit, desk, monkeypatch):
    monkeypatch.setattr("threadgauge.sim.practice.SERIES", ("metric",))
    monkeypatch.setattr(practice, "_BATCH", 3)
    real_records = desk.logbook.path

    def screen(text):
        expect(page.locator("#screen")).to_have_attribute("alt", re.compile(text))

    page = visit("try")
    screen("NOT ON THE PART")
    page.get_by_label("Oversize").check()
    page.keyboard.press("Shift+M")
    expect(page.locator("#lamp")).to_have_text("Red lamp on")
    press(page, "Open the jaws")
    press(page, "Use this gauge on the other pages")
    expect(page.get_by_label("Gauge", exact=True)).to_have_value("simulated")

    page.get_by_role("navigation").get_by_text("Jobs").click()
    choose_file(page, "Job list", "jobs.csv", b"Part,Thread,Diameter\nPIN-4,M8-6g,major\n")
    row(page, "PIN-4").to_be_visible()
    press(page, "Send to the gauge")
    result(page).to_contain_text("Sent to the simulated gauge")

    page.get_by_role("navigation").get_by_text("Try it").click()
    for shown, key in (("NOT ON", "Left"), ("Choose a", "Up"), ("Jobs", "Right"), ("PIN-4", "Right")):
        screen(shown)
        page.keyboard.press(f"Arrow{key}")
    screen("7.760-7.972")
    page.get_by_label("Reading in millimetres").fill("7.9")
    press(page, "Close on the part")
    expect(page.locator("#lamp")).to_have_text("Green lamp on")
    press(page, "Pedal: record")
    screen("SAVED")
    with page.expect_response("**/batch"):
        press(page, "Record 3 readings for me")

    page.get_by_role("navigation").get_by_text("Measurements").click()
    press(page, "Watch live")
    expect(page.locator("#count")).to_have_text("4 records")
    expect(page.locator("tr", has_text="✓ GO").last).to_contain_text("7.9000")
    desk.bench.measure(1)
    expect(page.locator("#count")).to_have_text("5 records")
    press(page, "Stop")
    result(page).to_be_visible()
    with page.expect_popup() as opened:
        page.get_by_text("Open the report").click()
    expect(opened.value.locator("body")).to_contain_text("SIMULATED: these are practice records")
    opened.value.close()
    practice_export = download_of(page, "Save CSV").path().read_bytes()
    assert practice_export.count(b",simulated,") == 6  # with the heading
    press(page, "Clear the gauge…")
    press(page, "Fetch, then clear")
    result(page).to_contain_text("log is cleared")

    page.get_by_role("navigation").get_by_text("Gauge").click()
    press(page, "Read the gauge")
    row(page, "Log").to_contain_text("empty")
    press(page, "Run the self-test")
    row(page, "Display").to_contain_text("ok")
    page.get_by_label("Gauge", exact=True).select_option(FOUND_ON_USB)
    page.get_by_role("navigation").get_by_text("Measurements").click()
    page.get_by_text("Add the records of an earlier export").click()
    choose_file(page, "An export", "march.csv", practice_export)
    result(page, "failed").to_contain_text("practice records")
    assert not real_records.exists() and not desk.logbook.folder.archive.count()


def test_a_page_whose_server_has_gone_shows_no_verdict(visit):
    page = visit("?callout=M10-6g&measured=major&reading=9.9")
    expect(page.locator(".verdict")).to_be_visible()
    page.route("**/*", lambda route: route.abort())
    page.get_by_label("Reading").fill("9.99")
    expect(page.get_by_text("threadgauge has ended")).to_be_visible()
    expect(page.locator(".verdict")).to_be_hidden()


def download_of(page, name):
    with page.expect_download() as saved:
        press(page, name)
    return saved.value


def test_a_save_takes_the_filter_as_typed_before_the_page_has_followed(visit, desk, tmp_path):
    shift = Shift(tmp_path).use(part="A").record(9_900_000).use(part="B").record(9_800_000, 9_810_000)
    desk.logbook.folder.add(reader.load(shift.folder), print)
    page = visit("measurements")
    expect(page.locator("#count")).to_have_text("3 records")
    page.locator(".point").first.focus()
    expect(page.locator(".point text:visible")).to_contain_text("-1, 2026-03-04 06:00: 9.9000 go")
    page.route("**/records?*", lambda route: None)  # It never answers.
    page.locator("[name=part]").fill("b")
    page.keyboard.press("Enter")
    saved = download_of(page, "Save CSV")
    assert saved.suggested_filename == "measurements-part-b.csv" and len(page.context.pages) == 1
    assert [each.setup.part for each in reader.load(saved.path()).records] == ["B", "B"]
    press(page, "List the records")
    expect(page.locator("tbody tr")).to_contain_text(["9.8100", "9.8000"])


def test_a_list_that_is_dropped_during_a_send_is_not_called_sent(visit, desk, monkeypatch):
    go_on = threading.Event()
    monkeypatch.setattr(connections.CabledGauge, "send", lambda *_: go_on.wait() and "Sent and verified.")
    page = visit("jobs")
    press(page, "Show me an example")
    row(page, "EXAMPLE-1").to_be_visible()
    press(page, "Send to the gauge")
    expect(page.locator("#notice")).to_contain_text("would replace a real gauge's jobs")
    for part in ("FIRST", "SECOND"):
        choose_file(page, "Job list", "jobs.csv", f"Part,Thread,Diameter\n{part},M8-6g,major".encode())
        row(page, part).to_be_visible()
        expect(page.locator("form[aria-busy]")).to_have_count(0)
        if part == "FIRST":
            press(page, "Send to the gauge")
            result(page, "running").to_be_visible()
    go_on.set()
    result(page).to_contain_text("have NOT been sent")
    expect(page.locator("#files .tag")).to_have_text("Ready to send")
    press(page, "Send to the gauge")
    expect(page.locator("#files .tag")).to_have_text("✓ Sent")


def test_what_changes_the_limits_stands_in_the_verdict_and_on_the_sheets(visit):
    page = visit("?callout=M12x1.5-6g&wire=0.866&coating=5-8um&reading=12.145")
    expect(page.locator(".verdict .conditions")).to_have_text("Before a coating of 5-8um")
    expect(page.locator(".verdict")).to_contain_text("Pitch diameter: 10.846")  # 12.145 - 3 W + 0.866025 P
    page.get_by_label("Thread, as on the drawing").fill("M8-6H")
    row(page, "Minor").to_contain_text("6.663")  # 6.647 and twice the coat
    expect(page.locator(".facts")).to_contain_text("Tap drill6.8 mm")

    page = visit("jobs")
    choose_file(
        page, "Job list", "a.csv", b"Part,Rev,Thread,Dia,Wire,Min,Max\nP-1,C,M10-6g,pitch,0.866,8.9,8.95"
    )
    page.get_by_role("link", name="P-1").click()
    page.emulate_media(media="print")
    expect(page.locator("main")).to_contain_text(
        re.compile(r"P-1.*Your own limits.*10\.1990 – 10\.2489", re.S)
    )


def test_the_shop_chooses_its_folder_and_names_its_gauge(visit, desk, tmp_path, monkeypatch):
    monkeypatch.setattr(remembered, "user_config_path", lambda name: tmp_path / "settings")
    folder = ShopFolder(tmp_path / "Messungen (neu)")
    folder.add(reader.load(Shift(tmp_path).record(9_900_000).folder), print)
    page = visit("shop")
    page.get_by_label("Path").fill(str(folder.path))
    press(page, "Use this folder")
    page.get_by_label("Serial number", exact=True).fill(MARKUP)
    page.get_by_label("Next due on").fill("2026-03-03")
    page.get_by_label("Company").fill("Dreherei Nord")
    behind = visit("shop")
    press(page, "Save")
    expect(page.get_by_label("Next due on")).to_have_count(2)
    press(behind, "Save")
    expect(behind.locator("#notice")).to_contain_text("changed elsewhere")
    page = visit("measurements/report")
    for text in ("Dreherei Nord", f"(serial {MARKUP})", "was due on 2026-03-03: 1"):
        expect(page.locator("body")).to_contain_text(text)
    assert remembered.usual_folder() == folder.path


def test_both_studies_are_saved(visit, desk, tmp_path):
    shift = Shift(tmp_path)
    for run, who in enumerate("ABAB", 1):
        shift.use(run=run, operator=who, lot="RR").record(
            *(9_800_000 + 9000 * n + 1000 * run for n in range(5))
        )
    shift.use(run=5, lot="M").record(*[9_850_000, 9_851_000] * 13)
    desk.logbook.folder.add(reader.load(shift.folder), print)
    page = visit("measurements")
    page.get_by_text("Gauge studies").click()
    page.get_by_label("The master's size").fill("9.8505")
    assert "Capable" in download_of(page, "Save the study").path().read_text("utf-8")
    page.locator("[name=lot]").fill("RR")
    assert "5 parts, 2 appraisers and 2 trials" in download_of(page, "Save the R&R").path().read_text("utf-8")
    choose_file(page, "Or a table", "t.csv", b"Part,Appraiser,Trial,Value\n1,A,1,3\n2,B,2,4")
    expect(page.locator("#notice")).to_contain_text("not balanced")
