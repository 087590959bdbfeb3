"""Keeping exports from replacing a study's recordings."""

from pathlib import Path

from cdvec.io.files import refuse_to_overwrite
from cdvec.io.formats.registry import companions_of
from cdvec.study.model import Study


def refuse_to_overwrite_study(path: Path, study: Study) -> None:
    """Refuse a path that is any entry's file, or a data file or sidecar that goes with one."""
    if not path.exists():
        return
    picked = [source.path for entry in study.entries for source in entry.sources if source.path]
    refuse_to_overwrite(path, picked)
    for file in picked:
        refuse_to_overwrite(path, companions_of(file))
