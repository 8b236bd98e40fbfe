"""What every board runs. The PC tools import the same modules, so each format exists once."""

import sys

VERSION = "0.3.0"

if hasattr(sys, "meta_path") and __import__("importlib.util").util.find_spec("threadgauge"):
    __import__("threadgauge")  # On a PC, its table of moved modules keeps their released paths working.
