"""What Suggest found: the adjacent-nearest share against L, and c against L beside it."""

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from cdvec.analysis.sweeps.table import Sweep
from cdvec.analysis.tuning.advice import Advice
from cdvec.method.neighbours import ADJACENT_LIMIT
from cdvec.model.result import Names
from cdvec.reports import palette
from cdvec_gui.charts import CurvePlot
from cdvec_gui.panels.tuning.matrices import SIGNAL_COLOURS
from cdvec_gui.widgets import plain_tooltip

X_LABEL = "Segment length L"
ABOUT_C = (
    "For information only. The advice does not look at c: picking the L with the largest c and "
    "then testing it would inflate significance."
)


class Scans(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.shares = [CurvePlot("Adjacent-nearest share against L") for _ in range(2)]
        self.c = CurvePlot("c against L")
        self.c.setToolTip(plain_tooltip(ABOUT_C))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for plot in (*self.shares, self.c):
            row.addWidget(plot, 1)

    def show_advice(self, advice: Advice, names: Names) -> None:
        self.shares[1].setVisible(len(advice.scans) == 2)
        titles = ("Nearest partner is adjacent (%)", "The same, thinned as advised")
        for plot, scan, title in zip(self.shares, advice.scans, titles, strict=False):
            lengths = [share.segment_length for share in scan.shares]
            plot.begin(title, X_LABEL, lengths)
            plot.add_level(100 * ADJACENT_LIMIT, "limit")
            percentages = 100 * np.array([(share.x, share.y) for share in scan.shares]).T
            for curve in zip(percentages, (names.x, names.y), SIGNAL_COLOURS, strict=True):
                plot.add_curve(lengths, *curve)
            plot.make_room_for(0, 200 * ADJACENT_LIMIT)
        self.shares[len(advice.scans) - 1].add_marker(advice.suggested_l, "advice")
        self.c.begin("c, for information", X_LABEL)

    def show_c(self, sweep: Sweep, advice: Advice) -> None:
        (lengths,) = sweep.values
        self.c.begin("c, for information", X_LABEL, lengths)
        self.c.add_level(0)
        self.c.add_marker(advice.suggested_l, "advice")
        for curve, (key, colour) in zip(sweep.grid("c").T, palette.DIRECTION.items(), strict=True):
            self.c.add_curve(lengths, curve, sweep.names.arrow(key), colour)
