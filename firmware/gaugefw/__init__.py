"""What every board runs. The PC tools import the same modules, so each format exists once."""

import sys

VERSION = "0.2.0"

if hasattr(sys, "meta_path"):  # CPython
    __import__("threadgauge")  # Its table of moved modules keeps their released paths working on a PC.
