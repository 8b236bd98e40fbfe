"""The display's driver, against a panel that is as dark as a real one until its supply is on."""

from types import SimpleNamespace

import pytest

from gaugefw.display.oled import Oled
from threadgauge.sim.panel import Panel


def first_picture(panel, setting, address=0x3C):
    def writeto(to, data):
        if to != address:
            raise OSError(5)
        panel.write(bytes(data))

    oled = Oled(SimpleNamespace(writeto=writeto))
    oled.canvas.page(["FAULT"])
    oled.start(setting)
    oled.flush()
    return panel


@pytest.mark.parametrize("setting", [False, True])
@pytest.mark.parametrize("sh1106", [False, True])
def test_either_controller_lights_under_either_setting(sh1106, setting):
    panel = first_picture(Panel(sh1106), setting)
    assert panel.on and ("FAULT" in panel.text()) == (setting == sh1106)


def test_an_ssd1306_is_dark_without_its_charge_pump():
    panel = Panel()
    panel.write(b"\x00\xaf")
    assert not panel.on


def test_a_display_at_the_other_address_has_the_first_picture():
    assert "FAULT" in first_picture(Panel(), False, 0x3D).text()
