"""The PC tools of the thread gauge. The calculation core is `threadgauge.standards`."""

from gaugefw import VERSION as __version__
from threadgauge import _moved  # noqa: F401  (Importing it makes the released paths work.)

__all__ = ["__version__"]
