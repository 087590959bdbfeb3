"""Colours shared by the window and the reports, from Okabe and Ito's colour-blind-safe set."""

Y_TO_X = "#0072B2"
X_TO_Y = "#D55E00"
DIRECTION = {"y_to_x": Y_TO_X, "x_to_y": X_TO_Y}

MARK = "#E69F00"
SUGGESTION = "#CC79A7"
PERIOD = "#009E73"
MISSING = "#8A8F98"
