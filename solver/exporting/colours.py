"""The colours of the report and the workbook. They are for paper, so they do not follow the window's theme."""

TEXT = "#1c2430"
MUTED = "#5d6878"
PRIMARY = "#1f5fa8"
PALE = "#b9d3f0"  # what was asked for, behind what is funded
TINT = "#e6effa"
PANEL = "#f3f4f6"
LINE = "#dde1e7"
ACCENT = "#e66100"  # the proposal, in a chart
WARNING = "#fff3d6"
ERROR = "#b3261e"
# Colour-blind readers can tell these apart, and shapes and dashes help them.
SERIES = ("#1c2430", "#009e73", "#c45fa0", "#a88400", "#6a54c0", "#2b93bd")
