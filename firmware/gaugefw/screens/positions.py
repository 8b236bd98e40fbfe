"""Where things stand on the screens that show a large figure."""

from gaugefw.compat import const

FIGURE_ROW = const(1)  # and the two below
ADVICE_ROW = const(4)
BAND_ROW = const(5)  # and the one below
FOOT_ROW = const(7)

LABEL_COLUMNS = const(6)  # to the left of the figure
UNIT_COLUMN = const(19)
