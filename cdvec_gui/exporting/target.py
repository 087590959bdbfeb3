"""Where an export goes, and telling the user that it arrived."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from cdvec.front import refuse_to_overwrite, refuse_to_overwrite_study
from cdvec.model.errors import CdvecError
from cdvec_gui import preferences
from cdvec_gui.widgets import ask
from cdvec_gui.workspace import Workspace


def ask_target(
    workspace: Workspace, title: str, default_name: str, kinds: Mapping[str, str]
) -> Path | None:
    """Ask where to save. `kinds` describes each allowed suffix. None means that it was declined."""
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    first = next(iter(kinds))
    stem = re.sub(r'[\x00-\x1f<>:"/\\|?*]+', " ", default_name.removesuffix(first)).strip()[:100]
    suggested = preferences.last_folder("export") / f"{stem}{first}"
    name, chosen = QFileDialog.getSaveFileName(
        workspace.window, title, str(suggested), ";;".join(filters)
    )
    if not name:
        return None
    path = typed = Path(name)
    suffix = filters.get(chosen, first)
    if typed.suffix.lower() not in kinds:
        path = typed.with_name(typed.name + suffix)
    elif typed.suffix == first:
        # Not every dialog changes the name's ending when another kind is chosen.
        path = typed.with_suffix(suffix)
    try:
        refuse_to_overwrite_study(path, workspace.document.study)
        recording = workspace.signals.recording
        refuse_to_overwrite(path, recording.files if recording else ())
    except CdvecError as error:
        workspace.banner.problem(str(error))
        return None
    is_unasked = path != typed and path.exists()
    if is_unasked and not ask(workspace.window, f"“{path.name}” exists.", "Replace it?", "Replace"):
        return None
    preferences.remember_folder("export", path.parent)
    return path


def tell_saved(workspace: Workspace, path: Path, note: str = "") -> None:
    def show(place: Path) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(str(place)))

    workspace.banner.notice(
        f"Saved “{path.name}”. {note}".strip(),
        ("Open", lambda: show(path)),
        ("Show Folder", lambda: show(path.parent)),
    )
