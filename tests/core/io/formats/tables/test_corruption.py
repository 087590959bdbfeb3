"""Whatever happens to a valid file, reading it ends in a recording or in our own error."""

import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cdvec.model.errors import CdvecError
from tests.core.io.formats.tables.sheets import HEADER, cells, read, text, write
from tests.core.io.formats.tables.software import device, labchart_block, opensignals, workbook

ROWS = cells()[:25]
DATED = [[f"14/05/2024 10:41:0{t}", x, y] for t, x, y in ROWS]
TEXTS = {
    "commas": "Title\n\n" + text(ROWS),
    "decimal commas": text(ROWS, ";").replace(".", ","),
    "spaces": text(ROWS, "  ", None),
    "dates": text(DATED, "\t"),
    "labchart": labchart_block(ROWS) + labchart_block(ROWS, after_s=1),
    "opensignals": opensignals([[n % 16, 0, n] for n in range(25)], device(["A1"], ["ECG"])),
    "bids": text([row[1:] for row in ROWS], "\t", None),
}
PACKED = {
    "utf-16": text(ROWS).encode("utf-16"),
    "gzip": gzip.compress(text(ROWS).encode(), mtime=0),
    "excel": workbook(Data=[HEADER, *ROWS]),
}
FILES = {**{kind: content.encode() for kind, content in TEXTS.items()}, **PACKED}
PIECES = st.sampled_from(
    [*(bytes([c]) for c in b'\n\r\t ,;"#-.:09e\0\xff'), b"", b"1e308", b"9" * 25, b"NaN", b"e-300"]
)
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 40), PIECES), max_size=4)


@pytest.mark.parametrize("kind", FILES)
@settings(max_examples=40)
@given(edits=EDITS, kept=st.integers(0, 2000))
def test_any_damage(tmp_path_factory, kind, edits, kept):
    content = FILES[kind]
    for place, length, piece in edits:
        at = len(content) * place // 1000
        content = content[:at] + piece + content[at + length :]
    content = content[: len(content) * kept // 1000]
    folder = tmp_path_factory.mktemp("damaged")
    name = "a_physio.tsv" if kind == "bids" else "table.txt"
    write(folder, '{"SamplingFrequency": 250, "Columns": ["x", "y"]}', "a_physio.json")
    cause = None
    try:
        recording = read(folder, content, name)
    except CdvecError as error:
        cause = error.__cause__
    else:
        assert all(len(c.samples) == c.sample_count > 0 for c in recording.channels)
    # Our own parsers name the fault; only a damaged container falls to the last resort.
    assert kind in PACKED or cause is None
