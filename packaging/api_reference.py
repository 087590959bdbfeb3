"""Write docs/api.md from the docstrings: `.venv/bin/python packaging/api_reference.py`."""

import inspect
import re
from operator import attrgetter
from pathlib import Path

import cdvec

PAGE = Path(__file__).resolve().parents[1] / "docs" / "api.md"
OPENING = """\
# API reference

Made from the docstrings by `packaging/api_reference.py`. [Command line and Python](interface.md)
lists the attributes of the types that are returned.
"""


def page() -> str:
    functions = [name for name in cdvec.__all__ if inspect.isfunction(getattr(cdvec, name))]
    return "\n".join([OPENING, *map(_entry, (*functions, "Recording.from_arrays"))])


def _entry(name: str) -> str:
    function = attrgetter(name)(cdvec)
    signature = inspect.signature(function)
    parameters = [
        each.replace(annotation=each.empty)
        for each in signature.parameters.values()
        if each.name != "progress"
    ]
    bare = signature.replace(parameters=parameters, return_annotation=signature.empty)
    text = inspect.getdoc(function) or ""
    if name != "analyse":
        text = re.sub(r"(\*\*choices:).*?(\n\nReturns:)", r"\1 As for analyse.\2", text, flags=re.S)
    summary, _, details = text.partition("\n\n")
    return f"## {name}\n\n`cdvec.{name}{bare}`\n\n{summary}\n\n```text\n{details}\n```\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
