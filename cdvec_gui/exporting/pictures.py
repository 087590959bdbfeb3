"""Any plot as a picture: on the clipboard, or saved as PNG, SVG or PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QPageSize, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from cdvec.front import atomic_write
from cdvec.model.errors import CdvecError
from cdvec_gui.exporting.rendering import render
from cdvec_gui.exporting.target import ask_target, tell_saved
from cdvec_gui.plots import Plot
from cdvec_gui.workspace import Workspace

KINDS = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
PNG_SCALE = 4
INCHES_PER_METRE = 39.37


def copy_picture(plot: Plot) -> None:
    QApplication.clipboard().setImage(image_of(plot))


def ask_and_save(plot: Plot) -> None:
    workspace = Workspace.of(plot)
    if path := ask_target(workspace, "Save the picture", plot.picture_name, KINDS):
        try:
            save_picture(plot, path)
        except CdvecError as error:
            workspace.banner.problem(str(error))
        else:
            tell_saved(workspace, path)


def save_picture(plot: Plot, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    {".png": _as_png, ".svg": _as_svg, ".pdf": _as_pdf}[path.suffix.lower()](plot, buffer)
    with atomic_write(path) as partial:
        partial.write_bytes(buffer.data().data())


def image_of(plot: Plot) -> QImage:
    image = QImage(plot.size() * PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(PNG_SCALE)
    _set_resolution(image, plot.logicalDpiX())
    render(plot, image)
    image.setDevicePixelRatio(1)
    _set_resolution(image, plot.logicalDpiX() * PNG_SCALE)
    return image


def _set_resolution(image: QImage, dots_per_inch: int) -> None:
    image.setDotsPerMeterX(round(dots_per_inch * INCHES_PER_METRE))
    image.setDotsPerMeterY(round(dots_per_inch * INCHES_PER_METRE))


def _as_png(plot: Plot, buffer: QBuffer) -> None:
    image_of(plot).save(buffer, "PNG")  # type: ignore[call-overload]


def _as_svg(plot: Plot, buffer: QBuffer) -> None:
    drawing = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    drawing.setOutputDevice(buffer)
    drawing.setResolution(plot.logicalDpiX())
    drawing.setSize(plot.size())
    drawing.setViewBox(plot.rect())
    drawing.setTitle(plot.picture_name)
    drawing.setDescription("Drawn by cdvec")
    render(plot, drawing)


def _as_pdf(plot: Plot, buffer: QBuffer) -> None:
    drawing = QPdfWriter(buffer)
    drawing.setResolution(plot.logicalDpiX())
    inches = QSizeF(plot.size()) / plot.logicalDpiX()
    exactly = QPageSize.SizeMatchPolicy.ExactMatch
    drawing.setPageSize(QPageSize(inches, QPageSize.Unit.Inch, matchPolicy=exactly))
    drawing.setPageMargins(QMarginsF())
    drawing.setCreator("cdvec")
    render(plot, drawing)
