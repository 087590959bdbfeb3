"""The import choices that were accepted before, by the kind of file that they were for."""

import json
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

from cdvec.front import ImportChoices, atomic_write
from cdvec.model.errors import CdvecError
from cdvec.model.folders import user_state

MAX_KINDS = 200


def recall(likeness: str) -> ImportChoices | None:
    try:
        return ImportChoices(**_stored()[likeness])
    except (KeyError, TypeError, CdvecError):
        return None


def remember(likeness: str, choices: ImportChoices) -> None:
    """A convenience: a folder that cannot be written to must not stop the file from opening."""
    stored = _stored()
    stored.pop(likeness, None)
    stored[likeness] = {key: value for key, value in asdict(choices).items() if value is not None}
    with suppress(OSError, CdvecError):
        _file().parent.mkdir(parents=True, exist_ok=True)
        with atomic_write(_file()) as temporary:
            recent = dict(list(stored.items())[-MAX_KINDS:])
            temporary.write_text(json.dumps(recent, indent=1), encoding="utf-8")


def _file() -> Path:
    return user_state("import-choices.json")


def _stored() -> dict[str, Any]:
    try:
        stored = json.loads(_file().read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}
