"""Lets each measuring command write its own page, or its own tables, in docs/validation/."""

from pathlib import Path

PAGE = Path(__file__).resolve().parents[1] / "docs" / "validation.md"
FOLDER = PAGE.with_suffix("")


def replace_section(name: str, markdown: str, page: Path) -> None:
    """Rewrite the text between `<!-- name -->` and `<!-- /name -->`, or append the section."""
    opening, closing = f"<!-- {name} -->", f"<!-- /{name} -->"
    text = page.read_text(encoding="utf-8") if page.exists() else ""
    if opening not in text:
        text = f"{text.rstrip()}\n\n{opening}{closing}\n"
    before, _, rest = text.partition(opening)
    _, closed, after = rest.partition(closing)
    if not closed:
        raise ValueError(f"{page} has {opening} with no {closing} after it. Put the marker back.")
    page.parent.mkdir(parents=True, exist_ok=True)
    section = f"{opening}\n\n{markdown.strip()}\n\n{closing}"
    page.write_text(before + section + after, encoding="utf-8", newline="\n")


def write_page(name: str, markdown: str, folder: Path = FOLDER) -> None:
    """Write one topic's page."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.md").write_text(f"{markdown.strip()}\n", encoding="utf-8", newline="\n")
