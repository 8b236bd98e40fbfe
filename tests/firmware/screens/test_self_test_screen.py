"""Setup, Self-test on the simulated board, which has no spare pins to send from."""


def start(rig):
    rig.press("back up ok")
    while "\x03Self-test" not in rig.text():
        rig.press("up")
    rig.press("ok")
    assert "Unplug the tool's cable" in rig.text()
    rig.press("ok")
    rig.wait(200)


def test_it_walks_through_the_keys_reports_and_measuring_goes_on(on_thread):
    rig = on_thread()
    start(rig)
    for request, key in [
        ("UP", "up"),
        ("DOWN", "down"),
        ("OK", "ok"),
        ("BACK", "back"),
        ("the pedal", "pedal"),
    ]:
        assert f"Press {request}" in rig.text()
        rig.press(key)
    for question, key in [("green lamp", "ok"), ("red lamp", "ok"), ("a tone", "back"), ("screen", "ok")]:
        assert question in rig.text()
        rig.press(key)
    rig.wait(100)
    assert "Self-test FAILED" in rig.text() and "Buzzer FAILED: it must be a passive piezo" in rig.text()
    rig.press("back", 600)
    rig.tool(985)
    assert rig.board.green and rig.gauge.log.next_seq == 1


def test_giving_up_puts_out_the_test_s_green(on_thread):
    rig = on_thread()
    start(rig)
    rig.press("up down ok back pedal")
    assert rig.board.green
    rig.press("back", 600)
    rig.wait(200)
    assert not (rig.board.green or rig.board.red) and "NO SIGNAL" in rig.text()
