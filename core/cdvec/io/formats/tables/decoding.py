"""A text file, gzipped or not and in any encoding, as blocks of whole lines."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Generator
from pathlib import Path
from typing import BinaryIO

from cdvec.io.formats import limits
from cdvec.model.errors import CdvecError
from cdvec.model.progress import Progress

BLOCK_CHARACTERS = 256 * 1024
MAX_LINE_CHARACTERS = 1024 * 1024
WESTERN = "cp1252"
IN_ROWS = (
    "The signals seem to run along the rows of the table. "
    "Save it with one column for each signal and one row for each sample."
)

_SAMPLE_BYTES = 64 * 1024
_GZIP = b"\x1f\x8b"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_STRAY_BYTES = "cdvec-western"


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Decode bytes that are not valid UTF-8 as Western Windows text.

    A comment far down a file that began as plain ASCII can be in a Windows code page.
    """
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(WESTERN, "replace"), error.end


codecs.register_error(_STRAY_BYTES, _as_western)


def encoding_of(path: Path) -> str:
    with path.open("rb") as file:
        return _encoding(_unpacked(file.read(_SAMPLE_BYTES)))


def opening_text(head: bytes) -> str | None:
    """The text that a file's first bytes hold, or None if they are not text."""
    head = _unpacked(head)
    text = head.decode(_encoding(head), "replace").lstrip("\ufeff").rstrip("\x00")
    return text if text and len(_CONTROL.findall(text)) <= len(text) / 100 else None


def blocks(path: Path, encoding: str | None, progress: Progress) -> Generator[str]:
    """The file's text. Every line ends in a line feed, except perhaps the very last."""
    size = max(path.stat().st_size, 1)
    with path.open("rb") as file:
        packed = file.read(2) == _GZIP
        if packed:
            _refuse_bomb(file, size, progress)
        file.seek(0)
        stream = gzip.GzipFile(fileobj=file) if packed else file
        codec = _text_codec(encoding) if encoding else encoding_of(path)
        with io.TextIOWrapper(stream, codec, errors=_STRAY_BYTES) as text:
            while block := text.read(BLOCK_CHARACTERS):
                rest = text.readline(MAX_LINE_CHARACTERS)
                if len(rest) == MAX_LINE_CHARACTERS and rest.strip("\x00"):
                    raise CdvecError(f"The file has a line of over a million letters. {IN_ROWS}")
                if packed:
                    limits.check_unpacked(stream.tell(), size)
                progress.update(file.tell() / size)
                # A recorder that loses power leaves zero bytes; DOS ends a file with Ctrl-Z.
                yield (block + rest).replace("\ufeff", "").rstrip("\x00\x1a")


def _refuse_bomb(file: BinaryIO, size: int, progress: Progress) -> None:
    """Refuse a gzip file that unpacks beyond the limit, without the slow work of parsing it."""
    file.seek(0)
    with gzip.GzipFile(fileobj=file) as stream:
        while stream.read(2**22) and stream.tell() > limits.MAX_PACKING_RATIO * file.tell():
            progress.update(0.0)
            limits.check_unpacked(stream.tell(), min(size, file.tell()))


def _text_codec(name: str) -> str:
    try:
        b"0".decode(name, "replace")
    except LookupError:
        raise CdvecError(f"“{name}” is not a text encoding. Choose one such as utf-8.") from None
    return name


def _unpacked(head: bytes) -> bytes:
    if not head.startswith(_GZIP):
        return head
    try:
        return zlib.decompressobj(wbits=31).decompress(head, _SAMPLE_BYTES)
    except zlib.error:
        return b""


def _encoding(head: bytes) -> str:
    for mark, name in _MARKS:
        if head.startswith(mark):
            return name
    # Digits in UTF-16 have a zero in every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(head)
    broken = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - broken
    return WESTERN if broken > sound / 2 else "utf-8"
