"""How soon the window is up, and how soon it answers what is typed. Needs Chromium.

python -m tests.benchmarks.ui                   the figures
python -m tests.benchmarks.ui docs/window.png   the picture in the README
"""

import statistics
import sys
import tempfile
import time

from tests.host_tools.ui import driving

STARTS = 7
ROUNDS = 5
# From the keystroke until the browser begins the frame that shows its answer.
TYPE_AND_TIME = """text => new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`no answer to ${text}`)), 10000);
    const field = document.querySelector("[name=callout]"), began = performance.now();
    new MutationObserver((_, observer) => {
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - began));
    }).observe(document.getElementById("answer"), {childList: true});
    field.value = text;
    field.dispatchEvent(new Event("input", {bubbles: true}));
})"""


def told(name, times, unit):
    print(
        f"{name}: median {statistics.median(times):.3g} {unit}, worst {max(times):.3g} {unit} of {len(times)}"
    )


def figures(page, folder):
    starts_s = []
    for _ in range(STARTS):
        began_s = time.perf_counter()
        with driving.command(folder) as address:
            page.goto(address)
            page.locator("#answer table").first.wait_for()
            starts_s.append(time.perf_counter() - began_s)
    told("From the command to the page, in a browser that is running", starts_s, "s")
    with driving.command(folder) as address:
        page.goto(address)
        page.locator("#answer table").first.wait_for()
        callouts = [*page.locator("#answer a").all_inner_texts(), "Tr40x14(P7)-7H/7e", "M10x1.5-6Q"]
        look_ups_ms = [page.evaluate(TYPE_AND_TIME, callout) for callout in callouts * ROUNDS]
    told("From a keystroke to its answer on the page", look_ups_ms, "ms")


def picture(page, folder, path):
    with driving.command(folder) as address:
        page.goto(f"{address}?callout=M10x1.5-6g&wire=0.866&reading=10.25")
        page.locator(".verdict").wait_for()
        page.get_by_label("Thread, as on the drawing").blur()
        page.screenshot(path=path, full_page=True, animations="disabled")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, driving.chromium() as browser:
        (picture if sys.argv[1:] else figures)(browser.new_page(), scratch, *sys.argv[1:])
