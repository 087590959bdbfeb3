"""What the window remembers between launches."""

from pathlib import Path

from PySide6.QtCore import QSettings

from cdvec.model.folders import user_state

MOST_RECENT_FILES = 10


def store() -> QSettings:
    return QSettings(str(user_state("preferences.ini")), QSettings.Format.IniFormat)


def last_folder(purpose: str) -> Path:
    """Where a file dialog for `purpose` ("open", "study" or "export") should begin."""
    for key in (purpose, "open"):
        folder = store().value(f"folders/{key}")
        if isinstance(folder, str) and Path(folder).is_dir():
            return Path(folder)
    return Path.home()


def remember_folder(purpose: str, folder: Path) -> None:
    store().setValue(f"folders/{purpose}", str(folder))


def recent_files() -> list[Path]:
    names = store().value("recent", [])
    return [Path(str(name)) for name in (names if isinstance(names, list) else [names]) if name]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    store().setValue("recent", [str(each) for each in paths][:MOST_RECENT_FILES])
