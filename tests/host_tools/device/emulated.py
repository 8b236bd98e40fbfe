"""Runs a command of the PC tools against the emulated Pico, with a pty for its USB."""

import os
import select
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

from tests.host_tools.device.unix_gauge import Pty
from threadgauge.device import link


def command(pico, cli, *argv):
    """Returns (exit status, stdout, stderr)."""
    pty, passed = Pty(), len(pico.console)
    # The emulated chip is some fifty times slower than a real one.
    with mock.patch.multiple(link, REPLY_S=600, KNOCKS_S=(120, 120)), ThreadPoolExecutor(1) as pc:
        running = pc.submit(cli, *argv, "--port", pty.port)
        try:
            while not running.done():
                if select.select([pty.far_end], [], [], 0)[0]:
                    pico.type(os.read(pty.far_end, 128))
                pico.run(1)
                passed += os.write(pty.far_end, pico.console[passed:])
        finally:
            pty.close()
    return running.result()
