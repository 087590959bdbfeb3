import gzip

import pytest

from cdvec.io.formats import limits, read_file
from cdvec.io.formats.tables import decoding
from cdvec.model.errors import CancelledError, CdvecError
from cdvec.model.progress import Progress
from tests.core.io.formats.tables.sheets import RATE, assert_signals, read, text, write


def test_code_pages(tmp_path):
    western = text(header=["Zeit", "EKG (µV)", "Gürtel"]).encode("cp1252")
    assert_signals(read(tmp_path, western), ("EKG", "Gürtel"), ("µV", ""))
    stray = (
        b"Raum \xfc\n"
        + text(header=["Zeit", "EKG (µV)", "Gürtel, äußerer"], separator=";").encode()
    )
    assert_signals(read(tmp_path, stray), ("EKG", "Gürtel, äußerer"), ("µV", ""))
    cyrillic = text(header=["t", "ЭКГ", "Дыхание"]).encode("cp1251")
    assert "Western" in read(tmp_path, cyrillic).warnings[0]
    assert_signals(read(tmp_path, cyrillic, encoding="cp1251"), ("ЭКГ", "Дыхание"), None)


def test_a_gzip_bomb_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 2**20)
    with pytest.raises(CdvecError, match="unpacks to more than"):
        read(tmp_path, gzip.compress(b"0\t0\n" * 2**22), name="bomb.tsv.gz", rate_hz=RATE)


def test_reading_reports_progress_and_can_be_cancelled(tmp_path, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK_CHARACTERS", 500)
    path, shares = write(tmp_path, text()), []
    read_file(path, progress=Progress(lambda share, _: shares.append(share)))
    assert len(shares) > 20
    assert shares == sorted(shares)
    shares.clear()
    with pytest.raises(CancelledError):
        read_file(path, progress=Progress(lambda s, _: shares.append(s), lambda: len(shares) > 3))
