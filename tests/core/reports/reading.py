"""Reading exports back as their reader would see them."""

import base64
import re
import zipfile
from html.parser import HTMLParser

from pypdf import PdfReader

from cdvec.analysis.run import run_analysis
from cdvec.reports.findings import Findings
from cdvec.reports.recording_report import recording_report
from cdvec.reports.writing import write_report
from cdvec.study.cohort.rows import Row
from cdvec.study.model import Entry, Source
from tests.core.samples import coupled, recording_of
from tests.core.study.cohort.builders import QUICK

KINDS = (".pdf", ".html")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.pieces = [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.pieces.append(data)


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def text_of(path):
    pieces = pages_of(path) if path.suffix == ".pdf" else Page(path).pieces
    return " ".join(" ".join(pieces).split())


def everything_in(path):
    """With the metadata and the figures, and without spaces, since a long word may be broken."""
    if path.suffix == ".pdf":
        parts = [text_of(path), str(PdfReader(path).metadata), path.read_bytes().decode("latin-1")]
    elif path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as archive:
            parts = [archive.read(name).decode() for name in archive.namelist()]
    else:
        text = path.read_text(encoding="utf-8")
        figures = re.findall('base64,([^"]*)', text)
        parts = [text, *(base64.b64decode(figure).decode() for figure in figures)]
    return "".join("".join(parts).split())


def findings_of(recording=None, settings=QUICK, **fields):
    recording = recording or recording_of(**dict(zip("xy", coupled(), strict=True)))
    entry = Entry((Source(None, example="henon"),), **{"participant": "P01"} | fields)
    result = run_analysis(recording, entry.inputs(settings))
    return Findings(
        entry, settings, result, [Row(entry, each, "new") for each in entry.periods]
    ), recording


def report_at(path, *arguments, **fields):
    write_report(recording_report(*findings_of(*arguments, **fields)), path)
    return path
