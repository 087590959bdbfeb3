"""A report as one HTML file that needs no other, runs no script and reaches for no network."""

import base64
import io
from collections.abc import Iterable
from html import escape
from pathlib import Path
from string import Template

import cdvec
from cdvec.model import folders
from cdvec.model.progress import Progress
from cdvec.reports import content, fonts


def write_html(report: content.Report, path: Path, progress: Progress) -> None:
    body = []
    for index, (block, label) in enumerate(report.numbered()):
        progress.update(index / len(report.blocks))
        body.append(_element(block, label))
    page = Template(folders.resource("report.html").read_text(encoding="utf-8")).substitute(
        title=_text(report.title),
        subtitle=_text(report.subtitle),
        version=cdvec.__version__,
        body="\n".join(body),
        disclaimer=content.DISCLAIMER,
    )
    path.write_text(page, encoding="utf-8")


def _element(block: content.Block, label: str) -> str:
    match block:
        case content.Heading():
            return f"<h2>{_text(block.text)}</h2>"
        case content.Text():
            return f'<p class="{block.role}">{_text(block.text)}</p>'
        case content.Bullets():
            return f"<ul>{''.join(f'<li>{_text(item)}</li>' for item in block.items)}</ul>"
        case content.Table():
            return _table(block, label)
        case content.Picture():
            return _picture(block, label)
        case content.EndOfSummary():
            return "<hr>"


def _table(table: content.Table, label: str) -> str:
    def row(tag: str, cells: Iterable[str]) -> str:
        kinds = (' class="number"' if column.is_number else "" for column in table.columns)
        pairs = zip(kinds, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{_text(cell)}</{tag}>' for kind, cell in pairs)}</tr>"

    return "\n".join(
        [
            f"<table><caption><b>{label}</b> {_text(table.caption)}</caption>",
            *(f'<col style="width: {share:.1%}">' for share in table.shares),
            f"<thead>{row('th', (column.title for column in table.columns))}</thead><tbody>",
            *(row("td", cells) for cells in table.rows),
            "</tbody></table>",
        ]
    )


def _picture(picture: content.Picture, label: str) -> str:
    file = io.BytesIO()
    picture.figure.savefig(file, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
    source = f"data:image/svg+xml;base64,{base64.b64encode(file.getvalue()).decode()}"
    return (
        f'<figure><img src="{source}" alt="{_text(picture.caption.split(". ")[0])}">\n'
        f"<figcaption><b>{label}</b> {_text(picture.caption)}</figcaption></figure>"
    )


def _text(text: str) -> str:
    return escape(fonts.plain(text))
