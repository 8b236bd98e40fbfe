"""A write to flash stops the loop, and the display's bus can fail. Neither may leave an old GO standing."""

from itertools import cycle

import pytest

from gaugefw.keys import Keys
from tests.rig import KEYS, caliper
from threadgauge.sim.panel import Panel


def slow_log(rig, stall_ms, meanwhile):
    """Each record now takes that long. Returns the green lamp as it stood during each."""
    record, greens = rig.gauge.log.record, []

    def slowly(*fields):
        greens.append(rig.board.green)
        meanwhile()
        for _ in range(stall_ms):
            rig.board.advance(1000)
        return record(*fields)

    rig.gauge.log.record = slowly
    return greens


@pytest.mark.parametrize("stall_ms", [45, 400])
def test_green_is_out_during_a_save_and_a_frame_from_then_does_not_light_it(on_thread, stall_ms):
    rig = on_thread()
    rig.tool(0)
    rig.tool(985, ms=1000)
    assert rig.board.green
    greens = slow_log(rig, stall_ms, lambda: rig.board.play(caliper(985)))  # the last frame ever
    rig.board.closed = 16
    for _ in range(1000):
        rig.wait(1)
        assert not (greens and rig.board.green)
    assert greens == [False]


@pytest.mark.parametrize("stall_ms", [45, 400, 1200])
@pytest.mark.parametrize("by_itself", [False, True])
def test_a_part_that_stays_in_the_jaws_through_a_slow_save_is_green_again_and_saved_once(
    on_thread, stall_ms, by_itself
):
    rig = on_thread(auto_record=by_itself)
    slow_log(rig, stall_ms, lambda: None)
    for part in (1, 2):
        rig.tool(1200)
        rig.tool(985, ms=600)
        if not by_itself:
            rig.press("pedal")
        rig.wait(3500)
        assert rig.board.green and rig.gauge.log.next_seq == part + 1 and rig.gauge.log.last


def slow_collect(rig, meanwhile=lambda: None):
    """A collection now takes 40 ms, as on a Pico. Returns the green lamp as it stood during each."""
    greens = []

    def slowly():
        greens.append(rig.board.green)
        meanwhile()
        for _ in range(40):
            rig.board.advance(1000)

    rig.board.collect = slowly
    return greens


def red_delays_ms(rig):
    """Returns, for each time that red is lit from now on, how long ago the tool's last frame ended."""
    board, edge, lamps, edges_ms, delays_ms = rig.board, rig.board.cable.edge, rig.board.lamps, [], []

    def timed(green, red):
        if red and not board.red:
            delays_ms.append(board.now_ms - edges_ms[-1])
        lamps(green, red)

    board.cable.edge = lambda *levels: edges_ms.append(board.now_ms) or edge(*levels)
    board.lamps = timed
    return delays_ms


def test_garbage_is_collected_in_a_menu_and_with_a_record_and_at_no_other_time(on_thread):
    rig = on_thread()
    greens = slow_collect(rig)
    rig.tool(0)
    rig.tool(985)
    assert greens == []
    rig.press("pedal")
    rig.wait(300)
    assert greens == [False] and rig.board.green

    rig.press("back")
    assert greens == [False, False]
    rig.press("back")
    for counts in (985, 1005, 1200):
        rig.tool(counts)
    rig.board.play(())
    rig.wait(2000)
    assert greens == [False, False]


def test_the_tables_are_closed_on_leaving_the_menus_though_the_lamp_stays_green(on_thread):
    rig = on_thread()
    rig.tool(0)
    rig.tool(985)
    rig.press("back")
    library = rig.gauge.library
    rig.press("back")
    rig.wait(300)
    assert rig.board.green and rig.gauge.library is not library


@pytest.mark.parametrize("period_ms", [20, 72, 330, 1000])
@pytest.mark.slow
def test_no_red_lamp_waits_for_a_collection_after_a_menu(on_thread, period_ms):
    rig = on_thread()
    slow_collect(rig)
    delays_ms = red_delays_ms(rig)
    for after_ms in range(10, 200, 5):
        rig.press("back")
        rig.board.closed = KEYS["back"]
        rig.wait(after_ms)
        rig.board.closed = 0
        rig.board.repeat(caliper(1005), period_ms * 1000)
        rig.wait(30)  # so it is the first frame that counts, or at 50 a second the next
        assert rig.board.red
        rig.board.play(())
    assert max(delays_ms) < 20  # 3 ms of silence, and one turn of sending the whole screen


@pytest.mark.parametrize("period_ms", [20, 72, 330])
@pytest.mark.parametrize("after_ms", range(0, 100, 10))
def test_no_red_lamp_waits_for_a_collection_after_a_record(on_thread, period_ms, after_ms):
    rig = on_thread()
    rig.tool(1200)
    rig.board.repeat(caliper(985), period_ms * 1000)
    rig.wait(2000)
    slow_log(rig, 45, lambda: None)
    greens, delays_ms = slow_collect(rig), red_delays_ms(rig)
    rig.board.closed = KEYS["pedal"]
    while rig.gauge.log.next_seq == 1:
        rig.gauge.turn()
    rig.wait(after_ms)
    rig.board.play(())
    rig.board.repeat(caliper(1005), period_ms * 1000)
    rig.wait(500)
    assert greens == [False] and delays_ms and max(delays_ms) < 8


def test_a_frame_from_during_a_collection_does_not_light_green(on_thread):
    rig = on_thread()
    rig.tool(0)
    rig.tool(985, ms=1000)
    greens = slow_collect(rig, lambda: rig.board.play(caliper(985)))  # the last frame ever
    rig.board.closed = KEYS["pedal"]
    for _ in range(1000):
        rig.wait(1)
        assert not (greens and rig.board.green)
    assert greens == [False]


def test_a_press_that_begins_during_a_save_is_not_lost_to_the_collection(on_thread):
    rig = on_thread(auto_record=True)

    def press():
        until_ms = rig.board.now_ms + 60
        rig.board.keys = lambda: KEYS["back"] if rig.board.now_ms < until_ms else 0

    slow_log(rig, 45, press)
    slow_collect(rig)
    rig.tool(1200)
    rig.tool(985, ms=2000)
    assert "Setup" in rig.text()


@pytest.mark.parametrize("after_ms", range(0, 60, 10))
def test_a_quick_press_is_not_lost_while_a_menu_is_busy_loading(on_thread, after_ms):
    rig = on_thread()
    rig.press("back")
    menu = rig.gauge.screen
    menu.draw = lambda canvas: [rig.board.advance(1000) for _ in range(25)]
    from_ms = rig.board.now_ms + after_ms
    rig.board.keys = lambda: KEYS["down"] if 0 <= rig.board.now_ms - from_ms < 40 else 0
    at = menu.at
    rig.wait(200)
    assert menu.at == at + 1


@pytest.mark.parametrize("gap_ms", [1, 25, 400])
def test_one_look_is_neither_a_press_nor_a_release(gap_ms):
    keys, ok = Keys(0), KEYS["ok"]
    spike, press, dropout = [(gap_ms, ok), (1, 0), (9, 0)], [(gap_ms, ok), (5, ok)], [(gap_ms, 0), (1, ok)]
    now_ms, found = 1000, []
    for after_ms, closed in [*spike, *press, *dropout, (9, ok)]:
        now_ms += after_ms
        found.append(keys.poll(now_ms, closed))
    assert found == [0, 0, 0, 0, ok, 0, 0, 0]


@pytest.mark.parametrize(("closed_ms", "records"), [(1, 0), (3, 0), (10, 1)])
def test_a_spike_on_the_pedal_after_a_long_turn_records_nothing(on_thread, closed_ms, records):
    rig = on_thread()
    rig.tool(1200)
    rig.tool(985, ms=1000)
    rig.board.advance(40_000)
    rig.press("pedal", ms=closed_ms)
    rig.wait(1000)
    assert rig.gauge.log.next_seq - 1 == records


@pytest.mark.parametrize("after_ms", range(0, 30, 3))
def test_quick_presses_all_count_while_whole_screens_are_drawn_and_sent(on_thread, after_ms):
    rig, presses = on_thread(), []
    rig.press("back")

    def draw(canvas):
        rig.board.advance(25_000)
        canvas.page([str(rig.board.now_ms % 7) * 21] * 8)
        return True

    rig.gauge.screen.draw = draw
    rig.gauge.screen.on_key = lambda key, now_ms: presses.append(key)
    from_ms = rig.board.now_ms + after_ms
    closed_ms = {from_ms + 70 * press + ms for press in range(10) for ms in range(35)}
    rig.board.keys = lambda: KEYS["ok"] if rig.board.now_ms in closed_ms else 0
    rig.wait(900)
    assert presses == [KEYS["ok"]] * 10


def test_switches_that_never_settle_leave_no_old_go_on_the_screen(on_thread):
    rig, panel = on_thread(), Panel()
    send = rig.board.writeto
    rig.board.writeto = lambda address, data: send(address, data) or panel.write(bytes(data))
    rig.gauge.oled.restart()
    rig.tool(0)
    rig.tool(985)
    assert "GO" in panel.text().split()
    rig.board.keys = cycle([KEYS["up"], KEYS["down"]]).__next__
    rig.tool(1005)
    assert rig.board.red and "GO" not in panel.text().split() and "10.050" in panel.text()


def test_a_display_that_misses_one_transfer_is_set_up_again_at_once(on_thread):
    rig, panel, failures = on_thread(), Panel(), []
    send = rig.board.writeto

    def writeto(address, data):
        if failures:
            raise failures.pop()
        send(address, data)
        panel.write(bytes(data))

    rig.board.writeto = writeto
    rig.gauge.oled.restart()
    rig.tool(0)
    rig.tool(985)
    assert "GO" in panel.text().split()
    failures.append(OSError(110))
    rig.tool(1005)
    assert panel.on and "GO" not in panel.text().split() and "10.050" in panel.text()
