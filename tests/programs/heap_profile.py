"""What the firmware's code takes of a Pico's heap, before any of it runs."""

import gc
import time

import micropython

PARTS = (
    ("board", "boards.pico.board"),
    ("display", "gaugefw.display.oled"),
    ("instrument", "gaugefw.instruments.clocked gaugefw.measuring.sensor"),
    ("measuring", "gaugefw.measuring.station"),
    ("storage", "gaugefw.storage.log gaugefw.storage.settings gaugefw.recorder"),
    ("measuring screen", "gaugefw.screens.measure"),
    ("the loop", "gaugefw.main"),
    ("on demand: main menu", "gaugefw.screens.home"),
    ("on demand: choosing a thread", "gaugefw.screens.choose"),
)

time.sleep_ms(400)  # until USB listens
gc.collect()
used = gc.mem_alloc()
print("file system and loader", used)
for part, modules in PARTS:
    for module in modules.split():
        __import__(module)
    gc.collect()
    print(part, gc.mem_alloc() - used)
    used = gc.mem_alloc()
micropython.qstr_info()  # the names among all this
