"""Each signal's distance matrix around its diagonal, and the mean of each subdiagonal."""

from PySide6.QtCore import QRectF
from PySide6.QtWidgets import QHBoxLayout, QWidget

from cdvec.analysis.tuning.survey import Survey
from cdvec.reports import palette
from cdvec_gui.charts import CurvePlot, HeatMap
from cdvec_gui.plots import ClockAxis, faded
from cdvec_gui.widgets import plain_tooltip

# Each signal takes the colour of the direction in which it drives.
SIGNAL_COLOURS = (palette.X_TO_Y, palette.Y_TO_X)
BRIGHTEST = 2.0
ABOUT_MAPS = (
    "Distances between the segments around the middle of the traces. Dark is near, yellow is twice "
    "the mean distance, and pale orange is left out. A broad dark diagonal means that neighbours "
    "in time are alike, so that L may be too large."
)


class Matrices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.maps = [
            HeatMap("Distance matrix", axisItems={"bottom": ClockAxis()}) for _ in SIGNAL_COLOURS
        ]
        self.subdiagonals = CurvePlot("Mean of each subdiagonal")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(18)
        for heat_map in self.maps:
            heat_map.plotItem.hideAxis("left")
            heat_map.plotItem.vb.invertY()
            heat_map.plotItem.vb.setBackgroundColor(faded(palette.MARK, 70))
            heat_map.setToolTip(plain_tooltip(ABOUT_MAPS))
            row.addWidget(heat_map, 2)
        row.addWidget(self.subdiagonals, 3)

    def show_survey(self, survey: Survey) -> None:
        plot = self.subdiagonals
        plot.begin("Subdiagonals ÷ the matrix's mean", "Time between segments (s)")
        plot.add_level(0)
        plot.add_level(1, "mean")
        for heat_map, signal, colour in zip(self.maps, survey.signals, SIGNAL_COLOURS, strict=True):
            heat_map.set_title(f"{signal.name}: distances", colour)
            heat_map.setAccessibleName(f"{signal.name}: distances between segments")
            plot.add_curve(survey.lags_s, signal.subdiagonals, "", colour, dots=False)

    def show_place(self, survey: Survey, centre_s: float) -> None:
        patch = survey.patch(centre_s)
        width = patch.end_s - patch.start_s
        area = QRectF(patch.start_s, patch.start_s, width, width)
        for heat_map, matrix in zip(self.maps, patch.matrices, strict=True):
            heat_map.show_cells(matrix, area, 0, BRIGHTEST)
