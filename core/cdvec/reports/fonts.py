"""Finding, among this computer's fonts, one for each character that a user has typed."""

import re
import unicodedata
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties

from cdvec.model.wording import shortened

SANS = "DejaVu Sans"
"""It comes with matplotlib, so it is always there."""
# Plain faces go before whatever else happens to have a character.
_PREFERRED = ("Noto Sans", "Microsoft YaHei", "Segoe UI", "Nirmala", "Malgun", "Arial", "PingFang")
# These draw boxes, or keep other symbols at a character's place.
_MISLEADING = re.compile(r"\.|cm[a-z]+10|STIXNonUni|STIXSize|.*(Last ?Resort|Color Emoji|dings)")


def plain(text: str) -> str:
    """On one line, composed, and without the control characters that no page can hold."""
    composed = unicodedata.normalize("NFC", text)
    kept = (" " if unicodedata.category(each) in ("Cc", "Cs") else each for each in composed)
    return re.sub(r"[^\S\u00a0]+", " ", "".join(kept))


def printable(text: str) -> str:
    """A character that no font here has is given by its number, rather than as an empty box."""
    return "".join(f"[U+{ord(each):04X}]" if is_lacking(each) else each for each in _seen(text))


def fitted(text: str, most: int) -> str:
    """Printable, in about so many characters."""
    text = printable(text)
    return text if len(text) <= most else shortened(text, most)


def is_lacking(character: str) -> bool:
    return any(_family_with(each) is None for each in _seen(character))


def families_for(text: str) -> list[str]:
    """The fonts that between them draw the text."""
    return list(dict.fromkeys([SANS, *filter(None, map(_family_with, text))]))


def _seen(text: str) -> str:
    """Invisible characters, such as marks of direction, need not be spelt out."""
    return "".join(
        each for each in plain(text) if unicodedata.category(each) != "Cf" or _has(SANS, each)
    )


@cache
def _family_with(character: str) -> str | None:
    if _has(SANS, character):
        return SANS
    return next((family for family in installed_families() if _has(family, character)), None)


@cache
def installed_families() -> list[str]:
    names = {
        font.name
        for font in font_manager.fontManager.ttflist
        if (font.weight, font.style) == (400, "normal") and not _MISLEADING.match(font.name)
    }
    return sorted(names, key=lambda name: (not name.startswith(_PREFERRED), name))


def _has(family: str, character: str) -> bool:
    return ord(character) in _characters_of(family)


@cache
def _characters_of(family: str) -> frozenset[int]:
    # A font may have been removed or damaged since matplotlib listed it.
    with suppress(OSError, RuntimeError, ValueError):
        path = font_manager.findfont(FontProperties(family=[family]), fallback_to_default=False)
        return frozenset(font_manager.get_font(path).get_charmap())
    return frozenset()
