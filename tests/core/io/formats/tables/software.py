"""The small recording as particular programs write it."""

import io
import json

import openpyxl

from tests.core.io.formats.tables.sheets import cells, text


def labchart_block(rows=None, after_s=0, interval="0.004 s", ranges="2 mV\t5 V", more=""):
    return (
        f"Interval=\t{interval}\n"
        f"ExcelDateTime=\t{45426.5 + after_s / 86400:.16e}\t14/05/2024 12:00:00\n"
        "TimeFormat=\tStartOfBlock\nDateFormat=\t\nChannelTitle=\tECG\tResp\n"
        f"Range=\t{ranges}\n{more}"
    ) + text(cells() if rows is None else rows, "\t", header=None)


def device(labels, sensors, **more):
    return {
        "column": ["nSeq", "DI", *labels],
        "label": labels,
        "sensor": sensors,
        "sampling rate": 100,
        "date": "2024-5-4",
        "time": "9:5:7.250",
        **more,
    }


def opensignals(rows, *devices):
    described = json.dumps({f"00:0{n}": each for n, each in enumerate(devices)})
    body = "".join("".join(f"{cell}\t" for cell in row) + "\n" for row in rows)
    return f"# OpenSignals Text File Format\n# {described}\n# EndOfHeader\n{body}"


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
