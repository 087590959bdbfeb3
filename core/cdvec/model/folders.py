"""Where the application's own files are."""

import os
from pathlib import Path

import platformdirs


def resource(name: str) -> Path:
    """A file from `resources/`."""
    return _shipped() / "resources" / name


def manual() -> Path:
    """The folder of the manual's pages."""
    return _shipped() / "docs"


def user_cache(name: str) -> Path:
    """A per-user place for what can be made again. It may not exist yet."""
    return Path(os.environ.get("CDVEC_CACHE") or platformdirs.user_cache_dir("cdvec", False)) / name


def user_state(name: str) -> Path:
    """A per-user place for preferences, recovery files and logs. It may not exist yet."""
    return Path(os.environ.get("CDVEC_STATE") or platformdirs.user_state_dir("cdvec", False)) / name


def _shipped() -> Path:
    beside_library = Path(__file__).resolve().parents[2]
    installed = beside_library / "cdvec_data"
    return installed if installed.is_dir() else beside_library.parent
