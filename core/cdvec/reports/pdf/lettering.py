"""The PDF's fonts, and which stretch of a text each one sets.

ReportLab neither embeds PostScript outlines, which many CJK fonts have, nor joins or reorders
letters. So what the page's own fonts cannot set is shaped by matplotlib, and its outlines are
embedded as a small TrueType font made for that stretch. The text stays selectable.
"""

import hashlib
import io
import itertools
import re
import textwrap
import unicodedata
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import matplotlib
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.cu2quPen import Cu2QuPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.textpath import TextToPath
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from cdvec.reports import fonts

SERIF, SERIF_BOLD = "STIXGeneral", "STIXGeneralBol"
SANS, SANS_BOLD = "DejaVuSans", "DejaVuSans-Bold"

_UNITS_PER_EM = 500
# A shaped piece is one glyph, which cannot wrap.
_LETTERS_TO_A_PIECE = 22
_CARRIER = "\u2060"
"""An invisible character whose glyph draws a whole shaped stretch; the letters' own are empty."""
# Arabic to Myanmar, by way of the scripts of India and Thailand; Khmer; Mongolian.
_JOINING = re.compile("[\u0600-\u109f\u1780-\u18af]")


@cache
def registered(font: str) -> TTFont:
    loaded = TTFont(font, Path(matplotlib.get_data_path(), "fonts", "ttf", f"{font}.ttf"))
    pdfmetrics.registerFont(loaded)
    return loaded


def markup(text: str, font: str) -> str:
    """Plain text as the markup of a ReportLab paragraph."""
    return "".join(
        "<br/>" if run == "\n" else f'<font name="{name}">{escape(run)}</font>'
        for name, run in runs(text, font, _LETTERS_TO_A_PIECE)
    )


def runs(text: str, font: str, letters_to_a_piece: int) -> Iterator[tuple[str, str]]:
    """The text in stretches, each after the name of the font that sets it."""
    known = registered(font).face.charToGlyph
    for is_shaped, stretch in _by_shaping(fonts.printable(text)):
        if not is_shaped:
            for is_known, group in itertools.groupby(stretch, lambda each: ord(each) in known):
                run = "".join(group)
                yield font if is_known else _borrowed(run, is_shaped=False), run
            continue
        for index, piece in enumerate(textwrap.wrap(stretch, letters_to_a_piece)):
            if index:
                # Side by side, pieces that read from the right would be in the wrong order.
                yield font, "\n" if _reads_from_right(piece[0]) else " "
            letters = piece.replace(" ", "\u00a0")
            yield _borrowed(letters, is_shaped=True), _CARRIER + letters


def _by_shaping(text: str) -> Iterator[tuple[bool, str]]:
    """Spaces and numbers that follow shaped words go with them, to keep the reading order."""
    kinds = "".join("\n" if _needs_shaping(each) else each for each in text)
    for match in re.finditer(r"(\n(?: ?[\n0-9])*)|.+", kinds):
        yield bool(match[1]), text[match.start() : match.end()]


def _reads_from_right(character: str) -> bool:
    return unicodedata.bidirectional(character) in ("R", "AL")


def _needs_shaping(character: str) -> bool:
    # ReportLab's map back to text holds 16 bits a character.
    return not character.isascii() and (
        _reads_from_right(character) or bool(_JOINING.match(character)) or ord(character) > 0xFFFF
    )


@cache
def _borrowed(text: str, *, is_shaped: bool) -> str:
    drawn = {each: "" if is_shaped else each for each in text} | (
        {_CARRIER: text} if is_shaped else {}
    )
    name = "Borrowed" + hashlib.sha256(text.encode()).hexdigest()[:12]
    names = {ord(each): f"u{ord(each):04X}" for each in drawn}
    glyphs = {".notdef": _glyph("")} | {names[ord(key)]: _glyph(drawn[key]) for key in drawn}
    builder = FontBuilder(_UNITS_PER_EM, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap(names)
    builder.setupGlyf({key: glyph for key, (glyph, _) in glyphs.items()})
    builder.setupHorizontalMetrics(
        {key: (width, getattr(glyph, "xMin", 0)) for key, (glyph, width) in glyphs.items()}
    )
    builder.setupHorizontalHeader(ascent=400, descent=-100)
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "psName": name})
    builder.setupOS2(fsType=0, sTypoAscender=400, sTypoDescender=-100)
    builder.setupPost()
    file = io.BytesIO()
    builder.save(file)
    file.seek(0)
    pdfmetrics.registerFont(TTFont(name, file))
    return name


def _glyph(text: str) -> tuple[Any, int]:
    """The text's outline as one TrueType glyph, and its width."""
    target = TTGlyphPen(None)
    if not text:
        return target.glyph(), 0
    shaper, font = TextToPath(), FontProperties(family=fonts.families_for(text), size=_UNITS_PER_EM)
    vertices, codes = shaper.get_text_path(font, text)
    pen = Cu2QuPen(target, max_err=0.5)
    draw = {
        Outline.MOVETO: pen.moveTo,
        Outline.LINETO: pen.lineTo,
        Outline.CURVE3: pen.qCurveTo,
        Outline.CURVE4: pen.curveTo,
        Outline.CLOSEPOLY: lambda _point: pen.closePath(),
    }
    if len(vertices):
        for points, code in Outline(vertices, codes).iter_segments(simplify=False):
            draw[code](*map(tuple, points.reshape(-1, 2) * _UNITS_PER_EM / shaper.FONT_SCALE))
    # Measured between two bars, the width takes in the room beside the ink.
    framed, frame = (
        shaper.get_text_width_height_descent(each, font, False)[0] for each in (f"|{text}|", "||")
    )
    return target.glyph(), max(round(framed - frame), 0)
