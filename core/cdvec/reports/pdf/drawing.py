"""A matplotlib figure drawn straight onto the page, as lines and real text in the page's fonts."""

from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from PIL import Image
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas
from reportlab.platypus import Flowable

from cdvec.reports.pdf import lettering

POINTS_PER_INCH = 72
PIXELS_PER_POINT = 4
_ENLARGEMENT = 20
# PDF readers need not take larger coordinates, and an artefact can lie anywhere.
_FARTHEST = 32_000


class Drawing(Flowable):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self._figure = figure
        self.width, self.height = figure.get_size_inches() * POINTS_PER_INCH
        self.hAlign = "CENTER"

    def draw(self) -> None:
        self._figure.set_dpi(POINTS_PER_INCH)
        self._figure.draw(_Renderer(self.canv, self.width, self.height))


class _Renderer(RendererBase):
    def __init__(self, canvas: Canvas, width: float, height: float) -> None:
        super().__init__()
        self._canvas, self._size = canvas, (width, height)

    def flipy(self) -> bool:
        return False

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self._size

    def get_image_magnification(self) -> float:
        return PIXELS_PER_POINT

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        canvas, outline = self._canvas, self._canvas.beginPath()
        # This leaves out missing points. Curves are flattened enlarged, to keep small dots round.
        enlarged = transform + Affine2D().scale(_ENLARGEMENT)
        for point, code in path.iter_segments(enlarged, simplify=False, curves=False):
            place = np.clip(point / _ENLARGEMENT, -_FARTHEST, _FARTHEST)
            if code == Path.CLOSEPOLY:
                outline.close()
            else:
                (outline.moveTo if code == Path.MOVETO else outline.lineTo)(*place)
        self._begin(gc)
        canvas.setStrokeColorRGB(*gc.get_rgb())
        canvas.setLineWidth(gc.get_linewidth())
        canvas.setLineJoin(1)
        dashes = gc.get_dashes()[1]
        canvas.setDash([] if dashes is None else np.asarray(dashes).tolist())
        if rgbFace is not None:
            canvas.setFillColorRGB(*rgbFace)
        canvas.drawPath(
            outline, stroke=gc.get_linewidth() > 0, fill=rgbFace is not None, fillMode=FILL_NON_ZERO
        )
        canvas.restoreState()

    def draw_image(
        self, gc: GraphicsContextBase, x: float, y: float, im: Any, transform: Any = None
    ) -> None:
        height, width = np.array(im.shape[:2]) / PIXELS_PER_POINT
        self._begin(gc)
        picture = ImageReader(Image.fromarray(im[::-1]))
        self._canvas.drawImage(picture, x, y, width, height, mask="auto")
        self._canvas.restoreState()

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        canvas = self._canvas
        self._begin(gc)
        canvas.translate(x, y)
        canvas.rotate(angle)
        canvas.setFillColorRGB(*gc.get_rgb())
        text = canvas.beginText()
        for font, run in lettering.runs(s, lettering.SANS, len(s)):
            text.setFont(font, prop.get_size_in_points())
            text.textOut(run)
        canvas.drawText(text)
        canvas.restoreState()

    def _begin(self, gc: GraphicsContextBase) -> None:
        self._canvas.saveState()
        if (box := gc.get_clip_rectangle()) is not None:
            clip = self._canvas.beginPath()
            clip.rect(*box.bounds)
            self._canvas.clipPath(clip, stroke=False)
