"""AcqKnowledge's text export, which names its channels above the table rather than in it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cdvec.io.formats.tables import dialect
from cdvec.io.formats.tables.layout import TableLayout

_OPENING = re.compile(r"/sample\W*\n(\d+) channels?\W*$", re.IGNORECASE | re.MULTILINE)


def relabelled(layout: TableLayout, lines: Sequence[str]) -> TableLayout:
    """Take the names and units from the header of AcqKnowledge's text export, if it is one.

    Below “4 msec/sample” and “2 channels” stand a name and a unit for each, a line apiece.
    """
    opening = _OPENING.search("\n".join(lines[:3]))
    if opening is None:
        return layout
    count, first = int(opening[1]), opening.string.count("\n", 0, opening.start(1)) + 1
    leading = len(layout.names) - count
    if leading not in (0, 1) or first + 2 * count > layout.first_line:
        return layout
    labels = [line.strip(f' "{layout.separator}') for line in lines[first : first + 2 * count]]
    # The row under the headings CH1, CH2… holds each channel's number of samples.
    (row,) = dialect.split([lines[layout.first_line]], layout.separator)
    has_counts = layout.header_row > first + 2 * count and all(
        cell.strip().isdigit() for cell in row[leading : leading + count]
    )
    return replace(
        layout,
        names=(*layout.names[:leading], *labels[0::2]),
        units=(*layout.units[:leading], *labels[1::2]),
        first_line=layout.first_line + has_counts,
    )
